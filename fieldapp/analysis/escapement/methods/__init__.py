"""The ways of filling a gap."""
