"""The hard date analysis in words, tables, charts and JSON."""
