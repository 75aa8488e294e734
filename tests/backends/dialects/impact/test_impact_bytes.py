"""The TM-U220. The expected bytes follow ESC/POS as receiptline sends it to this printer."""

import pytest
from escpos_streams import clean, noisy, notes, places, stream
from PIL import Image
from scanning import scan
from support import bytes_of, error_of, job_of, printed

U220 = "epson-tm-u220"
RESET = stream("1B 40 1C 2E 1B 4D 01")


def body(source, data=None, **options):
    content = bytes_of(source, U220, data, **options)
    assert content.startswith(RESET)
    return content[len(RESET) :]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "Tea"', "'Tea' 0A"),
        ('text "Tea" font=wide', "1B 4D 00 'Tea' 0A"),
        ('text "Tea" size=2x1', "1B 21 21 'Tea' 0A"),
        ('text "Tea" size=2 bold font=wide', "1B 21 38 'Tea' 1B 4A 2A"),
        ('text "Tea" color=red\ntext "Jam"', "1B 72 01 'Tea' 0A 1B 72 00 'Jam' 0A"),
        ('text "2 <red>hot</red> tea"', "1B 72 01 '  hot' 0D 1B 72 00 '2     tea' 0A"),
        ('text "a<red>b</red>" align=center', "1B 72 01 1B 61 01 ' b' 0D 1B 72 00 'a ' 0A"),
        ('text "<red>a</red> <red>b</red>"', "1B 72 01 'a b' 0A"),
        ('text "é"', "1B 74 00 82 0A"),
        ("feed 5dots", "1B 4A 0A"),
        ("cut", "1D 56 42 00"),
        ("drawer 2", "1B 70 01 32 C8"),
        ('receipt one_way\ntext "a"', "1B 55 01 'a' 0A"),
    ],
)
def test_bytes(source, expected):
    assert body(source) == stream(expected)


def test_an_image_is_stripes_of_eight_pins():
    # The dots are higher than wide, so ten of the picture take nine rows.
    picture = Image.new("1", (2, 10), 0)
    expected = "1B 2A 00 02 00 FF FF 1B 4A 10 1B 2A 00 02 00 80 80 1B 4A 02"
    assert body("image {{ art }} width=2dots", {"art": picture}) == stream(expected)


@pytest.mark.parametrize("optimize", [True, False])
@pytest.mark.parametrize("attributes", ["", "align=center", "align=right", "font=wide", "size=2x1", "upside_down"])
def test_two_passes_put_each_character_where_one_would(attributes, optimize):
    mixed = printed(f'text "2 <red>no</red> <u>x</u> <red>jam</red>" {attributes}', U220, optimize=optimize)
    plain = printed(f'text "2 no <u>x</u> jam" {attributes}', U220)
    black, red = mixed.planes()
    assert any(red.rows)
    assert not any(one & other for one, other in zip(black.rows, red.rows, strict=True))
    assert tuple(one | other for one, other in zip(black.rows, red.rows, strict=True)) == plain.planes()[0].rows


def test_a_red_image_is_a_pass_of_its_own():
    picture = Image.new("RGB", (2, 1), "black")
    picture.putpixel((0, 0), (255, 0, 0))
    expected = "1B 72 01 1B 2A 00 01 00 80 0D 1B 72 00 1B 2A 00 02 00 00 80 1B 4A 02"
    assert body("image {{ art }} width=2dots colors=2", {"art": picture}) == stream(expected)


def test_two_colours_in_double_height_are_drawn():
    paper = printed('text "<red>No</red> nuts" size=2', U220)
    assert all(any(plane.rows) for plane in paper.planes())
    assert not any(mark.is_text and mark.text.strip() for mark in paper.marks)


def test_symbols_are_drawn_and_scan():
    job = job_of('qr "https://example.com/t/57" align=center\nbarcode code128 "A1234" align=center', U220)
    assert {code.text for code in scan(job)} == {"https://example.com/t/57", "A1234"}


def test_what_it_lacks_is_said():
    assert "no buzzer" in job_of("beep", U220).warnings[0].message
    assert "no such stored logo" in error_of("logo 1", U220).message


def test_the_colour_changes_only_at_the_start_of_a_line():
    paper = noisy("'a' 1B 72 01 'b' 0A", U220)
    assert notes(paper) == [(1, "ESC r is ignored inside a line")]
    assert not paper.planes()[1]


def test_a_stream_as_receiptline_writes_it():
    paper = clean(
        "1B 40 1D 61 00 1B 4D 00 1B 33 12 1B 7B 00 1C 2E 1B 61 00 1B 21 00 1B 74 01 9C 95 95 95 95 9D 0A"
        "1B 72 01 1B 21 00 '   no' 0D 1B 72 00 1B 21 00 96 'a   ' 96 0A"
        "1B 2A 00 01 00 FF 1B 4A 10 1D 56 42 00 1D 72 31",
        U220,
    )
    assert places(paper) == [("╭────╮", 0, 0), ("no", 36, 9), ("│a", 0, 9), ("│", 60, 9), ("", 0, 18)]
    # The line across has a dot in each whole position between the corners.
    assert paper.planes()[0].slice(12, 60).bits()[4] == "10" * 24


def test_a_thermal_printers_image_is_skipped_whole():
    paper = noisy("1D 76 30 00 01 00 02 00 'xy' 'a' 0A", U220)
    assert [text for text, _, _ in places(paper)] == ["a"]
    assert len(notes(paper)) == 1


def test_neighbouring_half_dots_are_noted():
    assert "adjacent dots" in notes(noisy("1B 2A 01 02 00 80 80 0A", U220))[0][1]
