"""Images, symbols and pages. The expected bytes are worked out from the TH180's manual and Epson's reference."""

import random

import pytest
from escpos_streams import EPSON, block, dots, scanned, stream
from PIL import Image
from support import TH180, bytes_of, printed

from receiptc.backends.dialects.escpos.commands import TABLE

TWO_COLORS = f"{TH180}:two_color=true"
QR_PRINT = "1D 28 6B 03 00 31 51 30"


def picture(rows):
    """From bytes as a printer takes them: a set bit is a dot."""
    return {"art": Image.frombytes("1", (8 * len(rows[0]), len(rows)), b"".join(rows), "raw", "1;I")}


def commands(content):
    return {token.name for token in TABLE.decode(content)}


def test_raster_image():
    data = picture([b"\x80\x01", b"\x55\xaa", b"\xff\x00"])
    assert bytes_of("image {{ art }}", data=data) == stream("1B 40 1D 76 30 00 02 00 03 00 80 01 55 AA FF 00")


@pytest.mark.parametrize("printer", [TH180, EPSON])
def test_an_image_is_placed_by_the_left_margin(printer):
    content = bytes_of("image {{ art }} align=center", printer, picture([b"\x81", b"\x5a"]))
    assert content.endswith(stream("1D 4C 1C 01 1D 76 30 00 01 00 02 00 81 5A 1D 4C 00 00 1D 57 40 02"))


def test_a_margin_leaves_more_than_the_nine_dots_below_which_the_printer_reduces_it():
    content = bytes_of("image {{ art }} align=right", data=picture([b"\x81"]))
    assert content == stream("1B 40 1D 4C 28 02 1D 76 30 00 03 00 01 00 00 00 81 1D 4C 00 00 1D 57 40 02")


def test_a_clone_gets_white_instead_of_a_margin():
    content = bytes_of("image {{ art }} align=center", "generic-58", picture([b"\x81"]))
    assert content == stream("1B 40 1C 2E 1D 76 30 00 19 00 01 00" + "00" * 23 + "08 10")


@pytest.mark.parametrize(
    ("rows", "spelt"),
    [
        ([b"\xcc\x33"] * 2 + [b"\xf0\x0f"] * 2, "03 01 00 02 00 A5 C3"),
        ([b"\xcc\x33", b"\xf0\x0f"], "01 01 00 02 00 A5 C3"),
        ([b"\xa5"] * 2 + [b"\x81"] * 2, "02 01 00 02 00 A5 81"),
    ],
)
def test_the_printer_doubles_what_is_made_of_pairs(rows, spelt):
    assert bytes_of("image {{ art }}", data=picture(rows)) == stream(f"1B 40 1D 76 30 {spelt}")


def test_two_colours():
    art = Image.new("RGB", (8, 1), "black")
    art.paste("red", (4, 0, 8, 1))
    assert bytes_of("image {{ art }} colors=2", TWO_COLORS, {"art": art}) == stream(
        "1B 40"
        "1D 28 4C 0B 00 30 70 30 01 01 31 08 00 01 00 F0"
        "1D 28 4C 0B 00 30 70 30 01 01 32 08 00 01 00 0F"
        "1D 28 4C 02 00 30 32"
    )


def test_a_drawn_character_in_a_line_is_a_24_dot_bit_image():
    content = bytes_of('text "a😀b"')
    assert content.startswith(stream("1B 40 'a' 1B 2A 21 18 00"))
    assert content[8 + 3 * 24 :] == stream("'b' 0A")


@pytest.mark.parametrize(("printer", "most"), [(TH180, 255), (EPSON, 255), ("generic-80", 47)])
def test_a_tall_image_goes_in_bands_and_comes_out_whole(printer, most):
    rows = [bytes([0x80 | row % 127, 0x81]) for row in range(600)]
    content = bytes_of("image {{ art }}", printer, picture(rows))
    bands = [token.arguments for token in TABLE.decode(content) if token.name == "GS v 0"]
    assert max(height for _, _, height, _ in bands) == most
    assert b"".join(data for *_, data in bands) == b"".join(rows)


@pytest.mark.parametrize("printer", [TH180, EPSON, "generic-80"])
@pytest.mark.parametrize("place", ["left", "center"])
def test_image_data_never_opens_the_drawer(printer, place):
    rows = [stream("81 10 14 01 00 05 FF"), stream("81 00 00 00 00 00 10"), stream("04 01 00 00 00 00 01")]
    source, data = f"image {{{{ art }}}} align={place}", picture(rows)
    content = bytes_of(source, printer, data)
    assert stream("10 14 01") not in content
    assert stream("10 04 01") not in content
    assert len(dots(printed(source, printer, data))) == int.from_bytes(b"".join(rows)).bit_count()


