"""The fiscal blocks: their codes scan, have their published sizes, and no required field can be left out."""

import json
import re
from functools import cache

import pytest
from scanning import scan
from support import ROOT, TH180

import receiptc
from receiptc.backends.preview.formats import to_text
from receiptc.rendering import paper_of

FOLDER = ROOT / "stdlib_templates" / "fiscal"
# Each printer with the pixels that its picture has for a millimetre.
PAPERS = {"generic-58": 8, TH180: 8, "star-sp300": 12.1}
# The least and the most millimetres. Where no size was found, the code only has to be large enough for a phone.
SIZES = {
    "tse": (25, 50),
    "zatca": (25, 50),
    "verifactu": (30, 40),
    "atcud": (30, 50),
    "nfce": (25, 50),
    "taiwan": (15, 30),
}
REQUIRED = {
    "tse": "counter start end serial till_serial signature",
    "zatca": "seller vat_number time total vat qr",
    "verifactu": "qr",
    "atcud": "code qr",
    "nfce": "key lookup qr number series time protocol authorized",
    "taiwan": "number time random total seller barcode qr_left qr_right",
}


@cache
def template(name):
    return receiptc.loads(f'extends "std/fiscal/{name}_sale"')


def sample(name):
    """A sample's data, and the block's own part of it."""
    data = json.loads((FOLDER / f"{name}_sale.json").read_bytes())
    return data, data["invoice" if name == "taiwan" else name]


def job_of(name, printer=TH180, **changes):
    data, block = sample(name)
    block |= changes
    return template(name).compile(data, printer)


def width_of(code):
    return code.position.top_right.x - code.position.top_left.x


@pytest.mark.parametrize("printer", PAPERS)
@pytest.mark.parametrize("name", SIZES)
def test_the_codes_scan_at_their_size(name, printer):
    _, block = sample(name)
    expected = {block[field] for field in ("qr", "qr_left", "qr_right", "barcode") if field in block}
    job = job_of(name, printer)
    if (name, printer) == ("taiwan", "star-sp300"):
        expected.remove(block["barcode"])
        assert "too coarse" in job.warnings[0].message
    else:
        assert not job.warnings
    codes = scan(job)
    assert {code.bytes.decode() for code in codes} == expected
    least, most = SIZES[name]
    for code in codes:
        if code.format.name == "QRCode":
            assert least <= width_of(code) / PAPERS[printer] <= most
            assert code.ec_level == ("L" if name == "taiwan" else "M")


@pytest.mark.parametrize("printer", PAPERS)
@pytest.mark.parametrize(("name", "length"), [("zatca", 520), ("verifactu", 200), ("atcud", 400), ("nfce", 190)])
def test_longer_codes(name, length, printer):
    content = (sample(name)[1]["qr"] + "&").ljust(length, "x")
    job = job_of(name, printer, qr=content)
    [code] = scan(job)
    assert (code.text, job.warnings) == (content, ())
    assert width_of(code) / PAPERS[printer] >= SIZES[name][0]


@pytest.mark.parametrize("printer", PAPERS)
def test_taiwans_codes_are_equal_and_level_whatever_they_hold(printer):
    codes = scan(job_of("taiwan", printer, qr_right="**" + "茶" * (44 if printer == "star-sp300" else 60)))
    first, second = (code for code in codes if code.format.name == "QRCode")
    assert abs(width_of(first) - width_of(second)) <= 1
    assert abs(first.position.top_left.y - second.position.top_left.y) <= 1


@pytest.mark.parametrize("name", REQUIRED)
def test_a_required_field_cannot_be_missing_null_or_blank(name):
    for field in REQUIRED[name].split():
        for stand_in in ({}, {field: None}, {field: " "}):
            data, block = sample(name)
            del block[field]
            block |= stand_in
            with pytest.raises(receiptc.ReceiptError, match=f"needs the field '{field}'"):
                template(name).compile(data, TH180)


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("tse", {"qr": "V0;KASSE-2;cut short"}, "12 parts"),
        ("tse", {"qr": None, "transaction": None}, "'transaction'"),
        ("tse", {"transaction": 4712}, "does not hold the transaction 4712"),
        ("tse", {"signature": "AAAA"}, "does not hold the signature"),
        ("nfce", {"number": 4712}, "that of the NFC-e 000004711"),
        ("atcud", {"qr": "A:1*H:EXEMPLO1-35*I1:PT"}, "not whole"),
        ("zatca", {"qr": "https://example.com"}, "base64"),
        ("zatca", {"vat_number": "3000"}, "15 digits"),
        ("verifactu", {"qr": "https://example.com/?nif=1"}, "numserie="),
        ("atcud", {"code": "EXEMPLO1-3"}, "does not hold"),
        ("nfce", {"key": "9" * 44}, "does not hold"),
        ("taiwan", {"random": 427}, "random code"),
        ("taiwan", {"qr_right": "AB12345678"}, "starts with"),
    ],
)
def test_fields_that_do_not_belong_together_are_refused(name, changes, cause):
    with pytest.raises(receiptc.ReceiptError, match=cause):
        job_of(name, **changes)


@pytest.mark.parametrize("name", ["tse", "zatca", "verifactu", "atcud", "taiwan"])
def test_a_sale_that_is_not_the_signed_one_warns(name):
    data, _ = sample(name)
    del data["till_figures"]
    data["items"][0]["price"] = 9
    assert any("the signed total is" in warning.message for warning in template(name).compile(data, TH180).warnings)


def test_other_signed_figures_that_differ_warn():
    assert [warning.message for warning in job_of("zatca", vat="6.90").warnings] == [
        "the signed VAT is 6.90, but the receipt's is 6.00"
    ]
    assert "left code does not hold the total 106" in job_of("taiwan", total=106).warnings[0].message


def test_a_block_that_is_given_no_total_compares_none():
    _, block = sample("verifactu")
    source = 'import "std/fiscal/verifactu"\nverifactu_block(block)'
    assert not receiptc.loads(source).compile({"block": block, "total": 1}, TH180).warnings


def test_the_other_states():
    def text(name, **changes):
        return to_text(paper_of(job_of(name, **changes)))

    assert "TSE ausgefallen" in text("tse", failed=True, qr=None, signature=None)
    assert "Prüfwert" in text("tse", qr=None)
    assert "Prüfwert" not in text("tse", transaction=None)
    assert "EM CONTINGÊNCIA" in text("nfce", contingency=True, protocol=None)
    assert "VERI*FACTU" in text("verifactu")
    unsent = sample("verifactu")[1]["qr"].replace("ValidarQR", "ValidarQRNoVerifactu")
    assert "VERI*FACTU" not in text("verifactu", qr=unsent)


def test_new_copies_a_block_with_a_sample_that_works(cli):
    command = re.search("receiptc preview (.*)", cli("new", "verifactu", "shop").text)[1]
    assert cli("compile", *command.split(), "-p", TH180).out == bytes(job_of("verifactu"))
