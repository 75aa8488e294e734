"""ESC/POS as Epson's dot-matrix printers speak it, such as the TM-U220."""
