"""The Star SP300 dot-matrix printers."""
