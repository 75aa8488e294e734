"""QR codes: their size, which needs no encoding, and their modules."""

import re
from bisect import bisect_left
from functools import cache, lru_cache

from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_LEVELS = {"M": 0, "L": 1, "H": 2, "Q": 3}
_ALPHANUMERIC = re.compile(rb"[0-9A-Z $%*+\-./:]+")


@cache
def _capacities(level: str) -> list[int]:
    from qrcode.util import BIT_LIMIT_TABLE

    return list(BIT_LIMIT_TABLE[_LEVELS[level]])


def version_for(data: bytes, level: str) -> int:
    """The version that holds the data in its one best mode. A printer that mixes modes needs no more."""
    count = len(data)
    if data.isdigit():
        bits, count_bits = (10 * count + 2) // 3, (10, 12, 14)
    elif _ALPHANUMERIC.fullmatch(data):
        bits, count_bits = (11 * count + 1) // 2, (9, 11, 13)
    else:
        bits, count_bits = 8 * count, (8, 16, 16)
    for (first, last), header in zip(((1, 9), (10, 26), (27, 40)), count_bits, strict=True):
        if (version := bisect_left(_capacities(level), 4 + header + bits, first)) <= last:
            return version
    raise ReceiptError(f"{count:,} bytes do not fit a QR code at ec={level}", hint="shorten the data, or lower ec")


def side(data: bytes, level: str) -> int:
    """The modules along one side."""
    return 17 + 4 * version_for(data, level)


@lru_cache(maxsize=32)
def modules(data: bytes, level: str, mask: int | None = None, version: int = 0) -> Bitmap:
    """Naming a `mask` saves trying all eight, which is most of the time."""
    from qrcode.main import QRCode

    symbol = QRCode(version or version_for(data, level), _LEVELS[level], border=0, mask_pattern=mask)
    symbol.add_data(data, optimize=0)
    symbol.make(fit=False)
    return Bitmap.from_bits(["".join("1" if dark else "0" for dark in row) for row in symbol.get_matrix()])
