"""Turning rows into columns, against doing so dot by dot."""

import random

import pytest

from receiptc.core.bitmap import Bitmap


def test_columns_have_their_top_dot_in_the_highest_bit():
    bitmap = Bitmap.from_bits(["101", "001", *["000"] * 6, "011"])
    assert bitmap.column_bytes(3) == bytes.fromhex("800000 008000 c08000")


@pytest.mark.parametrize("width", [1, 7, 8, 9, 64, 77])
@pytest.mark.parametrize("height", [1, 8, 17, 24, 50])
def test_transposing_exchanges_x_and_y(width, height):
    dice = random.Random(width * height)
    bitmap = Bitmap(width, tuple(dice.getrandbits(width) for _ in range(height)))
    assert bitmap.transposed().bits() == ["".join(column) for column in zip(*bitmap.bits(), strict=True)]


def test_a_bitmap_without_columns_or_rows_has_no_ink():
    assert Bitmap(0, (0,) * 24).column_bytes(3) == b""
    assert Bitmap(2, ()).column_bytes(3) == bytes(6)
    assert Bitmap(2, ()).transposed() == Bitmap(0, ())
