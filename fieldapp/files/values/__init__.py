"""One cell's text as a date, a number or words."""
