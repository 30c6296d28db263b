"""A screen for each function key, and those opened from them."""
