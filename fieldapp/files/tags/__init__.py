"""Files of tag detections, which are read but never imported."""
