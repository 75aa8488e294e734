"""One record for each symbology, with what layout has to know of it."""

from typing import NamedTuple

from receiptc.compiler.symbols import DATABAR, KINDS, ONE_ROW, PDF417, SQUARE


class Symbology(NamedTuple):
    name: str
    # Whether it is one row of bars, of any height.
    is_one_row: bool
    # Whether its modules are squares, and larger than a bar is wide.
    is_square: bool
    # The blank modules that a scanner needs at each side.
    quiet_modules: int
    # Its levels of error correction, the usual one first.
    levels: str
    has_caption: bool
    has_columns: bool
    usual_height_mm: float


_QUIET_MODULES = {"qr": 4, "microqr": 2, "upce": 9, "upca": 9, "ean13": 11, "ean8": 7}
_LEVELS = {"qr": "MLQH", "microqr": "LMQ", "pdf417": "2345678", "pdf417_truncated": "2345678"}


def _symbology(name: str) -> Symbology:
    is_classic_row = name in ONE_ROW and name not in DATABAR
    return Symbology(
        name=name,
        is_one_row=name in ONE_ROW,
        is_square=name in SQUARE,
        quiet_modules=_QUIET_MODULES.get(name, 10 if is_classic_row else 2),
        levels=_LEVELS.get(name, ""),
        has_caption=name in ONE_ROW or name in DATABAR,
        has_columns=name in PDF417 or name == "databar_expanded_stacked",
        usual_height_mm=4 if name == "databar_truncated" else 10,
    )


SYMBOLOGIES = {name: _symbology(name) for name in KINDS}
