"""How a virtual ESC/POS printer makes barcodes and 2D symbols."""

import re

from receiptc.backends.escpos.symbols import DATABAR_TYPES, HRI_PLACES, STACKED_TYPES
from receiptc.backends.fields import Value
from receiptc.backends.preview import symbols
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.thermal import ThermalMachine
from receiptc.backends.thermal import FONT_NUMBERS
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.symbols import CLASSIC, code128, linear
from receiptc.grammar.errors import ReceiptError

_KINDS = {**dict(enumerate(CLASSIC)), **dict(enumerate(CLASSIC, 65)), 74: "gs1_128"} | {
    m: kind for kind, m in DATABAR_TYPES.items()
}
_STACKED = {m: kind for kind, m in STACKED_TYPES.items()} | {76: "databar_expanded_stacked"}


def read_code128(data: bytes) -> tuple[list[int], str]:
    """The symbol values and the text of data in the form "{Babc{C..."."""
    if not re.match(rb"\{[ABC]", data):
        raise ReceiptError("CODE128 data must start with {A, {B or {C")
    code_set, shifted, text = chr(data[1]), False, ""
    values = [103 + "ABC".index(code_set)]
    for unit in re.findall(rb"(?s)\{.?|.", data[2:]):
        active = "AB"[code_set == "A"] if shifted else code_set
        shifted, code = unit == b"{S" and code_set != "C", unit[0]
        special = {b"{1": 102} | (
            {} if active == "C" else {b"{2": 97, b"{3": 96, b"{4": 101 if active == "A" else 100, b"{S": 98}
        )
        if unit in (b"{A", b"{B", b"{C"):
            values += [101 - "ABC".index(chr(unit[1]))] * (chr(unit[1]) != code_set)
            code_set = chr(unit[1])
        elif unit in special:
            values.append(special[unit])
        elif (code == 123 and unit != b"{{") or code not in {"A": range(96), "B": range(32, 128), "C": range(100)}[
            active
        ]:
            raise ReceiptError(f"CODE128 set {active} does not have {unit.hex(' ').upper()}")
        else:
            values.append(code if active == "C" else code128.value_of(active, chr(code)))
            text += f"{code:02}" if active == "C" else chr(max(32, code))
    return values, text


class SymbolMachine(ThermalMachine):
    def reset(self) -> None:
        super().reset()
        self.hri_font = "normal"
        self.symbol_settings: dict[tuple[int, int], tuple[Value, ...]] = {}

    @on("GS H")
    def place_hri(self, n: int) -> None:
        self.hri = HRI_PLACES[n % 48]

    @on("GS f")
    def select_hri_font(self, n: int) -> None:
        self.hri_font = FONT_NUMBERS[n % 48]

    @on("GS k")
    def barcode(self, m: int, data: bytes) -> None:
        kind = _KINDS[m]
        if kind == "itf" and len(data) % 2:
            self.note("the last digit of this ITF barcode is dropped, since their number is odd")
            data = data[:-1]

        def draw() -> tuple[Bitmap, str]:
            if kind in ("code128", "gs1_128"):
                bare = re.sub(rb"^\{[ABC]|[() ]", b"", data)
                values, text = read_code128(data if kind == "code128" else b"{B{1" + bare)
                bars = symbols.bars(linear.widened(code128.modules(values), self.bar_module), self.bar_height)
            else:
                content = data.replace(b"{1", b"") if kind == "databar_expanded" else data
                bars, text = symbols.barcode(self.profile, kind, content, self.bar_module, self.bar_height)
            return symbols.captioned(self.profile, bars, text, self.hri, self.hri_font), f"{kind} {text}"

        self.print_symbol(draw)

    @on("GS ( k")
    def matrix(self, kind: int, function: int, *values: Value) -> None:
        if function == 81:
            self.print_symbol(lambda: self.draw_matrix(kind))
        else:
            self.symbol_settings[kind, function] = values

    def draw_matrix(self, kind: int) -> tuple[Bitmap, str]:
        def setting(function: int, default: int, index: int = 0) -> int:
            return int(self.symbol_settings.get((kind, function), (default, default))[index])

        data = self.symbol_settings.get((kind, 80), (b"",))[-1]
        assert isinstance(data, bytes)
        if kind == 49:
            if setting(65, 50) == 49:
                self.note("the printer makes a model 1 QR code, which few readers know; model 2 is shown")
            return symbols.matrix_symbol(
                self.profile,
                "microqr" if setting(65, 50) == 51 else "qr",
                data,
                setting(67, 3),
                "LMQH"[setting(69, 48) - 48],
            )
        if kind == 50:
            return symbols.matrix_symbol(self.profile, "maxicode", data, 1)
        if kind == 51:
            name = _STACKED[setting(80, 72, 1)]
            bitmap, text = symbols.barcode(self.profile, name, data.replace(b"{1", b""), setting(67, 2), 0)
            return bitmap, f"{name} {text}"
        module, name = setting(67, 3), "pdf417_truncated" if setting(70, 0) else "pdf417"
        level = str(min(8, max(0, setting(69, 0, 1) - 48))) if setting(69, 49) == 48 else ""
        columns = setting(65, 0) or max(1, min(30, (self.room // module - 69) // 17))
        return symbols.matrix_symbol(self.profile, name, data, module, level, columns, setting(68, 3))
