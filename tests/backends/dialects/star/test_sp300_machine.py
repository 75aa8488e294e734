"""Streams written by hand, and where the manual says that the SP300 puts them, in half dots and 1/72 inch."""

import pytest
from star_streams import boxes, dots, events, paper, places
from support import ink_box

SP300 = "star-sp300"


@pytest.mark.parametrize(
    ("spelling", "rows"),
    [
        ("0A", 12),
        ("1B 30 0A", 9),
        ("1B 31 0A", 7),
        ("1B 7A 30 0A", 6),
        ("1B 30 1B 7A 01 0A", 12),
        ("1B 41 14 0A", 12),
        ("1B 41 14 1B 32 0A", 20),
        ("1B 33 20 0A", 10),
        ("1B 79 0F 0A 0A", 15),
        ("'a' 1B 4A 04", 4),
        ("1B 30 1B 61 04", 36),
        ("0A 0C", 33 * 12),
        ("1B 43 0A 0A 0C", 120),
        ("1B 43 00 02 0A 0C 0A 0C", 288),
        ("1B 42 04 06 00 1B 30 0B 0B", 72),
        ("1B 43 0A 1B 42 04 00 0B 0B", 120),
        ("0B", 0),
        ("1B 30 1B 40 0A", 12),
    ],
)
def test_feeds(spelling, rows):
    assert paper(spelling, SP300).y == rows


@pytest.mark.parametrize(
    ("spelling", "size"),
    [("", (10, 9)), ("1B 50", (12, 9)), ("1B 3A", (18, 9)), ("0E", (20, 9)), ("1B 57 31 1B 68 01", (20, 18))],
)
def test_cells(spelling, size):
    assert boxes(paper(f"{spelling} 'a' 0A", SP300)) == [(0, 0, *size)]


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("1B 44 04 0A 00 'a' 09 'b' 09 'c' 0A", [("a", 0, 0), ("b", 40, 0), ("c", 100, 0)]),
        ("1B 50 1B 6C 04 1B 4D 'a' 0A", [("a", 48, 0)]),
        ("'a' 1B 6C 04 'b' 0A 'c' 0A", [("a", 0, 0), ("b", 10, 0), ("c", 40, 12)]),
        ("0F 'ab' 0A 12 'c' 0A", [("ab", 380, 0), ("c", 0, 12)]),
        ("0F 1B 34 'a' 0A", [("a", 0, 0)]),
        ("1B 52 03 '#' 0A", [("£", 0, 0)]),
        ("'a' 1B 40 'b' 0A", [("a", 0, 0), ("b", 10, 0)]),
        ("1B 43 04 1B 4E 02 'a' 0A 'b' 0A 'c' 0A", [("a", 0, 0), ("b", 0, 12), ("c", 0, 48)]),
        ("1B 43 04 1B 4E 02 1B 4F 0A 0A 'c' 0A", [("c", 0, 24)]),
    ],
)
def test_places(spelling, expected):
    assert places(paper(spelling, SP300)) == expected


@pytest.mark.parametrize(
    ("spelling", "offset", "words", "expected"),
    [
        ("61*40 'b' 0A", 40, "line is full", [("a" * 40, 0, 0), ("b", 0, 12)]),
        ("1B 51 04 'aaaab' 0A", 7, "line is full", [("aaaa", 0, 0), ("b", 0, 12)]),
        ("'a' 1B 3A 'b' 'c' 0A", 1, "inside a line", [("a", 0, 0), ("bc", 10, 0)]),
        ("'a' 0F 0A", 1, "inside a line", [("a", 0, 0)]),
        ("'a' 09 'b' 0A", 1, "no tab stop", [("a", 0, 0), ("b", 10, 0)]),
        ("1B 6C 27 'a' 0A", 0, "too close", [("a", 0, 0)]),
        ("1B 3A 1B 51 17 'a' 0A", 2, "past the paper", [("a", 0, 0)]),
        ("0E 'a' 18 'b' 'c' 0A", 2, "discards", [("bc", 0, 0)]),
        ("13 'a' 0A 11 'b' 0A", 0, "deselects", [("b", 0, 0)]),
        ("'a' 0D 'b' 0D", 1, "DIP switch 1-3", [("a", 0, 0), ("b", 0, 12)]),
        ("'a' A0 0A", 1, "no known character", [("a\ufffd", 0, 0)]),
        ("1B 36 'a' 0A", 0, "charset", [("a", 0, 0)]),
        ("1B 74 'a' 0A", 0, "no command", [("a", 0, 0)]),
    ],
)
def test_what_the_printer_ignores(spelling, offset, words, expected):
    assert places(paper(spelling, SP300, (offset, words))) == expected


