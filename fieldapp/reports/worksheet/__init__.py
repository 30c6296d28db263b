"""The in-season worksheet."""
