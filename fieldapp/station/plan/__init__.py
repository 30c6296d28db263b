"""The plan: its files and presets, and changing it."""
