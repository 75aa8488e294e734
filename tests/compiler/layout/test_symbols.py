"""Every symbol scans back, on every printer."""

import pytest
from scanning import scan
from support import DOT_MATRIX, PRINTERS, TEXT_PRINTERS, job_of, lines_of

import receiptc
from receiptc.compiler.symbols import KINDS

GTIN = "09501101530003"
# What is written, and what a scanner reads. It reads UPC as thirteen digits.
PAYLOADS = {
    "upca": ("03600029145", "0036000291452"),
    "upce": ("0123456", "0012345000065"),
    "ean13": ("400638133393", "4006381333931"),
    "ean8": ("9638507", "96385074"),
    "code39": ("AB-12", "AB-12"),
    "itf": ("00123456", "00123456"),
    "codabar": ("A12345B", "A12345B"),
    "code93": ("Ab 93", "Ab 93"),
    "code128": ("Ab 128", "Ab 128"),
    "gs1_128": ("(10)AB(21)1", "10AB\x1d211"),
    **dict.fromkeys([kind for kind in KINDS if kind.startswith("databar")], (GTIN[:-1], "01" + GTIN)),
    "databar_expanded": ("(10)AB(21)1", "10AB\x1d211"),
    "databar_expanded_stacked": (f"(01){GTIN}(10)AB", f"01{GTIN}10AB"),
}


def scanned(kind, data, printer, attributes=""):
    return [symbol.text for symbol in scan(job_of(f"barcode {kind} {{{{ x }}}} {attributes}", printer, {"x": data}))]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind(kind, printer):
    written, read = PAYLOADS.get(kind, ("Order 42", "Order 42"))
    assert scanned(kind, written, printer, "align=center") == [read]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("data", ["1234", "12345", "A{B", "{{", "5%", "a\tb", "A1234567b"])
def test_code128(data, printer):
    assert scanned("code128", data, printer) == [data]


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("kind", ["qr", "pdf417", "datamatrix", "aztec"])
@pytest.mark.parametrize(
    "data", ["Größe 弁当 €", "https://example.com/?" + "a1-" * 100, "a\x10\x14\x01\x00\x01\nb"], ids=len
)
def test_long_and_unusual_payloads(kind, data, printer):
    assert scanned(kind, data, printer) == [data]


@pytest.mark.parametrize("printer", PRINTERS)
def test_a_wide_barcode_is_narrowed_with_a_warning_or_refused(printer):
    letters = "ABCDEFGHIJKLMNOPQR"
    source = f'barcode code128 "{letters}" module=4'
    if printer in DOT_MATRIX:
        with pytest.raises(receiptc.ReceiptError, match="at its narrowest"):
            job_of(source, printer)
    else:
        job = job_of(source, printer)
        assert "narrowed" in job.warnings[0].message
        assert [symbol.text for symbol in scan(job)] == [letters]


@pytest.mark.parametrize("printer", PRINTERS)
def test_neighbours_keep_out_of_the_quiet_zone(printer):
    source = 'rule\nqr "one"\nqr "two" align=right\nbox:\n  barcode ean8 "9638507"\ntext "XXXXXXXXXXXXXXXX" invert'
    assert sorted(symbol.text for symbol in scan(job_of(source, printer))) == ["96385074", "one", "two"]


@pytest.mark.parametrize("printer", ["wincor-th180", "woosim-rx", "generic-58", "star-mc-print3"])
@pytest.mark.parametrize("level", "LMQH")
def test_qr_error_correction(printer, level):
    assert [symbol.ec_level for symbol in scan(job_of(f'qr "receipt" ec={level}', printer))] == [level]


@pytest.mark.parametrize("printer", TEXT_PRINTERS)
def test_a_caption_that_the_printer_cannot_make_is_set_as_text(printer):
    lines = lines_of('barcode gs1_128 "(10)AB" hri=both', printer)
    assert [line.strip() for line in lines if line.strip() == "(10)AB"] == ["(10)AB"] * 2
