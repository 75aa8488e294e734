"""Star Graphic Mode: the bytes for the TSP100, and what it makes of streams written by hand."""

import pytest
from scanning import scan
from star_streams import black, compiled, dots, events, paper, picture, stream
from support import error_of, ink_box, job_of, printed

TSP100 = "star-tsp100"
IMAGE = "image {{ picture }}"
RASTER = "1B 2A 72"
ENTER, LEAVE, END = f"{RASTER} 'A'", f"{RASTER} 'B'", "1B 0C 04"
DOT = "62 01 00 80"
NO_CUT = f"{ENTER} {RASTER} 'E1' 00"


def job(spelling):
    """Raster mode with continuous paper, in which ESC FF NUL prints without cutting."""
    return stream(f"{RASTER} 'R' {ENTER} {RASTER} 'P0' 00 {RASTER} 'F1' 00 {spelling} {LEAVE}")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (IMAGE, f"{RASTER} 'E1' 00 {DOT} {END}"),
        (f"receipt density=1 speed=medium\n{IMAGE}", f"{RASTER} 'E1' 00 1B 1E 64 02 1B 1E 72 01 {DOT} {END}"),
        (f"feed 300dots\n{IMAGE}", f"{RASTER} 'E1' 00 {RASTER} 'Y300' 00 {DOT} {END}"),
        (f"{IMAGE}\ncut", f"{RASTER} 'E13' 00 {DOT} 62 01 00 00 {END}"),
        (
            f"{IMAGE}\ncut full\n{IMAGE}",
            f"{RASTER} 'E9' 00 {DOT} 62 01 00 00 {END} {RASTER} 'E1' 00 {DOT} {END}",
        ),
        (f"{IMAGE}\ndrawer 2", f"{RASTER} 'E1' 00 {DOT} 1A {END}"),
        (
            f"{IMAGE}\ncut\ndrawer pulse=100",
            f"{RASTER} 'E13' 00 {DOT} 62 01 00 00 {END} 1B 07 0A 14 07",
        ),
    ],
)
def test_bytes(source, expected):
    assert compiled(source, TSP100, picture=black(1, 1)) == job(expected)


def test_rows_are_padded_at_the_left_and_trimmed_at_the_right():
    content = compiled(IMAGE + " margin=[8dots, 0]", TSP100, picture=picture("#........#", ".#........"))
    assert content == job(f"{RASTER} 'E1' 00  62 03 00 00 80 40  62 02 00 00 40 {END}")


@pytest.mark.parametrize(("width", "left"), [(576, 238), (408, 154)])
def test_centring(width, left):
    result = printed(IMAGE + " align=center", f"{TSP100}:width={width}", {"picture": black(100, 50)})
    assert ink_box(result) == (left, 0, left + 100, 50)


def test_text_is_drawn_as_the_other_printers_set_it():
    source = 'text "Tea é" bold align=right'
    drawn, own = (printed(source, printer).planes()[0].band(0, 24) for printer in (TSP100, "star-tsp650ii"))
    assert any(drawn.rows)
    assert drawn == own


def test_symbols_scan():
    found = scan(job_of('qr "hi"\nbarcode ean8 "9638507"', TSP100))
    assert {symbol.text for symbol in found} == {"hi", "96385074"}


def test_there_are_no_stored_logos():
    assert "stored logo" in error_of("logo 1", TSP100).message


def test_rows_on_paper():
    rows = f"6B 01 00 80 62 01 00 01 {RASTER} 'Y2' 00 62 02 00 00 C0"
    result = paper(f"{NO_CUT} {RASTER} 'ml1' 00 {rows} {LEAVE}", TSP100)
    assert dots(result, 10, 4, x=8) == ["#......#..", "." * 10, "." * 10, "........##"]
    assert events(result) == []


def test_the_right_margin_clips():
    result = paper(f"{NO_CUT} {RASTER} 'mr2' 00 62 48 00 FF*72 {END}", TSP100, (17, "clipped"))
    assert ink_box(result) == (0, 0, 560, 1)


@pytest.mark.parametrize(
    ("spelling", "expected", "rows"),
    [
        (f"{DOT} {LEAVE}", [("cut", "partial", 1)], 81),
        (f"{RASTER} 'E9' 00 {DOT} {END} {LEAVE}", [("cut", "full", 1)], 81),
        (f"{RASTER} 'F12' 00 {DOT} {RASTER} 'Y99' 00 1B 0C 00", [("cut", "partial", 20)], 100),
        (f"{RASTER} 'E2' 00 {DOT} {END}", [], 81),
        (f"{RASTER} 'E1' 00 {ENTER} {DOT} {END}", [], 1),
        (f"{RASTER} 'E1' 00 {RASTER} 'R' {DOT} {END}", [("cut", "partial", 1)], 81),
        (f"{RASTER} 'P200' 00 {DOT} {END}", [("cut", "partial", 200)], 280),
        (f"{END} {RASTER} 'D3' 00", [("drawer", "1", 0), ("drawer", "2", 0)], 0),
    ],
)
def test_endings(spelling, expected, rows):
    result = paper(f"{ENTER} {spelling}", f"{TSP100}:cut_distance_mm=10")
    assert (events(result), result.y) == (expected, rows)


@pytest.mark.parametrize(
    ("spelling", "offset", "words"),
    [
        (DOT, 0, "outside raster mode"),
        ("'Tea'", 0, "no fonts"),
        (f"{ENTER} {DOT}", 4, "before its rows are printed"),
        (f"{ENTER} {DOT} {RASTER} 'E1' 00 {END}", 8, "rows are waiting"),
        (f"{ENTER} {DOT} {RASTER} 'D1' 00 {END}", 8, "rows are waiting"),
        (f"{ENTER} {DOT} {RASTER} 'C'", 8, "discards"),
        (f"{ENTER} {RASTER} 'E7' 00", 4, "no mode 7"),
        (f"{ENTER} {RASTER} 'D4' 00", 4, "out of range"),
        (f"{ENTER} {RASTER} 'ml72' 00", 4, "no room"),
        (f"{ENTER} {RASTER} 'Y' 05 00", 4, "ASCII digits"),
    ],
)
def test_faults(spelling, offset, words):
    assert not any(event.kind == "drawer" for event in paper(spelling, TSP100, (offset, words)).events)


def test_a_tear_bar_model_feeds_by_itself():
    assert compiled("cut", f"{TSP100}:cutter=none") == job(f"{RASTER} 'E3' 00 62 01 00 00 {END}")


def test_the_buzzer_sounds_after_the_rows_and_only_if_there_is_one():
    content = compiled(f"{IMAGE}\nbeep 2", f"{TSP100}:buzzer=true", picture=black(1, 1))
    assert content == job(f"{RASTER} 'E1' 00 {DOT} 1B 0C 00 1B 1D 07 01 07 07 1B 1D 07 01 07 07 {END}")
    assert "no buzzer" in job_of("beep", TSP100).warnings[0].message


def test_blocks_end_by_their_own_mode_even_without_rows():
    result = paper(f"{RASTER} 'a' {RASTER} 'e9' 00 {DOT} {RASTER} 'b' 1B 0C 19", f"{TSP100}:cut_distance_mm=10")
    assert events(result) == [("cut", "full", 1), ("cut", "full", 81)]
