"""One barcode or 2D symbol, as layout has sized it."""

from typing import NamedTuple


class Code(NamedTuple):
    """What a barcode or 2D symbol holds, and how large it is."""

    kind: str
    data: str
    module: int
    bar_height: int = 0
    hri: str = "none"
    ec: str = ""
    columns: int = 0
