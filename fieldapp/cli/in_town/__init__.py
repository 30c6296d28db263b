"""The commands under "In town" in --help."""
