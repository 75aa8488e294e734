"""The bytes for Star Line Mode and StarPRNT, worked out from Star's command specifications."""

from itertools import groupby

import pytest
from scanning import scan
from star_streams import black, compiled, picture, stream
from support import bytes_of, error_of, ink_box, job_of, printed

LINE, PRNT = "star-tsp650ii", "star-mc-print3"
IMAGE = "image {{ picture }}"
both = pytest.mark.parametrize("printer", [LINE, PRNT])


def job(spelling):
    """A reset, and what memory switches would otherwise decide: 4 mm lines, no Kanji, no spacing, font A."""
    return stream(f"1B 40 1B 7A 01 1B 24 00 1B 20 00 1B 1E 46 00 {spelling}")


@both
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "a<b>b</b>c"', "'a' 1B 45 'b' 1B 46 'c' 0A"),
        ('text "a<u>b</u>c"', "'a' 1B 2D 01 'b' 1B 2D 00 'c' 0A"),
        ('text "a" underline=2', "1B 2D 01 'a' 0A"),
        ('text "a" overline', "1B 5F 01 'a' 0A"),
        ('text "a<inv>b</inv>c"', "'a' 1B 34 'b' 1B 35 'c' 0A"),
        ('text "a<small>b</small>c"', "'a' 1B 1E 46 01 'b' 1B 1E 46 00 'c' 0A"),
        ('text "a" size=6x2', "1B 69 01 05 'a' 0A"),
        ('text "ab" spacing=15dots', "1B 20 0F 'ab' 0A"),
        ('text "a" upside_down\ntext "b"', "0F 'a' 0A 12 'b' 0A"),
        ('text "a" align=center', "1B 1D 61 01 'a' 0A"),
        ('text "a" align=right', "1B 1D 61 02 'a' 0A"),
        ('text "a" margin=[301dots, 0]', "1B 1D 41 2D 01 'a' 0A"),
        ('row "Tea" "2.50"\n' * 2, "1B 44 2C 00 'Tea' 09 '2.50' 0A 'Tea' 09 '2.50' 0A"),
        ('text "a"\nfeed 9', "'a' 1B 61 0A"),
        ("feed 7dots", "1B 49 07"),
        ('text "a" line_height=3mm\n' * 4 + 'text "b"\n' * 3, "1B 30" + " 'a' 0A" * 4 + " 1B 7A 01" + " 'b' 0A" * 3),
        ('text "#"', "1B 52 00 '#' 0A"),
        ('text "a"\ncut', "'a' 0A 1B 64 03"),
        ("cut full feed=1mm", "1B 49 08 1B 64 02"),
        ("drawer", "1B 07 14 14 07"),
        ("drawer pulse=500", "1B 07 32 32 07"),
        ("drawer 2", "1A"),
        ("logo 255", "1B 1C 70 FF 00"),
        ("logo 1 scale=2x1", "1B 1C 70 01 01"),
        ("logo 1 scale=1x2", "1B 1C 70 01 02"),
        ('receipt density=3 speed=slow\ntext "a"', "1B 1E 64 00 1B 1E 72 02 'a' 0A"),
        ('receipt density=-3 speed=fast\ntext "a"', "1B 1E 64 06 1B 1E 72 00 'a' 0A"),
        ("logo 1 align=center", "1B 1D 61 01 1B 1C 70 01 00 1B 1D 61 00"),
        ('command "ESC RS d" 3', "1B 1E 64 03"),
    ],
)
def test_bytes(printer, source, expected):
    assert compiled(source, printer) == job(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ì⌐╒¥", "01 8D A9 D5 9D"),
        ("€░", "04 D5 B0"),
        ("ů░", "05 85 B0"),
        ("ã╒", "06 84 D5"),
        ("ð╒", "07 8C D5"),
        ("‗╒", "08 8D D5"),
        ("ì¤╒", "09 8D AF D5"),
        ("Ж╒", "0A 86 D5"),
        ("ђ░", "0B 80 B0"),
        ("ğ", "0C A7"),
        ("א", "0D 80"),
        ("λ", "0F A2"),
        ("þ‰", "20 FE 89"),
        ("ů€", "21 F9 80"),
        ("Ж€", "22 C6 88"),
    ],
)
def test_code_pages(text, expected):
    assert compiled(f'text "{text}"', LINE) == job(f"1B 1D 74 {expected} 0A")


@both
def test_narrow_paper_has_32_columns(printer):
    assert compiled('row "Tea" "2.50"\n' * 2, f"{printer}:width=384").startswith(job("1B 44 1C 00"))


