"""The commands under "Camp and office" in --help."""
