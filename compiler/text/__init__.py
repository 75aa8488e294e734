"""Text: styles, code pages, reading order, line breaking, and drawing what a printer lacks."""
