"""The daily report, and its text message."""
