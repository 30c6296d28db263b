"""The commands under "At camp" in --help."""
