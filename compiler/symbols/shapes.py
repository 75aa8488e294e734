"""The size and the dots of any symbol. Measures here are in dots."""

from typing import NamedTuple

from receiptc.compiler.symbols import DATABAR, ONE_ROW, TWO_WIDTHS, linear, matrix, maxicode, qr
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.target import Metrics, SymbolSupport
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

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
        width = code.width or round(metrics.positions(matrix.MAXICODE_MM) / metrics.dot_width)
        return matrix.maxicode(content_of(code), width, code.mode or maxicode.PLAIN_MODE, code.primary)
    if code.kind == "qr":
        modules = qr.modules(code.payload, code.ec, version=code.version)
    else:
        modules = _modules(code, content_of(code))
    return modules.scaled(code.module, code.module)


def drawn_size(code: Code, metrics: Metrics) -> Size:
    """The size that `drawn` gives."""
    if code.kind in ONE_ROW:
        return Size(linear.width(code.kind, code.data, code.module), code.bar_height)
    if code.kind == "maxicode":
        bitmap = drawn(code, metrics)
        return Size(bitmap.width, bitmap.height)
    return _matrix_size(code, content_of(code))


def native_size(code: Code, metrics: Metrics, support: SymbolSupport) -> Size:
    """The room that the printer needs to draw the symbol itself, without its caption."""
    if code.kind in ONE_ROW:
        wide_bar = metrics.wide_bars[code.module - 1] if code.kind in TWO_WIDTHS else 0
        code_sets = "BA" if support.picks_code_sets else "BCA"
        return Size(linear.width(code.kind, code.data, code.module, wide_bar, code_sets), code.bar_height)
    if support.aligns_symbols or code.kind in DATABAR or code.kind == "maxicode":
        return drawn_size(code, metrics)
    # Firmware may pack data less tightly than we do, so an area that the job sizes has room for plain bytes.
    return _matrix_size(code, _PLAIN_BYTE * len(code.payload))


def content_of(code: Code) -> str | bytes:
    """The data as the encoders take it: text may be marked as UTF-8, and bytes never are."""
    return code.payload if code.is_binary else code.data


def _modules(code: Code, data: str | bytes) -> Bitmap:
    if code.rows:
        return matrix.datamatrix(data, code.rows, code.columns)
    return matrix.modules(code.kind, data, code.ec, code.columns, version=code.version)


def _matrix_size(code: Code, data: str | bytes) -> Size:
    """It is an error if the data does not fit the version or the shape that the symbol is held to."""
    if code.kind != "qr":
        modules = _modules(code, data)
        return Size(modules.width * code.module, modules.height * code.module)
    needed = qr.version_for(data.encode() if isinstance(data, str) else data, code.ec)
    if 0 < code.version < needed:
        raise ReceiptError(
            f"the data needs version {needed} of qr at ec={code.ec}, and does not fit version {code.version}",
            hint="raise the version, shorten the data, or lower ec",
        )
    side = qr.side(code.version or needed) * code.module
    return Size(side, side)
