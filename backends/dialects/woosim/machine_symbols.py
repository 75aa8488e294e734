"""How a virtual Woosim or Star mobile printer makes barcodes and 2D symbols."""

import re
from collections.abc import Container
from typing import NamedTuple

from receiptc.backends.dialects.thermal.machine import ThermalMachine
from receiptc.backends.dialects.woosim.symbols import MATRIX_KINDS
from receiptc.backends.preview import plain_code128, symbols
from receiptc.backends.preview.machine import on
from receiptc.compiler.symbols import CLASSIC, DATABAR, ONE_ROW, matrix, maxicode
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError


class _DataRule(NamedTuple):
    pattern: bytes
    in_words: str


class _MatrixRanges(NamedTuple):
    """The values that ESC Z takes for one kind of symbol."""

    m: Container[int]
    n: Container[int]
    k: Container[int]


# Where the manuals take less than other printers do.
_DATA_RULES = {
    "upce": _DataRule(rb"0[0-9]{10,11}", "11 or 12 digits that start with 0"),
    "code39": _DataRule(rb"[^*]+", "no *"),
    "code128": _DataRule(rb"[\x00-\x7f\xc1-\xc4]{2,}", "at least 2 bytes of ASCII, or C1h to C4h"),
}
_FUNCTIONS = dict(enumerate(plain_code128.FUNCTIONS, 0xC1))
# GS k numbers the kinds from 0 where a NUL ends the data, and from here where a length is stated.
_FIRST_COUNTED = 65
# How the data of a MaxiCode starts, by its mode.
_ADDRESSES = {
    2: rb"(?P<postcode>[0-9]{9})(?P<country>[0-9]{3})(?P<service>[0-9]{3})",
    3: rb"(?s)(?P<postcode>[ -~]{6})...(?P<country>[0-9]{3})(?P<service>[0-9]{3})",
}

_MODULES = range(1, 9)
_ROW_HEIGHTS = range(2, 6)
_MATRIX_RANGES = {
    "pdf417": _MatrixRanges(range(1, 31), range(9), _ROW_HEIGHTS),
    "datamatrix": _MatrixRanges(range(145), range(145), _MODULES),
    "qr": _MatrixRanges(range(41), b"LMQH", _MODULES),
    "micropdf417": _MatrixRanges(range(1, 5), (0, *range(4, 45)), _ROW_HEIGHTS),
    "pdf417_truncated": _MatrixRanges(range(1, 5), range(9), _ROW_HEIGHTS),
    "maxicode": _MatrixRanges(range(2, 7), range(256), range(256)),
}


class SymbolMachine(ThermalMachine):
    """Barcodes, DataBar and 2D symbols."""

    def reset(self) -> None:
        super().reset()
        self.bar_height = 60
        self.bar_module = 2
        self.matrix_kind = "pdf417"

    @on("GS H")
    def set_hri(self, n: int) -> None:
        """Prints a barcode's text below it, or not at all."""
        self.hri = "below" if n & 1 else "none"

    def captioned(self, symbol: Bitmap, text: str) -> Bitmap:
        """The manual's samples show a caption wrapped at the width of the symbol."""
        columns = max(1, symbol.width // self.profile.cell[0])
        for start in range(0, len(text), columns):
            symbol = symbols.captioned(self.profile, symbol, text[start : start + columns], self.hri)
        return symbol

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        """Prints a barcode on lines of its own."""
        self.print_symbol(lambda: self._barcode(CLASSIC[m % _FIRST_COUNTED], data))

    def _barcode(self, kind: str, data: bytes) -> tuple[Bitmap, str]:
        rule = _DATA_RULES.get(kind)
        if rule and not re.fullmatch(rule.pattern, data):
            raise ReceiptError(f"{kind} takes {rule.in_words}")
        if kind == "code128":
            row, text = plain_code128.bars_and_text(data.decode("latin-1").translate(_FUNCTIONS), self.bar_module)
            bars = symbols.bars(row, self.bar_height)
        else:
            if kind == "itf" and len(data) % 2:
                data = b"0" + data
            bars, text = symbols.barcode(self.profile, kind, data, self.bar_module, self.bar_height)
        return self.captioned(bars, text), f"{kind} {text}"

    @on("GS 1")
    def databar(self, number: int, segments: int, data: bytes) -> None:
        """Prints one of the seven kinds of DataBar. `segments` is the width of a stacked expanded one."""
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
        match kind:
            case "qr":
                return symbols.matrix_symbol(self.profile, kind, data, module=k, ec=chr(n), columns=m)
            case "datamatrix" if m and n:
                return matrix.datamatrix(data, rows=m, columns=n).scaled(k, k), symbols.label_of(kind, data)
            case "datamatrix":
                return symbols.matrix_symbol(self.profile, kind, data, module=k)
            case "maxicode":
                return self._maxicode(m, data), symbols.label_of(kind, data)
            case "micropdf417":
                if n:
                    self.note(f"the preview draws this {kind} in its usual size, not in the one asked for")
                return symbols.matrix_symbol(self.profile, kind, data, self.bar_module, columns=m, row_height=k)
        symbol, label = symbols.matrix_symbol(self.profile, kind, data, self.bar_module, str(n), m, row_height=k)
        return self.captioned(symbol, data.decode("latin-1")), label

    def _maxicode(self, mode: int, data: bytes) -> Bitmap:
        """In modes 2 and 3, the first 15 bytes are a postcode, a country and a class of service."""
        if mode not in _ADDRESSES:
            return symbols.maxicode(self.profile, data, mode)
        address = re.match(_ADDRESSES[mode], data)
        if not address:
            raise ReceiptError(f"in mode {mode}, the data starts with an address of 15 bytes")
        postcode = address["postcode"].decode()
        _, primary = maxicode.address(postcode, int(address["country"]), int(address["service"]), mode)
        return symbols.maxicode(self.profile, data[address.end() :], mode, primary)
