"""Images, symbols and page mode on a virtual ESC/POS printer, measured against the TH180's manual."""

import pytest
from escpos_streams import EPSON, actions, block, boxes, clean, dots, noisy, notes, places, scanned, text_of
from support import TH180, ink_box

DOT = "1D 76 30 00 01 00 01 00 80"
# Eight columns of one byte, with a dot in the second row of the first.
COLUMNS = "40 00 00 00 00 00 00 00"
PRINT_GRAPHICS = "1D 28 4C 02 00 30 32"
STORE_GRAPHICS = "1D 28 4C 0D 00 30 43 30 'AB' 01 01 00 02 00 31 00 80"
SCALES = [("00", 1, 1), ("31", 2, 1), ("02", 1, 2), ("33", 2, 2)]


@pytest.mark.parametrize(("m", "wide", "tall"), SCALES)
@pytest.mark.parametrize(
    ("spelt", "height"),
    [
        ("1D 76 30 {m} 01 00 02 00 00 80", 2),
        (f"1D 2A 01 01 {COLUMNS} 1D 2F {{m}}", 8),
        (f"1C 71 02 01 00 01 00 {'FF' * 8} 01 00 01 00 {COLUMNS} 1B 40 1C 70 02 {{m}}", 8),
        (f"1D 28 4C 0C 00 30 70 30 {{wide:02}} {{tall:02}} 31 01 00 02 00 00 FF {PRINT_GRAPHICS}", 2),
        (f"1D 38 4C 0C 00 00 00 30 70 30 {{wide:02}} {{tall:02}} 31 01 00 02 00 00 80 {PRINT_GRAPHICS}", 2),
        (f"{STORE_GRAPHICS} 1B 40 1D 28 4C 06 00 30 45 'AB' {{wide:02}} {{tall:02}}", 2),
    ],
    ids=["GS v 0", "GS /", "FS p", "GS ( L", "GS 8 L", "NV graphics"],
)
def test_images_on_lines_of_their_own(spelt, height, m, wide, tall):
    paper = clean(spelt.format(m=m, wide=wide, tall=tall))
    assert (dots(paper), paper.y) == (block(0, tall, wide, tall), height * tall)


@pytest.mark.parametrize(
    ("spelt", "ink"),
    [
        ("00 02 00 00 40", block(2, 3, 2, 3)),
        ("01 02 00 00 40", block(1, 3, 1, 3)),
        ("20 02 00 00 00 00 00 80 00", block(2, 8, 2, 1)),
        ("21 02 00 00 00 00 00 00 01", {(1, 23)}),
    ],
)
def test_bit_image_densities(spelt, ink):
    assert dots(clean(f"1B 2A {spelt} 0A")) == ink


def test_a_bit_image_stands_in_the_line_like_a_character():
    paper = clean("1D 21 00 20 1B 2A 21 01 00 FF FF FF 20 0A")
    assert dots(paper) == block(12, 0, 1, 24)
    assert [mark.x for mark in paper.marks] == [0, 12, 13]


def test_stripes_join_only_without_line_spacing():
    stripes = "1B 2A 21 01 00 FF FF FF 0A" * 2
    assert dots(clean(stripes)) == block(0, 0, 1, 24) | block(0, 30, 1, 24)
    assert dots(clean(f"1B 33 00 {stripes}")) == block(0, 0, 1, 48)


@pytest.mark.parametrize(
    ("setting", "x"),
    [("09", 96), ("1B 24 05 00", 5), ("1D 4C 07 00", 7), ("1B 61 01", 284), ("1B 61 02", 568), ("1B 7B 01", 0)],
)
def test_the_place_of_a_raster_image(setting, x):
    assert dots(clean(f"{setting} {DOT}")) == {(x, 0)}


def test_a_defined_image_ignores_the_position_but_is_turned():
    assert dots(clean(f"1D 2A 01 01 {COLUMNS} 09 1D 2F 00")) == {(0, 1)}
    assert dots(clean(f"1D 2A 01 01 {COLUMNS} 1B 7B 01 1D 2F 00")) == {(575, 6)}


@pytest.mark.parametrize("image", ["1D 76 30 00 01 00 01 00 FF", "1B 2A 21 08 00" + "80 00 00" * 8 + "0A"])
def test_an_image_is_clipped_at_the_edge(image):
    paper = noisy(f"1B 24 3D 02 {image}")
    assert (dots(paper), notes(paper)) == (block(573, 0, 3, 1), [(4, "the image is clipped at the right edge")])


