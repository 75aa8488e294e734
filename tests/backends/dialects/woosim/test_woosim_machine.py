"""Streams written by hand, and where the manuals say that Woosim and Star mobile printers put them."""

import pytest
from star_streams import boxes, dots, events, paper, places
from support import ink_box

RX, SM = "woosim-rx", "star-sm"
AREA = "1B 4C 1B 57 10 00 00 00 64 00 50 00"
DOT = "1B 58 34 01 01 80"


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("'a' 0A 'b' 0A", [("a", 0, 0), ("b", 0, 30)]),
        ("1B 33 32 'a' 0A 1B 32 'b' 0A 'c' 0A", [("a", 0, 0), ("b", 0, 50), ("c", 0, 80)]),
        ("'a' 1B 4A 28 'b' 1B 64 02 'c' 0A", [("a", 0, 0), ("b", 0, 40), ("c", 0, 100)]),
        ("1B 61 01 'ab' 0A 1B 61 32 'c' 0A", [("ab", 276, 0), ("c", 564, 30)]),
        ("1B 24 2C 01 'a' 1B 5C 9C FF 'b' 0A", [("a", 300, 0), ("b", 212, 0)]),
        ("1B 44 08 0A 00 'a' 09 'b' 09 'c' 0A", [("a", 0, 0), ("b", 96, 0), ("c", 120, 0)]),
        ("1D 4C 64 00 1D 57 C8 00 1B 61 02 'a' 0A", [("a", 288, 0)]),
        ("'a' 1D 4C 64 00 'b' 0A", [("a", 0, 0), ("b", 100, 30)]),
        ("1B 7B 01 'ab' 0A", [("ab", 552, 0)]),
        ("1D 4C 64 00 1B 33 05 1B 40 'a' 0A 'b' 0A", [("a", 0, 0), ("b", 0, 30)]),
        ("1B 52 02 '[' 1B 74 02 9B 0A", [("Ä", 0, 0), ("ø", 12, 0)]),
    ],
)
@pytest.mark.parametrize("printer", [RX, SM])
def test_places(printer, spelling, expected):
    assert places(paper(spelling, printer)) == expected


@pytest.mark.parametrize(
    ("printer", "spelling", "size"),
    [
        (RX, "1D 21 12", (36, 48)),
        (SM, "1D 21 12", (24, 72)),
        (RX, "1D 21 88", (12, 24)),
        (RX, "1B 21 01", (9, 24)),
        (RX, "1B 21 32", (16, 32)),
        (SM, "1B 21 20 1B 20 03", (30, 24)),
        (RX, "1D 21 77 1B 21 00", (12, 24)),
    ],
)
def test_character_sizes(printer, spelling, size):
    assert boxes(paper(f"{spelling} 'a' 0A", printer)) == [(0, 0, *size)]


@pytest.mark.parametrize(("printer", "character"), [(RX, "¤"), ("woosim-arm", "ÿ"), (SM, "¤")])
def test_page_4_depends_on_the_model(printer, character):
    code = "FF" if printer == "woosim-arm" else "98"
    assert places(paper(f"1B 74 04 {code} 0A", printer)) == [(character, 0, 0)]


@pytest.mark.parametrize("printer", [RX, SM, "star-sm-v1"])
def test_reverse_is_on_for_1_and_covers_the_spacing(printer):
    assert ink_box(paper("1B 20 02 1D 42 01 ' ' 1D 42 00 ' ' 0A", printer)) == (0, 0, 14, 24)


def test_underline_keeps_its_thickness_and_skips_tabs():
    result = paper("1B 44 02 00 1B 2D 02 1B 2D 00 1B 21 80 ' ' 09 ' ' 0A", RX)
    assert dots(result, 37, 3, y=21) == ["." * 37] + ["#" * 12 + "." * 12 + "#" * 12 + "."] * 2


@pytest.mark.parametrize(("width", "columns"), [(192, 16), (384, 32), (576, 48), (832, 69)])
def test_a_full_line_wraps(width, columns):
    result = paper(f"61*{columns} 'b' 0A", f"{RX}:width={width}", (columns, "line is full"))
    assert places(result) == [("a" * columns, 0, 0), ("b", 0, 30)]


