"""Streams that python-escpos writes, as a TM-T20 prints them."""

import random

import pytest
from escpos.printer import Dummy
from escpos_streams import EPSON, actions, boxes, clean, noisy, notes, scanned, text_of
from PIL import Image


@pytest.fixture
def till():
    return Dummy(profile="TM-T20II")


def test_text_in_several_code_pages(till):
    lines = ["Café crème €5", "Привет, мир", "Łódź ─ Straße"]
    for line in lines:
        till.textln(line)
    assert text_of(clean(till.output, EPSON)) == lines


def test_styles(till):
    till.set(align="center", bold=True, double_width=True, double_height=True)
    till.textln("Shop")
    till.set_with_default(align="right", font="b")
    till.textln("small")
    till.set_with_default(custom_size=True, width=3, height=4, invert=True)
    till.textln("Big")
    till.set_with_default(flip=True, underline=2)
    till.textln("Up")
    assert boxes(clean(till.output, EPSON)) == [
        (240, 0, 96, 48),
        (531, 48, 45, 17),
        (0, 78, 108, 96),
        (552, 174, 24, 24),
    ]


def test_tables(till):
    till.textln(f"{'Tea':30}{'2':^6}{'5.00':>12}")
    till.control("HT", count=3, tab_size=10)
    till.textln("a\tb\tc")
    assert text_of(clean(till.output, EPSON)) == [f"{'Tea':30}{'2':^6}{'5.00':>12}", "a         b         c"]


@pytest.mark.parametrize("mode", ["bitImageRaster", "graphics", "bitImageColumn"])
@pytest.mark.parametrize(("fine_across", "fine_down"), [(True, True), (False, True), (True, False), (False, False)])
def test_images(till, mode, fine_across, fine_down):
    # The bytes are all odd, so that none starts a real-time command.
    noise = bytes(byte | 0x81 for byte in random.Random(1).randbytes(5 * 48))
    image = Image.frombytes("1", (40, 48), noise, "raw", "1;I")
    till.image(image, fine_down, fine_across, mode, fragment_height=24)
    wide, tall = 2 - fine_across, 1 if fine_down else 3 if mode == "bitImageColumn" else 2
    expected = Image.new("1", (576, 48 * tall))
    expected.paste(Image.frombytes("1", (40, 48), noise).resize((40 * wide, 48 * tall), Image.Resampling.NEAREST))
    assert clean(till.output, EPSON).planes()[0].to_image().tobytes() == expected.tobytes()


BARCODES = [
    ("UPC-A", "03600029145", "0036000291452"),
    ("UPC-E", "01234565", "0012345000065"),
    ("EAN13", "4006381333931", "4006381333931"),
    ("EAN8", "9638507", "96385074"),
    ("CODE39", "AB-12", "AB-12"),
    ("ITF", "123456", "123456"),
    ("NW7", "A1234B", "A1234B"),
]
COUNTED_ONLY = [
    ("CODE93", "Ab1", "Ab1"),
    ("CODE128", "{BNo. 42", "No. 42"),
    ("GS1 DATABAR OMNIDIRECTIONAL", "0950110153000", "(01)09501101530003"),
    ("GS1 DATABAR TRUNCATED", "0950110153000", "(01)09501101530003"),
    ("GS1 DATABAR LIMITED", "0950110153000", "(01)09501101530003"),
    ("GS1 DATABAR EXPANDED", "(17)260704", "(17)260704"),
]


@pytest.mark.parametrize(
    ("form", "kind", "data", "reads"),
    [("A", *row) for row in BARCODES] + [("B", *row) for row in BARCODES + COUNTED_ONLY],
)
def test_native_barcodes(till, form, kind, data, reads):
    till.barcode(data, kind, function_type=form)
    paper = clean(till.output, EPSON)
    ((x, _, width, _),) = boxes(paper)
    assert x == (576 - width) // 2
    assert scanned(paper) == [reads]


def test_gs1_128_with_the_code_set_that_this_library_asks_for(till):
    till.barcode("{B(17)260704", "GS1-128", function_type="B")
    paper = noisy(till.output, EPSON)
    assert scanned(paper) == ["(17)260704"]
    assert ["names no code set" in note for _, note in notes(paper)] == [True]


@pytest.mark.parametrize("mode", ["bitImageRaster", "graphics", "bitImageColumn"])
def test_drawn_barcodes(till, mode):
    till.barcode("4006381333931", "EAN13", force_software=mode)
    assert scanned(clean(till.output, EPSON)) == ["4006381333931"]


@pytest.mark.parametrize("native", [True, False])
def test_qr(till, native):
    till.qr("https://example.com/café", size=4, native=native)
    assert scanned(clean(till.output, EPSON)) == ["https://example.com/café"]


def test_devices(till):
    till.textln("Tea")
    till.cashdraw(2)
    till.cashdraw(5)
    till.panel_buttons(False)
    till.cut()
    assert actions(clean(till.output, EPSON)) == [
        ("drawer", "1"),
        ("drawer", "2"),
        ("panel", "lock"),
        ("cut", "partial"),
    ]


def test_a_clones_buzzer_command_beeps(till):
    till.buzzer(times=2, duration=4)
    assert [event.detail for event in noisy(till.output, "generic-80").events] == ["2 x 200 ms"]
    assert notes(noisy(till.output, EPSON)) == [(0, "epson-tm-t20 does not have this ESC B command")]
