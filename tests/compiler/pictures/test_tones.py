"""Atkinson's dithering, gamma, and trimming a picture of pixels."""

import random

import pytest
from PIL import Image, ImageOps

import receiptc
from receiptc.backends.profiles import load_profile
from receiptc.compiler.pictures.planes import Request, planes_of, size_of

REQUEST = Request(load_profile("epson-tm-t20"), receiptc.Limits(), 576)


def share_of_ink(level, **options):
    (plane,) = planes_of(Image.new("L", (64, 64), level), REQUEST._replace(**options))
    return sum(row.bit_count() for row in plane.rows) / 64**2


def test_atkinson_hands_its_errors_to_six_neighbours():
    width, height = 9, 7
    grey = Image.frombytes("L", (width, height), bytes(random.Random(3).choices(range(12, 244), k=width * height)))
    errors, expected = {}, []
    for y in range(height):
        expected.append("")
        for x in range(width):
            darkness = (243 - grey.getpixel((x, y))) * 255 // 231 + (errors.get((x, y), 0) + 4) // 8
            expected[y] += "1" if darkness >= 128 else "0"
            for across, down in ((1, 0), (2, 0), (-1, 1), (0, 1), (1, 1), (0, 2)):
                place = (x + across, y + down)
                errors[place] = errors.get(place, 0) + darkness - 255 * (darkness >= 128)
    assert planes_of(grey, REQUEST._replace(dither="atkinson"))[0].bits() == expected


def test_atkinson_keeps_light_tones_clean():
    assert share_of_ink(225, dither="atkinson") == 0 < share_of_ink(225, dither="diffusion")


@pytest.mark.parametrize(("gamma", "level", "share"), [(2, 64, 0.5), (0.5, 181, 0.5), (3, 0, 1), (0.3, 255, 0)])
def test_gamma(gamma, level, share):
    assert share_of_ink(level, gamma=gamma) == pytest.approx(share, abs=0.02)


def test_trim():
    framed = ImageOps.expand(Image.new("L", (30, 10)), (5, 6, 7, 8), 250)
    request = REQUEST._replace(trim=True)
    assert size_of(framed, request) == (30, 10)
    assert planes_of(framed, request)[0].bits() == ["1" * 30] * 10
