"""The size and the dots of any symbol. Measures here are in dots."""

from typing import NamedTuple

from receiptc.compiler.symbols import DATABAR, ONE_ROW, TWO_WIDTHS, linear, matrix, qr
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.target import Metrics, SymbolSupport
from receiptc.core.bitmap import Bitmap

# No encoder has a denser mode for this byte.
_PLAIN_BYTE = b"\x80"


class Size(NamedTuple):
    width: int
    height: int


def quiet_zone(code: Code) -> int:
    """The blank dots that a scanner needs at each side."""
    return code.module * SYMBOLOGIES[code.kind].quiet_modules


def drawn(code: Code, metrics: Metrics) -> Bitmap:
    """The symbol, with a pixel for each dot."""
    if code.kind in ONE_ROW:
        return Bitmap.from_bits([linear.bars(code.kind, code.data, code.module)]).scaled(1, code.bar_height)
    if code.kind == "maxicode":
        return matrix.maxicode(code.data, round(metrics.positions(matrix.MAXICODE_MM) / metrics.dot_width))
    if code.kind == "qr":
        modules = qr.modules(code.data.encode(), code.ec)
    else:
        modules = matrix.modules(code.kind, code.data, code.ec, code.columns)
    return modules.scaled(code.module, code.module)


def drawn_size(code: Code, metrics: Metrics) -> Size:
    """The size that `drawn` gives."""
    if code.kind in ONE_ROW:
        return Size(len(linear.bars(code.kind, code.data, code.module)), code.bar_height)
    if code.kind == "maxicode":
        bitmap = drawn(code, metrics)
        return Size(bitmap.width, bitmap.height)
    return _matrix_size(code, code.data)


def native_size(code: Code, metrics: Metrics, support: SymbolSupport) -> Size:
    """The room that the printer needs to draw the symbol itself, without its caption."""
    if code.kind in ONE_ROW:
        wide_bar = metrics.wide_bars[code.module - 1] if code.kind in TWO_WIDTHS else 0
        code_sets = "BA" if support.picks_code_sets else "BCA"
        return Size(len(linear.bars(code.kind, code.data, code.module, wide_bar, code_sets)), code.bar_height)
    if support.aligns_symbols or code.kind in DATABAR or code.kind == "maxicode":
        return drawn_size(code, metrics)
    # Firmware may pack data less tightly than we do, so an area that the job sizes has room for plain bytes.
    return _matrix_size(code, _PLAIN_BYTE * len(code.data.encode()))


def _matrix_size(code: Code, data: str | bytes) -> Size:
    if code.kind == "qr":
        side = qr.side(data.encode() if isinstance(data, str) else data, code.ec) * code.module
        return Size(side, side)
    modules = matrix.modules(code.kind, data, code.ec, code.columns)
    return Size(modules.width * code.module, modules.height * code.module)
