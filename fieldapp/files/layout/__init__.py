"""From a grid to a table: its headings, its margins and each row's day."""
