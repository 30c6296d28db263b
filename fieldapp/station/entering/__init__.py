"""Recording, correcting and undoing, and what is checked on the way."""
