"""The bytes for Woosim and Star mobile printers, worked out from their manuals."""

import pytest
from star_streams import black, compiled, dots, picture, stream
from support import bytes_of, error_of, ink_box, job_of, printed

WOOSIM = ["woosim-rx", "woosim-arm", "woosim-m37702"]
STAR = ["star-sm", "star-sm-v1"]
IMAGE = "image {{ picture }}"
# ESC L and ESC W, up to the height of the area.
PAGE = "1B 4C 1B 57 00 00 00 00 40 02"


def job(spelling):
    return stream(f"1B 40 {spelling}")


@pytest.mark.parametrize("printer", WOOSIM + STAR)
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('text "Tea"', "'Tea' 0A"),
        ('text "a<b>b</b>c"', "'a' 1B 45 01 'b' 1B 45 00 'c' 0A"),
        ('text "a<u>b</u>c"', "'a' 1B 2D 01 'b' 1B 2D 00 'c' 0A"),
        ('text "a" underline=2', "1B 2D 02 'a' 0A"),
        ('text "a<inv>b</inv>c"', "'a' 1D 42 01 'b' 1D 42 00 'c' 0A"),
        ('text "a<small>b</small>c"', "'a' 1B 21 01 'b' 1B 21 00 'c' 0A"),
        ('text "a" bold underline size=2x1 font=small', "1B 21 A9 'a' 0A"),
        ('text "a" bold size=1x2', "1B 21 18 'a' 0A"),
        ('text "a" size=8', "1D 21 77 'a' 0A"),
        ('text "ab" spacing=3dots', "1B 20 03 'ab' 0A"),
        ('text "a" upside_down\ntext "b"', "1B 7B 01 'a' 0A 1B 7B 00 'b' 0A"),
        ('text "a" align=center', "1B 61 01 'a' 0A"),
        ('text "a" align=right', "1B 61 02 'a' 0A"),
        ('text "a" margin=[301dots, 0]', "1B 24 2D 01 'a' 0A"),
        ('text "a"\nfeed 9', "'a' 1B 64 0A"),
        ("feed 7dots", "1B 4A 07"),
        ('text "a" line_height=40dots\n' * 4 + 'text "b"\n' * 3, "1B 33 28" + " 'a' 0A" * 4 + " 1B 32" + " 'b' 0A" * 3),
        ('text "é"', "1B 74 00 82 0A"),
        ('text "ｱｲ"', "1B 74 01 B1 B2 0A"),
        ('text "Øð"', "1B 74 02 9D D0 0A"),
        ('text "ã₧"', "1B 74 03 84 9E 0A"),
        ('text "ｱÄｲ§ｳ"', "1B 74 01 B1 1B 52 02 5B B2 40 B3 0A"),
        ('command "GS L" 300', "1D 4C 2C 01"),
        ('command "ESC M" 0x43', "1B 4D 43"),
    ],
)
def test_text_and_feeds(printer, source, expected):
    assert bytes_of(source, printer) == job(expected)


@pytest.mark.parametrize(("printer", "n"), [*((name, "24") for name in WOOSIM), *((name, "42") for name in STAR)])
def test_width_is_in_the_low_nibble_only_on_woosim(printer, n):
    assert compiled('text "a" size=5x3', printer) == job(f"1D 21 {n} 'a' 0A")


@pytest.mark.parametrize("printer", WOOSIM + STAR)
@pytest.mark.parametrize("optimize", [True, False])
def test_fonts_never_start_the_card_reader(printer, optimize):
    content = bytes_of('text "a" font=small\ntext "b" font=tiny\ntext "c"', printer, optimize=optimize)
    assert b"\x1b!\x01" in content
    assert b"\x1bM" not in content


@pytest.mark.parametrize("printer", ["woosim-rx", *STAR])
def test_font_c(printer):
    assert compiled('text "a" font=tiny', printer) == job("1B 21 02 'a' 0A")


