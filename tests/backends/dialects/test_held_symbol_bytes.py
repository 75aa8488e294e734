"""The bytes of symbols that a printer is told to hold to a version, a shape, an address or certain data."""

import pytest
from support import bytes_of


@pytest.mark.parametrize(
    ("source", "command"),
    [
        ('qr "abc" version=5', b"\x1bZ\x05M\x04\x03\x00abc"),
        ('qr "é" encoding="latin-1"', b"\x1bZ\x00M\x04\x01\x00\xe9"),
        ('barcode datamatrix "abc" shape=12x36', b"\x1bZ\x0c\x24\x04\x03\x00abc"),
        (
            'barcode maxicode "abc" postcode="15238" country=840 service=1',
            b"\x1bZ\x02\x00\x00\x12\x00152380000840001abc",
        ),
        (
            'barcode maxicode "abc" postcode="B1050" country=56 service=999',
            b"\x1bZ\x03\x00\x00\x12\x00B1050    056999abc",
        ),
    ],
)
def test_woosim(source, command):
    assert command in bytes_of(source, "woosim-rx")


@pytest.mark.parametrize(
    ("printer", "command"),
    [("epson-tm-t20", b"\x1d(k\x04\x001P0\xe9"), ("star-mc-print3", b"\x1b\x1dyD1\x00\x01\x00\xe9")],
)
def test_a_qr_in_latin_1(printer, command):
    assert command in bytes_of('qr "é" encoding="latin-1"', printer)


def test_a_version_that_only_tight_packing_fits_is_drawn():
    assert b"\x1bZ" not in bytes_of(f'qr "{"1" * 30}" version=1', "woosim-rx")
