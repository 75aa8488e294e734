"""Image files to dots."""
