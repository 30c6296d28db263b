"""Each season's escapement: counted and missed fish, and the figures that were made final."""
