"""Age, sex and length in words, tables and charts."""
