"""How a virtual ESC/POS printer makes barcodes and 2D symbols."""

from bisect import bisect_left
from math import ceil
from typing import NamedTuple

from receiptc.backends.commands.fields import Value
from receiptc.backends.dialects.escpos.code128_data import SET_CHOICES, read_code128, read_gs1_128
from receiptc.backends.dialects.escpos.functions import AZTEC, COMPOSITE, DATABAR, DATAMATRIX, MAXICODE, PDF417, QR
from receiptc.backends.dialects.escpos.symbols import DATABAR_TYPES, HRI_PLACES, LEAST_HEIGHTS, STACKED_TYPES
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS, digit
from receiptc.backends.dialects.thermal.machine import ThermalMachine
from receiptc.backends.preview import symbols
from receiptc.backends.preview.machine import on
from receiptc.compiler.symbols import CLASSIC, code128, linear, matrix
from receiptc.compiler.symbols.maxicode import ADDRESS_MODES, PLAIN_MODE
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_BARCODE_KINDS = {
    **dict(enumerate(CLASSIC)),
    **dict(enumerate(CLASSIC, 65)),
    74: "gs1_128",
    **{m: kind for kind, m in DATABAR_TYPES.items()},
}
_STACKED_KINDS = {m: kind for kind, m in STACKED_TYPES.items()} | {76: "databar_expanded_stacked"}
_QR_MODELS = {49: "qr1", 50: "qr", 51: "microqr"}

# The functions of GS ( k. What 65 and 66 set depends on the kind of symbol.
_MODEL = _MODE = _COLUMNS = 65
_FORM = 66
_MODULE, _ROW_HEIGHT, _CORRECTION, _TRUNCATED = range(67, 71)
_STORE, _PRINT = 80, 81

# What PDF417's ratio of error correction may come to, in code words, at levels 1 to 7.
_PDF417_LEVELS = (3, 10, 20, 45, 100, 200, 400)
_BY_LEVEL, _BY_RATIO = 48, 49
# The modules of one column of PDF417, and of what stands on both sides of the columns.
_PDF417_COLUMN, _PDF417_FRAME = 17, 69
_PDF417_MOST_COLUMNS, _PDF417_LEAST_ROWS = 30, 3
# The percentages of error correction at Aztec's levels 1 to 3. Level 4 has more.
_AZTEC_LEVELS = (10, 23, 36)


class _StoredSymbol(NamedTuple):
    kind: int
    data: bytes


