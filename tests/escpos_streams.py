"""Writing byte streams by hand, and reading the paper that they give."""

import zxingcpp
from PIL import ImageOps
from support import TH180

from receiptc.backends.preview.formats import to_text
from receiptc.backends.preview.pictures import picture_of
from receiptc.rendering import paper_of

EPSON = "epson-tm-t20"


def stream(spelt):
    """Bytes from hexadecimal, with ASCII between apostrophes: "1B 40 'Tea' 0A"."""
    parts = spelt.split("'")
    return b"".join(part.encode() if index % 2 else bytes.fromhex(part) for index, part in enumerate(parts))


def noisy(spelt, printer=TH180):
    return paper_of(stream(spelt) if isinstance(spelt, str) else spelt, printer)


def clean(spelt, printer=TH180):
    paper = noisy(spelt, printer)
    assert notes(paper) == []
    return paper


def notes(paper):
    return [(diagnostic.offset, diagnostic.message) for diagnostic in paper.diagnostics]


def boxes(paper):
    """Left, top, width and height of each thing printed."""
    return [mark[:4] for mark in paper.marks]


def places(paper):
    return [(mark.text, mark.x, mark.y) for mark in paper.marks]


def dots(paper, plane=0):
    rows = paper.planes()[plane].bits()
    return {(x, y) for y, row in enumerate(rows) if "1" in row for x, bit in enumerate(row) if bit == "1"}


def block(left, top, width, height):
    return {(x, y) for x in range(left, left + width) for y in range(top, top + height)}


def actions(paper):
    return [(event.kind, event.detail) for event in paper.events]


def text_of(paper):
    return to_text(paper).splitlines()


def scanned(paper):
    image = picture_of(paper).convert("L")
    found = zxingcpp.read_barcodes(ImageOps.expand(image, 40, 255))
    # MaxiCode is found only in a picture that holds nothing else.
    found = found or zxingcpp.read_barcodes(image.crop(ImageOps.invert(image).getbbox()), is_pure=True)
    return [symbol.text for symbol in found]
