"""Daily reports by email."""
