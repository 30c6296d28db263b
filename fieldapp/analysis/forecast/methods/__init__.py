"""The ways of judging how much of a run has passed."""
