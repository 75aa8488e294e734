"""The built-in labels, a file for each language."""
