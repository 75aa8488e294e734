"""The forms in which ESC/POS graphics arrive, as bitmaps by colour."""

import io
import warnings
from itertools import cycle
from typing import TypeAlias

from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import ReceiptError

BLACK, RED = 49, 50
# The value of the parameter `a` that makes the four colours the bits of a shade of grey, the highest first.
SHADES = 52
Planes: TypeAlias = dict[int, Bitmap]

# The dots of a 4 by 4 square that each bit of a shade inks: eight, four, two and the last two.
_SCREENS = {
    49: ("1010", "0101", "1010", "0101"),
    50: ("0101", "0000", "0101", "0000"),
    51: ("0000", "1000", "0000", "0010"),
    52: ("0000", "0010", "0000", "1000"),
}
_WIDEST, _TALLEST = 8192, 2304


def plane_of(data: bytes, width: int, height: int, by_columns: bool) -> Bitmap:
    """The dots of one colour, from rows or from columns of whole bytes."""
    if by_columns:
        return Bitmap.from_columns(data, (height + 7) // 8).band(0, height)
    return Bitmap.from_rows(data, (width + 7) // 8, width)


def _overlaid(bitmaps: list[Bitmap]) -> Bitmap:
    """Bitmaps on top of each other, with their upper left corners together."""
    width = max(bitmap.width for bitmap in bitmaps)
    height = max(bitmap.height for bitmap in bitmaps)
    return compose(width, height, [(0, 0, bitmap) for bitmap in bitmaps])


def screened(planes: Planes) -> Bitmap:
    """Shades of grey as patterns of dots, since the preview's paper has no grey."""
    parts = []
    for color, plane in planes.items():
        screen = [int((row * plane.width)[: plane.width], 2) for row in _SCREENS[color]]
        rows = (row & kept for row, kept in zip(plane.rows, cycle(screen)))
        parts.append(Bitmap(plane.width, tuple(rows)))
    return _overlaid(parts)


def from_bmp(file: bytes) -> Bitmap:
    """The dots of a Windows bitmap. Raises ReceiptError for a file that a printer would refuse."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(file), formats=["BMP"]) as image:
            if image.width > _WIDEST or image.height > _TALLEST:
                raise ReceiptError(f"graphics are at most {_WIDEST} by {_TALLEST} dots")
            return Bitmap.from_image(ImageOps.invert(image.convert("L")).convert("1"))
    except (OSError, ValueError, Image.DecompressionBombError):
        raise ReceiptError("its data is no BMP file") from None
