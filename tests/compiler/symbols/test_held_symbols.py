"""Symbols that are held to a width, a version, a shape, an address or certain bytes."""

import base64
import random

import pytest
from scanning import scan
from support import error_of, ink_box, job_of, printed

import receiptc
from receiptc.compiler.symbols import maxicode, qr

# One of each kind of printer.
FAMILIES = ["wincor-th180", "epson-tm-t20", "woosim-rx", "star-mc-print3", "star-tsp100", "star-sp300"]
ESC_POS_QR = b"\x1d(k"


def read(source, printer, data=None):
    job = job_of(source, printer, {"x": data})
    assert not job.warnings
    (symbol,) = scan(job)
    return symbol


def size_of(source, printer="epson-tm-t20", data=None):
    left, top, right, bottom = ink_box(printed(source, printer, {"x": data}))
    return right - left, bottom - top


@pytest.mark.parametrize("printer", FAMILIES[:-1])
@pytest.mark.parametrize(
    ("data", "dots"),
    # 35 mm is 280 dots. These take 21, 33 and 53 modules at level M.
    [("12345", 21 * 13), ("x" * 50, 33 * 8), ("https://example.com/" + "7" * 150, 53 * 5)],
    ids=["short", "middling", "mixed"],
)
def test_a_qr_takes_the_nearest_module(data, dots, printer):
    source = "qr {{ x }} width=35mm align=center"
    assert size_of(source, printer, data) == (dots, dots)
    assert read(source, printer, data).bytes == data.encode()


def test_a_width_on_a_dot_matrix_head():
    # 35 mm is 106 dots of two positions each, so 21 modules take 5 dots each.
    assert size_of('qr "12345" width=35mm', "star-sp300")[1] == 105
    assert read('qr "12345" width=35mm', "star-sp300").bytes == b"12345"


@pytest.mark.parametrize("printer", ["epson-tm-t20", "woosim-rx"])
@pytest.mark.parametrize(
    ("kind", "data", "dots"),
    [
        ("ean13", "4006381333931", 95 * 3),
        ("code128", "12345678", 79 * 4),
        ("datamatrix", "Order 42", 14 * 20),
        ("aztec", "Order 42", 15 * 19),
        ("microqr", "12345", 11 * 25),
        ("maxicode", "Order 42", 280),
    ],
)
def test_other_kinds_take_a_width(kind, data, dots, printer):
    source = f'barcode {kind} "{data}" width=35mm hri=none align=center'
    assert size_of(source, printer)[0] == dots
    assert read(source, printer).bytes == data.encode()


@pytest.mark.parametrize("length", [5, 60, 200])
def test_pdf417_comes_near_a_width_by_its_columns_too(length):
    source = "barcode pdf417 {{ x }} width=50mm"
    assert abs(size_of(source, data="x" * length)[0] - 400) <= 32
    assert read(source, "epson-tm-t20", "x" * length).bytes == b"x" * length


def test_the_printer_draws_a_qr_only_if_its_version_is_certain():
    assert ESC_POS_QR in bytes(job_of(f'qr "{"x" * 50}" width=35mm', "epson-tm-t20"))
    # A printer that packs the digits apart from the rest would make a smaller symbol.
    assert ESC_POS_QR not in bytes(job_of(f'qr "x{"7" * 49}" width=35mm', "epson-tm-t20"))


def test_a_certain_version_is_the_one_that_another_encoder_finds():
    import zxingcpp

    chance = random.Random(1)
    certain = 0
    for _ in range(150):
        runs = [chance.choices(chance.choice(["0123", "AB-", "xyz"]), k=chance.randint(1, 25)) for _ in range(5)]
        data = "".join(map("".join, runs)).encode()
        version = qr.version_for(data, "M")
        if qr.is_only_choice(data, "M", version):
            certain += 1
            symbol = zxingcpp.create_barcode(data, zxingcpp.BarcodeFormat.QRCode, ec_level="M", eci=0)
            assert memoryview(symbol.to_image(add_quiet_zones=False)).shape[0] == qr.side(version)
    assert 0 < certain < 150


def test_a_width_that_does_not_fit_is_a_warning_but_a_share_is_not():
    assert "narrowed to 34.1 mm" in job_of('qr "1" width=47mm', "generic-58").warnings[0].message
    assert read('qr "1" width=100%', "generic-58").bytes == b"1"


@pytest.mark.parametrize("printer", FAMILIES)
@pytest.mark.parametrize("data", ["Order 42", "1" * 140], ids=len)
def test_a_version(data, printer):
    symbol = read("qr {{ x }} version=4 module=3", printer, data)
    assert (symbol.bytes, symbol.extra["Version"]) == (data.encode(), "4")


@pytest.mark.parametrize("printer", FAMILIES)
@pytest.mark.parametrize("kind", ["qr", "datamatrix", "pdf417", "aztec"])
def test_bytes_and_encodings(kind, printer):
    for attribute, data, expected in [
        ('encoding="latin-1"', "Größe", b"Gr\xf6\xdfe"),
        ("", b"\x00\x10\x04\x01\xff\x1b@", b"\x00\x10\x04\x01\xff\x1b@"),
    ]:
        symbol = read(f"barcode {kind} {{{{ x }}}} {attribute}", printer, data)
        assert symbol.bytes == expected