@both
def test_a_missing_character_is_a_bit_image_in_the_line(printer):
    content = compiled('text "₹5"', printer)
    assert content[:-38] == job("1B 58 0C 00")
    assert any(content[-38:-2])
    assert content[-2:] == b"5\n"


def test_starprnt_sends_rows_padded_from_the_edge():
    content = compiled(IMAGE + " margin=[8dots, 0]", PRNT, picture=picture("#......#", ".#......"))
    assert content == job("1B 1D 53 01 02 00 02 00 00  00 81 00 40")


def test_line_mode_sends_stripes_of_24_rows_at_3_mm_spacing():
    content = compiled(IMAGE + " margin=[20dots, 0]", LINE, picture=black(4, 72))
    assert content == job("1B 30" + " 1B 1D 41 10 00 1B 6B 01 00 0F*24 0A" * 3 + " 1B 7A 01")


def test_only_the_last_stripe_is_fed_short():
    content = compiled(IMAGE, LINE, picture=picture("#", *"." * 23, "#", "#"))
    assert content == job("1B 6B 01 00 80 00*23 1B 49 18  1B 6B 01 00 80 80 00*22 1B 49 02")


@both
def test_the_sides_of_a_box_have_no_gaps(printer):
    rows = printed('box:\n  feed 5dots\n  qr "hi"\n  text "a"', printer).planes()[0].slice(0, 12).rows
    assert len(list(groupby(rows, key=bool))) == 3


@both
@pytest.mark.parametrize("optimize", [True, False])
def test_a_centred_image_starts_at_dot_238(printer, optimize):
    paper = printed(IMAGE + " align=center", printer, {"picture": black(100, 50)}, optimize)
    assert (ink_box(paper), paper.y) == ((238, 0, 338, 50), 50)


@both
@pytest.mark.parametrize(
    ("arguments", "expected", "read"),
    [
        ('upce "0425261"', "00 02 01 50 '04210000526'", "0042100005264"),
        ('upca "03600029145" hri=none', "01 01 01 50 '03600029145'", "0036000291452"),
        ('ean8 "9638507" module=4', "02 02 03 50 '9638507'", "96385074"),
        ('ean13 "400638133393" height=255dots', "03 02 01 FF '400638133393'", "4006381333931"),
        ('code39 "A%1" module=3', "04 02 02 50 'A%1'", "A%1"),
        ('itf "123456" module=3', "05 02 08 50 '123456'", "123456"),
        ('code128 "5%\\{b"', "06 02 01 50 '5%0{b'", "5%{b"),
        ('code128 "12345"', "06 02 01 50 '12345'", "12345"),
        ('code93 "A%"', "07 02 01 50 'A%0'", "A%"),
        ('codabar "A1234B"', "08 02 01 50 'A1234B'", "A1234B"),
    ],
)
def test_barcodes(printer, arguments, expected, read):
    result = job_of(f"barcode {arguments} align=center", printer)
    assert bytes(result) == job(f"1B 49 06 1B 1D 61 01 1B 62 {expected} 1E 1B 49 06")
    assert [found.text for found in scan(result)] == [read]


@both
def test_qr(printer):
    result = job_of('qr "hi" ec=Q module=5', printer)
    symbol = "1B 1D 79 53 31 02  1B 1D 79 53 32 05  1B 1D 79 44 31 00 02 00 'hi'  1B 1D 41 14 00  1B 1D 79 50"
    assert bytes(result) == job(f"1B 49 14 {symbol} 1B 49 14")
    assert [found.text for found in scan(result)] == ["hi"]
    assert stream("1B 1D 79 53 30 02") in bytes_of('qr "hi"', printer, optimize=False)


@both
@pytest.mark.parametrize("source", ['qr "hi" module=9', 'barcode code39 "A" module=5', 'barcode datamatrix "hi"'])
def test_what_is_out_of_range_is_drawn(printer, source):
    result = job_of(source, printer)
    assert (b"\x1bk" if printer == LINE else b"\x1b\x1dS") in bytes(result)
    assert len(scan(result)) == 1


@both
def test_the_buzzer_needs_its_option(printer):
    result = job_of("beep", printer)
    assert (bytes(result), len(result.warnings)) == (job(""), 1)
    assert compiled("beep 2", f"{printer}:buzzer=true") == job("1B 1D 07 01 07 07 " * 2)


def test_line_mode_has_no_starprnt_raster():
    assert "does not have" in error_of('command "ESC GS S" 1 1 1 0 [255]', LINE).message
