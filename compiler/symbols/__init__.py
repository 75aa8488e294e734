"""Barcodes and 2D symbols: checking their data, and their bars and modules."""

RETAIL = ("upca", "upce", "ean13", "ean8")
TWO_WIDTHS = ("code39", "itf", "codabar")
# In the order of the manuals' symbol numbers.
CLASSIC = (*RETAIL, *TWO_WIDTHS, "code93", "code128")
DATABAR = (
    "databar",
    "databar_truncated",
    "databar_stacked",
    "databar_stacked_omni",
    "databar_limited",
    "databar_expanded",
    "databar_expanded_stacked",
)
ONE_ROW = (*CLASSIC, "gs1_128", "databar", "databar_truncated", "databar_limited", "databar_expanded")
PDF417 = ("pdf417", "pdf417_truncated", "micropdf417")
SQUARE = ("qr", "microqr", "datamatrix", "aztec")
KINDS = (*CLASSIC, "gs1_128", *DATABAR, *PDF417, "maxicode", *SQUARE)
