"""How a virtual ESC/POS printer makes barcodes and 2D symbols."""

import re
from bisect import bisect_left

from receiptc.backends.commands.fields import Value
from receiptc.backends.dialects.escpos.symbols import DATABAR_TYPES, HRI_PLACES, LEAST_HEIGHTS, STACKED_TYPES
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS
from receiptc.backends.dialects.thermal.machine import ThermalMachine
from receiptc.backends.preview import symbols
from receiptc.backends.preview.machine import on
from receiptc.compiler.symbols import CLASSIC, code128, linear
from receiptc.compiler.symbols.checks import FNC1, check_digit
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_KINDS = {
    **dict(enumerate(CLASSIC)),
    **dict(enumerate(CLASSIC, 65)),
    74: "gs1_128",
    **{m: kind for kind, m in DATABAR_TYPES.items()},
}
_STACKED = {m: kind for kind, m in STACKED_TYPES.items()} | {76: "databar_expanded_stacked"}
_PDF417, _QR, _MAXICODE, _DATABAR, _COMPOSITE = range(48, 53)
_CODE_SETS = {"A": range(96), "B": range(32, 128), "C": range(100)}
# The symbol values of FNC1 to FNC4, and of the shift.
_FUNCTIONS = {
    "A": {b"{1": 102, b"{2": 97, b"{3": 96, b"{4": 101, b"{S": 98},
    "B": {b"{1": 102, b"{2": 97, b"{3": 96, b"{4": 100, b"{S": 98},
    "C": {b"{1": 102},
}
# What PDF417's ratio of error correction may come to, in code words, at levels 1 to 7.
_PDF417_LEVELS = (3, 10, 20, 45, 100, 200, 400)


def _read_code128(data: bytes) -> tuple[list[int], str]:
    """The symbol values and the text of data in the form "{Babc{C..."."""
    if not re.match(rb"\{[ABC]", data):
        raise ReceiptError("CODE128 data must start with {A, {B or {C")
    code_set, shifted, text = chr(data[1]), False, ""
    values = [103 + "ABC".index(code_set)]
    for unit in re.findall(rb"(?s)\{.?|.", data[2:]):
        active = "AB"[code_set == "A"] if shifted else code_set
        shifted, code = unit == b"{S", unit[0]
        if unit in (b"{A", b"{B", b"{C"):
            values += [101 - "ABC".index(chr(unit[1]))] * (chr(unit[1]) != code_set)
            code_set = chr(unit[1])
        elif unit in _FUNCTIONS[active]:
            values.append(_FUNCTIONS[active][unit])
        elif code not in _CODE_SETS[active] or (unit.startswith(b"{") and unit != b"{{"):
            raise ReceiptError(f"CODE128 set {active} does not have {unit.hex(' ').upper()}")
        else:
            values.append(code if active == "C" else code128.value_of(active, chr(code)))
            text += f"{code:02}" if active == "C" else chr(max(32, code))
    return values, text


def _read_gs1_128(data: bytes) -> tuple[list[int], str]:
    """Here the printer picks the code sets. Brackets and spaces are only for the text, and * is a check digit."""
    if not data.isascii():
        raise ReceiptError("GS1-128 data must be ASCII")
    encoded, text = FNC1, ""
    for unit in re.findall(r"(?s)\{.?|.", data.decode()):
        if unit == "*":
            unit = check_digit(re.split("[^0-9]", text)[-1])
        elif unit == "{1":
            encoded += FNC1
            continue
        elif unit[0] == "{" and unit[1:] not in ("(", ")", "*", "{"):
            raise ReceiptError(f"GS1-128 does not have {unit.encode().hex(' ').upper()}")
        encoded += "" if unit in "() " else unit[-1]
        text += max(" ", unit[-1])
    return code128.values(code128.plan(encoded)), text


