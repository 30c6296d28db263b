"""The report of a whole season, which the biologist hands in."""
