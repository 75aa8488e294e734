"""Reads the symbols on a rendered receipt, as a scanner would."""

import zxingcpp
from PIL import ImageFilter, ImageOps

import receiptc
from receiptc.backends.profiles import load_profile


def scan(job):
    image = receiptc.render(job)
    assert not image.info["diagnostics"]
    image = image.convert("L")
    if load_profile(job.printer).coarse:
        # A scanner's aperture is larger than the gaps between a dot-matrix head's dots.
        image = image.filter(ImageFilter.GaussianBlur(1))
    found = zxingcpp.read_barcodes(ImageOps.expand(image, 32, 255), text_mode=zxingcpp.TextMode.Plain)
    # zxing reads MaxiCode only when it fills the picture.
    return found or zxingcpp.read_barcodes(image.crop(ImageOps.invert(image).getbbox()), is_pure=True)
