"""The bytes for the SP300, worked out from its programmer's manual."""

import random
from itertools import pairwise

import pytest
from PIL import Image
from scanning import scan
from star_streams import black, compiled, picture, stream
from support import bytes_of, error_of, ink_box, job_of, printed

import receiptc
from receiptc.rendering import paper_of

SP300 = "star-sp300"
IMAGE = "image {{ picture }}"
# STX, ETX, ENQ, DC1, DC3, CAN, EM, SUB and FS.
ACT_AT_ONCE = set(stream("02 03 05 11 13 18 19 1A 1C"))


def job(spelling):
    return stream(f"1B 40 {spelling}")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "Tea"', "'Tea' 0A"),
        ('text "a<b>b</b>c"', "'a' 1B 45 'b' 1B 46 'c' 0A"),
        ('text "a<u>b</u>c"', "'a' 1B 2D 01 'b' 1B 2D 00 'c' 0A"),
        ('text "a" overline\ntext "b"', "1B 5F 01 'a' 0A 1B 5F 00 'b' 0A"),
        ('text "a<inv>b</inv>c"', "'a' 1B 34 'b' 1B 35 'c' 0A"),
        ('text "a<size 2x1>b</size>c"', "'a' 0E 'b' 14 'c' 0A"),
        ('text "a"\ntext "b" size=2\ntext "c"', "'a' 0A 0E 1B 68 01 'b' 1B 4A 15 14 1B 68 00 'c' 0A"),
        # The manual asks for a line feed before the first double-height line.
        ('text "a" size=1x2', "0A 1B 68 01 'a' 1B 4A 15"),
        ('text "a" font=wide\ntext "b" font=wider\ntext "c"', "1B 50 'a' 0A 1B 3A 'b' 0A 1B 4D 'c' 0A"),
        ('text "a" upside_down\ntext "b"', "0F 'a' 0A 12 'b' 0A"),
        ('row "Tea" "2.50"\n' * 2, "1B 44 24 00 'Tea' 09 '2.50' 0A 'Tea' 09 '2.50' 0A"),
        ('text "abcdefghijklmnopqrstuvwxyz012345" align=center', "'    abcdefghijklmnopqrstuvwxyz012345' 0A"),
        ('text "a"\nfeed 9', "'a' 1B 61 0A"),
        ("feed 25.4mm", "1B 61 06"),
        ("feed 7dots", "1B 4A 07"),
        ('text "a" line_height=9dots\n' * 4 + 'text "b"\n' * 4, "1B 30" + " 'a' 0A" * 4 + " 1B 7A 01" + " 'b' 0A" * 4),
        ('text "a" line_height=16dots\n' * 4, "1B 41 10 1B 32" + " 'a' 0A" * 4),
        ('receipt one_way\ntext "a"', "1B 55 01 'a' 0A"),
        # The blade is 21.7 mm, or 61.5/72 inch, above the head.
        ('text "a"\ncut', "'a' 0A 1B 4A 3E 1B 64 01"),
        ("drawer", "1B 07 14 14 07"),
        ("drawer pulse=100", "1B 07 0A 14 07"),
        ("drawer 2", "1A"),
        ("beep 2", "1E 1E"),
        ("form lines=30 tabs=[4, 20] bottom=6", "1B 43 1E 1B 42 04 14 00 1B 4E 06"),
        ("form inches=4 bottom=0", "1B 43 00 04 1B 4F"),
        ('form tabs=[4]\nvtab\ntext "a"\nformfeed', "1B 42 04 00 0B 'a' 0A 0C"),
        ('validate "PAID #1"', "1B 52 00 1D 'PAID #1' 0A"),
        ('text "é"\nvalidate "#1"\ntext "é"', "1B 52 01 7B 0A 1B 52 00 1D '#1' 0A 1B 52 01 7B 0A"),
        ('command "ESC l" 4', "1B 6C 04"),
        ('command "ESC W" 1', "1B 57 01"),
    ],
)
def test_bytes(source, expected):
    assert compiled(source, SP300) == job(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#@[\\\\]", "00 23 40 5B 5C 5D"),
        ("à°ç§", "01 40 5B 5C 5D"),
        ("ÄÖÜß", "02 5B 5C 5D 7E"),
        ("£", "03 23"),
        ("ÆØÅ", "04 5B 5C 5D"),
        ("¤É", "05 24 40"),
        ("òì", "06 7C 7E"),
        ("₧Ñ¿", "07 23 5C 5D"),
        ("¥", "08 5C"),
    ],
)
def test_national_sets_are_selected_since_dip_switches_set_the_default(text, expected):
    assert compiled(f'text "{text}"', SP300) == job(f"1B 52 {expected} 0A")


@pytest.mark.parametrize(
    ("charset", "text", "expected"),
    [
        ("ibm1", "½α", "1B 37 AB E0"),
        ("ibm2", "Ç½", "1B 36 80 AB"),
        ("europe", "±ê", "DD B3"),
        ("japan", "ｱﾝ", "B1 DD"),
    ],
)
def test_the_upper_table_needs_the_charset_option(charset, text, expected):
    assert compiled(f'text "{text}"', f"{SP300}:charset={charset}") == job(f"{expected} 0A")
    assert not any(mark.is_text and set(mark.text) & set(text) for mark in printed(f'text "{text}"', SP300).marks)