@pytest.mark.parametrize(
    ("kind", "data", "spelt", "reads"),
    [
        ("upca", "03600029145", "41 0B '03600029145'", "0036000291452"),
        ("upce", "0123456", "42 0B '01234500006'", "0012345000065"),
        ("ean13", "4006381333931", "43 0C '400638133393'", "4006381333931"),
        ("ean8", "9638507", "44 07 '9638507'", "96385074"),
        ("code39", "AB-12", "45 05 'AB-12'", "AB-12"),
        ("itf", "123456", "46 06 '123456'", "123456"),
        ("codabar", "A1234B", "47 06 'A1234B'", "A1234B"),
        ("code93", "Ab1", "48 03 'Ab1'", "Ab1"),
        ("code128", "Ab", "49 04 '{BAb'", "Ab"),
        ("code128", "1234", "49 04 '{C' 0C 22", "1234"),
        ("code128", "A\\{B", "49 06 '{BA{{B'", "A{B"),
        ("code128", "No123456", "49 09 '{BNo{C' 0C 22 38", "No123456"),
        ("gs1_128", "(17)260704", "49 08 '{C{1' 11 1A 07 04", "(17)260704"),
    ],
)
@pytest.mark.parametrize("printer", [TH180, EPSON])
def test_barcode(printer, kind, data, spelt, reads):
    source = f'barcode {kind} "{data}" height=50dots hri=none'
    assert stream(f"1D 6B {spelt}") in bytes_of(source, printer)
    assert scanned(printed(source, printer)) == [reads]


@pytest.mark.parametrize(("hri", "n"), [("above", "01"), ("below", "02"), ("both", "03")])
def test_barcode_settings(hri, n):
    content = bytes_of(f'barcode code39 "A" height=50dots module=4 hri={hri} align=center')
    assert stream(f"1B 61 01 1D 68 32 1D 77 04 1D 48 {n} 1D 6B 45 01 'A'") in content


def test_a_barcode_at_the_left_keeps_its_quiet_zone_by_the_margin():
    assert stream("1D 4C 14 00 1D 6B 45 01 'A' 1B 4A 0C 1D 4C 00 00 1D 57 40 02") in bytes_of('barcode code39 "A"')


def test_code128_data_that_would_be_a_real_time_command_is_drawn():
    """In set C, 16 20 01 is DLE DC4 1."""
    source = 'barcode code128 "1620010001"'
    assert stream("10 14 01") not in bytes_of(source)
    assert scanned(printed(source)) == ["1620010001"]


def test_qr():
    assert stream(
        f"1D 28 6B 03 00 31 43 05 1D 28 6B 03 00 31 45 33 1D 28 6B 06 00 31 50 30 'Tea' {QR_PRINT}"
    ) in bytes_of('qr "Tea" module=5 ec=H align=center')


def test_a_long_qr_code_has_two_bytes_of_length():
    source = f'qr "{"x" * 300}" module=3'
    assert stream("1D 28 6B 2F 01 31 50 30") + b"x" * 300 + stream(QR_PRINT) in bytes_of(source)
    assert scanned(printed(source)) == ["x" * 300]


def test_micro_qr_and_back_to_model_2():
    content = bytes_of('barcode microqr "123"\nqr "456"')
    order = ["1D 28 6B 04 00 31 41 33 00", "'123'", "1D 28 6B 04 00 31 41 32 00", "'456'"]
    offsets = [content.index(stream(spelt)) for spelt in order]
    assert offsets == sorted(offsets)


GTIN = "(01)09501101530003"


@pytest.mark.parametrize(
    ("statement", "parts", "reads"),
    [
        ('databar "0950110153000"', ["1D 6B 4B 0D '0950110153000'"], GTIN),
        ('databar_truncated "0950110153000"', ["1D 6B 4C 0D '0950110153000'"], GTIN),
        ('databar_limited "0950110153000"', ["1D 6B 4D 0D '0950110153000'"], GTIN),
        ('databar_expanded "(10)A1(17)260704"', ["1D 6B 4E 12 '(10)A1{1(17)260704'"], "(10)A1(17)260704"),
        ('databar_expanded "(17)260704(10)A1"', ["1D 6B 4E 10 '(17)260704(10)A1'"], "(17)260704(10)A1"),
        (
            'databar_stacked "0950110153000" module=3',
            ["1D 28 6B 03 00 33 43 03", "1D 28 6B 11 00 33 50 30 48 '0950110153000' 1D 28 6B 03 00 33 51 30"],
            GTIN,
        ),
        ('databar_stacked_omni "0950110153000"', ["1D 28 6B 11 00 33 50 30 49 '0950110153000'"], GTIN),
        (
            'pdf417 "Tea" columns=2 module=3 ec=4',
            [
                "1D 28 6B 03 00 30 41 02",
                "1D 28 6B 03 00 30 43 03",
                "1D 28 6B 03 00 30 44 03",
                "1D 28 6B 04 00 30 45 30 34",
                "1D 28 6B 03 00 30 46 00",
                "1D 28 6B 06 00 30 50 30 'Tea' 1D 28 6B 03 00 30 51 30",
            ],
            "Tea",
        ),
        ('pdf417_truncated "Tea"', ["1D 28 6B 03 00 30 46 01"], "Tea"),
        (
            'maxicode "Tea"',
            ["1D 28 6B 03 00 32 41 34", "1D 28 6B 06 00 32 50 30 'Tea' 1D 28 6B 03 00 32 51 30"],
            "Tea",
        ),
    ],
)
def test_epsons_own_symbols_which_the_th180_gets_drawn(statement, parts, reads):
    source = f"barcode {statement}"
    assert [part for part in parts if stream(part) not in bytes_of(source, EPSON)] == []
    assert commands(bytes_of(source, TH180)).isdisjoint({"GS k", "GS ( k"})
    assert scanned(printed(source, EPSON)) == scanned(printed(source, TH180)) == [reads]


