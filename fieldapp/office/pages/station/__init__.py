"""A station's tabs, and the pages of its days."""
