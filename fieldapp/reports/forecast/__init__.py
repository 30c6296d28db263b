"""Forecasts in words, tables, charts and JSON."""