@pytest.mark.parametrize("printer", ["woosim-arm", "woosim-m37702"])
def test_font_c_is_only_on_rx(printer):
    result = job_of('text "a" font=tiny', printer)
    assert bytes(result) == job("1B 21 01 'a' 0A")
    assert "no tiny font" in result.warnings[0].message


@pytest.mark.parametrize(
    ("printer", "column"),
    [
        ("woosim-rx:width=192", "0C"),
        ("woosim-arm:width=384", "1C"),
        ("woosim-m37702", "2C"),
        ("star-sm:width=384", "1C"),
        ("star-sm-v1", "2C"),
    ],
)
def test_tab_stops_are_always_set(printer, column):
    assert compiled('row "Tea" "2.50"\n' * 3, printer) == job(f"1B 44 {column} 00" + " 'Tea' 09 '2.50' 0A" * 3)


@pytest.mark.parametrize("printer", ["woosim-rx:width=832", "star-sm:width=832"])
def test_four_inch_paper_has_69_columns(printer):
    assert compiled('row "Tea" "2.50"', printer) == job("'Tea' 1B 24 0C 03 '2.50' 0A")


@pytest.mark.parametrize("printer", ["woosim-rx", "star-sm"])
def test_alignment_is_switched_off_before_a_move(printer):
    source = 'text "Shop" align=center\ntext "Street" align=center\nrow "Tea" "2.50"'
    assert compiled(source, printer) == job("1B 61 01 'Shop' 0A 'Street' 0A 1B 61 00 'Tea' 1B 24 10 02 '2.50' 0A")


@pytest.mark.parametrize(
    ("printer", "text", "expected"),
    [
        ("woosim-rx", "‗Ï⌠", "04 8D 95 F4"),
        ("star-sm", "‗Ï⌠", "04 8D 95 F4"),
        ("star-sm-v1", "‗Ï⌠", "04 8D 95 F4"),
        ("woosim-arm", "€œ", "04 A4 BD"),
        ("star-sm", "ø₧α", "05 9B 9E E0"),
        ("woosim-rx", "ø₧α", "05 9B 9E E0"),
        ("woosim-rx", "ů░", "06 85 B0"),
        ("woosim-rx", "ğ░", "07 A7 B0"),
        ("woosim-rx", "λ░", "08 A2 B0"),
        ("woosim-rx", "Ж╒", "09 86 D5"),
        ("woosim-rx", "א", "0A 80"),
        ("woosim-rx", "ā░", "0B 83 B0"),
        ("woosim-rx", "€œ", "0D A4 BD"),
        ("woosim-rx", "þ‰", "0E FE 89"),
        ("woosim-rx", "€░", "0F D5 B0"),
        ("woosim-rx", "ђ░", "10 80 B0"),
        ("woosim-rx", "Ж€", "11 C6 88"),
        ("woosim-rx", "ů€", "12 F9 80"),
        ("woosim-rx", "λ€", "13 EB 80"),
        ("woosim-rx", "ğ€", "14 F0 80"),
        ("woosim-rx", "₪", "15 A4"),
        ("woosim-rx", "₫", "16 FE"),
        ("woosim-rx", "ā€", "17 E2 80"),
    ],
)
def test_code_pages_of_each_model(printer, text, expected):
    assert compiled(f'text "{text}"', printer) == job(f"1B 74 {expected} 0A")


@pytest.mark.parametrize("printer", [*STAR, "woosim-m37702"])
def test_a_missing_euro_sign_is_a_bit_image_in_the_line(printer):
    content = compiled('text "€5"', printer)
    head, columns, tail = content[:7], content[7:-2], content[-2:]
    assert (head, len(columns), tail) == (job("1B 2A 21 0C 00"), 12 * 3, b"5\n")
    assert any(columns)


@pytest.mark.parametrize(
    ("printer", "text", "expected"),
    [
        ("woosim-rx:double_byte=shift_jis", "弁当", "95 D9 93 96"),
        ("woosim-rx:double_byte=gb18030", "中文", "D6 D0 CE C4"),
        ("woosim-rx:double_byte=big5", "中文", "A4 A4 A4 E5"),
        ("woosim-arm:double_byte=korean", "한국", "C7 D1 B1 B9"),
        ("star-sm-v1:double_byte=shift_jis", "弁当", "95 D9 93 96"),
    ],
)
def test_double_byte_font_is_page_255(printer, text, expected):
    assert compiled(f'text "{text}é"', printer).startswith(job(f"1B 74 FF {expected}"))


