"""Charts, each described once and drawn for a page or as a picture."""
