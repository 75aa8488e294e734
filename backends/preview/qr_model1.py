"""QR codes of model 1, the first form of the code, which printers still make and no library writes.

It packs data as model 2 does. It has no alignment patterns and no version field, its blocks follow each other without
being interleaved, and each code word lies in a tile of its own. The figures are those of ISO/IEC 18004:2000, annex M,
as zxing-cpp reads it.
"""

from collections.abc import Iterator
from itertools import cycle, islice, product
from typing import NamedTuple, TypeAlias

from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_Point: TypeAlias = tuple[int, int]


class _Blocks(NamedTuple):
    """How many blocks a symbol has, and the data words and check words of each."""

    number: int
    data_words: int
    check_words: int


_LEVELS = "LMQH"
_LEVEL_BITS = {"L": 1, "M": 0, "Q": 3, "H": 2}
# A row for each version from 1 on, with the blocks at each level.
_VERSIONS = (
    ((1, 19, 7), (1, 16, 10), (1, 13, 13), (1, 9, 17)),
    ((1, 36, 10), (1, 30, 16), (1, 24, 22), (1, 16, 30)),
    ((1, 57, 15), (1, 44, 28), (1, 36, 36), (1, 24, 48)),
    ((1, 80, 20), (1, 60, 40), (1, 50, 50), (1, 34, 66)),
    ((1, 108, 26), (1, 82, 52), (1, 68, 66), (2, 23, 44)),
    ((1, 136, 34), (2, 53, 32), (2, 43, 42), (2, 29, 56)),
    ((1, 170, 42), (2, 66, 40), (2, 54, 52), (3, 24, 46)),
    ((2, 104, 24), (2, 80, 48), (2, 64, 64), (3, 29, 56)),
    ((2, 123, 30), (2, 93, 60), (3, 52, 50), (3, 34, 68)),
    ((2, 145, 34), (2, 111, 68), (3, 61, 58), (4, 31, 58)),
    ((2, 168, 40), (4, 64, 40), (4, 52, 52), (5, 29, 54)),
    ((2, 192, 46), (4, 73, 46), (4, 61, 58), (5, 33, 62)),
    ((3, 144, 36), (4, 83, 52), (4, 69, 66), (6, 32, 58)),
    ((3, 163, 40), (4, 92, 60), (5, 62, 60), (6, 35, 66)),
)
_PADDING = b"\xec\x11"
# Any mask is valid. This one is a chessboard.
_MASK = 0
# The format bits are mixed with another constant than in model 2, by which a reader tells the models apart.
_FORMAT_OF_MODEL_1 = 0x2825
_FORMAT_OF_MODEL_2 = 0x5412
_TIMING = 6
_FINDER = 7


def _packed(data: bytes, level: str) -> tuple[int, _Blocks, bytes]:
    """The smallest version that holds the data, its blocks, and the data words that fill them."""
    from qrcode.util import BitBuffer, QRData, length_in_bits

    segment = QRData(data)
    for version, row in enumerate(_VERSIONS, 1):
        blocks = _Blocks(*row[_LEVELS.index(level)])
        capacity = blocks.number * blocks.data_words
        count_bits = length_in_bits(segment.mode, version)
        # A digit takes more than three bits, so longer data need not be packed to see that it does not fit.
        if len(data) > 3 * capacity or len(data) >> count_bits:
            continue
        bits = BitBuffer()
        # The first code word has only four bits, since the corner of its tile is a fixed pattern.
        bits.put(0, 4)
        bits.put(segment.mode, 4)
        bits.put(len(data), count_bits)
        segment.write(bits)
        if len(bits) <= 8 * capacity:
            bits.put(0, min(4, 8 * capacity - len(bits)))
            padding = islice(cycle(_PADDING), capacity - len(bits.buffer))
            return version, blocks, bytes([*bits.buffer, *padding])
    raise ReceiptError(f"{len(data):,} bytes do not fit a QR code of model 1 at ec={level}")


