"""Packs bitmaps into bands whose bytes hold no real-time command."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.profile import Profile
from receiptc.core.bitmap import Bitmap

# Spells the planes of one band at an x, and a y counted from the bitmap's top.
SpellBand: TypeAlias = Callable[[int, int, Sequence[Bitmap]], bytes]


@lru_cache(maxsize=128)
def hazards(profile: Profile) -> re.Pattern[bytes]:
    """Matches the sequences that the printer may act on wherever they stand."""
    return re.compile(b"|".join(re.escape(bytes.fromhex(sequence)) for sequence in profile.realtime) or b"(?!)")


def pack(profile: Profile, x: int, planes: Sequence[Bitmap], spell: SpellBand, movable: bool) -> bytes | None:
    """Bands that are not `movable` are padded with white from the paper's edge. None if a row cannot be sent."""
    hazard, width = hazards(profile), planes[0].width

    def waste(pad: int) -> tuple[bool, int]:
        dots = width + pad + -(width + pad) % 8
        return x - pad + dots > profile.width, dots

    # Another padding shifts the dots within their bytes, and so gives other bytes.
    pads = sorted(range(min(8, x + 1)), key=waste) if movable else [x]

    def band(top: int, bottom: int, every_pad: bool) -> bytes | None:
        for pad in pads if every_pad else pads[:1]:
            spelt = spell(x - pad, top, [plane.band(top, bottom).padded(left=pad) for plane in planes])
            if not hazard.search(spelt):
                return spelt
        if bottom - top == 1:
            return None
        middle = (top + bottom) // 2
        upper, lower = band(top, middle, middle - top == 1), band(middle, bottom, bottom - middle == 1)
        return upper and lower and upper + lower

    height = planes[0].height
    bands = [band(top, min(height, top + profile.band_rows), True) for top in range(0, height, profile.band_rows)]
    return None if None in bands else b"".join(filter(None, bands))


def with_dots_moved(profile: Profile, x: int, bitmap: Bitmap, is_stuck: Callable[[int], bool]) -> Bitmap:
    """In each row that `is_stuck`, the dot that starts a sequence moves one to the right."""
    hazard, pad, rows = hazards(profile), x % 8, list(bitmap.rows)
    for index in range(len(rows)):
        row = bitmap.band(index, index + 1).padded(left=pad)
        packed = row.row_bytes() + b"\0"
        if hazard.search(packed) and is_stuck(index):
            while hazard.search(packed):
                packed = hazard.sub(lambda match: bytes([match[0][0] >> 1]) + match[0][1:], packed)
            rows[index] = Bitmap.from_rows(packed[:-1], row.stride, row.width).rows[0]
    return Bitmap(bitmap.width, tuple(rows))
