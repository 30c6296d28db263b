"""The commands under "Files" in --help."""
