"""Virtual printers, and the files that are made from their paper."""
