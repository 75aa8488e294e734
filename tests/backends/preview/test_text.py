"""Lines of text on a virtual ESC/POS printer. The measures are those of the TH180's manual."""

import pytest
from escpos_streams import EPSON, block, boxes, clean, dots, noisy, notes, places, text_of
from support import TH180

# Defines "A" as a solid cell of 12 by 24 dots, and turns download characters on.
SOLID = "1B 26 03 41 41 0C" + "FF" * 36 + "1B 25 01"
# The same with a single dot at the top left.
CORNER = "1B 26 03 41 41 01 80 00 00 1B 25 01"


@pytest.mark.parametrize(
    ("printer", "setting", "cell"),
    [
        (TH180, "", (12, 24)),
        (TH180, "1B 4D 01", (10, 24)),
        (TH180, "1B 4D B1", (10, 24)),
        (TH180, "1B 4D 32", (8, 16)),
        (TH180, "1B 21 01", (8, 16)),
        (f"{TH180}:font_small=9x24", "1B 21 01", (9, 24)),
        (EPSON, "1B 21 01", (9, 17)),
        (TH180, "1B 21 20", (24, 24)),
        (TH180, "1B 21 10", (12, 48)),
        (TH180, "1D 21 72", (96, 72)),
        (TH180, "1D 21 72 1B 21 00", (12, 24)),
        (TH180, "1B 20 05", (17, 24)),
        (TH180, "1B 20 05 1B 21 20", (34, 24)),
        (TH180, "1B 56 01", (24, 12)),
        (TH180, "1B 56 01 1B 21 20", (24, 24)),
        (TH180, "1D 21 11 1B 4D 01 1B 40", (12, 24)),
    ],
)
def test_cell(printer, setting, cell):
    assert boxes(clean(f"{setting} 'H' 0A", printer)) == [(0, 0, *cell)]


@pytest.mark.parametrize(("width", "columns"), [(576, 48), (512, 42), (420, 35), (384, 32)])
def test_a_full_line_wraps(width, columns):
    printer = f"{TH180}:width={width}"
    assert clean(b"x" * columns + b"\n", printer).y == 30
    paper = noisy(b"x" * columns + b"yz\n", printer)
    assert places(paper) == [("x" * columns, 0, 0), ("yz", 0, 30)]
    assert notes(paper) == [(columns, "the line is full, so the printer wraps it here")]


def test_a_line_without_its_line_feed_is_not_printed():
    paper = noisy("'a' 0A 'b'")
    assert text_of(paper) == ["a"]
    assert notes(paper) == [(2, "the stream ends before this line is printed; it stays in the buffer")]


@pytest.mark.parametrize("command", ["1B 40", "1D 54 00"])
def test_a_discarded_line(command):
    paper = noisy(f"'a' {command} 'b' 0A")
    assert places(paper) == [("b", 0, 0)]
    assert "discards the line" in dict(notes(paper))[1]


@pytest.mark.parametrize(
    ("spelt", "rows"),
    [
        ("0A", 30),
        ("0D 0A", 30),
        ("1B 33 64 0A", 50),
        ("1B 33 64 1B 32 0A", 30),
        ("1B 4A 15", 10.5),
        ("1B 64 03", 90),
        ("'a' 1B 4A 02", 24),
        ("'a' 1B 64 00", 24),
        ("'a' 1D 54 01", 30),
        ("1B 33 02 1B 2D 02 'a' 0A", 26),
        ("1B 21 10 'a' 0A", 48),
        ("1B 21 10 0A", 30),
        ("1D 50 00 CB 1B 4A 15", 21),
        ("1D 50 00 CB 1D 50 00 00 1B 4A 14", 10),
        ("1B 33 64 1D 50 00 CB 0A", 50),
    ],
)
def test_feed(spelt, rows):
    assert clean(spelt).y == rows


def test_a_feed_stops_at_900_mm():
    paper = noisy("1B 64 FF")
    assert (paper.y, notes(paper)) == (7200, [(0, "one feed stops at 900 mm")])


def test_sizes_in_one_line_share_a_baseline_at_the_21st_dot():
    assert dots(clean(f"{SOLID} 'A' 1D 21 01 'A' 0A")) == block(0, 21, 12, 24) | block(12, 0, 12, 48)


