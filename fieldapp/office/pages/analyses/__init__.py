"""A station's analysis tabs."""
