"""Packs bitmaps into bands whose bytes hold no real-time command."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.commands.hazards import Hazards
from receiptc.backends.parts import Piece
from receiptc.core.bitmap import Bitmap

# Encodes the planes of one band at an x, and a y counted from the bitmap's top.
EncodeBand: TypeAlias = Callable[[int, int, Sequence[Bitmap]], Piece]


def pack(
    commands: CommandSet, x: int, planes: Sequence[Bitmap], encode: EncodeBand, movable: bool
) -> list[Piece] | None:
    """Bands that are not `movable` are padded with white from the paper's edge. None if a row cannot be sent."""
    profile, width, height = commands.profile, planes[0].width, planes[0].height

    def waste(pad: int) -> tuple[bool, int]:
        dots = (pad + width + 7) // 8 * 8
        return x - pad + dots > profile.width, dots

    # Another padding shifts the dots within their bytes, and so gives other bytes.
    pads = sorted(range(min(8, x + 1)), key=waste) if movable else [x]
    pieces = []

    def add(top: int, bottom: int, is_half: bool) -> bool:
        """Adds some rows as one band, or else as two halves. Only whole bands and single rows try every padding."""
        is_row = bottom - top == 1
        for pad in pads[:1] if is_half and not is_row else pads:
            piece = encode(x - pad, top, [plane.band(top, bottom).padded(left=pad) for plane in planes])
            if commands.hazards.safe(piece.content) is not None:
                pieces.append(piece)
                return True
        middle = (top + bottom) // 2
        return not is_row and add(top, middle, True) and add(middle, bottom, True)

    for top in range(0, height, profile.band_rows):
        if not add(top, min(height, top + profile.band_rows), False):
            return None
    return pieces


def joined(pieces: list[Piece] | None) -> bytes | None:
    """The bytes of pieces that need no margin."""
    return None if pieces is None else b"".join(piece.content for piece in pieces)


def defused(hazards: Hazards, dots: bytes) -> bytes:
    """Packed dots, in which each dot that starts a sequence has moved on by one bit."""
    while hazards.pattern.search(dots):
        dots = hazards.pattern.sub(lambda match: bytes([match[0][0] >> 1]) + match[0][1:], dots)
    return dots


def with_dots_moved(hazards: Hazards, x: int, bitmap: Bitmap, is_stuck: Callable[[int], bool]) -> Bitmap:
    """In each row that `is_stuck`, the dot that starts a sequence moves one to the right."""
    pattern, rows = hazards.pattern, list(bitmap.rows)
    for index in range(len(rows)):
        row = bitmap.band(index, index + 1).padded(left=x % 8)
        # White may follow the row, and complete a sequence.
        packed = row.row_bytes() + b"\0"
        if pattern.search(packed) and is_stuck(index):
            packed = defused(hazards, packed)
            rows[index] = Bitmap.from_rows(packed[:-1], row.stride, row.width).rows[0]
    return Bitmap(bitmap.width, tuple(rows))
