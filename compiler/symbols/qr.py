"""QR codes: their size, which needs no encoding, and their modules."""

from bisect import bisect_left
from functools import cache, lru_cache
from math import ceil
from typing import NamedTuple

from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_LEVELS = {"M": 0, "L": 1, "H": 2, "Q": 3}
_VERSION_RANGES = ((1, 9), (10, 26), (27, 40))
_MODE_BITS = 4


class _Mode(NamedTuple):
    """A way to pack bytes. `count_bits` is the length of its count in each range of versions."""

    takes: bytes
    sixths_of_bits: int
    count_bits: tuple[int, int, int]


_DIGITS = _Mode(b"0123456789", 20, (10, 12, 14))
_LETTERS = _Mode(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:", 33, (9, 11, 13))
_BYTES = _Mode(bytes(range(256)), 48, (8, 16, 16))
# Any byte that may be half of a Shift JIS character.
_KANJI = _Mode(bytes(range(0x40, 0xFD)), 39, (8, 10, 12))


@cache
def _capacities(level: str) -> list[int]:
    from qrcode.util import BIT_LIMIT_TABLE

    return list(BIT_LIMIT_TABLE[_LEVELS[level]])


def version_for(data: bytes, level: str) -> int:
    """The version that holds the data in its one best mode. A printer that mixes modes needs no more."""
    mode = _BYTES
    if not data.strip(_LETTERS.takes):
        mode = _DIGITS if data.isdigit() else _LETTERS
    bits = ceil(len(data) * mode.sixths_of_bits / 6)
    for (first, last), count_bits in zip(_VERSION_RANGES, mode.count_bits, strict=True):
        if (version := bisect_left(_capacities(level), _MODE_BITS + count_bits + bits, first)) <= last:
            return version
    raise ReceiptError(f"{len(data):,} bytes do not fit a QR code at ec={level}", hint="shorten the data, or lower ec")


def holds_as_bytes(data: bytes, level: str, version: int) -> bool:
    """Whether a version holds the data even in the least dense mode."""
    count_bits = _BYTES.count_bits[version > 9]
    return _MODE_BITS + count_bits + 8 * len(data) <= _capacities(level)[version]


def is_only_choice(data: bytes, level: str, version: int) -> bool:
    """Whether every encoder arrives at this version, however well or badly it packs the data."""
    if not holds_as_bytes(data, level, version):
        return False
    return version == 1 or _fewest_bits(data, version - 1) > _capacities(level)[version - 1]


def _fewest_bits(data: bytes, version: int) -> float:
    """No mixture of modes packs the data into fewer bits."""
    size_class = (version > 9) + (version > 26)
    modes = (_DIGITS, _LETTERS, _BYTES) if data.isascii() else (_DIGITS, _LETTERS, _BYTES, _KANJI)
    # The fewest bits so far, for each mode that the last byte can be in. They count in sixths, to stay whole.
    ending_in: dict[_Mode, int] = {}
    for byte in data:
        fewest = min(ending_in.values(), default=0)
        before, ending_in = ending_in, {}
        for mode in modes:
            if byte in mode.takes:
                switching = fewest + 6 * (_MODE_BITS + mode.count_bits[size_class])
                ending_in[mode] = min(switching, before.get(mode, switching)) + mode.sixths_of_bits
    return min(ending_in.values()) / 6


def side(version: int) -> int:
    """The modules along one side."""
    return 17 + 4 * version


@lru_cache(maxsize=32)
def modules(data: bytes, level: str, mask: int | None = None, version: int = 0) -> Bitmap:
    """Naming a `mask` saves trying all eight, which is most of the time."""
    from qrcode.main import QRCode

    symbol = QRCode(version or version_for(data, level), _LEVELS[level], border=0, mask_pattern=mask)
    symbol.add_data(data, optimize=0)
    symbol.make(fit=False)
    return Bitmap.from_bits(["".join("1" if dark else "0" for dark in row) for row in symbol.get_matrix()])
