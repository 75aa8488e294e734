"""Encodes the barcodes and 2D symbols of Star Line Mode and StarPRNT."""

from collections.abc import Mapping

from receiptc.backends.parts import Piece, SymbolBytes, Symbols
from receiptc.compiler.ir.ops import Symbol
from receiptc.compiler.symbols import RETAIL, matrix
from receiptc.compiler.symbols.checks import expand_upce
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import LEFT
from receiptc.core.errors import ReceiptError

# In the order of ESC b.
BARCODE_KINDS = ("upce", "upca", "ean8", "ean13", "code39", "itf", "code128", "code93", "codabar")
# ITF's modes 7 to 9 have the same bars as the others' modes 1 to 3.
_ITF_MODES = 6
# The bytes of data in a PDF417, and the dots of its width and height. The printer ignores a larger one.
LONGEST_PDF417 = 1024
LARGEST_PDF417 = 640
_LARGEST_PDF417_MODULE = 10
_PDF417_ROW_HEIGHT = 3
# The modules across one column of data, and across all else.
_PDF417_COLUMN, _PDF417_FRAME = 17, 69


class StarLineSymbols(Symbols):
    """Barcodes by ESC b, QR codes by ESC GS y, and PDF417 by ESC GS x."""

    meets = frozenset({"is_binary"})
    picks_code_sets = True

    def defaults(self) -> Mapping[str, bytes]:
        defaults: dict[str, bytes] = {}
        if "qr" in self.profile.symbols:
            defaults |= self._qr_settings("L", 3)
        if "pdf417" in self.profile.symbols:
            defaults |= self._pdf417_settings(level=1, module=2)
        return defaults

    def _pdf417_settings(self, level: int, module: int) -> dict[str, bytes]:
        return {
            "pdf417_level": self.command("ESC GS x S 1", level),
            "pdf417_module": self.command("ESC GS x S 2", module),
            "pdf417_row_height": self.command("ESC GS x S 3", _PDF417_ROW_HEIGHT),
        }

    def _qr_settings(self, level: str, module: int) -> dict[str, bytes]:
        return {
            "qr_model": self.command("ESC GS y S 0", 2),
            "qr_level": self.command("ESC GS y S 1", "LMQH".index(level)),
            "qr_module": self.command("ESC GS y S 2", module),
        }

    def place(self, symbol: Symbol, body: bytes) -> Piece:
        if symbol.align == LEFT and symbol.x:
            return Piece(self.command("ESC GS A", symbol.x) + body)
        return Piece(body)

    def encode(self, code: Code) -> SymbolBytes | None:
        if code.kind in BARCODE_KINDS:
            return self._barcode(code)
        if code.kind == "pdf417":
            return self._pdf417(code)
        if code.kind != "qr" or code.module > self.profile.max_square_module:
            return None
        data = self.command("ESC GS y D 1", 0, code.payload)
        return SymbolBytes(self._qr_settings(code.ec, code.module), self.command("ESC GS y P"), data)

    def _pdf417(self, code: Code) -> SymbolBytes | None:
        data = code.payload
        if not 2 <= code.module <= _LARGEST_PDF417_MODULE or len(data) > LONGEST_PDF417:
            return None
        # Firmware may pack the data less tightly than we do, so the symbol has to fit as plain bytes too.
        try:
            loosest = matrix.modules(code.kind, b"\x80" * len(data), code.ec, code.columns)
        except ReceiptError:
            return None
        # A symbol that would have too many rows comes back with more columns, where the printer would print none.
        if loosest.width != _PDF417_FRAME + _PDF417_COLUMN * code.columns:
            return None
        if max(loosest.width, loosest.height) * code.module > LARGEST_PDF417:
            return None
        settings = self._pdf417_settings(int(code.ec), code.module)
        # The columns are fixed, and the rows follow from the data.
        settings["pdf417_size"] = self.command("ESC GS x S 0", 1, 0, code.columns)
        return SymbolBytes(settings, self.command("ESC GS x P"), self.command("ESC GS x D", data))

    def _barcode(self, code: Code) -> SymbolBytes | None:
        data = code.data
        if code.kind == "upce":
            data = expand_upce(data)
        elif code.kind in RETAIL:
            # The printer adds the check digit.
            data = data[:-1]
        elif code.kind in ("code128", "code93"):
            data = data.replace("%", "%0")
        if not 2 <= code.module <= 4 or code.bar_height > 255 or len(data) > 255:
            return None
        mode = code.module - 1
        if code.kind == "itf":
            mode += _ITF_MODES
        caption = 1 if code.hri == "none" else 2
        kind = BARCODE_KINDS.index(code.kind)
        return SymbolBytes({}, self.command("ESC b", kind, caption, mode, code.bar_height, data.encode()))
