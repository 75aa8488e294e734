"""The command table against chapter 7 of the SP300's manual."""

import pytest
from star_streams import obeys, opcodes, stream

MANUAL = """
    1B 52, 1B 36, 1B 37, 1B 4D, 1B 50, 1B 3A, 0E, 14, 1B 57, 1B 45, 1B 46, 1B 2D, 1B 5F, 1B 34, 1B 35, 0F, 12,
    0A, 0D, 1B 7A, 1B 30, 1B 61,
    0C, 1B 43, 1B 42, 0B, 1B 4E, 1B 4F, 1B 6C, 1B 51, 1B 44, 09,
    1B 31, 1B 41, 1B 32, 1B 4A, 1B 33, 1B 79, 1B 4B, 1B 4C, 1B 68,
    1B 26, 1B 25,
    1B 07, 07, 1C, 1A, 19,
    1E, 18, 13, 11, 1B 55, 1B 40, 05, 02, 03, 1B 64, 1D
"""


def test_the_table_holds_exactly_the_manuals_commands():
    assert opcodes("star-sp300") == set(map(stream, MANUAL.split(",")))


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ("1B 52 08", "1B 52 09"),
        ("1B 57 31", "1B 57 02"),
        ("1B 68 01", "1B 68 32"),
        ("1B 2D 30", "1B 2D 02"),
        ("1B 7A 00", "1B 7A 02"),
        ("1B 61 01", "1B 61 00"),
        ("1B 61 7F", "1B 61 80"),
        ("1B 43 FF", "1B 43 00 00"),
        ("1B 43 00 7F", "1B 43 00 80"),
        ("1B 42 01 FF 00", "1B 42 09 08 00"),
        ("1B 44 '0123456789ABCDEF' 00", "1B 44 '0123456789ABCDEFG' 00"),
        ("1B 51 02", "1B 51 01"),
        ("1B 51 28", "1B 51 29"),
        ("1B 41 55", "1B 41 56"),
        ("1B 4A 01", "1B 4A 00"),
        ("1B 33 01", "1B 33 00"),
        ("1B 79 01", "1B 79 00"),
        ("1B 4B C8 00 00*200", "1B 4B C9 00 00*201"),
        ("1B 4C 90 01 00*400", "1B 4C 91 01 00*401"),
        ("1B 26 00 21 22 00*16", "1B 26 00 20 21 00*16"),
        ("1B 26 00 7F 7F 00*8", "1B 26 00 22 21"),
        ("1B 07 7F 01", "1B 07 80 01"),
        ("1B 64 31", "1B 64 02"),
        ("1D 41*32 0A", "1D 41*33 0A"),
    ],
)
def test_ranges(inside, outside):
    assert obeys("star-sp300", inside)
    assert not obeys("star-sp300", outside)
