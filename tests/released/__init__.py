"""The two promises, against the released commit itself."""
