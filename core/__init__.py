"""What every stage shares: errors, limits, reading files, bitmaps and lengths."""
