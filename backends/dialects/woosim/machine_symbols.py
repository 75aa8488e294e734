"""How a virtual Woosim or Star mobile printer makes barcodes and 2D symbols."""

import re

from receiptc.backends.dialects.thermal.machine import ThermalMachine
from receiptc.backends.dialects.woosim.symbols import MATRIX_KINDS
from receiptc.backends.preview import plain_code128, symbols
from receiptc.backends.preview.machine import on
from receiptc.compiler.symbols import CLASSIC, DATABAR, ONE_ROW
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

# Where the manuals take less than other printers do.
_DATA_RULES = {
    "upce": (rb"0[0-9]{10,11}", "11 or 12 digits that start with 0"),
    "code39": (rb"[^*]+", "no *"),
    "code128": (rb"[\x00-\x7f\xc1-\xc4]{2,}", "at least 2 bytes of ASCII, or C1h to C4h"),
}
_FUNCTIONS = dict(enumerate(plain_code128.FUNCTIONS, 0xC1))
_MODULES, _ROW_HEIGHTS, _ANY = range(1, 9), range(2, 6), range(256)
# The m, n and k of ESC Z.
_MATRIX_RANGES = {
    "pdf417": (range(1, 31), range(9), _ROW_HEIGHTS),
    "datamatrix": (range(145), range(145), _MODULES),
    "qr": (range(41), b"LMQH", _MODULES),
    "micropdf417": (range(1, 5), (0, *range(4, 45)), _ROW_HEIGHTS),
    "pdf417_truncated": (range(1, 5), range(9), _ROW_HEIGHTS),
    "maxicode": (range(2, 7), _ANY, _ANY),
}


class SymbolMachine(ThermalMachine):
    """Barcodes, DataBar and 2D symbols."""

    def reset(self) -> None:
        super().reset()
        self.bar_height, self.bar_module = 60, 2
        self.matrix_kind = "pdf417"

    @on("GS H")
    def set_hri(self, n: int) -> None:
        self.hri = "below" if n & 1 else "none"

    def captioned(self, symbol: Bitmap, text: str) -> Bitmap:
        """The manual's samples show a caption wrapped at the width of the symbol."""
        columns = max(1, symbol.width // self.profile.cell[0])
        for start in range(0, len(text), columns):
            symbol = symbols.captioned(self.profile, symbol, text[start : start + columns], self.hri)
        return symbol

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        self.print_symbol(lambda: self._barcode(CLASSIC[m % 65], data))

    def _barcode(self, kind: str, data: bytes) -> tuple[Bitmap, str]:
        if kind in _DATA_RULES and not re.fullmatch(_DATA_RULES[kind][0], data):
            raise ReceiptError(f"{kind} takes {_DATA_RULES[kind][1]}")
        if kind == "code128":
            row, text = plain_code128.bars_and_text(data.decode("latin-1").translate(_FUNCTIONS), self.bar_module)
            bars = symbols.bars(row, self.bar_height)
        else:
            data = b"0" + data if kind == "itf" and len(data) % 2 else data
            bars, text = symbols.barcode(self.profile, kind, data, self.bar_module, self.bar_height)
        return self.captioned(bars, text), f"{kind} {text}"

    @on("GS 1")
    def databar(self, number: int, segments: int, data: bytes) -> None:
        self.print_symbol(lambda: self._databar(DATABAR[number], segments, data))

    def _databar(self, kind: str, segments: int, data: bytes) -> tuple[Bitmap, str]:
        if "expanded" not in kind:
            if not re.fullmatch(rb"[0-9]{1,13}", data):
                raise ReceiptError(f"{kind} takes 1 to 13 digits, without the check digit")
            data = data.zfill(13)
        if kind in ONE_ROW:
            bars, text = symbols.barcode(self.profile, kind, data, self.bar_module, self.bar_height)
            return self.captioned(bars, text), f"{kind} {text}"
        if "expanded" in kind and (segments % 2 or not segments):
            raise ReceiptError("a row has an even number of segments, from 2 to 20")
        columns = segments // 2 if "expanded" in kind else 0
        stack, text = symbols.barcode(self.profile, kind, data, self.bar_module, columns)
        return stack, f"{kind} {text}"

    @on("GS Z")
    def select_matrix(self, n: int) -> None:
        """Chooses the kind that ESC Z prints."""
        self.matrix_kind = MATRIX_KINDS[n]

    @on("ESC Z")
    def matrix(self, m: int, n: int, k: int, data: bytes) -> None:
        """Prints a 2D symbol. What `m`, `n` and `k` mean depends on its kind."""
        self.print_symbol(lambda: self._matrix(self.matrix_kind, m, n, k, data))

    def _matrix(self, kind: str, m: int, n: int, k: int, data: bytes) -> tuple[Bitmap, str]:
        for name, value, allowed in zip("mnk", (m, n, k), _MATRIX_RANGES[kind], strict=True):
            if value not in allowed:
                raise ReceiptError(f"{name}={value} is out of range for {kind}")
        if {"datamatrix": m and n, "micropdf417": n, "maxicode": m != 4}.get(kind):
            self.note(f"the preview draws this {kind} in its usual size and mode, not in the one asked for")
        match kind:
            case "qr":
                return symbols.matrix_symbol(self.profile, kind, data, k, chr(n), m)
            case "datamatrix" | "maxicode":
                return symbols.matrix_symbol(self.profile, kind, data, k)
            case "micropdf417":
                return symbols.matrix_symbol(self.profile, kind, data, self.bar_module, "", m, k)
        symbol, label = symbols.matrix_symbol(self.profile, kind, data, self.bar_module, str(n), m, k)
        return self.captioned(symbol, data.decode("latin-1")), label