@pytest.mark.parametrize(("font", "columns"), [("normal", 40), ("wide", 33), ("wider", 22)])
def test_columns_of_each_font(font, columns):
    paper = printed(f'text "{"x" * 41}" font={font}', SP300)
    assert [len(mark.text) for mark in paper.marks] == [columns, 41 - columns]


def test_the_euro_sign_is_a_download_character():
    content = compiled('text "€5"', SP300)
    head, columns, tail = content[:8], content[8:15], content[15:]
    assert head == job("1B 26 00 41 41 80")
    assert tail == stream("1B 25 01 41 1B 25 00 '5' 0A")
    assert any(columns)
    assert not any(left & right for left, right in pairwise(columns))


def test_only_ten_characters_are_downloaded():
    paper = printed("\n".join(f'text "{letter}"' for letter in "БГЖЗИЛПФЦЧШЭЮЯбвгжзи"), SP300)
    assert [mark.is_text for mark in paper.marks].count(True) == 10


def test_red_is_the_highlight_of_two_colour_models():
    source, printer = 'text "a<red>b</red>c"', f"{SP300}:two_color=true"
    assert compiled(source, printer) == job("'a' 1B 34 'b' 1B 35 'c' 0A")
    assert printed(source, printer).planes()[1].ink_columns()[0] >= 10
    assert b"\x1b4" not in compiled('text "a" invert', printer)


@pytest.mark.parametrize(
    "attributes", ["invert underline", "invert overline", "invert upside_down", "size=1x2 upside_down"]
)
def test_modes_that_exclude_each_other_are_drawn(attributes):
    paper = printed(f'text "a" {attributes}', SP300)
    assert paper.inked_rows
    assert not any(mark.text.strip() for mark in paper.marks)


@pytest.mark.parametrize("optimize", [True, False])
def test_no_esc_pos_command_sneaks_in(optimize):
    """There GS starts a slip, ESC d cuts, and ESC a feeds."""
    source = 'text "a" size=2 align=center\nfeed 10\ntext "b" align=right\ntext "é"'
    content = bytes_of(source, SP300, optimize=optimize)
    assert not any(command in content for command in (b"\x1d", b"\x1bd", b"\x1ba\x01", b"\x1ba\x02", b"\x1bt"))
    assert printed(source, SP300, optimize=optimize).events == []


def test_an_image_is_columns_of_eight_pins_after_a_line_feed():
    content = bytes_of(IMAGE, SP300, {"picture": picture(*["#..#"] * 17)}, optimize=False)
    assert content == job("0A" + " 1B 4B 04 00 FF 00 00 FF 1B 4A 08" * 2)


def test_a_square_image_is_square_on_paper():
    source, data = IMAGE + " width=30mm", {"picture": black(10, 10)}
    left, top, right, bottom = ink_box(printed(source, SP300, data))
    assert (right - left) * 0.165 == pytest.approx(30, abs=0.4)
    assert (bottom - top) * 25.4 / 72 == pytest.approx(30, abs=0.4)
    left, top, right, bottom = receiptc.render(job_of(source, SP300, data)).point(lambda level: level < 128).getbbox()
    assert right - left == pytest.approx(bottom - top, rel=0.02)


def test_half_dots_are_never_adjacent():
    content = compiled("page height=8dots:\n  line 0 0 14 3\n  rect 20 0 10 8 fill=true", SP300)
    start = content.index(b"\x1bL") + 4
    columns = content[start : start + content[start - 2]]
    assert columns[-19:] == stream("FF 00" * 9 + "FF")
    assert not any(left & right for left, right in pairwise(columns))


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("optimize", [True, False])
def test_image_data_holds_no_code_that_acts_at_once(seed, optimize):
    chance = random.Random(seed)
    size = chance.randint(1, 200), chance.randint(1, 40)
    noise = Image.frombytes("L", size, bytes(chance.choices((0, 255), (1, 3), k=size[0] * size[1])))
    result = job_of(IMAGE + " align=center", SP300, {"picture": noise}, optimize)
    assert ACT_AT_ONCE.isdisjoint(bytes(result))
    assert not paper_of(result).diagnostics


@pytest.mark.parametrize("optimize", [True, False])
def test_no_feed_is_spelt_with_a_code_that_acts_at_once(optimize):
    for rows in range(1, 350):
        result = job_of(f"feed {rows}dots", SP300, optimize=optimize)
        assert ACT_AT_ONCE.isdisjoint(bytes(result))
        assert paper_of(result).y == rows


@pytest.mark.parametrize(("source", "text"), [('qr "hi"', "hi"), ('barcode code128 "A-12"', "A-12")])
def test_symbols_are_bitmaps_that_scan(source, text):
    result = job_of(source, SP300)
    assert b"\x1bK" in bytes(result)
    assert [found.text for found in scan(result)] == [text]


@pytest.mark.parametrize(
    ("printer", "source", "words"),
    [
        (SP300, f'validate "{"x" * 33}"', "32"),
        (SP300, 'command "ESC d" 2', "out of range"),
        (SP300, "logo 1", "stored logo"),
        (f"{SP300}:validation=false", 'validate "x"', "slip validation"),
        (f"{SP300}:forms=false", "formfeed", "forms"),
    ],
)
def test_refusals(printer, source, words):
    assert words in error_of(source, printer).message


def test_a_model_without_a_cutter_only_feeds():
    assert compiled("cut", f"{SP300}:cutter=none") == job("1B 4A 3E")
