"""The plan as forms: one description of its settings, for the camp and the office."""