@pytest.mark.parametrize(
    ("setting", "line"),
    [
        ("1B 2D 01", block(0, 24, 12, 1)),
        ("1B 2D 32", block(0, 24, 12, 2)),
        ("1B 2D 01 1B 4D 02", block(0, 16, 8, 1)),
        ("1B 2D 02 1B 2D 00 1B 21 80", block(0, 24, 12, 2)),
        ("1B 2D 01 1B 20 03", block(0, 24, 15, 1)),
        ("1B 2D 01 09", block(96, 24, 12, 1)),
        ("1B 2D 01 1B 56 01", set()),
        ("1B 2D 01 1D 42 01 1B 20 03", block(0, 0, 15, 24)),
    ],
)
def test_underline_and_reverse_of_a_space(setting, line):
    assert dots(clean(f"{setting} 20 0A")) == line


def test_double_strike_is_emphasis_but_is_switched_apart():
    plain, bold = dots(clean("'H' 0A")), dots(clean("1B 45 01 'H' 0A"))
    assert bold > plain
    assert dots(clean("1B 47 01 1B 45 00 'H' 0A")) == bold
    assert dots(clean("1B 45 01 1B 21 00 'H' 0A")) == plain


@pytest.mark.parametrize(
    ("setting", "dot"),
    [("", (0, 0)), ("1B 56 01", (23, 0)), ("1B 7B 01", (575, 23)), ("1D 4C 0A 00 1B 7B 01", (565, 23))],
)
def test_turning(setting, dot):
    assert dots(clean(f"{CORNER} {setting} 'A' 0A")) == {dot}


@pytest.mark.parametrize(
    ("spelt", "x"),
    [
        ("09", 96),
        ("'12345678' 09", 192),
        ("1B 44 03 0A 00 09 09", 120),
        ("1B 20 02 1B 21 20 1B 44 03 00 1B 20 00 1B 21 00 09", 84),
        ("1B 24 2C 01", 300),
        ("1B 24 2C 01 1B 5C 0A 00", 310),
        ("1B 24 2C 01 1B 5C F6 FF", 290),
        ("1D 50 1D 00 1B 24 0A 00", 70),
        ("1D 4C 28 00 1B 24 0A 00", 50),
        ("1D 4C 28 00 09", 136),
        ("1B 61 01", 282),
        ("1B 61 32", 564),
        ("1B 61 01 09", 330),
        ("1D 4C 64 00 1D 57 64 00 1B 61 02", 188),
        ("1D 4C F4 01 1B 61 02", 564),
    ],
)
def test_position(spelt, x):
    assert places(clean(f"{spelt} 'x' 0A"))[-1] == ("x", x, 0)


def test_the_print_area_sets_where_lines_wrap():
    assert places(noisy("1D 4C 0A 00 1D 57 18 00 'abc' 0A")) == [("ab", 10, 0), ("c", 10, 30)]


def test_a_tab_past_the_line_continues_on_the_next():
    paper = noisy("1B 44 02 40 00 'abc' 09 09 'x' 0A")
    assert places(paper) == [("abc", 0, 0), ("x", 24, 30)]
    assert [offset for offset, _ in notes(paper)] == [9]


def test_tab_stops_end_at_one_that_does_not_rise_and_it_is_printed():
    paper = noisy("1B 44 02 2A 2A 09 'x' 0A")
    assert places(paper) == [("*", 0, 0), ("x", 24, 0)]
    assert [offset for offset, _ in notes(paper)] == [4]


@pytest.mark.parametrize(
    ("spelt", "message"),
    [
        ("1B 24 41 02", "ESC $ is ignored: the position is outside the print area"),
        ("1B 5C 00 FF", "ESC \\ is ignored: the position is outside the print area"),
        ("09", "HT is ignored: there is no tab stop ahead"),
        ("1B 61 01", "ESC a is ignored inside a line"),
        ("1B 7B 01", "ESC { is ignored inside a line"),
        ("1D 4C 10 00", "GS L is ignored inside a line"),
        ("1D 57 0C 00", "GS W is ignored inside a line"),
        ("1B 4C", "ESC L is ignored inside a line"),
        ("1D 56 01", "GS V is ignored inside a line"),
        ("1D 56 42 00", "GS V is ignored inside a line"),
        ("1B 69", "ESC i is ignored inside a line"),
        ("1D 76 30 00 01 00 01 00 FF", "GS v 0 is ignored inside a line"),
        ("1D 24 10 00", "GS $ is ignored outside page mode"),
        ("0C", "FF is ignored outside page mode"),
        ("1B 74 0D", "wincor-th180 does not have this ESC t command"),
        ("1C 2E", "wincor-th180 does not have this FS . command"),
        ("1B 2D 03", "ESC - is ignored: n=3 is out of range (0-2,48-50)"),
        ("1B 78", "1B 78 is no command"),
    ],
)
def test_what_is_ignored_changes_nothing_and_is_noted_at_its_offset(spelt, message):
    paper = noisy(f"1B 44 00 'a' {spelt} 'b' 0A")
    assert notes(paper) == [(4, message)]
    assert (dots(paper), paper.events) == (dots(clean("'ab' 0A")), [])