def test_enq_and_etx_are_characters_of_ibm_set_2():
    paper("05 1B 36 03", f"{SP300}:charset=ibm1", (1, "goes on drawing"), (3, "prints as a character"))


def test_double_height_shares_the_lower_edge():
    assert dots(paper("1B 34 ' ' 1B 68 01 ' ' 0A", SP300), 2, 18, x=9) == [".#"] * 9 + ["##"] * 9


def test_what_has_no_double_height():
    assert boxes(paper("0F 1B 68 01 'a' 0A", SP300, (4, "upside down"))) == [(390, 0, 10, 9)]
    assert boxes(paper("1B 68 01 DB 0A", f"{SP300}:charset=ibm1")) == [(0, 0, 10, 9)]
    assert boxes(paper("1B 68 01 B1 0A", f"{SP300}:charset=japan")) == [(0, 0, 10, 18)]


@pytest.mark.parametrize(
    ("spelling", "box"),
    [
        ("1B 2D 01", (0, 8, 10, 9)),
        ("1B 5F 01", (0, 0, 10, 1)),
        ("1B 34", (0, 0, 10, 9)),
        ("1B 34 1B 2D 01", (0, 8, 10, 9)),
        ("1B 34 1B 5F 31", (0, 0, 10, 1)),
        ("1B 2D 01 1B 34 1B 35", None),
        ("1B 34 0F", None),
    ],
)
def test_highlight_and_lines_cancel_each_other(spelling, box):
    assert ink_box(paper(f"{spelling} ' ' 0A", SP300)) == box


def test_highlight_is_red_on_two_colour_models():
    black, red = paper("1B 34 'a' 0A", f"{SP300}:two_color=true").planes()
    assert not any(black.rows)
    assert red == paper("'a' 0A", SP300).planes()[0]


def test_bit_images():
    assert dots(paper("1B 4B 03 00 80 C0 40 0A", SP300), 6, 2) == ["#.#...", "..#.#."]
    assert dots(paper("1B 4C 03 00 80 40 80 0A", SP300), 6, 2) == ["#.#...", ".#...."]
    assert dots(paper("1B 4C 03 00 80 80 80 0A", SP300, (0, "adjacent")), 6, 1) == ["#.#..."]
    assert ink_box(paper("1B 4B 01 00 FF 1B 4A 08 " * 2, SP300)) == (0, 0, 1, 16)
    assert ink_box(paper("' ' 1B 4B C8 00 FF*200 0A", SP300, (1, "clipped"))) == (10, 0, 399, 8)


def test_download_characters():
    define = "1B 26 00 21 22 80 80 00 80 7F 80 00 80 00 80 00*6"
    result = paper(f"{define} 1B 25 31 '!\"' 1B 25 30 '!' 0A", SP300)
    assert dots(result, 11, 3) == ["#.#.#.#....", "...#......#", "...#......."]
    assert places(result)[-1] == ("!", 20, 0)


def test_download_characters_of_the_wider_fonts_have_five_columns():
    result = paper("1B 50 1B 26 00 21 21 80 80 80 00 00 80 1B 25 01 '!' 0A", SP300)
    assert dots(result, 12, 1) == ["#.#.....#..."]


def test_faults_in_download_characters():
    paper("1B 26 00 21 21 80 80 80 00*5", SP300, (0, "adjacent"))
    paper("1B 26 00 21 2B 00*88", SP300, (0, "only 10"))


def test_a_slip_line_leaves_the_roll_alone():
    result = paper("0E 'a' 1D 'PAID' 0A 'b' 0A", SP300)
    assert events(result) == [("slip", "PAID", 12)]
    assert boxes(result) == [(0, 0, 20, 9), (0, 12, 20, 9)]


def test_the_blade_is_62_rows_above_the_head():
    assert events(paper("'a' 1B 4A 50 1B 64 30", SP300)) == [("cut", "partial", 18)]
    paper("'a' 1B 61 04 1B 64 00", SP300, (4, "cut falls above"))


def test_drawers_buzzer_and_direction():
    result = paper("1A 19 1B 61 05 07 1C 1E 1B 55 31", SP300)
    assert [detail or kind for kind, detail, _ in result.events] == ["2", "2", "1", "1", "beep", "on"]
