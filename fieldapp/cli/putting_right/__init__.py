"""The commands under "Putting things right" in --help."""
