"""ESC/POS: the Wincor Nixdorf TH180, Epson and clones."""
