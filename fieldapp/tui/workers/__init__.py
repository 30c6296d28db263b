"""What goes on behind every screen: writing, the tally, sync, the period clock, advice."""