class SymbolMachine(ThermalMachine):
    """Barcodes and 2D symbols."""

    def reset(self) -> None:
        super().reset()
        self.hri_font = "normal"
        self.symbol_settings: dict[tuple[int, int], tuple[int, ...]] = {}
        # The 2D symbols share one store, which holds the data of the last only.
        self.symbol_data: dict[int, bytes] = {}

    @on("GS H")
    def place_hri(self, n: int) -> None:
        self.hri = HRI_PLACES[n % 48]

    @on("GS f")
    def select_hri_font(self, n: int) -> None:
        self.hri_font = FONT_NUMBERS[n % 48]

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        """Prints a barcode on lines of its own."""
        kind = _KINDS[m]
        if self.items:
            self.note("GS k is ignored inside a line, and its data is read as text")
            self.obey_as_data(self.token.offset + 3, self.token.end)
            return
        if kind == "itf" and len(data) % 2:
            self.note("the last digit of this ITF barcode is dropped, since their number is odd")
            data = data[:-1]
        elif kind == "gs1_128" and data.startswith((b"{A", b"{B", b"{C")):
            self.note("GS1-128 data names no code set, so the printer may refuse this; it is shown without")
            data = data[2:]
        self.print_symbol(lambda: self.draw_barcode(kind, data))

    def obey_as_data(self, start: int, end: int) -> None:
        """Reads part of a command as if it stood alone."""
        for token in self.commands.decode(self.stream[start:end]):
            super().obey(token._replace(offset=start + token.offset, end=start + token.end))

    def draw_barcode(self, kind: str, data: bytes) -> tuple[Bitmap, str]:
        module = self.bar_module
        height = max(self.bar_height, LEAST_HEIGHTS.get(kind, 0) * module)
        if kind in ("code128", "gs1_128"):
            values, text = _read_code128(data) if kind == "code128" else _read_gs1_128(data)
            bars = symbols.bars(linear.widened(code128.modules(values), module), height)
        else:
            content = data.replace(b"{1", b"") if kind == "databar_expanded" else data
            bars, text = symbols.barcode(self.profile, kind, content, module, height)
        return symbols.captioned(self.profile, bars, text, self.hri, self.hri_font), f"{kind} {text}"

    def rows_below_position(self) -> int:
        has_caption = self.token.name == "GS k" and self.hri in ("below", "both")
        return self.profile.fonts.get(self.hri_font, self.profile.cell)[1] if has_caption else 0

    @on("GS ( k")
    def matrix(self, kind: int, function: int, *values: Value) -> None:
        """Prints the stored 2D symbol, or keeps a setting or the data for it."""
        if function == 81 and kind == _COMPOSITE:
            self.note("the preview does not show composite symbols")
        elif function == 81:
            if self.style.traits.size != (1, 1):
                self.note("a character size is on, which some printers apply to a 2D symbol; set size 1 first")
            draw = {_PDF417: self.pdf417, _QR: self.qr, _MAXICODE: self.maxicode, _DATABAR: self.databar}[kind]
            self.print_symbol(lambda: draw(self.symbol_data.get(kind, b"")))
        else:
            self.symbol_settings[kind, function] = tuple(value for value in values if isinstance(value, int))
            if function == 80 and isinstance(values[-1], bytes):
                self.symbol_data = {kind: values[-1]}

    def setting(self, kind: int, function: int, default: int) -> int:
        """The first value that a function of GS ( k was last given."""
        return self.symbol_settings.get((kind, function), (default,))[0]

    def qr(self, data: bytes) -> tuple[Bitmap, str]:
        model, level = self.setting(_QR, 65, 50), "LMQH"[self.setting(_QR, 69, 48) - 48]
        if model == 49:
            self.note("the printer makes a model 1 QR code, which few readers know; model 2 is shown")
        elif model == 51 and "microqr" not in self.profile.symbols:
            raise ReceiptError(f"{self.profile.name} does not have Micro QR")
        kind = "microqr" if model == 51 else "qr"
        # A QR code in a page is drawn by the compiler on some models, and should look the same on those that make it.
        mask = None if self.in_page else symbols.QUICK_QR_MASK
        return symbols.matrix_symbol(self.profile, kind, data, self.setting(_QR, 67, 3), level, mask=mask)

    def maxicode(self, data: bytes) -> tuple[Bitmap, str]:
        if (mode := self.setting(_MAXICODE, 65, 50) - 48) != 4:
            self.note(f"the printer makes a MaxiCode in mode {mode}; mode 4 is shown")
        return symbols.matrix_symbol(self.profile, "maxicode", data, 1)

    def databar(self, data: bytes) -> tuple[Bitmap, str]:
        kind = _STACKED[self.symbol_settings.get((_DATABAR, 80), (72,))[-1]]
        bitmap, text = symbols.barcode(self.profile, kind, data.replace(b"{1", b""), self.setting(_DATABAR, 67, 2), 0)
        return bitmap, f"{kind} {text}"

    def pdf417(self, data: bytes) -> tuple[Bitmap, str]:
        kind = "pdf417_truncated" if self.setting(_PDF417, 70, 0) else "pdf417"
        module, row_height = self.setting(_PDF417, 67, 3), self.setting(_PDF417, 68, 3)
        # A code word holds about two characters of text.
        words = len(data) // 2 + 1
        m, n = self.symbol_settings.get((_PDF417, 69), (49, 1))
        level = n - 48 if m == 48 else 1 + bisect_left(_PDF417_LEVELS, (words * n + 5) // 10)
        fitting = min(30, (self.room // module - 69) // 17, -(-(words + (2 << level)) // 3))
        columns = self.setting(_PDF417, 65, 0) or max(1, fitting)
        return symbols.matrix_symbol(self.profile, kind, data, module, str(level), columns, row_height)
