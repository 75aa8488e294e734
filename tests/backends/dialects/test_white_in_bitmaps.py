"""White inside a bitmap is passed over, where a printer can place two images beside each other."""

import random

import pytest
from scanning import scan
from support import bytes_of, ink_box, job_of, printed

from receiptc.backends import encoder_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler.ir.ops import Raster
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import Location
from receiptc.rendering import paper_of


def sent(printer, x, bitmap, form=""):
    pieces = encoder_for(load_profile(printer)).raster(Raster(x, bitmap, Location(""), form=form))
    return b"".join(piece.content for piece in pieces)


def two_bars(width, gap, height):
    return Bitmap.from_bits(["1" * width + "0" * gap + "1" * width] * height)


def test_star_line_mode_jumps_to_a_second_image():
    bar = b"\x1bk\x01\x00" + b"\xff" * 24
    assert sent("star-tsp650ii", 0, two_bars(8, 312, 24)) == bar + b"\x1b\x1dA\x40\x01" + bar + b"\x1bI\x18"


def test_star_line_mode_sends_less_than_a_byte_of_white():
    assert sent("star-tsp650ii", 0, two_bars(6, 4, 24)) == b"\x1bk\x02\x00" + b"\xfc\x3f" * 24 + b"\x1bI\x18"


@pytest.mark.parametrize("printer", ["woosim-rx", "star-sm"])
def test_a_mobile_printer_places_each_part_in_the_page(printer):
    page = b"\x1bL\x1bW\x00\x00\x00\x00\x40\x02\x02\x00"
    bar = b"\x1bX4\x01\x02\xff\xff"
    expected = page + b"\x1bO\x08\x00\x00\x00" + bar + b"\x1bO\x48\x01\x00\x00" + bar + b"\x0c"
    assert sent(printer, 8, two_bars(8, 312, 2), "page") == expected


def test_a_mobile_printer_sends_white_that_costs_less_than_placing():
    assert sent("woosim-rx", 0, two_bars(8, 16, 1), "page").endswith(b"\x1bX4\x04\x01\xff\x00\x00\xff\x0c")


@pytest.mark.parametrize(("printer", "opening"), [("epson-tm-u220", b"\x1b*\x00"), ("star-sp300", b"\x1bK")])
def test_an_impact_printer_spaces_on_to_a_second_image(printer, opening):
    cell = load_profile(printer).cell[0]
    dots = Bitmap.from_bits(["1" + "0" * (1 + 5 * cell) + "10"] * 8)
    column = opening + b"\x01\x00\xff"
    assert sent(printer, 0, dots).startswith(column + b" " * 5 + column + b"\x1bJ")


@pytest.mark.parametrize("printer", ["star-tsp650ii", "woosim-rx", "star-sm", "epson-tm-u220", "star-sp300"])
def test_scattered_dots_keep_their_places(printer):
    profile, dice = load_profile(printer), random.Random(3)
    for _ in range(40):
        x = dice.randrange(30)
        width, height = profile.width - x, dice.choice([8, 24])
        blots = []
        for _ in range(dice.randint(1, 8)):
            across = dice.randint(1, 30)
            blot = Bitmap(across, tuple(dice.getrandbits(across) for _ in range(height)))
            blots.append((dice.choice([width - across, dice.randrange(width)]), 0, blot))
        bitmap = compose(width, height, blots)
        bitmap = bitmap.thinned() if profile.coarse else bitmap
        stream = sent(printer, x, bitmap, "page" if profile.dialect == "woosim" else "")
        assert not encoder_for(profile).commands.hazards.pattern.search(stream)
        start = encoder_for(profile).reset + (b"\n" if profile.lead_in else b"")
        top = profile.line_spacing if profile.lead_in else 0
        paper = paper_of(start + stream, printer)
        assert not paper.diagnostics
        assert paper.planes()[0].band(top, top + height) == bitmap.padded(left=x)


def test_a_centred_barcode_moves_by_a_dot_so_that_a_clone_can_double_it():
    source = 'barcode ean13 "400638133393" height=10 module=2 hri=none align=center'
    # The 190 dots start at 192, which halved is twelve white bytes. The guard bars and the first digits follow.
    assert b"\x1dv0\x03\x18\x00\x05\x00" + bytes(12) + b"\xa3\x53" in bytes_of(source, "generic-80")
    assert ink_box(printed(source, "generic-80"))[::2] == (192, 382)
    assert [each.text for each in scan(job_of(source, "generic-80"))] == ["4006381333931"]
