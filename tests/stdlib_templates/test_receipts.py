"""What holds for every complete receipt."""

import re

import pytest
import zxingcpp
from PIL import Image, ImageOps
from support import PRINTERS, ROOT, TH180, bytes_of, lines_of

import receiptc
from receiptc.rendering import paper_of

WIDTHS = [f"{name}:width={width}" for name in ("star-sm", "woosim-rx") for width in (384, 832)] + [f"{TH180}:width=384"]
LABEL = re.compile(r"""labels\.(\w+) \| default\(["']([^"']+)["']\)""")
# Enough data for the labels that the samples leave unused.
MORE = {
    "card_slip": [{"tip": "5.00", "brand": None}],
    "kitchen_order": [{"table": None}],
    "queue_ticket": [{"message": None}],
    "retail_sale": [{"payments": [{"method": "Voucher", "amount": 1}]}],
}


def test_the_library_has_ten_receipts(cli):
    assert [line.split()[0] for line in cli("new").text.splitlines()] == [
        *("card_slip", "delivery_note", "end_of_day", "gift_receipt", "kitchen_order"),
        *("parking_ticket", "queue_ticket", "refund", "restaurant_bill", "retail_sale"),
    ]


def test_it_prints_on_every_printer_and_width_without_a_diagnostic(receipt):
    for printer in (*PRINTERS, *WIDTHS, "star-sp300:two_color=true", "woosim-rx:width=192"):
        job = receipt.template.compile(receipt.sample(), printer)
        paper = paper_of(job)
        assert (job.warnings, paper.diagnostics) == ((), []), printer
        assert paper.length_mm > 40


@pytest.mark.parametrize(
    ("name", "changes", "codes"),
    [
        ("retail_sale", {"url": "https://example.com/r/1"}, ["10482", "BAKE10", "https://example.com/r/1"]),
        ("refund", {"number": "007"}, ["007"]),
        ("gift_receipt", {"number": 10490}, ["10490"]),
        ("delivery_note", {}, ["D-3306"]),
        ("parking_ticket", {}, ["https://example.com/p/884213"]),
        ("queue_ticket", {"url": "https://example.com/q"}, ["https://example.com/q"]),
        ("restaurant_bill", {"url": "https://example.com/b"}, ["https://example.com/b"]),
    ],
)
def test_codes_scan_back(library, name, changes, codes):
    for printer in (TH180, "star-sp300", "generic-58", "star-tsp100", "star-tsp650ii", *WIDTHS[:2]):
        picture = ImageOps.expand(library(name).picture(library(name).sample(**changes), printer), 40, 255)
        assert sorted(code.text for code in zxingcpp.read_barcodes(picture)) == codes, printer


def test_every_fixed_word_is_a_label_that_is_documented(receipt):
    """With all labels and data in digits, no letter may be left on the paper."""
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "stdlib_templates").glob("*.rcpt"))
    keys = {key for key, _ in LABEL.findall(sources)}
    labels = {key: f"#{number}#" for number, key in enumerate(sorted(keys))}
    manual = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    seen = ""
    for changes in ({}, *MORE.get(receipt.name, ())):
        data = receipt.sample(**changes)
        text = receipt.text(data | {"labels": labels})
        seen += text
        words = set(re.findall(r"[A-Za-z]{2,}", re.sub(r"\[.*\]", "", text)))
        assert words - set(re.findall(r"[A-Za-z]+", str(list(leaves(data))))) <= {"Mar", "Apr", "April", "PM"}
    used = {key for key in keys if labels[key] in seen}
    assert {key for key, _ in LABEL.findall(receipt.source)} <= used
    assert [key for key in used if f"`{key}`" not in manual] == []


def leaves(value):
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from leaves(inner)
    else:
        yield value


def test_every_block_can_be_overridden(receipt):
    blocks = re.findall(r"^block (\w+):", receipt.source, re.MULTILINE)
    source = f'extends "std/{receipt.name}"\n' + "".join(f'block {name}:\n  text "={name}"\n' for name in blocks)
    lines = lines_of(source, data=receipt.sample())
    assert [line for line in lines if line.strip("─═")] == [f"={name}" for name in blocks]


def places(value, path=()):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value) if type(value) is list else ():
        yield (*path, key)
        yield from places(inner, (*path, key))


def outcome(receipt, path, change):
    data = owner = receipt.sample()
    for key in path[:-1]:
        owner = owner[key]
    change(owner, path[-1])
    try:
        return bytes(receipt.template.compile(data, TH180))
    except receiptc.ReceiptError:
        return None


def test_a_null_is_treated_as_missing_and_never_printed(receipt):
    for path in places(receipt.sample()):
        with_null = outcome(receipt, path, lambda owner, key: owner.__setitem__(key, None))
        assert not re.search(rb"None|null", with_null or b""), path
        if isinstance(path[-1], str):
            assert with_null == outcome(receipt, path, dict.pop), path
        is_modifier = "modifiers" in path
        is_needed = path[-1] in ("number", "time", "name", "counted", "net", "percent") or (
            path[-1] in ("price", "amount") and not is_modifier and path[:1] + path[2:] != ("payments", "amount")
        )
        assert not (is_needed and with_null), path


def test_new_gives_a_working_copy(cli, receipt):
    assert cli("new", receipt.name, "shop").status == 0
    made = cli("compile", f"shop/{receipt.name}.rcpt", "-d", f"shop/{receipt.name}.json", "-p", TH180, "-o", "-")
    assert made.out == bytes(receipt.template.compile(receipt.sample(), TH180))


@pytest.mark.parametrize(
    "card", ["4000123456789017", "4000 1234 5678 9017 ", "4000-1234-5678-9017", 4000123456789017, "40001234 56789 017"]
)
def test_only_the_last_four_digits_of_a_card_reach_the_printer(library, card):
    for name, changes in [
        ("card_slip", {"card": card}),
        ("refund", {"payments": [{"method": "Visa", "card": card}]}),
    ]:
        content = bytes(library(name).template.compile(library(name).sample(**changes), TH180, optimize=False))
        assert b"**** 9017" in content
        assert not re.search(rb"4000|1234|5678", content)


def test_a_gift_receipt_hides_the_prices_of_a_sale(library):
    text = library("gift_receipt").text(library("retail_sale").sample())
    assert "Oat milk" in text
    assert not re.search(r"\d\.\d\d\b|£", text)


def test_the_header_takes_a_logo_beside_the_template_and_an_address_in_one_string(tmp_path):
    Image.new("1", (200, 40)).save(tmp_path / "logo.png")
    shop = {"name": "Shop", "logo": "logo.png", "address": "1 High Street"}
    lines = lines_of('import "std/header"\nheader(shop)', data={"shop": shop}, folder=tmp_path)
    assert [line.strip() for line in lines if line] == ["[image]", "Shop", "1 High Street"]


def test_a_template_that_extends_sets_locale_and_labels(library):
    source = 'extends "std/refund"\nreceipt locale="de_DE" currency="EUR"\nset labels = {"refunded": "ERSTATTET"}'
    assert re.search("ERSTATTET +17,21 €", "\n".join(lines_of(source, data=library("refund").sample())))


def test_data_is_never_markup(library):
    data = library("kitchen_order").sample(items=[{"name": "Soup", "allergy": "</inv><b>{{ x }}"}])
    assert b"</inv><b>{{ x }}" in bytes_of('extends "std/kitchen_order"', data=data)