def test_the_smaller_chinese_font_of_arm_is_measured():
    printer = "woosim-arm:double_byte=gb2312,double_byte_size=16"
    assert compiled('row "a" "中文"', printer) == job("'a' 1B 24 20 02 1B 74 FF D6 D0 CE C4 0A")


@pytest.mark.parametrize(
    ("printer", "width"),
    [("woosim-rx:width=192", "C0 00"), ("woosim-arm:width=384", "80 01"), ("woosim-m37702:width=832", "40 03")],
)
def test_woosim_prints_bitmaps_in_page_mode(printer, width):
    content = compiled(IMAGE, printer, picture=picture("#.......#", ".#......."))
    assert content == job(f"1B 4C 1B 57 00 00 00 00 {width} 02 00 1B 4F 00 00 00 00 1B 58 34 02 02 80 80 40 00 0C")


def test_a_band_has_at_most_255_rows():
    expected = f"{PAGE} 2C 01 1B 4F 00 00 00 00 1B 58 34 01 FF FF*255 1B 4F 00 00 FF 00 1B 58 34 01 2D FF*45 0C"
    assert compiled(IMAGE, "woosim-rx", picture=black(8, 300)) == job(expected)


def test_a_page_has_at_most_2400_rows():
    content = compiled(IMAGE, "woosim-rx", picture=black(8, 2401))
    assert content.startswith(job(f"{PAGE} 60 09"))
    assert content.endswith(stream(f"FF 0C {PAGE} 01 00 1B 4F 00 00 00 00 1B 58 34 01 01 FF 0C"))


@pytest.mark.parametrize("printer", STAR)
def test_star_prints_bands_of_24_rows_padded_from_the_edge(printer):
    content = bytes_of(IMAGE + " margin=[12dots, 0]", printer, {"picture": black(4, 25)}, optimize=False)
    assert content == job("1B 58 34 02 18" + " 00 0F" * 24 + " 1B 58 32 18 1B 58 34 02 01 00 0F 1B 58 32 01")


def test_run_length_is_an_option():
    image = picture(*["#" * 80] * 7, "#.#." * 2 + "##.." * 2 + "#" * 64)
    start = f"{PAGE} 08 00 1B 4F 00 00 00 00"
    assert compiled(IMAGE, "woosim-rx", picture=image) == job(f"{start} 1B 58 34 0A 08 FF*70 AA CC FF*8 0C")
    packed = compiled(IMAGE, "woosim-rx:run_length=true", picture=image)
    assert packed == job(f"{start} 1B 58 33 0A 08 FE FF C8 FF 82 AA CC C8 FF 0C")


@pytest.mark.parametrize("printer", ["woosim-rx", "woosim-rx:run_length=true", "star-sm"])
def test_image_data_never_asks_for_status(printer):
    row = "########...#.........#.......#..########"
    assert b"\x10\x04\x04" not in compiled(IMAGE, printer, picture=picture(row))
    assert dots(printed(IMAGE, printer, {"picture": picture(row)}), 40, 1) == [row]


@pytest.mark.parametrize("printer", WOOSIM + STAR)
@pytest.mark.parametrize("optimize", [True, False])
def test_images_are_centred_without_the_alignment_command(printer, optimize):
    source, data = IMAGE + " align=center", {"picture": black(100, 50)}
    assert ink_box(printed(source, printer, data, optimize)) == (238, 0, 338, 50)
    assert b"\x1ba" not in bytes_of(source, printer, data, optimize)


def test_centred_image_starts_at_dot_238():
    expected = f"{PAGE} 32 00 1B 4F EE 00 00 00 1B 58 34 0D 32" + " FF*12 F0" * 50 + " 0C"
    assert compiled(IMAGE + " align=center", "woosim-rx", picture=black(100, 50)) == job(expected)


