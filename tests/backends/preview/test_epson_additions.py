"""What other programs send to Epson's printers, and the compiler does not."""

import io
from dataclasses import replace

import pytest
import zxingcpp
from escpos_streams import EPSON, actions, block, clean, dots, noisy, notes, scanned, stream, text_of
from PIL import Image, ImageOps
from support import bytes_of

from receiptc.backends import machine_class
from receiptc.backends.preview import qr_model1
from receiptc.backends.preview.pictures import picture_of
from receiptc.backends.profiles import load_profile
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS

TWO_COLORS = f"{EPSON}:two_color=true"
# Two dots wide and two high, with the upper left, upper right and lower right dots inked.
BY_ROWS = "02 00 02 00 31 C0 40"
BY_COLUMNS = "02 00 02 00 31 80 C0"
CORNER = {(0, 0), (1, 0), (1, 1)}
PRINT_DOWNLOAD = "1D 28 4C 06 00 30 55 'AB' 01 01"
PRINT_STORED = "1D 28 4C 06 00 30 45 'AB' 01 01"
PRINT_BUFFER = "1D 28 4C 02 00 30 32"


@pytest.mark.parametrize(
    ("spelt", "writes"),
    [
        (f"1D 28 4C 0D 00 30 53 30 'AB' 01 {BY_ROWS} 1B 40 {PRINT_DOWNLOAD}", 0),
        (f"1D 38 4C 0D 00 00 00 30 54 30 'AB' 01 {BY_COLUMNS} {PRINT_DOWNLOAD}", 0),
        (f"1D 28 4C 0D 00 30 44 30 'AB' 01 {BY_COLUMNS} {PRINT_STORED}", 1),
        (f"1D 28 4C 0C 00 30 71 30 01 01 31 02 00 02 00 80 C0 {PRINT_BUFFER}", 0),
    ],
)
def test_graphics_by_rows_and_by_columns(spelt, writes):
    paper = clean(spelt, EPSON)
    assert (dots(paper), paper.height) == (CORNER, 2)
    assert actions(paper) == [("nv_write", "")] * writes


def test_download_graphics_are_scaled():
    paper = clean(f"1D 28 4C 0D 00 30 53 30 'AB' 01 {BY_ROWS} 1D 28 4C 06 00 30 55 'AB' 02 01", EPSON)
    assert dots(paper) == block(0, 0, 4, 1) | block(2, 1, 2, 1)


@pytest.mark.parametrize(
    ("then", "shown"),
    [
        (f"1D 28 4C 04 00 30 52 'AB' {PRINT_DOWNLOAD}", "[download 3170]"),
        (f"1D 28 4C 05 00 30 51 'CLR' {PRINT_DOWNLOAD}", "[download 3170]"),
        (f"1D 28 4C 04 00 30 52 'AC' {PRINT_DOWNLOAD}", "[image]"),
        (f"1D 28 4C 05 00 30 41 'CLR' {PRINT_DOWNLOAD}", "[image]"),
        (PRINT_STORED, "[logo 3170]"),
    ],
)
def test_the_two_memories_are_apart_and_can_be_erased(then, shown):
    assert text_of(clean(f"1D 28 4C 0D 00 30 53 30 'AB' 01 {BY_ROWS} {then}", EPSON))[-1].strip() == shown


@pytest.mark.parametrize(("colors", "inked"), [("1", 8), ("2", 4), ("13", 10), ("1234", 16)])
def test_shades_of_grey_are_patterns(colors, inked):
    planes = "".join(f"1D 28 4C 0E 00 30 70 34 01 01 '{color}' 04 00 04 00 F0 F0 F0 F0 " for color in colors)
    assert len(dots(clean(planes + PRINT_BUFFER, EPSON))) == inked


def test_a_bmp_file():
    image, file = Image.new("1", (2, 2)), io.BytesIO()
    image.putpixel((0, 1), 1)
    image.save(file, "BMP")
    assert dots(clean(stream("1D 44 30 53 30 'AB' 30 31") + file.getvalue() + stream(PRINT_DOWNLOAD), EPSON)) == CORNER
    broken = noisy("1D 44 30 43 30 'AB' 30 31 'BM' 08 00 00 00 'xy' 'a' 0A", EPSON)
    assert (notes(broken), text_of(broken)) == ([(0, "GS D is ignored: its data is no BMP file")], ["a"])


@pytest.mark.parametrize(
    ("spelt", "text"),
    [
        ("0D D5 A7", "€ğ"),
        ("1E 'Ti' D5 'ng Vi' D6 't ' AE FE", "Tiếng Việt đỵ"),
        ("1F A7 B5 AD", "ĐÀƯ"),
        ("14 B9 A5 C1 91", "ปงร๑"),
        ("15 A2 E9 D2 C7 DF", "ข้าว฿"),
        ("1A A1 85", "ก─"),
        ("0C 86 E7", "ĉĦ"),
        ("01 E0 87", "═█"),
        ("35 A3", "Ә"),
    ],
)
def test_pages_that_are_read(spelt, text):
    assert text_of(clean(f"1B 74 {spelt} 0A", EPSON)) == [text]


