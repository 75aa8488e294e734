"""Streams written by hand, and where Star's specifications say that Line Mode and StarPRNT put them."""

import pytest
from star_streams import boxes, dots, events, obeys, paper, places, scanned
from support import ink_box

LINE, PRNT = "star-tsp650ii", "star-mc-print3"
QR = "1B 1D 79 44 31 00 02 00 'hi' 1B 1D 79 50"


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("'a' 0A 0D 1B 30 'b' 0A 1B 7A 31 'c' 0A 'd' 0A", [("a", 0, 0), ("b", 0, 32), ("c", 0, 56), ("d", 0, 88)]),
        ("1B 49 05 'a' 1B 4A 14 'b' 1B 61 02 'c' 0A", [("a", 0, 5), ("b", 0, 45), ("c", 0, 109)]),
        ("1B 1D 61 31 'ab' 0A 1B 1D 61 02 'c' 0A", [("ab", 276, 0), ("c", 564, 32)]),
        ("1B 1D 41 2C 01 'a' 1B 1D 52 9C FF 'b' 0A", [("a", 300, 0), ("b", 212, 0)]),
        ("1B 20 03 1B 44 04 00 09 'a' 0A", [("a", 60, 0)]),
        ("1B 6C 02 1B 51 1A 'a' 0A 1B 1D 61 02 'b' 0A", [("a", 24, 0), ("b", 300, 32)]),
        ("'a' 1B 6C 02 0A 'b' 0A", [("a", 0, 0), ("b", 24, 32)]),
        ("0F 'a' 0A", [("a", 564, 0)]),
        ("1B 1D 61 02 'a' 1B 40 'b' 0A", [("a", 564, 0), ("b", 0, 32)]),
        ("1B 52 32 '[' 1B 1D 74 20 80 0A", [("Ä", 0, 0), ("€", 12, 0)]),
        ("1B 43 00 01 0A 0C 'a' 0A", [("a", 0, 192)]),
    ],
)
def test_places(spelling, expected):
    assert places(paper(spelling, LINE)) == expected


@pytest.mark.parametrize(
    ("spelling", "size"),
    [
        ("1B 69 01 32", (36, 48)),
        ("1B 57 05 1B 68 35", (72, 144)),
        ("0E 1B 0E", (24, 48)),
        ("0E 1B 0E 14 1B 14", (12, 24)),
        ("1B 1E 46 01", (9, 24)),
        ("1B 20 'F'", (27, 24)),
        ("1B 67", (14, 24)),
        ("1B 50", (15, 24)),
        ("1B 3A", (16, 24)),
        ("1B 3A 1B 4D", (12, 24)),
    ],
)
def test_character_sizes(spelling, size):
    assert boxes(paper(f"{spelling} 'a' 0A", LINE)) == [(0, 0, *size)]


@pytest.mark.parametrize(
    ("spelling", "box"),
    [("1B 2D 01", (0, 22, 12, 24)), ("1B 5F 01", (0, 0, 12, 2)), ("1B 68 01 1B 2D 01", (0, 44, 12, 48))],
)
def test_lines_are_two_dots_thick_and_grow(spelling, box):
    assert ink_box(paper(f"{spelling} ' ' 0A", LINE)) == box


@pytest.mark.parametrize(
    ("spelling", "offset", "words", "expected"),
    [
        ("61*48 'b' 0A", 48, "line is full", [("a" * 48, 0, 0), ("b", 0, 32)]),
        ("09 'a' 0A", 0, "no tab stop", [("a", 0, 0)]),
        ("1B 1D 41 41 02 'a' 0A", 0, "outside the print area", [("a", 0, 0)]),
        ("1B 6C 19 'a' 0A", 0, "too close", [("a", 0, 0)]),
        ("'a' 18 'b' 0A", 1, "discards", [("b", 0, 0)]),
        ("'g' 1B 49 0C 'b' 0A", 1, "lower part is lost", [("g", 0, 0), ("b", 0, 12)]),
        ("1B 1D 53 01 01 00 01 00 00 FF", 0, "does not have", []),
        ("1B 2A 72 41 'Tea'", 4, "not printed in raster mode", []),
        ("1B 1D 50 37", 0, "outside page mode", []),
        ("1B 1D 07 01 05 05", 0, "damage", []),
        ("1B 1D 79 50", 0, "no data", []),
        ("1B 62 03 01 04 28 '400638133393' 1E", 0, "no mode 4", []),
        ("1B 62 00 01 01 28 '0425261' 1E", 0, "11 or 12 digits", []),
        ("1B 62 06 01 01 28 '5%' 1E", 0, "no escape", []),
        ("1B 62 06 01 03 28 41*20 1E", 0, "dots wide", [("", 0, 0)]),
    ],
)
def test_what_the_printer_ignores(spelling, offset, words, expected):
    assert places(paper(spelling, LINE, (offset, words))) == expected


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("1B 4B 02 00 80 40 0A", ["###..."] * 3 + ["...###"]),
        ("1B 4C 02 00 80 40 0A", ["#....."] * 3 + [".#...."]),
        ("1B 58 02 00 80 00 00 40 00 00 0A", ["#.....", ".#....", "......", "......"]),
        ("1B 6B 01 00 80 40 00 04 00*20 0A", ["#.....", ".#....", "......", ".....#"]),
        ("1B 1D 53 01 01 00 04 00 00 80 40 00 04", ["#.....", ".#....", "......", ".....#"]),
    ],
)
def test_images(spelling, expected):
    assert dots(paper(spelling, PRNT), 6, 4) == expected