class SymbolMachine(ThermalMachine):
    """Barcodes and 2D symbols."""

    def reset(self) -> None:
        super().reset()
        self.hri_font = "normal"
        # The numbers that each function of GS ( k was last given, by the kind of symbol and the function.
        self.symbol_settings: dict[tuple[int, int], tuple[int, ...]] = {}
        # The 2D symbols share one store, which holds the data of the last only.
        self.stored_symbol = _StoredSymbol(QR, b"")

    @on("GS H")
    def place_hri(self, n: int) -> None:
        """Prints a barcode's text above it, below it, in both places or not at all."""
        self.hri = HRI_PLACES[digit(n)]

    @on("GS f")
    def select_hri_font(self, n: int) -> None:
        """Selects the font of a barcode's text."""
        self.hri_font = FONT_NUMBERS[digit(n)]

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        """Prints a barcode on lines of its own. Inside a line, the printer takes all after `m` for ordinary data."""
        kind = _BARCODE_KINDS[m]
        if self.items:
            self.note("GS k is ignored inside a line, and its data is read as text")
            self._obey_as_data(self.token.offset + 3, self.token.end)
            return
        if kind == "itf" and len(data) % 2:
            self.note("the last digit of this ITF barcode is dropped, since their number is odd")
            data = data[:-1]
        elif kind == "gs1_128" and data[:2] in SET_CHOICES:
            self.note("GS1-128 data names no code set, so the printer may refuse this; it is shown without")
            data = data[2:]
        self.print_symbol(lambda: self._barcode(kind, data))

    def _obey_as_data(self, start: int, end: int) -> None:
        """Reads part of a command as if it stood alone."""
        for token in self.commands.decode(self.stream[start:end]):
            super().obey(token._replace(offset=start + token.offset, end=start + token.end))

    def _barcode(self, kind: str, data: bytes) -> tuple[Bitmap, str]:
        module = self.bar_module
        height = max(self.bar_height, LEAST_HEIGHTS.get(kind, 0) * module)
        if kind in ("code128", "gs1_128"):
            values, text = read_code128(data) if kind == "code128" else read_gs1_128(data)
            bars = symbols.bars(linear.widened(code128.modules(values), module), height)
        else:
            content = data.replace(b"{1", b"") if kind == "databar_expanded" else data
            bars, text = symbols.barcode(self.profile, kind, content, module, height)
        return symbols.captioned(self.profile, bars, text, self.hri, self.hri_font), f"{kind} {text}"

    def rows_below_position(self) -> int:
        if self.token.name != "GS k" or self.hri not in ("below", "both"):
            return 0
        _, height = self.profile.fonts.get(self.hri_font, self.profile.cell)
        return height

    @on("GS ( k")
    def matrix(self, kind: int, function: int, *values: Value) -> None:
        """Prints the stored 2D symbol, or keeps a setting or the data for it."""
        if function == _PRINT:
            self._print_matrix(kind)
            return
        self.symbol_settings[kind, function] = tuple(value for value in values if isinstance(value, int))
        if function == _STORE and isinstance(values[-1], bytes):
            self.stored_symbol = _StoredSymbol(kind, values[-1])

    def _print_matrix(self, kind: int) -> None:
        if kind == COMPOSITE:
            self.note("the preview does not show composite symbols")
            return
        if self.style.traits.size != (1, 1):
            self.note("a character size is on, which some printers apply to a 2D symbol; set size 1 first")
        if self.stored_symbol.kind != kind or not self.stored_symbol.data:
            self.note("the symbol is not printed: no data is stored for it")
            return
        draw = {
            PDF417: self._pdf417,
            QR: self._qr,
            MAXICODE: self._maxicode,
            DATABAR: self._databar,
            AZTEC: self._aztec,
            DATAMATRIX: self._datamatrix,
        }[kind]
        self.print_symbol(lambda: draw(self.stored_symbol.data))

    def _setting(self, kind: int, function: int, default: int) -> int:
        """The first value that a function of GS ( k was last given."""
        return self.symbol_settings.get((kind, function), (default,))[0]

    def _require(self, kind: str, name: str) -> None:
        if kind not in self.profile.symbols:
            raise ReceiptError(f"{self.profile.name} does not have {name}")

    def _qr(self, data: bytes) -> tuple[Bitmap, str]:
        kind = _QR_MODELS[self._setting(QR, _MODEL, 50)]
        if kind == "qr1":
            self.note("this is a model 1 QR code, which few readers know")
        elif kind == "microqr":
            self._require(kind, "Micro QR")
        level = "LMQH"[digit(self._setting(QR, _CORRECTION, 48))]
        # A QR code in a page is drawn by the compiler on some models, and should look the same on those that make it.
        mask = None if self.in_page else symbols.QUICK_QR_MASK
        return symbols.matrix_symbol(self.profile, kind, data, self._setting(QR, _MODULE, 3), level, mask=mask)

    def _maxicode(self, data: bytes) -> tuple[Bitmap, str]:
        mode = digit(self._setting(MAXICODE, _MODE, 50))
        if mode in ADDRESS_MODES:
            self.note(f"the printer makes a MaxiCode in mode {mode}; mode {PLAIN_MODE} is shown")
            mode = PLAIN_MODE
        return symbols.maxicode(self.profile, data, mode), symbols.label_of("maxicode", data)

    def _databar(self, data: bytes) -> tuple[Bitmap, str]:
        _, number = self.symbol_settings[DATABAR, _STORE]
        kind = _STACKED_KINDS[number]
        module = self._setting(DATABAR, _MODULE, 2)
        bitmap, text = symbols.barcode(self.profile, kind, data.replace(b"{1", b""), module, height=0)
        return bitmap, f"{kind} {text}"

    def _aztec(self, data: bytes) -> tuple[Bitmap, str]:
        self._require("aztec", "Aztec codes")
        level = 1 + bisect_left(_AZTEC_LEVELS, self._setting(AZTEC, _CORRECTION, 23))
        return symbols.matrix_symbol(self.profile, "aztec", data, self._setting(AZTEC, _MODULE, 3), str(level))

    def _datamatrix(self, data: bytes) -> tuple[Bitmap, str]:
        self._require("datamatrix", "DataMatrix")
        module = self._setting(DATAMATRIX, _MODULE, 3)
        is_rectangle, columns, rows = self.symbol_settings.get((DATAMATRIX, _FORM), (0, 0, 0))
        if not (rows and columns):
            if not digit(is_rectangle):
                return symbols.matrix_symbol(self.profile, "datamatrix", data, module)
            rows, columns = matrix.smallest_rectangle(data)
        # Programs differ on which of the two numbers comes first, and no DataMatrix is taller than wide.
        rows, columns = sorted((rows, columns))
        return matrix.datamatrix(data, rows, columns).scaled(module, module), symbols.label_of("datamatrix", data)

    def _pdf417(self, data: bytes) -> tuple[Bitmap, str]:
        kind = "pdf417_truncated" if self._setting(PDF417, _TRUNCATED, 0) else "pdf417"
        module = self._setting(PDF417, _MODULE, 3)
        row_height = self._setting(PDF417, _ROW_HEIGHT, 3)
        # A code word holds about two characters of text.
        data_words = len(data) // 2 + 1

        method, amount = self.symbol_settings.get((PDF417, _CORRECTION), (_BY_RATIO, 1))
        if method == _BY_LEVEL:
            level = digit(amount)
        else:
            check_words = (data_words * amount + 5) // 10
            level = 1 + bisect_left(_PDF417_LEVELS, check_words)

        columns = self._setting(PDF417, _COLUMNS, 0)
        if not columns:
            fitting = (self.room // module - _PDF417_FRAME) // _PDF417_COLUMN
            needed = ceil((data_words + 2 ** (level + 1)) / _PDF417_LEAST_ROWS)
            columns = max(1, min(_PDF417_MOST_COLUMNS, fitting, needed))
        return symbols.matrix_symbol(self.profile, kind, data, module, str(level), columns, row_height)
