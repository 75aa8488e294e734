"""Spells ESC/POS barcodes and 2D symbols."""

from collections.abc import Callable, Mapping

from receiptc.backends.speller import SymbolBytes
from receiptc.backends.thermal import ThermalSpeller
from receiptc.compiler.symbols import ONE_ROW, code128
from receiptc.compiler.symbols.checks import FNC1, gs1_fields, gs1_stream
from receiptc.compiler.symbols.code import Code

HRI_PLACES = ("none", "above", "below", "both")
DATABAR_TYPES = {"databar": 75, "databar_truncated": 76, "databar_limited": 77, "databar_expanded": 78}
STACKED_TYPES = {"databar_stacked": 72, "databar_stacked_omni": 73}
# In modules. The printer makes a lower symbol this high, whatever GS h says.
LEAST_HEIGHTS = {"databar": 33, "databar_truncated": 13, "databar_limited": 10, "databar_expanded": 34}
_ESCAPES = {FNC1: b"{1", "{": b"{{"}


def _code128(data: str) -> bytes:
    spelt = bytearray()
    for code_set, text in code128.plan(data):
        spelt += b"{" + code_set.encode()
        for unit in code128.units(code_set, text):
            spelt += _ESCAPES.get(unit) or (bytes([int(unit)]) if code_set == "C" else unit.encode())
    return bytes(spelt)


def _expanded(data: str) -> bytes:
    def separator(field: str) -> str:
        return "{1" if FNC1 in gs1_stream(f"{field}(99)0")[1:] else ""

    fields = [f"({key}){value}" for key, value in gs1_fields(data)]
    return "".join(field + separator(field) for field in fields).removesuffix("{1").encode()


def _bars(speller: ThermalSpeller, code: Code) -> bytes | None:
    """None where the printer would not make the barcode that was laid out."""
    if code.kind in DATABAR_TYPES:
        m = DATABAR_TYPES[code.kind]
        data = _expanded(code.data) if code.kind == "databar_expanded" else code.data[:13].encode()
        # Some of Epson's printers skip an asterisk.
        differs = code.bar_height < LEAST_HEIGHTS[code.kind] * code.module or b"*" in data
    elif code.kind in ("code128", "gs1_128"):
        m, data = 73, _code128(code.data if code.kind == "code128" else gs1_stream(code.data))
        # The printer's line of text would lack the brackets of GS1 fields.
        differs = speller.profile.draw_code128 or (code.kind == "gs1_128" and code.hri != "none")
    else:
        return speller.classic_barcode(code)
    return None if differs or len(data) > 255 else speller.command("GS k", m, data)


def _barcode(speller: ThermalSpeller, code: Code) -> SymbolBytes | None:
    body = _bars(speller, code) if speller.fits_bars(code) else None
    if body is None:
        return None
    settings = {"GS h": code.bar_height, "GS w": code.module, "GS H": HRI_PLACES.index(code.hri)}
    return SymbolBytes({name: speller.command(name, value) for name, value in settings.items()}, body)


def _matrix(
    command: Callable[..., bytes], kind: int, settings: Mapping[int, tuple[int, ...]], *data: int | bytes
) -> SymbolBytes:
    return SymbolBytes(
        {f"{kind} {function}": command("GS ( k", kind, function, *values) for function, values in settings.items()},
        command("GS ( k", kind, 80, 48, *data) + command("GS ( k", kind, 81, 48),
    )


def spell(speller: ThermalSpeller, code: Code) -> SymbolBytes | None:
    command, data, module = speller.command, code.data.encode(), code.module
    if code.kind in ONE_ROW:
        return _barcode(speller, code)
    if code.kind in ("qr", "microqr") and module <= speller.profile.max_square_module and len(data) <= 7089:
        model = 50 if code.kind == "qr" else 51
        return _matrix(command, 49, {65: (model, 0), 67: (module,), 69: (48 + "LMQH".index(code.ec),)}, data)
    if code.kind == "maxicode" and len(data) <= 138:
        return _matrix(command, 50, {65: (52,)}, data)
    if code.kind in STACKED_TYPES and 2 <= module <= 8 and code.hri == "none":
        # Epson's reference allows the omnidirectional kind only for numbers that start with 0 or 1.
        allowed = code.kind == "databar_stacked" or data.startswith((b"0", b"1"))
        return _matrix(command, 51, {67: (module,)}, STACKED_TYPES[code.kind], data[:13]) if allowed else None
    if code.kind in ("pdf417", "pdf417_truncated") and 2 <= module <= 8:
        shape = {65: (code.columns,), 67: (module,), 68: (3,), 70: (int(code.kind != "pdf417"),)}
        return _matrix(command, 48, {**shape, 69: (48, 48 + int(code.ec))}, data)
    return None
