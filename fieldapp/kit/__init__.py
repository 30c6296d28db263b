"""The offline kit: made in town, and installed at camp by a double click."""
