"""A station's data made ready for each analysis."""
