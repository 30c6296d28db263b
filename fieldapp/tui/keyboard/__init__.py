"""From what a terminal sends to keys in the order typed."""
