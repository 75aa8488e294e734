"""What ESC/POS shares with the dialect of Woosim and Star mobile printers."""
