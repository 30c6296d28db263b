"""The commands under "Analyses" in --help."""
