"""A season's escapement: the fish counted, and those missed in its gaps."""