@pytest.mark.parametrize(
    ("attribute", "data", "expected"),
    [
        ("encoding=big5", "台", b"\xa5\x78"),
        ("encoding=shift_jis", "弁", b"\x95\xd9"),
        ("decode=hex", "00 FF 1b", b"\x00\xff\x1b"),
        ("decode=base64", base64.b64encode(b"\xfb\xff\x00\x01").decode(), b"\xfb\xff\x00\x01"),
        ("decode=base64", "-_8AAQ", b"\xfb\xff\x00\x01"),
        ("", bytearray(b"\x80a"), b"\x80a"),
    ],
)
def test_ways_to_give_bytes(attribute, data, expected):
    assert read(f"qr {{{{ x }}}} {attribute}", "epson-tm-t20", data).bytes == expected


@pytest.mark.parametrize("printer", FAMILIES)
@pytest.mark.parametrize(("shape", "modules"), [("rectangle", "8x32"), ("16x48", "16x48"), ("24x24", "24x24")])
def test_datamatrix_shapes(shape, modules, printer):
    symbol = read(f'barcode datamatrix "Order 42" shape={shape}', printer)
    assert (symbol.bytes, symbol.extra["Version"]) == (b"Order 42", modules)


@pytest.mark.parametrize("printer", FAMILIES)
@pytest.mark.parametrize(
    ("address", "mode", "expected"),
    [
        ('postcode="15238" country=840 service=1', "2", b"152380000\x1d840\x1d001\x1d"),
        ('postcode="01067" country=276 service=68', "2", b"01067\x1d276\x1d068\x1d"),
        ('postcode="B1050" country=56 service=999', "3", b"B1050 \x1d056\x1d999\x1d"),
        ("mode=5", "5", b""),
    ],
)
def test_maxicode_modes(address, mode, expected, printer):
    symbol = read(f'barcode maxicode "1Z999 parcel" {address}', printer)
    assert (symbol.bytes, symbol.ec_level) == (expected + b"1Z999 parcel", mode)


def test_an_address_needs_none_of_its_error_correction(monkeypatch):
    words = maxicode._primary_words

    def damaged(mode, primary):
        # Five wrong words are the most that a reader can put right.
        return [word ^ 63 if index >= 15 else word for index, word in enumerate(words(mode, primary))]

    monkeypatch.setattr(maxicode, "_primary_words", damaged)
    symbol = read('barcode maxicode "x" postcode="EC1A1B" country=826 service=11', "star-tsp100")
    assert symbol.bytes == b"EC1A1B\x1d826\x1d011\x1dx"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('qr "x" width=35mm module=4', "both set"),
        ('qr "x" width=0', "at least one dot"),
        (f'qr "{"x" * 50}" version=2', "needs version 4"),
        (f'qr "{"x" * 50}" version=2 width=30mm', "needs version 4"),
        ('barcode microqr "1" version=5', "no version 5"),
        ('barcode aztec "1" version=5', "aztec has no version"),
        ('qr "5 €" encoding="latin-1"', "has no '€'"),
        ('qr "x" encoding=klingon', "not a valid encoding"),
        ('qr "x" encoding=base64', "not a valid encoding"),
        ('qr "00" decode=hex encoding=big5', "bytes already"),
        ('qr "0g" decode=hex', "is not hex"),
        ('qr "a*bc" decode=base64', "is not base64"),
        ('barcode code128 "x" encoding=big5', "has no encoding"),
        ('barcode code128 "ff" decode=hex', "cannot hold"),
        ('barcode qr "x" shape=rectangle', "has no shape"),
        ('barcode datamatrix "x" shape=9x9', "not a valid shape"),
        ('barcode datamatrix "Order 42" shape=8x18', "does not fit"),
        (f'barcode datamatrix "{"1" * 100}" shape=rectangle', "does not fit"),
        ('barcode maxicode "x" mode=2', "needs a postcode"),
        ('barcode maxicode "x" postcode="1" country=840', "needs a postcode"),
        ('barcode maxicode "x" mode=2 postcode="B1" country=56 service=1', "cannot hold the postcode"),
        ('barcode maxicode "x" postcode="EC1A 1BB" country=826 service=1', "cannot hold the postcode"),
        ('barcode maxicode "x" mode=4 postcode="1" country=56 service=1', "holds no address"),
        ('barcode maxicode "x" postcode={{ 1067 }} country=276 service=1', "not a valid postcode"),
        ('barcode maxicode "é" postcode="1" country=56 service=1', "UTF-8"),
    ],
    ids=lambda value: value[:50],
)
def test_misuse(source, message):
    error = error_of(source)
    assert isinstance(error, receiptc.ReceiptError)
    assert message in error.message
    assert error.location.line == 1
