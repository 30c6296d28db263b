"""The analyses that the Season screen opens."""