@pytest.mark.parametrize(
    ("printer", "statement"),
    [
        (EPSON, 'microqr "123"'),
        (EPSON, 'code39 "A" module=1'),
        (EPSON, 'databar "0950110153000" height=65dots'),
        (EPSON, 'databar_expanded "(17)260704" module=3'),
        (EPSON, 'databar_expanded "(10)A*1"'),
        (EPSON, 'databar_stacked_omni "2950110153000"'),
        (TH180, 'code39 "A" module=7'),
        (TH180, 'code39 "A" height=256dots'),
        (f"{TH180}:draw_code128=true", 'code128 "A"'),
    ],
)
def test_what_the_printer_would_make_differently_is_drawn(printer, statement):
    assert commands(bytes_of(f"barcode {statement}", printer)).isdisjoint({"GS k", "GS ( k"})
    assert len(scanned(printed(f"barcode {statement}", printer))) == 1


PAGE = """
    page width=400dots height=300dots:
      at 16dots 40dots:
        text "Tea"
      at 8dots 10dots direction=up:
        text "Up"
      rect 100dots 200dots 7dots 3dots fill
"""
PAGE_BYTES = (
    "1B 4C 1B 57 00 00 00 00 90 01 2C 01"
    "1B 24 10 00 1D 24 3C 00 'Tea'"
    "1B 54 01 1B 24 08 00 1D 24 1E 00 'Up'"
    "1B 54 00 1B 24 64 00 1D 24 CA 00 1D 76 30 00 01 00 03 00 FE FE FE 0C"
)


def test_page_mode():
    """Text stands on its 21st row, and an image on its last."""
    assert bytes_of(PAGE) == stream(f"1B 40 1D 50 CB CB {PAGE_BYTES} 1D 50 00 00")
    assert bytes_of(PAGE, EPSON) == stream(f"1B 40 1C 2E 1D 50 CB CB {PAGE_BYTES}")


def test_a_page_prints_as_its_bitmap_does():
    native = dots(printed(PAGE))
    assert native >= block(100, 200, 7, 3)
    assert native == dots(printed(PAGE, f"{TH180}:page_height=0"))


@pytest.mark.parametrize(("printer", "longest"), [(TH180, 1662), (EPSON, 831)])
def test_a_page_longer_than_the_printers_is_a_bitmap(printer, longest):
    source = 'page height={}dots:\n  at 0 0:\n    text "a"'
    assert "ESC L" in commands(bytes_of(source.format(longest), printer))
    assert "ESC L" not in commands(bytes_of(source.format(longest + 1), printer))


@pytest.mark.parametrize("printer", ["generic-80", "generic-58"])
@pytest.mark.parametrize("optimize", [True, False])
def test_clones_get_only_the_plainest_commands(printer, optimize):
    plain = {"text", "LF", "ESC @", "FS .", "ESC t", "ESC a", "ESC 2", "ESC 3", "ESC d", "GS v 0", "GS V", "ESC p"}
    plain |= {"ESC !", "ESC E", "ESC -", "ESC M", "GS !", "GS B"}
    source = """
        text "Big" size=3 align=center
        text "<b>Café</b> <u>€5</u> <inv>₹9</inv> <small>שלום</small> 😀" spacing=1dots
        text "Turned" upside_down
        table columns=[auto right, *, 25% decimal] border=single:
          row "3" "Tea" "2.50"
        feed 3mm
        image {{ art }} align=right
        barcode ean13 "400638133393" align=center
        qr "Tea"
        page height=10mm:
          at 3mm 1mm:
            text "Placed"
        drawer
        cut
    """
    data = picture([random.Random(row).randbytes(9) for row in range(96)])
    content = bytes_of(source, printer, data, optimize)
    assert commands(content) <= plain
    assert {token.arguments for token in TABLE.decode(content) if token.name == "ESC 3"} <= {(0,)}
    assert sorted(scanned(printed(source, printer, data, optimize))) == ["4006381333931", "Tea"]
