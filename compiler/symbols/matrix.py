"""The symbols that zxing-cpp encodes: CODE93, DataBar, and all 2D kinds but QR."""

import re
from functools import lru_cache
from typing import Any

from receiptc.compiler.symbols import DATABAR
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

MAXICODE_MM = 26.4
_FORMATS = {
    "code93": "Code93",
    "databar": "DataBarOmni",
    "databar_truncated": "DataBarOmni",
    "databar_stacked": "DataBarStk",
    "databar_stacked_omni": "DataBarStkOmni",
    "databar_limited": "DataBarLtd",
    "databar_expanded": "DataBarExp",
    "databar_expanded_stacked": "DataBarExpStk",
    "pdf417": "PDF417",
    "pdf417_truncated": "CompactPDF417",
    "micropdf417": "MicroPDF417",
    "datamatrix": "DataMatrix",
    "maxicode": "MaxiCode",
    "aztec": "Aztec",
    "microqr": "MicroQRCode",
}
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
def modules(kind: str, data: str | bytes, ec: str = "", columns: int = 0, scale: int = 1) -> Bitmap:
    """Text that is not ASCII is marked as UTF-8; bytes go in unmarked, as a printer would put them."""
    options: dict[str, Any] = {"force_square": True} if kind == "datamatrix" else {}
    if ec:
        options["ec_level"] = ec
    if columns:
        options["columns"] = columns
    if kind not in DATABAR and kind != "code93":
        is_marked = isinstance(data, str) and not data.isascii() and kind != "microqr"
        options["eci"] = _UTF8_ECI if is_marked else 0
        data = data.encode() if isinstance(data, str) else data
    pixels = memoryview(_create(kind, _FORMATS[kind], data, **options).to_image(scale=scale, add_quiet_zones=False))
    assert pixels.shape is not None
    width, bits = pixels.shape[1], pixels.tobytes().translate(_DARK_AS_ONE)
    bitmap = Bitmap(width, tuple(int(bits[start : start + width], 2) for start in range(0, len(bits), width)))
    # Each row of Micro PDF417 comes two modules high, and those of its kin three.
    return Bitmap(width, bitmap.rows[::2]).scaled(1, 3) if kind == "micropdf417" else bitmap


def maxicode(data: str | bytes, width: int) -> Bitmap:
    """A MaxiCode `width` dots wide. Its hexagons lie on no grid of dots, so it is drawn large and reduced."""
    from PIL import Image

    large = modules("maxicode", data, scale=4).to_image().convert("L")
    small = large.resize((width, round(width * large.height / large.width)), Image.Resampling.BOX)
    return Bitmap.from_image(small.point([0] * 128 + [255] * 128, "1"))
