"""Shrinking keeps a drawing's thin lines, and leaves logos, photos and codes alone."""

import math
import random

import pytest
import zxingcpp
from PIL import Image, ImageDraw, ImageOps
from support import EXAMPLES, TH180, dots_of, pieces_in, printed

from receiptc.compiler.pictures import neighbours


def signature(seed, pen, ink="black", paper="white"):
    """One looping stroke on 1200 by 400 pixels."""
    chance = random.Random(seed)
    loops, slant, swell = chance.uniform(40, 100), chance.uniform(30, 90), chance.uniform(5, 20)
    points = []
    for step in range(301):
        along = step / 300
        height = 40 + 110 * abs(math.sin(swell * along))
        points.append((110 + 980 * along + slant * math.cos(loops * along), 200 + height * math.sin(loops * along)))
    image = Image.new("RGBA", (1200, 400), paper)
    ImageDraw.Draw(image).line(points, ink, pen, joint="curve")
    return image


def planes(picture, attributes="width=30mm", printer=TH180):
    return printed(f"image {{{{ picture }}}} {attributes}", printer, {"picture": picture}).planes()


@pytest.mark.parametrize(("printer", "dot_width", "dots_across"), [(TH180, 1, 240), ("star-sp300", 2, 91)])
@pytest.mark.parametrize("pen", [1, 2, 3, 5])
@pytest.mark.parametrize("light_on_dark", [False, True])
def test_a_signature_stays_one_stroke(printer, dot_width, dots_across, pen, light_on_dark):
    for seed in range(3):
        picture = signature(seed, pen, "white", "black") if light_on_dark else signature(seed, pen)
        stroke = dots_of(planes(picture, printer=printer)[0], dot_width)
        if light_on_dark:
            rows = [y for _, y in stroke]
            stroke = {(x, y) for x in range(dots_across) for y in range(min(rows), max(rows) + 1)} - stroke
        columns = {x for x, _ in stroke}
        assert pieces_in(stroke) == 1
        assert len(columns) > 0.75 * dots_across
        assert len(stroke) < 0.5 * dots_across * dots_across / 3


def test_a_blue_pen_on_a_clear_ground_and_a_red_one_in_two_colours():
    assert pieces_in(dots_of(planes(signature(1, 2, "royalblue", (0, 0, 0, 0)))[0])) == 1
    black, red = planes(signature(1, 2, "red"), "width=30mm colors=2", f"{TH180}:two_color=true")
    assert (pieces_in(dots_of(black)), pieces_in(dots_of(red))) == (0, 1)


def test_a_threshold_that_was_asked_for_is_kept():
    assert len(dots_of(planes(signature(1, 2), "width=30mm dither=threshold")[0])) < 500


@pytest.mark.parametrize("width", ["30mm", "20mm"])
def test_a_logo_keeps_its_dots(width):
    logo = Image.open(EXAMPLES / "logo.png")
    assert planes(logo, f"width={width}") == planes(logo, f"width={width} dither=threshold")


@pytest.mark.parametrize("mode", ["L", "1"])
def test_a_photo_and_a_halftone_keep_their_shades(mode):
    photo = Image.radial_gradient("L").resize((900, 900)).convert(mode)
    assert planes(photo) == planes(photo, "width=30mm dither=diffusion")


@pytest.mark.parametrize("kind", ["QRCode", "Code128"])
@pytest.mark.parametrize("module", [2.3, 2.6, 3.5])
def test_a_shrunk_picture_of_a_code_still_scans(kind, module):
    code = zxingcpp.create_barcode("Order 2026-0042", getattr(zxingcpp.BarcodeFormat, kind))
    picture = Image.fromarray(code.to_image(scale=8))
    black, _ = planes(picture, f"width={round(picture.width / 8 * module)}")
    paper = ImageOps.expand(ImageOps.invert(black.to_image().convert("L")), 20, 255)
    assert [found.text for found in zxingcpp.read_barcodes(paper)] == ["Order 2026-0042"]


def test_the_strips_of_a_long_picture_leave_no_seam(monkeypatch):
    whole = planes(signature(1, 2))
    monkeypatch.setattr(neighbours, "_STRIP_PIXELS", 1)
    assert planes(signature(1, 2)) == whole