def _check_words(block: bytes, count: int) -> bytes:
    """Reed-Solomon error correction: the remainder after dividing the block by the generator polynomial."""
    from qrcode.base import Polynomial, gexp, glog

    generator = Polynomial([1], 0)
    for power in range(count):
        generator *= Polynomial([1, gexp(power)], 0)
    logarithms = [glog(generator[index]) for index in range(1, count + 1)]

    remainder = [0] * count
    for word in block:
        factor = word ^ remainder.pop(0)
        remainder.append(0)
        if factor:
            for index, logarithm in enumerate(logarithms):
                remainder[index] ^= gexp(logarithm + glog(factor))
    return bytes(remainder)


def _tile(right: int, bottom: int, width: int) -> list[_Point]:
    """Eight modules, from the highest bit of a code word in the lower right corner."""
    return [(right - bit % width, bottom - bit // width) for bit in range(8)]


def _extensions(version: int, side: int) -> list[list[_Point]]:
    """The tiles on the right and lower edges that hold a fixed pattern in place of data."""
    last = side - 1
    places = [last - 8 * count for count in range(1, version // 2 + 1)]
    return [_tile(last, place, 2) for place in places] + [_tile(place, last, 4) for place in places]


def _tiles(side: int) -> Iterator[list[_Point]]:
    """All tiles in the order of the code words: columns from right to left, each from the bottom up."""
    last = side - 1
    for right in (last, last - 2):
        for bottom in range(last, 8, -4):
            yield _tile(right, bottom, 2)
    for right in range(last - 4, 8, -4):
        bottoms = list(range(last, 8, -2))
        # Only the first of these columns ends under a finder. The others go on, across the timing pattern.
        if right != last - 4:
            bottoms += [8, 5, 3, 1]
        for bottom in bottoms:
            yield _tile(right, bottom, 4)
    for right in (8, 5, 3, 1):
        for bottom in range(last - 8, 8, -4):
            yield _tile(right, bottom, 2)


def _fixed_patterns(version: int, side: int) -> set[_Point]:
    """The dark modules of the finders, the timing patterns, the extensions and the corner."""
    last = side - 1
    dark = {(last, last), (8, side - 8)}
    for left, top in ((0, 0), (side - _FINDER, 0), (0, side - _FINDER)):
        for x, y in product(range(_FINDER), repeat=2):
            ring = max(abs(x - 3), abs(y - 3))
            if ring != 2:
                dark.add((left + x, top + y))
    for place in range(8, side - 8, 2):
        dark |= {(place, _TIMING), (_TIMING, place)}
    for tile in _extensions(version, side):
        dark |= {point for point in tile if last in point}
    return dark


def _format_pattern(level: str, side: int) -> set[_Point]:
    """The dark modules of the two copies of the level and the mask."""
    from qrcode.util import BCH_type_info

    bits = BCH_type_info(_LEVEL_BITS[level] << 3 | _MASK) ^ _FORMAT_OF_MODEL_2 ^ _FORMAT_OF_MODEL_1
    around_corner = [(8, y) for y in (0, 1, 2, 3, 4, 5, 7, 8)] + [(x, 8) for x in (7, 5, 4, 3, 2, 1, 0)]
    split = [(side - 1 - step, 8) for step in range(8)] + [(8, side - 7 + step) for step in range(7)]
    return {point for copy in (around_corner, split) for bit, point in enumerate(copy) if bits >> bit & 1}


def modules(data: bytes, level: str) -> Bitmap:
    """The symbol, a dot for each module. Raises ReceiptError if the data does not fit."""
    version, blocks, data_words = _packed(data, level)
    words = data_words
    for start in range(0, len(data_words), blocks.data_words):
        words += _check_words(data_words[start : start + blocks.data_words], blocks.check_words)

    side = 17 + 4 * version
    extensions = _extensions(version, side)
    tiles = [tile for tile in _tiles(side) if tile not in extensions]
    dark = set()
    for tile, word in zip(tiles, words.ljust(len(tiles), b"\0"), strict=True):
        for bit, (x, y) in enumerate(tile):
            is_set = bool(word << bit & 0x80)
            is_masked = (x + y) % 2 == 0
            if is_set != is_masked:
                dark.add((x, y))
    corner = tiles[0][:4]
    dark.difference_update(corner)
    dark |= _fixed_patterns(version, side) | _format_pattern(level, side)
    return Bitmap.from_bits(["".join("01"[(x, y) in dark] for x in range(side)) for y in range(side)])