@pytest.mark.parametrize("printer", WOOSIM + STAR)
def test_page_mode(printer):
    source = """
        page width=400dots height=300dots:
          at 10 260:
            text "A"
          line 0 5 300 5 thickness=3
          line 7 0 7 280 thickness=1
          rect 20 30 260 60 thickness=4
          at 5 6 direction=up:
            text "B"
          at 1 2 direction=down:
            text "C"
          at 3 4 direction=left:
            text "D"
    """
    assert compiled(source, printer) == job("""
        1B 4C  1B 57 00 00 00 00 90 01 2C 01
        1B 24 0A 00  1D 24 04 01  'A'
        1B 4F 00 00 05 00  1D 69 2C 01 00 00 03
        1B 4F 07 00 00 00  1D 69 00 00 18 01 01
        1B 4F 14 00 1E 00  1D 69 04 01 3C 00 04
        1B 54 01  1B 24 05 00  1D 24 06 00  'B'
        1B 54 03  1B 24 01 00  1D 24 02 00  'C'
        1B 54 02  1B 24 03 00  1D 24 04 00  'D'
        1B 54 00  0C
    """)


def test_an_image_and_a_symbol_in_a_page():
    source = """
        page width=400dots height=300dots:
          at 16 5:
            image {{ picture }}
          at 40 100:
            qr "hi" module=4 ec=M
    """
    # The symbol starts after its quiet zone of 4 modules.
    assert compiled(source, "woosim-rx", picture=picture("#.......#", ".#.......")) == job("""
        1B 4C  1B 57 00 00 00 00 90 01 2C 01
        1B 4F 10 00 05 00  1B 58 34 02 02 80 80 40 00
        1D 5A 02  1B 4F 38 00 64 00  1B 5A 00 'M' 04 02 00 'hi'
        0C
    """)


@pytest.mark.parametrize("printer", [*WOOSIM, "star-sm"])
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("logo 1", "1B 66 00 0C"),
        ("logo 2", "1B 66 01 0C"),
        ("mark", "1B 7A 1B 79"),
        ("mark distance=40mm", "1B 50 40 01 1B 7A 1B 79"),
    ],
)
def test_logos_and_black_marks(printer, source, expected):
    assert compiled(source, printer) == job(expected)


@pytest.mark.parametrize(
    ("printer", "source", "words"),
    [
        ("star-sm-v1", "logo 1", "stored logo"),
        ("star-sm-v1", "mark", "black-mark"),
        ("woosim-m37702", "logo 3", "stored logo"),
        ("woosim-rx", "logo 61", "stored logo"),
        ("star-sm", 'command "GS V" 1', "does not have the command GS V"),
        ("woosim-arm", 'command "ESC t" 6', "does not have the command ESC t 6"),
        ("woosim-rx", 'command "GS H" 2', "out of range"),
        ("woosim-rx", 'command "GS v 0" 0', "no command"),
    ],
)
def test_what_a_model_lacks_is_refused(printer, source, words):
    error = error_of(source, printer)
    assert words in error.message
    assert error.location.line == 1


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("cut", "0A 0A 0A 1D 56 01"),
        ("cut full", "0A 0A 0A 1D 56 00"),
        ("drawer", "1B 70 00 32 C8"),
        ("drawer 2 pulse=50", "1B 70 01 19 64"),
        ("panel lock\npanel unlock", "1B 63 35 01 1B 63 35 00"),
    ],
)
def test_desktop_options(source, expected):
    assert compiled(source, "woosim-rx:cutter=both,drawers=2,panel_lock=true") == job(expected)


@pytest.mark.parametrize("printer", WOOSIM + STAR)
def test_mobile_models_feed_to_the_tear_bar_and_warn_of_the_rest(printer):
    result = job_of("cut\ndrawer\nbeep\npanel lock", printer)
    assert bytes(result) == job("0A 0A 0A")
    assert [warning.location.line for warning in result.warnings] == [2, 3, 4]
