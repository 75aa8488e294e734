"""How a virtual Star Line Mode or StarPRNT printer makes barcodes and 2D symbols."""

import re
from typing import Any

from receiptc.backends.dialects.star.machine import StarMachine
from receiptc.backends.dialects.starline.symbols import BARCODE_KINDS
from receiptc.backends.preview import plain_code128, symbols
from receiptc.backends.preview.machine import Item, on
from receiptc.compiler.symbols import TWO_WIDTHS, checks, linear
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_KINDS = (*BARCODE_KINDS, "gs1_128", "databar", "databar_truncated", "databar_limited", "databar_expanded")
# Narrow and wide bars of the nine modes.
_TWO_WIDTH_MODES = ((2, 6), (3, 9), (4, 12), (2, 5), (3, 8), (4, 10), (2, 4), (3, 6), (4, 8))
_ITF_MODES = ((2, 5), (4, 10), (6, 15), (2, 4), (4, 8), (6, 12), (2, 6), (3, 9), (4, 12))
# The digits before the check digit, which the printer always works out for itself.
_RETAIL_DIGITS = {"upce": 11, "upca": 11, "ean8": 7, "ean13": 12}
_ESCAPES = {
    "0": "%",
    "5": "\x7f",
    **{chr(64 + code): chr(code) for code in range(32)},
    **dict(zip("1234678", plain_code128.FUNCTIONS + plain_code128.SET_CHOICES, strict=True)),
}
_DEFAULTS = {"y S 1": 0, "y S 2": 3, "y D 1": b"", "x S 0": 0, "x S 1": 1, "x S 2": 2, "x S 3": 3, "x D": b""}


def _unescaped(text: str) -> str:
    if not text.isascii():
        raise ReceiptError("its data is not ASCII")
    try:
        return re.sub("(?s)%(.?)", lambda match: _ESCAPES[match[1]], text)
    except KeyError as error:
        raise ReceiptError(f"{'%' + error.args[0]!r} is no escape; a percent sign is %0") from None


class SymbolMachine(StarMachine):
    """Barcodes, QR codes and PDF417."""

    def reset(self) -> None:
        super().reset()
        self.symbol_settings: dict[str, Any] = dict(_DEFAULTS)

    @on("ESC b")
    def barcode(self, number: int, hri: int, mode: int, height: int, data: bytes) -> None:
        kind = _KINDS[number % 48]

        def draw() -> tuple[Bitmap, str]:
            bars, text = self._bars(kind, mode % 48, height, data.decode("latin-1"))
            return symbols.captioned(self.profile, bars, text, "none" if hri % 2 else "below"), f"{kind} {text}"

        self.print_symbol(draw)

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        token = self.token
        if token.name == "ESC b" and token.arguments[1] in (3, 4, 51, 52):
            # Without its line feed, a barcode stands in the line.
            self.buffer(Item(self.x, bitmap, bitmap.height, False, "", token.offset, token.end))
            return
        if self.items:
            self.line_feed()
        super().print_block(bitmap, label, red, turns)

    def _bars(self, kind: str, mode: int, height: int, text: str) -> tuple[Bitmap, str]:
        if kind in TWO_WIDTHS:
            text = checks.checked(kind, "0" + text if kind == "itf" and len(text) % 2 else text)
            narrow, wide = (_ITF_MODES if kind == "itf" else _TWO_WIDTH_MODES)[mode - 1]
            return symbols.bars(linear.bars(kind, text, narrow, wide), height), text
        if mode > 3:
            raise ReceiptError(f"{kind} has no mode {mode}")
        if kind == "code128":
            start = "%8" if re.match("[0-9]{5}", text) else ""
            row, text = plain_code128.bars_and_text(_unescaped(start + text), mode + 1)
            return symbols.bars(row, height), text
        if digits := _RETAIL_DIGITS.get(kind):
            if len(text) not in (digits, digits + 1):
                raise ReceiptError(f"{kind} takes {digits} or {digits + 1} digits")
            text = text[:digits]
        text = _unescaped(text) if kind == "code93" else text
        return symbols.barcode(self.profile, kind, text.encode("latin-1"), mode + 1, height)

    @on(*(f"ESC GS {name}" for name in _DEFAULTS if name != "x S 0"))
    def set_symbol(self, *values: Any) -> None:
        """Keeps a setting or the data for the next 2D symbol."""
        self.symbol_settings[self.token.name.removeprefix("ESC GS ")] = values[-1]

    @on("ESC GS x S 0")
    def set_pdf417_size(self, fixed: int, rows: int, columns: int) -> None:
        self.symbol_settings["x S 0"] = min(30, columns) if fixed else 0

    @on("ESC GS y P")
    def print_qr(self) -> None:
        data, module, level = (self.symbol_settings[name] for name in ("y D 1", "y S 2", "y S 1"))
        self.print_symbol(lambda: symbols.matrix_symbol(self.profile, "qr", data, module, "LMQH"[level]))

    @on("ESC GS x P")
    def print_pdf417(self) -> None:
        data, module, level, *shape = (self.symbol_settings[f"x {name}"] for name in ("D", "S 2", "S 1", "S 0", "S 3"))
        self.print_symbol(lambda: symbols.matrix_symbol(self.profile, "pdf417", data, module, str(level), *shape))