def test_graphics_in_two_colours():
    planes = "1D 28 4C 0B 00 30 70 30 01 01 31 08 00 01 00 80 1D 28 4C 0B 00 30 70 30 01 01 32 08 00 01 00 01"
    paper = clean(planes + PRINT_GRAPHICS, f"{TH180}:two_color=true")
    assert (dots(paper), dots(paper, 1), paper.y) == ({(0, 0)}, {(7, 0)}, 1)


@pytest.mark.parametrize(
    ("spelt", "message"),
    [
        (f"1D 2A 01 01 {COLUMNS} 1B 40 1D 2F 00", "no image is defined"),
        ("1D 2A 21 30" + "FF" * 8 * 33 * 48, "more than 1536"),
        (PRINT_GRAPHICS, "no graphics are in the buffer"),
        ("1D 28 4C 0B 00 30 70 30 01 01 31 08 00 01 00 80", "before these graphics are printed"),
        ("1D 28 4C 4A 03 30 70 30 01 02 31 08 00 40 03" + "FF" * 832, "holds 1662 rows"),
        ("1C 71 01 00 00 01 00", "NV bit image 1 is out of range"),
        ("1B 4C 1C 70 01 00 0C", "FS p is ignored in page mode"),
    ],
    ids=lambda value: value[:30],
)
def test_images_that_do_not_print(spelt, message):
    paper = noisy(spelt)
    assert [message in note for _, note in notes(paper)] == [True]
    assert not dots(paper)


@pytest.mark.parametrize(
    "erasing", ["1D 28 4C 04 00 30 42 'AB'", "1D 28 4C 05 00 30 41 'CLS'", f"1C 71 01 01 00 01 00 {COLUMNS}"]
)
def test_a_logo_that_is_not_in_the_stream_is_a_labelled_box(erasing):
    paper = clean(f"{STORE_GRAPHICS} {erasing} 1D 28 4C 06 00 30 45 'AB' 01 01")
    assert actions(paper) == [("nv_write", ""), ("nv_write", ""), ("logo", "logo 3170")]
    assert text_of(paper)[-1].strip() == "[logo 3170]"


def test_a_logo_in_a_very_narrow_area():
    assert ink_box(noisy("1D 57 18 00 1C 70 01 00"))[2] <= 24


@pytest.mark.parametrize("sequence", ["10 04 01", "10 05 02", "10 14 01", "10 14 08"])
def test_real_time_bytes_inside_image_data(sequence):
    paper = noisy(f"1B 40 1D 76 30 00 02 00 02 00 FF {sequence}")
    assert notes(paper) == [(11, f"{sequence} inside GS v 0 acts as a real-time command")]


def test_bytes_that_only_resemble_a_real_time_command():
    assert len(dots(clean("10 04 01 1D 76 30 00 03 00 01 00 10 04 05"))) == 4


@pytest.mark.parametrize(
    ("spelt", "width", "reads"),
    [
        ("00 '03600029145' 00", 95 * 3, "0036000291452"),
        ("01 '01234500006' 00", 51 * 3, "0012345000065"),
        ("02 '400638133393' 00", 95 * 3, "4006381333931"),
        ("44 08 '96385074'", 67 * 3, "96385074"),
        ("04 'A1' 00", 4 * (3 * 9 + 6 * 3) + 3 * 3, "A1"),
        ("46 06 '123456'", 4 * 3 + 6 * (2 * 9 + 3 * 3) + 9 + 2 * 3, "123456"),
        ("06 'a12b' 00", 2 * (3 * 9 + 4 * 3) + 2 * (2 * 9 + 5 * 3) + 3 * 3, "A12B"),
        ("48 02 'A1'", (6 * 9 + 1) * 3, "A1"),
        ("49 06 '{B1234'", (6 * 11 + 13) * 3, "1234"),
        ("49 04 '{C' 0C 22", (4 * 11 + 13) * 3, "1234"),
        ("49 0A '{AA{Sb{B{{'", (7 * 11 + 13) * 3, "Ab{"),
    ],
)
def test_barcode(spelt, width, reads):
    paper = clean(f"1D 6B {spelt}")
    assert (ink_box(paper), paper.y) == ((0, 0, width, 162), 162)
    assert scanned(paper) == [reads]


