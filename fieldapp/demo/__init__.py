"""Made-up seasons, and the demo that runs on them."""