@pytest.mark.parametrize(
    ("spelling", "size"),
    [
        ("03 01 01 28 '400638133393'", (190, 40)),
        ("33 32 33 1E '400638133393'", (380, 54)),
        # Three characters of six narrow and three wide elements, and two gaps.
        ("04 01 05 28 'A'", (20 * 3 + 9 * 8, 40)),
        # Start and stop have six narrow elements and a wide one; a pair of digits, six and four.
        ("05 01 02 28 '12'", (12 * 4 + 5 * 10, 40)),
        ("06 01 01 28 '1234'", (2 * (6 * 11 + 13), 40)),
        ("06 01 01 28 '123456'", (2 * (5 * 11 + 13), 40)),
        ("06 01 01 28 '%7123456'", (2 * (8 * 11 + 13), 40)),
        ("06 01 01 28 '%812'", (2 * (3 * 11 + 13), 40)),
    ],
)
def test_barcode_sizes(spelling, size):
    assert boxes(paper(f"1B 62 {spelling} 1E", LINE)) == [(0, 0, *size)]


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("1B 62 03 01 01 28 '4006381333930' 1E", ("EAN13", "4006381333931")),
        ("1B 62 05 01 01 28 '12345' 1E", ("ITF", "012345")),
        ("1B 62 06 01 01 28 '12345a%0%IB' 1E", ("Code128", "12345a%\tB")),
        ("1B 62 09 01 01 28 '(01)09501101530003' 1E", ("Code128", "(01)09501101530003")),
        ("1B 62 0A 01 01 28 '0950110153000' 1E", ("DataBarOmni", "(01)09501101530003")),
        (QR, ("QRCode", "hi")),
        ("1B 1D 78 53 30 01 00 03 1B 1D 78 44 02 00 'hi' 1B 1D 78 50", ("PDF417", "hi")),
    ],
)
def test_symbols_scan(spelling, expected):
    assert scanned(spelling, LINE) == [expected]


def test_a_barcode_without_its_line_feed_shares_the_line():
    assert boxes(paper("1B 62 02 03 01 28 '9638507' 1E 'a' 0A", LINE)) == [(0, 0, 134, 40), (134, 0, 12, 40)]


def test_a_qr_code_follows_the_waiting_line_and_the_alignment():
    assert boxes(paper(f"1B 1D 61 02 'a' {QR} 1B 1D 79 53 32 08 1B 1D 79 50", LINE))[1:] == [
        (513, 32, 63, 63),
        (408, 95, 168, 168),
    ]


def test_cuts_with_and_without_a_feed():
    printer = f"{LINE}:cut_distance_mm=10"
    assert events(paper("'a' 1B 64 33 'b' 0A 1B 64 02", printer)) == [("cut", "partial", 32), ("cut", "full", 144)]
    assert events(paper("'a' 1B 49 6E 1B 64 00", printer)) == [("cut", "full", 30)]
    paper("'a' 0A 1B 64 01", printer, (2, "cut falls above"))


def test_logo_and_drawers():
    result = paper("1B 1C 70 07 00 1B 07 0A 0A 07 1A", LINE)
    assert [event[:2] for event in result.events] == [("logo", "logo 7"), ("drawer", "1"), ("drawer", "2")]


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ("1B 69 05 35", "1B 69 06 00"),
        ("1B 20 0F", "1B 20 10"),
        ("1B 49 FF", "1B 49 00"),
        ("1B 64 33", "1B 64 04"),
        ("1B 1C 70 01 33", "1B 1C 70 00 00"),
        ("1B 1D 79 53 32 08", "1B 1D 79 53 32 09"),
        ("1B 62 08 04 09 FF 'A1B' 1E", "1B 62 08 05 09 FF 'A1B' 1E"),
        ("1B 1D 53 01 80 00 01 00 00 00*128", "1B 1D 53 01 81 00 01 00 00 00*129"),
    ],
)
def test_ranges(inside, outside):
    assert obeys(PRNT, inside)
    assert not obeys(PRNT, outside)
