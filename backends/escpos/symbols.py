"""Spells ESC/POS barcodes and 2D symbols."""

from collections.abc import Callable

from receiptc.backends.speller import SymbolBytes
from receiptc.backends.thermal import ThermalSpeller
from receiptc.compiler.ir import Code
from receiptc.compiler.symbols import ONE_ROW, code128
from receiptc.compiler.symbols.checks import FNC1, gs1_fields, gs1_stream

HRI_PLACES = ("none", "above", "below", "both")
DATABAR_TYPES = {"databar": 75, "databar_truncated": 76, "databar_limited": 77, "databar_expanded": 78}
STACKED_TYPES = {"databar_stacked": 72, "databar_stacked_omni": 73}


def _code128(data: str) -> bytes:
    spelt = bytearray()
    for code_set, text in code128.plan(data):
        spelt += b"{" + code_set.encode()
        for unit in code128.units(code_set, text):
            spelt += (
                b"{1"
                if unit == FNC1
                else b"{{"
                if unit == "{"
                else bytes([int(unit)])
                if code_set == "C"
                else unit.encode()
            )
    return bytes(spelt)


def _expanded(data: str) -> bytes:
    fields = [
        f"({key}){value}" + "{1" * gs1_stream(f"({key}){value}(99)0").count(FNC1, 1) for key, value in gs1_fields(data)
    ]
    return "".join(fields).removesuffix("{1").encode()


def _barcode(speller: ThermalSpeller, code: Code) -> SymbolBytes | None:
    command = speller.command
    if not speller.fits_bars(code) or (code.kind in ("code128", "gs1_128") and speller.profile.draw_code128):
        return None
    if code.kind in ("code128", "gs1_128", *DATABAR_TYPES):
        if code.kind in DATABAR_TYPES:
            data = _expanded(code.data) if code.kind == "databar_expanded" else code.data[:13].encode()
        else:
            data = _code128(code.data if code.kind == "code128" else gs1_stream(code.data))
        # The printer's line of text would lack the brackets of GS1 fields.
        unreadable = code.kind == "gs1_128" and code.hri != "none"
        body = None if len(data) > 255 or unreadable else command("GS k", DATABAR_TYPES.get(code.kind, 73), data)
    else:
        body = speller.classic_barcode(code)
    settings = {"GS h": code.bar_height, "GS w": code.module, "GS H": HRI_PLACES.index(code.hri)}
    return SymbolBytes({name: command(name, value) for name, value in settings.items()}, body) if body else None


def _matrix(
    command: Callable[..., bytes], kind: int, settings: dict[int, tuple[int, ...]], *data: int | bytes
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
        return _matrix(
            command,
            49,
            {65: (50 if code.kind == "qr" else 51, 0), 67: (module,), 69: (48 + "LMQH".index(code.ec),)},
            data,
        )
    if code.kind == "maxicode":
        return _matrix(command, 50, {65: (52,)}, data)
    if code.kind in STACKED_TYPES and 2 <= module <= 8 and code.hri == "none":
        return _matrix(command, 51, {67: (module,)}, STACKED_TYPES[code.kind], data[:13])
    if code.kind in ("pdf417", "pdf417_truncated") and 2 <= module <= 8:
        settings = {
            65: (code.columns,),
            67: (module,),
            68: (3,),
            69: (48, 48 + int(code.ec)),
            70: (int(code.kind != "pdf417"),),
        }
        return _matrix(command, 48, dict(settings), data)
    return None
