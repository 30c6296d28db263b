"""Routes for programs: the laptops' sync and the JSON API."""