@pytest.mark.parametrize(
    ("spelling", "offset", "words", "expected"),
    [
        ("'a' 1B 61 01 'b' 0A", 1, "inside a line", [("a", 0, 0), ("b", 12, 0)]),
        ("'a' 1B 7B 01 0A", 1, "inside a line", [("a", 0, 0)]),
        ("1B 61 02 'a' 1B 24 64 00 'b' 0A", 4, "cannot be used", [("a", 552, 0), ("b", 564, 0)]),
        ("1B 61 02 'a' 09 'b' 0A", 4, "cannot be used", [("a", 552, 0), ("b", 564, 0)]),
        ("1B 61 01 1B 2A 21 01 00 FF FF FF 0A", 11, "start with text", [("", 0, 0)]),
        ("1B 61 01 1D 6B 03 '9638507' 00", 3, "start with text", [("ean8 96385074", 0, 0)]),
        ("1B 24 41 02 'a' 0A", 0, "outside the print area", [("a", 0, 0)]),
        ("1D 4C 64 00 1D 57 DD 01 'a' 0A", 4, "past the paper", [("a", 100, 0)]),
        ("'a' 09 'b' 09 'c' 0A", 1, "manuals disagree", [("a", 0, 0), ("b", 108, 0), ("c", 216, 0)]),
        ("1B 44 00 'a' 09 'b' 0A", 4, "no tab stop", [("a", 0, 0), ("b", 12, 0)]),
        ("1B 44 02 32 00 'abc' 09 'd' 0A", 8, "new line", [("abc", 0, 0), ("d", 24, 30)]),
        ("1B 4F 10 00 10 00 'a' 0A", 0, "outside page mode", [("a", 0, 0)]),
        ("'a' 0C 0A", 1, "outside page mode", [("a", 0, 0)]),
        ("1B 4D 43", 0, "card reader", []),
        ("1B 4D 01 'a' 0A", 0, "out of range", [("a", 0, 0)]),
        ("1B 21 03 'a' 0A", 0, "font", [("a", 0, 0)]),
        ("'a' 0A 'b'", 2, "stays in the buffer", [("a", 0, 0)]),
        ("'a' 0A 1B 58 34 01 09 FF", 2, "ends inside", [("a", 0, 0)]),
        ("1B 66 3C 0C", 0, "only 60 logos", []),
        ("1B 58 34 03 01 10 04 04 0A", 5, "real-time", [("", 0, 0)]),
    ],
)
@pytest.mark.parametrize("printer", [RX, SM])
def test_what_the_printer_ignores(printer, spelling, offset, words, expected):
    assert places(paper(spelling, printer, (offset, words))) == expected


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("00 02 00 80 40", ["##.."] * 3 + ["..##"] * 3),
        ("01 02 00 80 40", ["#..."] * 3 + [".#.."] * 3),
        ("20 02 00 80 00 00 40 00 00", ["##..", "..##"] + ["...."] * 4),
        ("21 02 00 80 00 00 40 00 00", ["#...", ".#.."] + ["...."] * 4),
    ],
)
def test_column_images(spelling, expected):
    assert dots(paper(f"1B 45 01 1D 21 11 1D 42 01 1B 2A {spelling} 0A", RX), 4, 6) == expected


def test_a_column_image_is_clipped():
    result = paper("1B 2A 01 C8 00 FF*200 0A", f"{RX}:width=192", (0, "clipped"))
    assert ink_box(result) == (0, 0, 192, 24)


def test_bands_touch_after_esc_x_2_but_not_after_a_line_feed():
    band = "1B 58 34 01 02 C0 60"
    assert dots(paper(f"{band} 1B 58 32 02 " * 2, SM), 3, 4) == ["##.", ".##"] * 2
    assert [y for _, y, _, _ in boxes(paper(f"{band} 0A " * 2, SM))] == [0, 30]
    paper(f"{band} 1B 58 32 03", SM, (7, "3 rows"))


