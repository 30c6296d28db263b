"""Escapement in words, tables, charts and JSON."""
