"""Pages that belong to no one station."""