def test_run_length_crosses_rows():
    spelling = "1B 58 33 02 02 C3 F0 81 0F 0A"
    assert dots(paper(spelling, f"{RX}:run_length=true"), 16, 2) == ["####....####....", "####........####"]
    paper(spelling, RX, (0, "run_length"))


@pytest.mark.parametrize(
    ("direction", "x", "y"), [("00", 16 + 3, 5), ("01", 16 + 5, 79 - 3), ("02", 115 - 3, 79 - 5), ("33", 115 - 5, 3)]
)
def test_each_direction_starts_at_its_corner(direction, x, y):
    result = paper(f"{AREA} 1B 54 {direction} 1B 4F 03 00 05 00 {DOT} 0C", RX)
    assert ink_box(result) == (x, y, x + 1, y + 1)
    assert result.y == 80


def test_moves_in_a_page():
    result = paper(f"{AREA} 1D 24 28 00 1B 24 0A 00 'a' 1D 5C F6 FF 'b' 0C 'c' 0A", RX)
    assert places(result) == [("a", 26, 40), ("b", 38, 30), ("c", 0, 80)]


def test_a_page_has_its_own_spacings_and_no_alignment():
    result = paper(f"1B 33 64 1B 20 05 1B 61 02 {AREA} 'a' 0A 'b' 0C 'c' 0A 'd' 0A", RX)
    assert boxes(result) == [(16, 0, 12, 24), (16, 30, 12, 24), (559, 80, 17, 24), (559, 180, 17, 24)]


def test_lines_and_boxes():
    box, across, down = "1D 69 04 00 04 00 01", "1D 69 03 00 00 00 02", "1D 69 00 00 03 00 01"
    result = paper(f"{AREA} {box} 1B 4F 05 00 00 00 {across} 1B 4F 09 00 01 00 {down} 0C", RX)
    assert dots(result, 10, 4, x=16) == ["####.###..", "#..#.###.#", "#..#.....#", "####.....#"]


def test_esc_ff_keeps_the_page_and_can_clears_it():
    result = paper(f"{AREA} 'a' 1B 0C 1B 0C 18 'b' 1B 0C 1B 53", RX)
    assert [(text, y) for text, _, y in places(result)] == [("a", 0), ("a", 80), ("b", 160)]


def test_the_usual_page_is_2400_rows():
    assert paper("1B 4C 'a' 0C", RX).y == 2400


@pytest.mark.parametrize(
    ("spelling", "offset", "words"),
    [
        (f"{AREA} 'a' 1B 53", 13, "discards"),
        (f"{AREA} 'a'", 12, "before its page is printed"),
        (f"{AREA} 1D 24 46 00 'g' 0C", 16, "clipped"),
        (f"{AREA} 1D 24 51 00 0C", 12, "outside the page area"),
        ("1B 57 40 02 00 00 01 00 01 00", 0, "outside the page"),
    ],
)
def test_faults_in_a_page(spelling, offset, words):
    paper(spelling, RX, (offset, words))


def test_devices():
    printer = f"{RX}:cutter=both,drawers=2,cut_distance_mm=10"
    result = paper("'a' 1B 4A 6E 1D 56 00 1B 4A 0A 1B 69 1B 70 31 32 32 1B 63 35 01", printer)
    assert events(result) == [("cut", "full", 30), ("cut", "partial", 40), ("drawer", "2", 120), ("panel", "lock", 120)]
    paper("'a' 0A 1D 56 01", printer, (2, "cut falls above"))
    paper("1D 56 01 1B 70 00 32 32", RX, (0, "no cutter"), (3, "no drawer"))
    paper("1D 56 01", SM, (0, "does not have"))


def test_logo_and_black_mark():
    result = paper("1B 66 01 0C 1B 50 40 01 1B 7A 1B 79", SM)
    assert [event[:2] for event in result.events] == [("logo", "logo 2"), ("mark_distance", "320"), ("mark", "")]
    paper("1B 7A 1B 79", "star-sm-v1", (0, "does not have"))