@pytest.mark.parametrize("text", ["ğ€", "ế", "ĉ", "Ә", "ก"])
def test_the_compiler_writes_none_of_it(text):
    content = bytes_of(f'text "{text}"', EPSON)
    assert not any(stream(f"1B 74 {page:02X}") in content for page in (11, 12, 20, 21, 26, 30, 31, 53))
    assert stream("A7 D5") not in content


def test_a_qr_code_of_model_1():
    paper = noisy("1D 28 6B 04 00 31 41 31 00 1D 28 6B 08 00 31 50 30 'HELLO' 1D 28 6B 03 00 31 51 30", EPSON)
    [symbol] = zxingcpp.read_barcodes(ImageOps.expand(picture_of(paper), 20, 255))
    assert (symbol.text, symbol.symbology_identifier, paper.height) == ("HELLO", "]Q0", 63)


@pytest.mark.parametrize("version", range(1, 15))
@pytest.mark.parametrize("level", "LMQH")
def test_model_1_is_read_back_without_errors_at_every_size(version, level):
    blocks, words, _ = qr_model1._VERSIONS[version - 1]["LMQH".index(level)]
    data = (b"receipt" * 80)[: blocks * words - (2 if version < 10 else 3)]
    modules = qr_model1.modules(data, level)
    picture = ImageOps.invert(modules.scaled(2, 2).padded(8, 8, 8, 8).to_image().convert("L"))
    [symbol] = zxingcpp.read_barcodes(picture, is_pure=True)
    assert (symbol.bytes, symbol.ec_level, modules.width) == (data, level, 17 + 4 * version)
    # This is the share of the error correction that the reader did not need.
    assert symbol.extra["UEC"] == 1


def test_model_1_holds_1167_digits():
    assert qr_model1.modules(b"1" * 1167, "L").width == 73
    with pytest.raises(ReceiptError, match="do not fit"):
        qr_model1.modules(b"1" * 1168, "L")


@pytest.mark.parametrize(
    ("kind", "setting", "size"),
    [("35", "", (45, 45)), ("36", "", (30, 30)), ("36", "1D 28 6B 05 00 36 42 01 12 08", (54, 24))],
)
def test_aztec_and_datamatrix_on_a_model_that_has_them(kind, setting, size):
    profile = replace(load_profile(EPSON), lacks=(), symbols=("aztec", "datamatrix"))
    spelt = f"{setting} 1D 28 6B 05 00 {kind} 50 30 'hi' 1D 28 6B 03 00 {kind} 51 30"
    paper = machine_class(profile)(profile, DEFAULT_LIMITS).run(stream(spelt))
    assert (scanned(paper), paper.marks[0][2:4], notes(paper)) == (["hi"], size, [])


def test_the_colours_of_characters_and_their_background():
    letter = dots(clean("'A' 0A", EPSON))
    around = block(0, 0, 12, 24) - letter
    on_red = clean("1D 28 4E 02 00 31 32 'A' 0A", TWO_COLORS)
    assert (dots(on_red), dots(on_red, 1), text_of(on_red)) == (letter, around, ["A"])
    assert dots(clean("1D 28 4E 02 00 30 30 1D 28 4E 02 00 31 31 'A' 0A", EPSON)) == around
    assert dots(clean("1D 28 4E 02 00 31 31 1B 40 'A' 0A", EPSON)) == letter
    assert notes(noisy("1D 28 4E 03 00 32 31 31", EPSON)) == [(0, "the preview does not show the shadow of characters")]


def test_cut_sheets():
    paper = clean("1D 28 47 02 00 50 04 1D 28 47 02 00 54 01 'a' 0A 1D 28 47 02 00 55 30 1D 28 47 02 00 50 01", EPSON)
    assert text_of(paper) == ["[sheet slip]", "a", "[sheet eject]", "[sheet roll]"]


def test_a_cut_for_later_feeds_nothing():
    paper = clean("'a' 0A 1D 56 62 14 'b' 0A", EPSON)
    assert ([event.row for event in paper.events], paper.marks[1].y) == ([40], 30)
    assert [event.row for event in clean("'a' 0A 1D 56 68 14", EPSON).events] == [40]


def test_a_buzzer_in_the_second_drawers_place():
    assert actions(clean("1B 70 01 32 C8", f"{EPSON}:buzzer=true,buzzer_command=pulse")) == [("beep", "1 x 100 ms")]


@pytest.mark.parametrize(("printer", "width"), [("epson-tm-t20", 9), ("epson-tm-m30", 10), ("wincor-th180", 8)])
def test_the_font_bit_of_the_print_modes_selects_font_b_except_on_the_th180(printer, width):
    assert [mark.width for mark in clean("1B 21 01 'a' 0A", printer).marks] == [width]