@pytest.mark.parametrize(("n", "wide"), [(1, 3), (2, 5), (3, 9), (4, 11), (5, 14), (6, 18)])
def test_the_wide_bars_of_each_module(n, wide):
    assert ink_box(clean(f"1D 77 {n:02} 1D 6B 45 01 'A'"))[2] == 3 * (3 * wide + 6 * n) + 2 * n


@pytest.mark.parametrize(
    ("setting", "top", "rows"), [("1D 48 01", 24, 64), ("1D 48 32", 0, 64), ("1D 48 03 1D 66 02", 16, 72)]
)
def test_the_text_of_a_barcode(setting, top, rows):
    paper = clean(f"1D 68 28 {setting} 1D 6B 45 01 'A'")
    assert paper.y == rows
    assert {y for x, y in dots(paper) if x == 0} == set(range(top, top + 40))


def test_text_wider_than_its_bars_is_kept_whole():
    short, long = (clean(f"1D 77 02 1D 48 02 1D 6B 49 16 '{{C' {first} {'22' * 19}") for first in ("00", "50"))
    caption = [{(x, y) for x, y in dots(paper) if y >= 162} for paper in (short, long)]
    assert min(x for x, _ in caption[0] ^ caption[1]) < 40
    assert max(x for x, _ in caption[0]) < 2 * (22 * 11 + 13)


def test_a_barcode_that_is_too_wide_only_feeds():
    paper = noisy(f"1D 6B 49 14 '{{B{'A' * 18}'")
    assert (dots(paper), paper.y) == (set(), 162)
    assert notes(paper) == [(0, "the symbol is not printed: it is 699 dots wide, and there are 576")]


def test_a_barcode_inside_a_line_prints_its_data():
    paper = noisy("'No ' 1D 6B 45 0A '0123456789' 0A")
    assert text_of(paper) == ["No", "0123456789"]
    assert [offset for offset, _ in notes(paper)] == [3]


@pytest.mark.parametrize(
    "spelt",
    [
        "1D 6B 49 02 'AB'",
        "1D 6B 49 03 '{Aa'",
        "1D 6B 49 03 '{C' 64",
        "1D 6B 45 01 'a'",
        "1D 6B 43 03 '123'",
        "1D 28 6B 03 00 31 51 30",
        "1D 28 6B 04 00 31 50 30 'A' 1B 40 1D 28 6B 03 00 31 51 30",
    ],
)
def test_symbols_with_wrong_data(spelt):
    paper = noisy(spelt)
    assert [note.partition(":")[0] for _, note in notes(paper)] == ["the symbol is not printed"]
    assert not dots(paper)


def test_an_odd_itf_loses_its_last_digit():
    paper = noisy("1D 6B 46 07 '1234567'")
    assert scanned(paper) == ["123456"]
    assert "dropped" in notes(paper)[0][1]


@pytest.mark.parametrize(
    ("setting", "side"),
    [
        ("", 21 * 3),
        ("1D 28 6B 03 00 31 43 08", 21 * 8),
        ("1D 28 6B 03 00 31 45 33", 25 * 3),
        ("1D 28 6B 04 00 31 41 33 00", 17 * 3),
    ],
)
def test_qr(setting, side):
    paper = clean(f"{setting} 1D 28 6B 0D 00 31 50 30 'receipt no' 1D 28 6B 03 00 31 51 30")
    assert (ink_box(paper), paper.y) == ((0, 0, side, side), side)
    assert scanned(paper) == ["receipt no"]


def test_epson_has_no_micro_qr_and_one_store_for_all_symbols():
    store, show = "1D 28 6B 04 00 31 50 30 '1'", "1D 28 6B 03 00 31 51 30"
    assert "Micro QR" in notes(noisy(f"1D 28 6B 04 00 31 41 33 00 {store} {show}", EPSON))[0][1]
    assert "no data" in notes(noisy(f"{store} 1D 28 6B 04 00 30 50 30 '2' {show}", EPSON))[0][1]


def test_epsons_gs1_128_adds_the_check_digit():
    paper = clean("1D 77 02 1D 6B 4A 21 '(01)9501234567890* {1(3102)000400'", EPSON)
    assert scanned(paper) == ["(01)95012345678903(3102)000400"]
    assert paper.marks[0].text == "gs1_128 (01)95012345678903 (3102)000400"


