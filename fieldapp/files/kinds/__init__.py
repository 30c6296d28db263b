"""From a table to rows of counts, samples or readings."""
