"""Who and what may reach the office."""
