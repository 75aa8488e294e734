"""The command table against the lists of commands in Woosim 2.6 and Star mobile 1.0 and 1.3."""

import pytest
from star_streams import obeys, opcodes, stream

STAR_1_0 = """
    09, 0A, 0C, 18, 10 04 04, 04, 1B 0C, 1B 20, 1B 21, 1B 24, 1B 2A, 1B 2D, 1B 32, 1B 33, 1B 40, 1B 44, 1B 45, 1B 4A,
    1B 4C, 1B 4D, 1B 4F, 1B 52, 1B 53, 1B 54, 1B 57, 1B 58 34, 1B 58 32, 1B 5A, 1B 5C, 1B 7B, 1B 61, 1B 64, 1B 74,
    1B 76, 1D 21, 1D 24, 1D 42, 1D 48, 1D 4C, 1D 57, 1D 5A, 1D 5C, 1D 69, 1D 68, 1D 6B, 1D 77
"""
STAR_1_3 = STAR_1_0 + ", 1B 50, 1B 66, 1B 7A 1B 79"
WOOSIM = """
    09, 0A, 0C, 18, 10 04 04, 04, 7E 04 7E, 1B 0C, 1B 20, 1B 21, 1B 24, 1B 2A, 1B 2D, 1B 32, 1B 33, 1B 40, 1B 44,
    1B 45, 1B 4A, 1B 4C, 1B 4D, 1B 4E, 1B 4F, 1B 50, 1B 52, 1B 53, 1B 54, 1B 57, 1B 58 34, 1B 5A, 1B 5C, 1B 7B,
    1B 61, 1B 63 35, 1B 64, 1B 66, 1B 69, 1B 70, 1B 74, 1B 76, 1B 7A 1B 79, 1D 21, 1D 24, 1D 31, 1D 42, 1D 48,
    1D 4C, 1D 56, 1D 57, 1D 5A, 1D 5C, 1D 69, 1D 68, 1D 6B, 1D 77
"""
FROM_THE_SDK = ", 1B 58 33"
MODELS = {"rx": "woosim-rx", "arm": "woosim-arm", "m37702": "woosim-m37702", "1.3": "star-sm", "1.0": "star-sm-v1"}
ALL = " ".join(MODELS)


def listed(spellings):
    return set(map(stream, spellings.split(",")))


@pytest.mark.parametrize(
    ("printer", "expected"),
    [
        ("star-sm-v1", listed(STAR_1_0)),
        ("star-sm", listed(STAR_1_3)),
        ("woosim-rx", listed(WOOSIM + FROM_THE_SDK)),
        ("woosim-arm", listed(WOOSIM + FROM_THE_SDK) - listed("1D 31")),
        ("woosim-m37702", listed(WOOSIM + FROM_THE_SDK) - listed("1D 31, 1D 5A")),
    ],
)
def test_the_table_holds_exactly_the_manuals_commands(printer, expected):
    assert opcodes(printer) == expected


@pytest.mark.parametrize(
    ("spelling", "models"),
    [
        ("1B 52 0A", ALL),
        ("1B 52 0B", ""),
        ("1B 74 03", ALL),
        ("1B 74 05", "rx arm 1.3 1.0"),
        ("1B 74 18", "rx"),
        ("1B 74 19", ""),
        ("1B 74 32", "rx"),
        ("1B 74 33", ""),
        ("1B 2D 32", ALL),
        ("1B 2D 03", ""),
        ("1B 61 32", ALL),
        ("1B 61 03", ""),
        ("1B 54 33", ALL),
        ("1B 54 04", ""),
        ("1B 57 00 00 00 00 01 00 01 00", ALL),
        ("1B 57 00 00 00 00 00 00 01 00", ""),
        ("1B 44 01 02 FF 00", ALL),
        ("1B 44 02 02 00", ""),
        ("1B 2A 21 01 00 01 02 03", ALL),
        ("1B 2A 01 FF 03 00*1023", ALL),
        ("1B 2A 01 00 04 00*1024", ""),
        ("1B 2A 02 01 00 01", ""),
        ("1B 58 34 02 03 00*6", ALL),
        ("1B 58 32 FF", "1.3 1.0"),
        ("1B 58 32 00", ""),
        ("1B 58 33 01 03 C3 FF", "rx arm m37702"),
        ("1B 58 33 01 03 03 FF", ""),
        ("1D 68 00", "1.3 1.0"),
        ("1D 68 FF", ALL),
        ("1D 77 01", ALL),
        ("1D 77 08", ALL),
        ("1D 77 09", ""),
        ("1D 48 31", ALL),
        ("1D 48 02", ""),
        ("1D 6B 06 'A1B' 00", ALL),
        ("1D 6B 07 'A' 00", ""),
        ("1D 6B 49 02 'AB'", ALL),
        ("1D 6B 4A 02 'AB'", ""),
        ("1D 5A 02", "rx arm 1.3 1.0"),
        ("1D 5A 04", "rx arm"),
        ("1D 5A 05", "rx"),
        ("1D 5A 06", ""),
        ("1D 31 06 14 '[10]A' 00", "rx"),
        ("1D 31 07 02 '1' 00", ""),
        ("1D 56 01", "rx arm m37702"),
        ("1D 56 31", ""),
        ("1B 70 31 FF FF", "rx arm m37702"),
        ("1B 70 02 01 01", ""),
        ("1B 4D 'E'", ALL),
        ("1B 4D 'G'", "rx arm m37702"),
        ("1B 4D 'J'", "1.3"),
        ("1B 4D 'X'", "rx arm m37702"),
        ("1B 4D 'S' 00 02 'ab'", "rx arm m37702"),
        ("1B 4D 01", ""),
    ],
)
def test_ranges(spelling, models):
    assert [model for model, printer in MODELS.items() if obeys(printer, spelling)] == models.split()
