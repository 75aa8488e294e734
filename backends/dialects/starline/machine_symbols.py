"""How a virtual Star Line Mode or StarPRNT printer makes barcodes and 2D symbols."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from receiptc.backends.dialects.star.machine import StarMachine
from receiptc.backends.dialects.starline.symbols import BARCODE_KINDS, LARGEST_PDF417, LONGEST_PDF417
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
# What each character stands for after a percent sign, in CODE128 and CODE93.
_ESCAPES = {
    "0": "%",
    "5": "\x7f",
    **{chr(64 + code): chr(code) for code in range(32)},
    **dict(zip("1234678", plain_code128.FUNCTIONS + plain_code128.SET_CHOICES, strict=True)),
}
_MOST_PDF417_COLUMNS = 30


@dataclass
class QrSettings:
    """What the next QR code is made from."""

    model: int = 2
    level: str = "L"
    module: int = 3
    data: bytes = b""


@dataclass
class Pdf417Settings:
    """What the next PDF417 is made from. With no `columns`, the printer chooses them."""

    columns: int = 0
    level: int = 1
    module: int = 2
    row_height: int = 3
    data: bytes = b""


def _unescaped(text: str) -> str:
    if not text.isascii():
        raise ReceiptError("its data is not ASCII")
    try:
        return re.sub("(?s)%(.?)", lambda match: _ESCAPES[match[1]], text)
    except KeyError as error:
        raise ReceiptError(f"{'%' + error.args[0]!r} is no escape; a percent sign is %0") from None


def _two_width_bars(kind: str, mode: int, height: int, text: str) -> tuple[Bitmap, str]:
    if kind == "itf" and len(text) % 2:
        text = "0" + text
    text = checks.checked(kind, text)
    modes = _ITF_MODES if kind == "itf" else _TWO_WIDTH_MODES
    narrow, wide = modes[mode - 1]
    return symbols.bars(linear.bars(kind, text, narrow, wide), height), text


def _code128_bars(module: int, height: int, text: str) -> tuple[Bitmap, str]:
    # The printer starts in set C if the data starts with more than four digits.
    if re.match("[0-9]{5}", text):
        text = "%8" + text
    row, text = plain_code128.bars_and_text(_unescaped(text), module)
    return symbols.bars(row, height), text


class SymbolMachine(StarMachine):
    """Barcodes, QR codes and PDF417."""

    def reset(self) -> None:
        super().reset()
        self.qr = QrSettings()
        self.pdf417 = Pdf417Settings()

    def _print_after_line(self, draw: Callable[[], tuple[Bitmap, str]]) -> None:
        self.finish_line()
        self.print_symbol(draw)

    @on("ESC b")
    def barcode(self, number: int, hri: int, mode: int, height: int, data: bytes) -> None:
        """Prints a barcode. An even `hri` adds its text below, and with 3 or 4 it stands in the line."""
        kind = _KINDS[number % 48]
        caption = "none" if hri % 2 else "below"

        def draw() -> tuple[Bitmap, str]:
            bars, text = self._bars(kind, mode % 48, height, data.decode("latin-1"))
            return symbols.captioned(self.profile, bars, text, caption), f"{kind} {text}"

        if hri % 48 <= 2:
            self._print_after_line(draw)
        else:
            self.print_symbol(draw)

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        """A barcode without its line feed joins the line like a character."""
        token = self.token
        if token.name == "ESC b" and int(token.arguments[1]) % 48 > 2:
            self.buffer(Item(self.x, bitmap, bitmap.height, False, "", token.offset, token.end))
        else:
            super().print_block(bitmap, label, red, turns)

    def _bars(self, kind: str, mode: int, height: int, text: str) -> tuple[Bitmap, str]:
        if kind in TWO_WIDTHS:
            return _two_width_bars(kind, mode, height, text)
        if mode > 3:
            raise ReceiptError(f"{kind} has no mode {mode}")
        module = mode + 1
        if kind == "code128":
            return _code128_bars(module, height, text)
        if kind == "code93":
            text = _unescaped(text)
        elif digits := _RETAIL_DIGITS.get(kind):
            if len(text) not in (digits, digits + 1):
                raise ReceiptError(f"{kind} takes {digits} or {digits + 1} digits")
            text = text[:digits]
        return symbols.barcode(self.profile, kind, text.encode("latin-1"), module, height)

    @on("ESC GS y S 0")
    def set_qr_model(self, model: int) -> None:
        """Chooses the older model 1 or the usual model 2."""
        self.qr.model = model

    @on("ESC GS y S 1")
    def set_qr_level(self, n: int) -> None:
        """Chooses the level of error correction."""
        self.qr.level = "LMQH"[n]

    @on("ESC GS y S 2")
    def set_qr_module(self, dots: int) -> None:
        """Sets the size of one square."""
        self.qr.module = dots

    @on("ESC GS y D 1")
    def store_qr(self, m: int, data: bytes) -> None:
        """Keeps the data, for the printer to pack as it sees fit."""
        self.qr.data = data

    @on("ESC GS y D 2")
    def store_qr_blocks(self, count: int, blocks: bytes) -> None:
        """Keeps the data of blocks, each of which starts with its kind and its length."""
        self.qr.data = b""
        while blocks:
            end = 3 + int.from_bytes(blocks[1:3], "little")
            self.qr.data += blocks[3:end]
            blocks = blocks[end:]

    @on("ESC GS y P")
    def print_qr(self) -> None:
        """Prints the line, and then the QR code."""
        qr = self.qr
        kind = "qr1" if qr.model == 1 else "qr"
        self._print_after_line(lambda: symbols.matrix_symbol(self.profile, kind, qr.data, qr.module, qr.level))

    @on("ESC GS x S 0")
    def set_pdf417_size(self, is_fixed: int, rows: int, columns: int) -> None:
        """Fixes the rows and columns, or gives their proportion. The preview follows only fixed columns."""
        self.pdf417.columns = min(_MOST_PDF417_COLUMNS, columns) if is_fixed else 0

    @on("ESC GS x S 1")
    def set_pdf417_level(self, level: int) -> None:
        """Chooses the level of error correction."""
        self.pdf417.level = level

    @on("ESC GS x S 2")
    def set_pdf417_module(self, dots: int) -> None:
        """Sets the width of the narrowest bar."""
        self.pdf417.module = dots

    @on("ESC GS x S 3")
    def set_pdf417_row_height(self, modules: int) -> None:
        """Sets the height of a row, in modules."""
        self.pdf417.row_height = modules

    @on("ESC GS x D")
    def store_pdf417(self, data: bytes) -> None:
        """Keeps the data, unless there is too much."""
        if len(data) > LONGEST_PDF417:
            self.note(f"ESC GS x D is ignored: it takes at most {LONGEST_PDF417} bytes")
        else:
            self.pdf417.data = data

    @on("ESC GS x P")
    def print_pdf417(self) -> None:
        """Prints the line, and then the PDF417."""
        self._print_after_line(self._draw_pdf417)

    def _draw_pdf417(self) -> tuple[Bitmap, str]:
        pdf417 = self.pdf417
        bitmap, label = symbols.matrix_symbol(
            self.profile, "pdf417", pdf417.data, pdf417.module, str(pdf417.level), pdf417.columns, pdf417.row_height
        )
        if max(bitmap.width, bitmap.height) > LARGEST_PDF417:
            raise ReceiptError(f"a PDF417 is at most {LARGEST_PDF417} dots wide and high")
        return bitmap, label
