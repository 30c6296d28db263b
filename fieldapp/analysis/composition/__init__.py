"""Age, sex and length, and how many fish to sample for them."""
