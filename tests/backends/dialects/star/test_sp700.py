"""The SP700: its bytes, from Star's Dot Impact Command Specifications, and what it makes of streams."""

import pytest
from scanning import scan
from star_streams import black, compiled, dots, events, paper, places, stream
from support import error_of, job_of, printed

from receiptc.backends import encoder_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.ops import Raster
from receiptc.core.bitmap import Bitmap

SP700 = "star-sp700"


def job(spelling, width="00", colors="1B 1E 43 01"):
    """A reset, and what the switches would otherwise decide: width, colours, spacings and font."""
    return stream(f"1B 40 1B 1E 41 {width} {colors} 1B 20 00 1B 7A 01 1B 4D {spelling}")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "a<red>b</red>c"', "'a' 1B 34 'b' 1B 35 'c' 0A"),
        ('text "a" font=wide', "1B 50 'a' 0A"),
        ('text "a" font=wider', "1B 3A 'a' 0A"),
        ('text "a" align=center', "1B 1D 61 01 'a' 0A"),
        ('text "€░"', "1B 1D 74 04 D5 B0 0A"),
        ('text "Ж"', "1B 1D 74 0A 86 0A"),
        ('row "Tea" "2.50"\n' * 2, "1B 44 26 00 'Tea' 09 '2.50' 0A 'Tea' 09 '2.50' 0A"),
        ('text "a"\ncut', "'a' 0A 1B 64 03"),
        ("drawer", "1B 07 14 14 07"),
        ("logo 2", "1B 1C 70 02 00"),
        ("feed 1\nimage {{ picture }}", "0A 1B 4B 01 00 80 1B 4A 01"),
    ],
)
def test_bytes(source, expected):
    assert compiled(source, SP700, picture=black(1, 1)) == job(expected)


@pytest.mark.parametrize(
    ("options", "source", "expected"),
    [
        ("width=320", 'text "a"', job("'a' 0A", width="01")),
        ("width=400", 'text "a"', job("'a' 0A", width="02")),
        ("two_color=false", 'text "a" invert', job("1B 34 'a' 0A", colors="1B 1E 43 00 1B 1D 34 01 00")),
        ("cutter=none", "cut", job("1B 64 03")),
        ("cutter=full", "cut", job("1B 64 02")),
        ("buzzer=true", "beep 3", job("1B 1D 19 11 01 07 07 1B 1D 19 12 01 03 00")),
    ],
)
def test_options(options, source, expected):
    assert compiled(source, f"{SP700}:{options}") == expected


def test_it_has_no_buzzer_and_no_slips_of_its_own():
    assert "no buzzer" in job_of("beep", SP700).warnings[0].message
    assert "slip validation" in error_of('validate "a"', SP700).message


@pytest.mark.parametrize(("font", "columns"), [("normal", 42), ("wide", 35), ("wider", 23)])
def test_columns(font, columns):
    result = printed(f'text "{"a" * 43}" font={font}', SP700)
    assert len(result.marks[0].text) == columns


@pytest.mark.parametrize(
    ("in_black", "in_red", "expected"),
    [
        ("10", "00", "1B 4B 01 00 80 1B 4A 01"),
        ("00", "10", "1B 34 1B 4B 01 00 80 1B 35 1B 4A 01"),
        ("1000", "0010", "1B 4B 01 00 80 1B 49 01 1B 34 1B 4B 02 00 00 80 1B 35 1B 49 01"),
    ],
)
def test_each_colour_of_a_stripe_is_a_pass(in_black, in_red, expected):
    raster = Raster(0, Bitmap.from_bits([in_black]), None, Bitmap.from_bits([in_red]))
    assert [piece.content for piece in encoder_for(load_profile(SP700)).raster(raster)] == [stream(expected)]


def test_drawn_text_keeps_its_colours_and_what_follows_is_black():
    source = 'text "a <red><u>b</u></red>"\ntext "c"'
    assert not job_of(source, SP700).warnings
    in_black, in_red = printed(source, SP700).planes()
    assert in_black.ink_columns()[1] <= 10
    assert 20 <= in_red.ink_columns()[0] < in_red.ink_columns()[1] <= 30


def test_symbols_scan():
    found = scan(job_of('qr "https://example.com/17"\nbarcode code128 "A-17"', SP700))
    assert {symbol.text for symbol in found} == {"https://example.com/17", "A-17"}


@pytest.mark.parametrize(
    ("spelling", "expected"),
    [
        ("'a' 1B 49 06 'b' 0A", [("a", 0, 0), ("b", 0, 3)]),
        ("1B 1D 41 64 00 'a' 1B 1D 52 0A 00 'b' 0A", [("a", 100, 0), ("b", 120, 0)]),
        ("1B 68 01 'a' 0A 'b' 0A", [("a", 0, 0), ("b", 0, 21)]),
        ("1B 6C 02 1B 1E 41 00 'a' 0A", [("a", 0, 0)]),
        ("'a' 1B 1E 43 01 'b' 0A", [("a", 0, 0), ("b", 0, 12)]),
    ],
)
def test_places(spelling, expected):
    assert places(paper(spelling, SP700)) == expected


def test_highlighting_is_red_only_in_two_colour_mode_which_outlasts_a_reset():
    assert paper("1B 34 'a' 0A", SP700).red
    assert not paper("1B 1E 43 00 1B 40 1B 34 'a' 0A", SP700).red


def test_the_ninth_pin():
    assert dots(paper("1B 5E 00 02 00 80 00 00 80 0A", SP700), 3, 9) == ["#..", *["..."] * 7, "..#"]


def test_a_tear_bar_model_feeds_instead_of_cutting():
    result = paper("1B 64 03", f"{SP700}:cutter=none")
    assert (events(result), result.y) == ([], 62)


def test_a_stream_for_another_paper_is_noted():
    paper("1B 1E 41 01", SP700, (0, "width=320"))
