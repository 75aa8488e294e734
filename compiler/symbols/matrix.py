"""The symbols that zxing-cpp encodes: CODE93, DataBar, and all 2D kinds but QR."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.symbols.maxicode import ADDRESS_MODES, FILLER, PLAIN_MODE, SCALE, draw_address
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

MAXICODE_MM = 26.4
_SQUARE_SIDES = (10, 12, 14, 16, 18, 20, 22, 24, 26, 32, 36, 40, 44, 48, 52, 64, 72, 80, 88, 96, 104, 120, 132, 144)
# Rows and columns, from the least capacity to the most.
DATAMATRIX_RECTANGLES = ((8, 18), (8, 32), (12, 26), (12, 36), (16, 36), (16, 48))
# In the order of zxing-cpp's version numbers.
DATAMATRIX_SIZES = (*((side, side) for side in _SQUARE_SIDES), *DATAMATRIX_RECTANGLES)
_DARK_AS_ONE = b"1" * 128 + b"0" * 128
_UTF8_ECI = 26


def _create(kind: str, format_name: str, content: str | bytes, **options: Any) -> Any:
    import zxingcpp

    try:
        return zxingcpp.create_barcode(content, getattr(zxingcpp.BarcodeFormat, format_name), **options)
    except (ValueError, RuntimeError) as error:
        cause = re.sub(r"^\w+ \d+: | \(retval: \d+\)", "", str(error))
        raise ReceiptError(
            f"the {kind} cannot be encoded: {cause}", hint="shorten or correct the data, or choose another kind"
        ) from None


def check_gs1(data: str) -> None:
    """Refuses GS1 fields whose identifiers are unknown, or whose values do not suit them."""
    _create("GS1 data", "DataMatrix", data, gs1=True)


@lru_cache(maxsize=64)
def modules(kind: str, data: str | bytes, ec: str = "", columns: int = 0, scale: int = 1, version: int = 0) -> Bitmap:
    """Text that is not ASCII is marked as UTF-8; bytes go in unmarked, as a printer would put them."""
    symbology = SYMBOLOGIES[kind]
    options: dict[str, Any] = {}
    if version:
        options["version"] = version
    elif kind == "datamatrix":
        options["force_square"] = True
    if ec:
        options["ec_level"] = ec
    if columns:
        options["columns"] = columns
    if symbology.holds_bytes:
        is_marked = isinstance(data, str) and not data.isascii() and kind != "microqr"
        options["eci"] = _UTF8_ECI if is_marked else 0
        data = data.encode() if isinstance(data, str) else data
    symbol = _create(kind, symbology.zxing_format, data, **options)
    pixels = memoryview(symbol.to_image(scale=scale, add_quiet_zones=False))
    assert pixels.shape is not None
    width, bits = pixels.shape[1], pixels.tobytes().translate(_DARK_AS_ONE)
    bitmap = Bitmap(width, tuple(int(bits[start : start + width], 2) for start in range(0, len(bits), width)))
    # Each row of Micro PDF417 comes two modules high, and those of its kin three.
    return Bitmap(width, bitmap.rows[::2]).scaled(1, 3) if kind == "micropdf417" else bitmap


def datamatrix(data: str | bytes, rows: int, columns: int) -> Bitmap:
    """A DataMatrix of a certain size."""
    if (rows, columns) not in DATAMATRIX_SIZES:
        raise ReceiptError(f"no datamatrix has {rows} rows and {columns} columns")
    try:
        return modules("datamatrix", data, version=DATAMATRIX_SIZES.index((rows, columns)) + 1)
    except ReceiptError:
        hint = "choose a larger shape, or shorten the data"
        raise ReceiptError(f"the data does not fit a datamatrix of {rows}x{columns}", hint=hint) from None


def smallest_rectangle(data: str | bytes) -> tuple[int, int]:
    """The rows and columns of the smallest rectangular DataMatrix that holds the data."""
    for rows, columns in DATAMATRIX_RECTANGLES:
        with suppress(ReceiptError):
            datamatrix(data, rows, columns)
            return rows, columns
    hint = "the largest holds 98 digits or 47 bytes; shorten the data, or write shape=square"
    raise ReceiptError("the data does not fit a rectangular datamatrix", hint=hint)


def maxicode(data: str | bytes, width: int, mode: int = PLAIN_MODE, primary: str = "") -> Bitmap:
    """A MaxiCode `width` dots wide. Its hexagons lie on no grid of dots, so it is drawn large and reduced."""
    from PIL import Image

    if mode in ADDRESS_MODES:
        # A mark for UTF-8 would fall into the primary message, so the bytes go in unmarked.
        content = FILLER + (data.encode() if isinstance(data, str) else data)
        large = modules("maxicode", content, scale=SCALE).to_image().convert("L")
        draw_address(large, mode, primary)
    else:
        # zxing-cpp takes the mode as a level of error correction.
        large = modules("maxicode", data, str(mode), scale=SCALE).to_image().convert("L")
    small = large.resize((width, round(width * large.height / large.width)), Image.Resampling.BOX)
    return Bitmap.from_image(small.point([0] * 128 + [255] * 128, "1"))
