"""Woosim printers, and Star mobile printers, which speak nearly the same dialect."""
