"""Barcodes and 2D symbols: checking their data, and their bars and modules. kinds.py describes each symbology."""

from receiptc.compiler.symbols.kinds import SYMBOLOGIES, names_in

KINDS = tuple(SYMBOLOGIES)
ONE_ROW = tuple(name for name in KINDS if SYMBOLOGIES[name].is_one_row)
RETAIL = names_in("retail")
TWO_WIDTHS = names_in("two_widths")
CLASSIC = names_in("retail", "two_widths", "classic")
DATABAR = names_in("databar")
