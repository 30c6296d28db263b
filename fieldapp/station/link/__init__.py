"""How a station's days travel and are kept safe: sync, relayed reports, backups."""
