"""The 1% rule analysis over past seasons."""
