"""Encodes ESC/POS barcodes and 2D symbols."""

from collections.abc import Mapping

from receiptc.backends.dialects.thermal.encoder import ThermalSymbols
from receiptc.backends.parts import Piece, SymbolBytes
from receiptc.compiler.ir.ops import Symbol
from receiptc.compiler.symbols import ONE_ROW, code128
from receiptc.compiler.symbols.checks import FNC1, gs1_fields, gs1_stream
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import LEFT

HRI_PLACES = ("none", "above", "below", "both")
DATABAR_TYPES = {"databar": 75, "databar_truncated": 76, "databar_limited": 77, "databar_expanded": 78}
STACKED_TYPES = {"databar_stacked": 72, "databar_stacked_omni": 73}
# In modules. The printer makes a lower symbol this high, whatever GS h says.
LEAST_HEIGHTS = {"databar": 33, "databar_truncated": 13, "databar_limited": 10, "databar_expanded": 34}
# Makes 12 of 0x12.
_DECIMAL_PAIRS = bytes(code // 16 * 10 + code % 16 for code in range(256))
_CODE128 = 73

# The families of GS ( k, its two functions that all have, and the family and function of each setting.
_PDF417, _QR, _MAXICODE, _DATABAR = 48, 49, 50, 51
_STORE, _PRINT = 80, 81
_MATRIX_SETTINGS = {
    "qr_model": (_QR, 65),
    "qr_module": (_QR, 67),
    "qr_level": (_QR, 69),
    "maxicode_mode": (_MAXICODE, 65),
    "databar_module": (_DATABAR, 67),
    "pdf417_columns": (_PDF417, 65),
    "pdf417_module": (_PDF417, 67),
    "pdf417_row_height": (_PDF417, 68),
    "pdf417_level": (_PDF417, 69),
    "pdf417_truncated": (_PDF417, 70),
}
_BAR_SETTINGS = {"bar_height": "GS h", "bar_module": "GS w", "caption": "GS H"}
_DEFAULTS = {
    "bar_height": (162,),
    "bar_module": (3,),
    "caption": (0,),
    "qr_model": (50, 0),
    "qr_module": (3,),
    "qr_level": (48,),
}
_LONGEST_QR, _LONGEST_MAXICODE = 7089, 138


def _code128(data: str) -> bytes:
    encoded = b""
    for code_set, text in code128.plan(data):
        if code_set == "C":
            # One byte is two digits.
            between_functions = [bytes.fromhex(digits).translate(_DECIMAL_PAIRS) for digits in text.split(FNC1)]
        else:
            between_functions = [part.encode() for part in text.replace("{", "{{").split(FNC1)]
        encoded += b"{" + code_set.encode() + b"{1".join(between_functions)
    return encoded


def _expanded_databar(data: str) -> bytes:
    text = ""
    for key, value in gs1_fields(data):
        text += f"({key}){value}"
        # A field of variable length is ended when another follows.
        if FNC1 in gs1_stream(f"({key}){value}(99)0")[1:]:
            text += "{1"
    return text.removesuffix("{1").encode()


def _setting_command(name: str, values: tuple[int, ...]) -> tuple[str, tuple[int, ...]]:
    if name in _BAR_SETTINGS:
        return _BAR_SETTINGS[name], values
    return "GS ( k", (*_MATRIX_SETTINGS[name], *values)


class EscPosSymbols(ThermalSymbols):
    """Barcodes by GS k, and 2D symbols by GS ( k."""

    meets = frozenset({"is_binary"})

    def defaults(self) -> Mapping[str, bytes]:
        # These are compared and never sent, so it does not matter whether the model has them.
        commands = {name: _setting_command(name, values) for name, values in _DEFAULTS.items()}
        return {name: self.commands.table.encode(command, *values) for name, (command, values) in commands.items()}

    def _settings(self, settings: Mapping[str, tuple[int, ...]]) -> dict[str, bytes]:
        encoded = {}
        for name, values in settings.items():
            command, arguments = _setting_command(name, values)
            encoded[name] = self.command(command, *arguments)
        return encoded

    def place(self, symbol: Symbol, body: bytes) -> Piece:
        return Piece(body, margin=symbol.x if symbol.align == LEFT else 0)

    def encode(self, code: Code) -> SymbolBytes | None:
        data = code.payload
        if code.kind in ONE_ROW:
            return self._barcode(code)
        if code.kind in ("qr", "microqr"):
            return self._qr(code, data)
        if code.kind == "maxicode" and len(data) <= _LONGEST_MAXICODE:
            return self._matrix(_MAXICODE, {"maxicode_mode": (52,)}, data)
        if code.kind in STACKED_TYPES:
            return self._stacked_databar(code, data)
        if code.kind in ("pdf417", "pdf417_truncated"):
            return self._pdf417(code, data)
        return None

    def _barcode(self, code: Code) -> SymbolBytes | None:
        body = self._bars(code) if self.fits_bars(code) else None
        if body is None:
            return None
        values = {
            "bar_height": (code.bar_height,),
            "bar_module": (code.module,),
            "caption": (HRI_PLACES.index(code.hri),),
        }
        return SymbolBytes(self._settings(values), body)

    def _bars(self, code: Code) -> bytes | None:
        if code.kind in DATABAR_TYPES:
            number = DATABAR_TYPES[code.kind]
            data = _expanded_databar(code.data) if code.kind == "databar_expanded" else code.data[:13].encode()
            # Some of Epson's printers skip an asterisk.
            would_differ = code.bar_height < LEAST_HEIGHTS[code.kind] * code.module or b"*" in data
        elif code.kind in ("code128", "gs1_128"):
            number = _CODE128
            data = _code128(code.data if code.kind == "code128" else gs1_stream(code.data))
            # The printer's line of text would lack the brackets of GS1 fields.
            would_differ = self.profile.draw_code128 or (code.kind == "gs1_128" and code.hri != "none")
        else:
            return self.classic_barcode(code)
        if would_differ or len(data) > 255:
            return None
        return self.command("GS k", number, data)

    def _matrix(self, family: int, settings: Mapping[str, tuple[int, ...]], *data: int | bytes) -> SymbolBytes:
        body = self.command("GS ( k", family, _STORE, 48, *data) + self.command("GS ( k", family, _PRINT, 48)
        return SymbolBytes(self._settings(settings), body)

    def _qr(self, code: Code, data: bytes) -> SymbolBytes | None:
        if code.module > self.profile.max_square_module or len(data) > _LONGEST_QR:
            return None
        settings = {
            "qr_model": (50 if code.kind == "qr" else 51, 0),
            "qr_module": (code.module,),
            "qr_level": (48 + "LMQH".index(code.ec),),
        }
        # A printer that has only model 2 may have no function to select it.
        if not self.has("GS ( k", *_MATRIX_SETTINGS["qr_model"]):
            del settings["qr_model"]
        return self._matrix(_QR, settings, data)

    def _stacked_databar(self, code: Code, data: bytes) -> SymbolBytes | None:
        if not 2 <= code.module <= 8 or code.hri != "none":
            return None
        # Epson's reference allows the omnidirectional kind only for numbers that start with 0 or 1.
        if code.kind == "databar_stacked_omni" and not data.startswith((b"0", b"1")):
            return None
        return self._matrix(_DATABAR, {"databar_module": (code.module,)}, STACKED_TYPES[code.kind], data[:13])

    def _pdf417(self, code: Code, data: bytes) -> SymbolBytes | None:
        if not 2 <= code.module <= 8 or not self.fits_columns(code):
            return None
        settings = {
            "pdf417_columns": (code.columns,),
            "pdf417_module": (code.module,),
            "pdf417_row_height": (3,),
            "pdf417_truncated": (int(code.kind == "pdf417_truncated"),),
            "pdf417_level": (48, 48 + int(code.ec)),
        }
        return self._matrix(_PDF417, settings, data)
