"""Images, codes and commands."""

import base64
import io
import random

import pytest
import zxingcpp
from PIL import Image, ImageOps
from support import TH180, bytes_of, ink_box, job_of, printed

import receiptc
from receiptc.rendering import paper_of

NAME = "menu.receipt"


@pytest.mark.parametrize(
    ("option", "data", "kind", "text"),
    [
        ("nohri", "Ab\\;1\\|2", "Code128", "Ab;1|2"),
        ("upc", "03600029145", "EAN13", "0036000291452"),
        ("upc", "0123456", "UPCE", "0012345000065"),
        ("ean", "400638133393", "EAN13", "4006381333931"),
        ("JAN hri", "9638507", "EAN8", "96385074"),
        ("code39", "*AB-12*", "Code39", "AB-12"),
        ("itf,3", "12345678", "ITF", "12345678"),
        ("nw7", "A1234B", "Codabar", "A1234B"),
        ("codabar", "a1234b", "Codabar", "A1234B"),
        ("code93", "Ab12", "Code93", "Ab12"),
        ("qrcode 5 h", "Café\\nno. 2", "QRCode", "Café\nno. 2"),
    ],
)
def test_codes_scan_back(option, data, kind, text):
    job = job_of(f"{{option: {option}}}\n{{code: {data}}}", name=NAME)
    [found] = zxingcpp.read_barcodes(ImageOps.expand(receiptc.render(job), 30, 255))
    assert (found.format.name, found.text, job.warnings) == (kind, text, ())


@pytest.mark.parametrize(
    ("option", "size"),
    [("ean", (190, 72)), ("ean 3 100", (285, 100)), ("qrcode", (63, 63)), ("8,qrcode", (168, 168))],
)
def test_options_set_the_size(option, size):
    left, top, right, bottom = ink_box(printed(f"{{o: {option}; c: 400638133393}}", name=NAME))
    assert (right - left, bottom - top) == size


@pytest.mark.parametrize(
    ("line", "left"), [("{i:%}", 238), ("|{i:%}", 0), ("{i:%}|", 476), ("{w:20; a:right}\n|{image: %}", 336)]
)
def test_images_are_aligned_like_text(line, left):
    file = io.BytesIO()
    Image.new("1", (100, 50)).save(file, "PNG")
    source = line.replace("%", base64.b64encode(file.getvalue()).decode())
    assert ink_box(printed(source, name=NAME)) == (left, 0, left + 100, 50)


def test_a_command_goes_out_as_it_is():
    assert b"\x1bp\x00\x32\xfa" in bytes_of(r"{command: \x1bp\x002\xfa}", name=NAME)


def test_any_text_is_a_document():
    chance = random.Random(1)
    pieces = [
        *'|||{}\\\\\n\n\n;:-=~_"`^ \t*0x',
        "{w:",
        "{b:line}",
        "{c:",
        "{o:",
        "{i:",
        "3}",
        "Tea",
        "é",
        "שלום",
        "ทน้ำ",
    ]
    for _ in range(200):
        source = "".join(chance.choices(pieces, k=25))
        job = job_of(source, chance.choice([TH180, "star-sp300", "generic-58"]), name=NAME)
        paper = paper_of(job)
        assert not paper.diagnostics, source
        assert paper.inked_rows or job.warnings, source
