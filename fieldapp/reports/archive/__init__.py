"""A season as plain CSV files that describe themselves."""