@pytest.mark.parametrize(
    ("spelt", "text"),
    [
        ("82 9B", "é¢"),
        ("1B 74 02 9B 1B 74 11 9B", "øЫ"),
        ("1B 74 FE 80 B0", "Ар"),
        ("1B 52 02 '[~' 1B 52 03 '#'", "Äß£"),
        ("1B 74 11 1B 52 02 1B 40 9B '['", "¢["),
    ],
)
def test_code_pages_and_national_sets(spelt, text):
    assert text_of(clean(f"{spelt} 0A")) == [text]


def test_unknown_characters():
    assert notes(noisy("1B 74 10 'a' 81 0A")) == [(4, "byte 81h has no known character in this code page")]
    assert "no code page is selected" in dict(notes(noisy("82 0A", EPSON)))[0]


def test_download_characters_belong_to_a_font_and_can_be_erased():
    assert dots(clean(f"{SOLID} 'A' 0A")) == block(0, 0, 12, 24)
    assert text_of(clean(f"{SOLID} 'AB' 0A")) == ["▯B"]
    for undoing in ("1B 25 00", "1B 3F 41", "1B 4D 01", "1B 40 1B 25 01"):
        assert text_of(clean(f"{SOLID} {undoing} 'A' 0A")) == ["A"]


def test_several_download_characters_in_one_command():
    assert dots(clean("1B 26 03 41 43 01 00 00 01 00 02 00 00 00 40 00 00 1B 25 01 'ABC' 0A")) == {(0, 23), (25, 1)}


def test_a_download_character_wider_than_its_font():
    assert "does not fit" in dict(notes(noisy(f"1B 4D 01 {SOLID}")))[3]


def test_a_chinese_model_starts_in_kanji_mode():
    printer = f"{EPSON}:double_byte=gb18030"
    assert text_of(clean("1B 40 1B 74 11 AF E0 0A", printer)) == [b"\xaf\xe0".decode("gb18030")]
    assert text_of(clean("1B 40 1C 2E 1B 74 11 AF E0 0A", printer)) == ["пр"]


def test_shift_jis_depends_on_the_code_system_alone():
    paper = clean("1B 74 01 1C 43 01 1C 2E 92 86 B1 0A 1C 43 00 95 0A", f"{EPSON}:double_byte=shift_jis")
    assert text_of(paper) == ["中ｱ", "─"]


@pytest.mark.parametrize(
    ("setting", "single", "double"),
    [("", 12, 24), ("1B 21 20", 24, 24), ("1C 21 04", 12, 48), ("1D 21 10", 24, 48), ("1B 20 03", 15, 24)],
)
def test_double_byte_characters_have_their_own_modes(setting, single, double):
    paper = clean(f"{setting} 'a' A4 A4 0A", f"{EPSON}:double_byte=big5")
    assert [(mark.width, mark.end - mark.start) for mark in paper.marks] == [(single, 1), (double, 2)]


def test_double_byte_characters_have_their_own_underline():
    printer, line = f"{EPSON}:double_byte=big5", block(0, 23, 24, 1)
    assert line <= dots(clean("1C 2D 01 A4 A4 0A", printer))
    assert not line <= dots(clean("1B 2D 01 A4 A4 0A", printer))


def test_the_second_colour():
    spelt = f"{SOLID} 'A' 1D 28 4E 02 00 30 32 'A' 0A"
    paper = clean(spelt, f"{TH180}:two_color=true")
    assert (dots(paper), dots(paper, 1)) == (block(0, 0, 12, 24), block(12, 0, 12, 24))
    assert "two-colour paper" in notes(noisy(spelt))[0][1]


def test_text_for_a_customer_display_is_not_printed():
    paper = noisy("1B 3D 02 'Total' 0A 1B 3D 01 'Tea' 0A", EPSON)
    assert text_of(paper) == ["Tea"]
    assert [offset for offset, _ in notes(paper)] == [0]
