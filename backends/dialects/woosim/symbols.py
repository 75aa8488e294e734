"""The barcodes and 2D symbols that Woosim and Star mobile printers draw themselves."""

from collections.abc import Mapping

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialects.thermal.encoder import ThermalSymbols
from receiptc.backends.parts import Piece, SymbolBytes
from receiptc.compiler.ir.ops import Symbol
from receiptc.compiler.symbols import CLASSIC, DATABAR, ONE_ROW, linear
from receiptc.compiler.symbols.checks import FNC1, gs1_stream, readable
from receiptc.compiler.symbols.code import Code

# In the order of GS Z.
MATRIX_KINDS = ("pdf417", "datamatrix", "qr", "micropdf417", "pdf417_truncated", "maxicode")
_SETTINGS = {"bar_height": "GS h", "bar_module": "GS w", "caption": "GS H", "matrix_kind": "GS Z"}
_DEFAULTS = {"bar_height": 60, "bar_module": 2, "caption": 0, "matrix_kind": 0}
_MAXICODE_PLAIN_MODE = 4
_POSTCODE_BYTES = 9
_PDF417_ROW_HEIGHT = 3


def _shape(code: Code) -> tuple[int, int, int] | None:
    """The m, n and k of ESC Z. Sizes of 0 leave the choice to the printer, as the manuals advise."""
    match code.kind:
        case "qr":
            return code.version, ord(code.ec), code.module
        case "datamatrix":
            return code.rows, code.columns, code.module
        case "maxicode":
            return code.mode or _MAXICODE_PLAIN_MODE, 0, 0
    if code.kind != "pdf417" and code.columns > 4:
        return None
    return code.columns, int(code.ec or 0), _PDF417_ROW_HEIGHT


def _address(code: Code) -> bytes | None:
    """The 15 bytes that start a MaxiCode in modes 2 and 3. The printer takes no numeric postcode under 9 digits."""
    if not code.primary:
        return b""
    postcode, country_and_service = code.primary[:-6], code.primary[-6:]
    if code.mode == 2 and len(postcode) != _POSTCODE_BYTES:
        return None
    return (postcode.ljust(_POSTCODE_BYTES) + country_and_service).encode()


def own_page(commands: CommandSet, height: int, content: bytes) -> bytes:
    """Content in a page as wide as the paper, since only page mode is known to place a bitmap or symbol."""
    area = commands.encode("ESC W", 0, 0, commands.profile.width, height)
    return commands.encode("ESC L") + area + content + commands.encode("FF")


class WoosimSymbols(ThermalSymbols):
    """Barcodes by GS k and GS 1, and 2D symbols by ESC Z."""

    meets = frozenset({"is_binary", "version", "rows", "mode"})
    picks_code_sets = True
    aligns_symbols = False

    def defaults(self) -> Mapping[str, bytes]:
        # These are compared and never sent, so it does not matter whether the model has them.
        return {name: self.commands.table.encode(_SETTINGS[name], value) for name, value in _DEFAULTS.items()}

    def place(self, symbol: Symbol, body: bytes) -> Piece | None:
        if symbol.height > self.profile.page_height:
            return None
        return Piece(own_page(self.commands, symbol.height, self.command("ESC O", symbol.x, 0) + body))

    def encode(self, code: Code) -> SymbolBytes | None:
        if code.kind not in (*CLASSIC, "gs1_128", *DATABAR, *MATRIX_KINDS):
            return None
        if code.kind != "maxicode" and not self.fits_bars(code):
            return None
        if code.hri != "none" and not self._can_caption(code):
            return None
        body = self._body(code)
        settings = {name: self.command(_SETTINGS[name], value) for name, value in self._settings(code).items()}
        return SymbolBytes(settings, body) if body else None

    def _can_caption(self, code: Code) -> bool:
        """The firmware wraps a caption at the width of the bars, and knows no GS1 brackets in CODE128."""
        if code.kind not in ONE_ROW or code.kind == "gs1_128":
            return False
        bars = linear.bars(code.kind, code.data, code.module, self.profile.wide_bars[code.module - 1])
        return len(readable(code.kind, code.data)) * self.profile.cell[0] <= len(bars)

    def _settings(self, code: Code) -> dict[str, int]:
        settings: dict[str, int] = {}
        if code.kind not in MATRIX_KINDS or "pdf417" in code.kind:
            settings |= {"bar_module": code.module, "caption": int(code.hri != "none")}
        if code.bar_height:
            settings["bar_height"] = code.bar_height
        if code.kind in MATRIX_KINDS and "GS Z" not in self.profile.lacks:
            settings["matrix_kind"] = MATRIX_KINDS.index(code.kind)
        return settings

    def _body(self, code: Code) -> bytes | None:
        if code.kind in ("code128", "gs1_128"):
            return self._code128(code)
        if code.kind in CLASSIC:
            return self.classic_barcode(code)
        if code.kind in DATABAR:
            return self._databar(code)
        if code.kind in ("pdf417", "pdf417_truncated") and not self.fits_columns(code):
            return None
        shape = _shape(code)
        address = _address(code)
        if shape is None or address is None:
            return None
        return self.command("ESC Z", *shape, address + code.payload)

    def _code128(self, code: Code) -> bytes | None:
        text = code.data if code.kind == "code128" else gs1_stream(code.data).replace(FNC1, "\xc1")
        if self.profile.draw_code128 or not 2 <= len(text) <= 255:
            return None
        return self.command("GS k", 73, text.encode("latin-1"))

    def _databar(self, code: Code) -> bytes | None:
        text = code.data.replace("(", "[").replace(")", "]") if "expanded" in code.kind else code.data[:13]
        segments = 2 * code.columns or 2
        if segments > 20 or len(text) > 255:
            return None
        return self.command("GS 1", DATABAR.index(code.kind), segments, text.encode())
