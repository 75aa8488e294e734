"""The paper as an SVG file."""

import random
import re
from xml.etree import ElementTree

import pytest
from escpos_streams import clean, dots, noisy, stream
from support import TH180, job_of

from receiptc.backends.preview import svg
from receiptc.backends.preview.formats import FORMATS
from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.rendering import paper_of


def document(paper):
    return ElementTree.fromstring(FORMATS["svg"](paper))


def strokes(root, color):
    """The start, the height and the length of each stroke of a colour."""
    for path in root.iterfind(f"{{*}}g[@stroke='{color}']/{{*}}path"):
        for y, steps in re.findall(r"M0 ([\d.]+)([^M]*)", path.get("d")):
            x = 0
            for gap, length in re.findall(r"m(\d+) 0h(\d+)", steps):
                yield x + int(gap), float(y), int(length)
                x += int(gap) + int(length)


def drawn(root, color):
    return {(x + step, int(y)) for x, y, length in strokes(root, color) for step in range(length)}


def test_every_format_has_a_media_type():
    assert list(FORMATS) == list(MEDIA_TYPES)


def test_it_has_every_dot_in_its_colour_at_true_size():
    paper = paper_of(job_of('text "Tea <red>hot</red>"\nfeed 40\nqr "hi"', f"{TH180}:two_color=true"))
    root = document(paper)
    assert float(root.get("width").removesuffix("mm")) == pytest.approx(72, abs=0.1)
    assert root.get("viewBox") == f"0 0 576 {paper.height}"
    assert drawn(root, "black") == dots(paper)
    assert drawn(root, "rgb(208, 24, 32)") == dots(paper, 1)


def test_a_dot_matrix_printer_has_a_disc_for_each_pin():
    paper = clean("1B 4B 02 00 80 40 0A", "star-sp300")
    aspect = paper.profile.aspect
    expected = [(x + 1, pytest.approx((y + 0.5) * aspect), 0) for x, y in sorted(dots(paper))]
    assert len(expected) == 2
    assert list(strokes(document(paper), "black")) == expected


def test_text_can_be_found_and_is_no_markup():
    root = document(clean("'<script>&\"' 0A 1B 24 18 00 'Tea' 0A"))
    found = [(text.text, text.get("x"), text.get("textLength")) for text in root.iterfind(".//{*}text")]
    assert found == [('<script>&"', "0", "120"), ("Tea", "24", "36")]


def test_a_cut_between_receipts_is_dashed():
    root = document(clean("'a' 0A 1D 56 42 00 'b' 0A 1D 56 42 00"))
    assert len(root.findall("{*}path[@stroke-dasharray]")) == 1


def test_paper_with_too_many_strokes_is_embedded(monkeypatch):
    monkeypatch.setattr(svg, "_MOST_STROKES", 100)
    root = document(noisy(stream("1D 76 30 00 48 00 08 00") + random.Random(1).randbytes(72 * 8)))
    assert root.find("{*}image").get("href").startswith("data:image/png;base64,")
    assert not drawn(root, "black")