@pytest.mark.parametrize(("m", "modules"), [("4B", 33), ("4C", 13), ("4D", 10)])
def test_databar_has_a_least_height(m, modules):
    assert clean(f"1D 68 01 1D 6B {m} 0D '1501234567890'", EPSON).y == 3 * modules


def test_pdf417_as_set_and_by_default():
    data = "1D 28 6B 06 00 30 50 30 'Tea' 1D 28 6B 03 00 30 51 30"
    shaped = clean(f"1D 28 6B 03 00 30 41 02 1D 28 6B 03 00 30 43 02 {data}", EPSON)
    assert ink_box(shaped)[2] == 2 * (69 + 2 * 17)
    assert scanned(shaped) == scanned(clean(data, EPSON)) == ["Tea"]


# An area of 100 by 50 dots at 10, 20, with a motion unit of one dot.
AREA = "1D 50 CB CB 1B 4C 1B 57 0A 00 14 00 64 00 32 00"


@pytest.mark.parametrize(("direction", "dot"), [(0, (13, 27)), (1, (17, 66)), (2, (106, 62)), (3, (102, 23))])
def test_the_directions_of_a_page_start_from_its_corners(direction, dot):
    paper = clean(f"{AREA} 1B 54 {direction:02} 1B 24 03 00 1D 24 07 00 {DOT} 0C")
    assert (dots(paper), paper.y) == ({dot}, 70)


def test_the_vertical_unit_of_a_page_is_half_a_dot_along_the_paper():
    area = "1B 4C 1B 57 00 00 00 00 64 00 64 00"
    assert dots(clean(f"{area} 1B 24 08 00 1D 24 08 00 {DOT} 0C")) == {(8, 4)}
    assert dots(clean(f"{area} 1B 54 03 1B 24 08 00 1D 24 08 00 {DOT} 0C")) == {(91, 4)}


def test_moving_down_and_up_in_a_page():
    assert dots(clean(f"{AREA} 1D 24 0A 00 1D 5C 05 00 1D 5C FE FF {DOT} 0C")) == {(10, 33)}


def test_text_in_a_page_stands_on_its_baseline():
    assert places(clean(f"{AREA} 1D 24 1E 00 'a' 0C")) == [("a", 10, 30)]
    assert places(clean("1B 4C 'a' 0A 'b' 0C")) == [("a", 0, 0), ("b", 0, 30)]
    assert places(clean("1B 4C 0A 'b' 0C")) == [("b", 0, 30)]


def test_bars_in_a_page_stand_on_the_baseline_with_their_text_below():
    assert boxes(clean("1B 4C 1D 68 28 1D 48 02 1D 24 C8 00 1D 6B 45 01 'A' 0C")) == [(0, 61, 141, 64)]


def test_the_length_of_a_page():
    assert clean("1B 4C 0C").y == 831
    assert clean("1B 4C 1B 57 00 00 00 00 40 02 FF FF 0C").y == 1662
    assert clean(f"{AREA} 0C 1B 4C 0C").y == 70 + 831


def test_a_page_can_be_printed_twice_and_cleared_in_part():
    two = f"{AREA} 1D 24 00 00 {DOT} 1B 24 32 00 {DOT}"
    paper = clean(f"{two} 1B 0C 1B 57 00 00 00 00 14 00 46 00 18 0C")
    assert dots(paper) == {(10, 20), (60, 20), (60, 90)}


def test_settings_of_standard_mode_wait_until_the_page_ends():
    paper = clean("1B 20 04 1B 4C 1B 61 02 1B 56 01 'a' 0C 'b' 0A")
    assert boxes(paper) == [(0, 0, 12, 24), (548, 831, 28, 12)]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("1B 53", "ESC S discards the page"),
        ("1B 40", "ESC @ discards the page"),
        ("", "the stream ends before its page is printed"),
    ],
)
def test_a_page_that_is_not_printed(ending, message):
    paper = noisy(f"{AREA} 'a' {ending}")
    assert ([note for _, note in notes(paper)], dots(paper)) == ([message], set())


def test_what_leaves_the_page_area():
    paper = noisy(f"{AREA} 1D 24 32 00 1D 24 00 00 1D 76 30 00 01 00 02 00 80 80 0C")
    assert dots(paper) == {(10, 20)}
    assert notes(paper) == [
        (16, "GS $ is ignored: the position is outside the page area"),
        (24, "this is clipped at the edge of the page area"),
    ]
