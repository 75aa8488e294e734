"""What the dialects of Star's desktop printers share."""
