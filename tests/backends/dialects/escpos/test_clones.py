"""Each move that a clone may lack, and what the named clones' base saves."""

import json

import pytest
from escpos_streams import stream
from PIL import Image
from support import WORKLOADS, bytes_of, printed

import receiptc

ROWS = 'text "a" margin=[120dots, 0]\nrow "Tea" "1"'


@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ("", f"'{' ' * 10}a' 0A 'Tea{' ' * 44}1' 0A"),
        ("start", f"1B 24 78 00 'a' 0A 'Tea{' ' * 44}1' 0A"),
        ("forward", "1B 5C 78 00 'a' 0A 'Tea' 1B 5C 10 02 '1' 0A"),
        ("start+forward", "1B 24 78 00 'a' 0A 'Tea' 1B 5C 10 02 '1' 0A"),
        ("absolute", "1B 24 78 00 'a' 0A 'Tea' 1B 24 34 02 '1' 0A"),
    ],
)
def test_only_the_moves_that_a_clone_has_are_sent(moves, expected):
    printer = f"generic-80:moves={moves}"
    assert bytes_of(ROWS, printer) == stream(f"1B 40 1C 2E {expected}")
    assert printed(ROWS, printer).planes() == printed(ROWS, "generic-80").planes()


@pytest.mark.parametrize(("moves", "has_margin"), [("start+forward", False), ("margin", True), ("absolute", True)])
def test_a_margin_places_a_bitmap_only_where_it_is_known_to(moves, has_margin):
    content = bytes_of("image {{ art }} align=right", f"generic-80:moves={moves}", {"art": Image.new("1", (9, 9))})
    assert (stream("1D 4C") in content) == has_margin


def test_no_line_feed_follows_a_bitmap():
    content = bytes_of('image {{ art }}\nfeed 1\ntext "a"', "generic-58", {"art": Image.new("1", (8, 1))})
    assert content.endswith(stream("1D 76 30 00 01 00 01 00 FF 1B 64 01 'a' 0A"))


def test_without_raster_images_a_bitmap_is_stripes():
    source, data = "image {{ art }}", {"art": Image.new("1", (2, 25))}
    line_end = "1B 33 00 0A 1B 32"
    expected = f"1B 2A 21 02 00 {'FF' * 6} {line_end} 1B 2A 21 02 00 80 00 00 80 00 00 {line_end}"
    assert bytes_of(source, "generic-80:lacks=GS v 0", data) == stream(f"1B 40 1C 2E {expected}")


def test_a_column_of_a_stripe_is_never_a_real_time_command():
    column = Image.frombytes("1", (24, 1), bytes(255 - code for code in b"\x10\x04\x01"))
    data = {"art": column.transpose(Image.Transpose.TRANSPOSE)}
    assert stream("01 00 08 04 01") in bytes_of("image {{ art }}", "generic-80:image_forms=stripes", data, False)


def test_a_clone_gets_all_settings_with_each_barcode():
    content = bytes_of('barcode ean8 "1234567" module=3 hri=none\n' * 2, "clone-80")
    assert content.count(stream("1D 77 03 1D 48 00")) == 2


def test_the_qr_model_is_left_out_where_there_is_no_choice():
    content = bytes_of('qr "A"', "clone-80:lacks=GS ( k =49 =65")
    assert stream("1D 28 6B 03 00 31 51 30") in content
    assert stream("31 41 32 00") not in content


@pytest.mark.parametrize(("printer", "most"), [("generic-80", 8000), ("clone-80", 5900), ("epson-tm-t20", 2500)])
def test_the_size_of_the_cafe_receipt(printer, most):
    data = json.loads((WORKLOADS / "cafe.json").read_bytes())
    assert len(receiptc.load(WORKLOADS / "cafe.rcpt").compile(data, printer)) <= most
