"""Comparing a file with a station, applying it, and undoing it."""
