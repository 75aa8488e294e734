"""Languages, logos, tax letters, multi-buys and the till's own figures, and copying a component."""

import re
import tomllib

import pytest
from evaluating import text_of
from PIL import Image
from support import ROOT, TH180, ink_box, lines_of, printed

import receiptc
from receiptc.backends.preview.formats import to_text
from receiptc.rendering import paper_of

LIBRARY = ROOT / "stdlib_templates"
LANGUAGES = ["de", "fr", "es", "it", "pt", "nl", "pl", "tr", "ar", "he", "ja", "zh", "zh-Hant", "ko", "th", "vi", "hi"]
TEA = {"name": "Tea", "price": "2.00", "tax_rate": 7}
SOAP = {"name": "Soap", "price": "1.19", "tax_rate": 19}
SALE = {"shop": {"name": "Shop"}, "number": "1", "time": "2026-03-14T15:42", "items": [TEA, SOAP]}


@pytest.fixture
def sale(library):
    """Gives a sale's text with single spaces, and its warnings."""

    def outcome(**changes):
        job = library("retail_sale").template.compile(SALE | changes, "epson-tm-t20")
        return re.sub(r"[ \xa0]+", " ", to_text(paper_of(job))), [warning.message for warning in job.warnings]

    return outcome


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_has_every_label_and_all_can_be_printed(language):
    used = set(re.findall(r"labels\.(\w+)", "".join(path.read_text("utf-8") for path in LIBRARY.glob("*.rcpt"))))
    labels = tomllib.loads((LIBRARY / "labels" / f"{language}.toml").read_text("utf-8"))
    assert set(labels) == used
    template = receiptc.loads("text \"{{ ({} | in_language).values() | join(' ') }}\"")
    job = template.compile({"language": language}, "generic-58", strict=True)
    assert [path.stem for path in job.files] == [language]


@pytest.mark.parametrize(
    ("language", "total"), [("DE-at", "SUMME"), ("de_DE.UTF-8", "SUMME"), ("zh_CN", "合计"), ("zh-TW", "總計")]
)
def test_language_tags(language, total):
    assert text_of("({} | in_language).total", language=language) == total


def test_own_labels_come_first(sale):
    text, _ = sale(language="de", labels={"total": "GESAMT", "date": None})
    assert re.search("(?s)Beleg.*Datum.*GESAMT", text)


@pytest.mark.parametrize("printer", ["generic-58", "star-sp300"])
def test_a_headline_of_wide_letters_stays_on_one_line(printer):
    def height(name):
        return printed('import "std/common"\nheadline(name)', printer, {"name": name}).planes()[0].height

    assert height("セブン商店 24 港町本店") == height("商店 24")


def test_the_word_for_cash_follows_the_language(sale):
    assert "Làm tròn" in sale(language="vi", cash_rounding="0.05", payments=[{"method": "Tiền mặt"}])[0]


def test_fields_that_mean_something_else_change_nothing(sale):
    for other in ("en", "Python", "../de", 7, ["de"], True):
        assert sale(language=other, tax_letters=other, till_figures=other) == sale()
    items = [TEA | {"tax_letter": "Z", "line_total": 9, "multi_buy": True}, SOAP]
    assert sale(items=items, total=9, sums={"total": 9}, shop={"name": "Shop", "logo_width": 5}) == sale()


def test_a_template_that_reads_language_keeps_its_meaning_unless_it_asks():
    source = 'extends "std/retail_sale"\nblock footer:\n  text "Course: {{ language }}"\n'
    data = SALE | {"language": "de"}
    assert "TOTAL" in "".join(lines_of(source, data=data))
    assert "SUMME" in "".join(lines_of(source + "set labels = labels | in_language(language)", data=data))


def test_a_logo_has_its_width_above_or_beside_the_address():
    def header(**logo):
        shop = {"name": " ", "address": "Quay", "logo": {"image": Image.new("1", (40, 40)), **logo}}
        return ink_box(printed('import "std/header"\nheader(shop)', data={"shop": shop}))

    left, top, right, bottom = header(width="20mm")
    assert (left, right) == (208, 368)
    assert bottom - top > 160 + 48
    left, top, right, bottom = header(width="20mm", beside=True)
    assert bottom - top == 160
    assert 160 + 48 < right - left < 160 + 90
    assert abs(left - (576 - right)) < 24


def test_a_logo_width_that_lacks_its_unit_warns(sale):
    def warnings(width):
        return sale(shop={"name": "Shop", "logo": {"image": Image.new("1", (8, 8)), "width": width}})[1]

    assert warnings(20) == ["the logo's width of 20 has no unit, so it counts dots"]
    assert warnings("20mm") == warnings(200) == []


def test_an_address_with_fields_prints_their_values_and_warns(sale):
    text, [warning] = sale(shop={"name": "Shop", "address": {"street": "12 Quay", "floor": None, "city": "Cork"}})
    assert "12 Quay\n Cork\n" in text
    assert "address has fields" in warning


def test_tax_letters(sale):
    tea = TEA | {"modifiers": [{"name": "Milk", "price": "0.14"}]}
    text, warnings = sale(items=[tea, SOAP], tax_letters={"19.0": "A", 7: "B"})
    assert re.search(r"(?s)Tea 2.00 B\n.*Milk 0.14 B\n.*Soap 1.19 A\n.*B 7% 2.00 0.14 2.14\nA 19% 1.00 ", text)
    assert not warnings
    text, warnings = sale(tax_letters={"19": "A"})
    assert "Tea 2.00 ?" in text
    assert warnings == ["tax_letters has no letter for the rate 7"]
    assert sale(tax_letters={"19": "A", "7": None})[1] == warnings


def test_amounts_stay_in_line_when_only_one_rate_has_a_letter():
    lines = lines_of('import "std/items"\nitem_lines(items)', data=SALE | {"tax_letters": {"7": "*", "19": ""}})
    assert lines[0].endswith("*")
    assert lines[0].index("2.00") == lines[1].index("1.19")


def test_a_tax_rate_that_is_given_as_a_fraction_warns(sale, library):
    items = [TEA | {"tax_rate": 0.25}] * 2
    assert sale(items=items)[1] == ["a tax rate of 0.25 means 0.25%"]
    assert sale(items=items, locale="en_IN")[1] == []
    ticket = library("parking_ticket")
    [warning] = ticket.template.compile(ticket.sample(tax_rate="0.2"), TH180).warnings
    assert "means 0.2%" in warning.message


def test_the_sums_can_be_included_inside_a_component():
    source = 'def total(items):\n  include "std/sums"\n  text "{{ sums.total }}"\nif true:\n  total(items)'
    assert lines_of(source, data=SALE) == ["3.19"]


@pytest.mark.parametrize(
    ("qty", "offer", "line", "total"),
    [
        (7, {"buy": 3, "pay": 2}, "-4.00", "10.00"),
        (5, {"buy": "2", "price": "3.50"}, "-1.00", "9.00"),
        (2, {"buy": 3, "pay": 2}, None, "4.00"),
        (-4, {"buy": 3, "pay": 2}, "2.00", "6.00"),
        (3, {"buy": 3, "pay": 2, "amount": "0.10"}, "-0.10", "5.90"),
    ],
)
def test_multi_buys(sale, qty, offer, line, total):
    text, _ = sale(items=[TEA | {"qty": qty, "discount": {"name": "Offer", **offer}}])
    assert re.findall(r"Offer (\S+)", text) == ([line] if line else [])
    assert re.search(rf"TOTAL -?\${total}", text)


@pytest.mark.parametrize(
    ("offer", "cause"),
    [
        ({"buy": 2, "pay": 3}, "must cost from 0 to 4.00"),
        ({"buy": 2, "price": 5}, "must cost from 0 to 4.00"),
        ({"buy": 2, "pay": -1}, "must cost from 0 to 4.00"),
        ({"buy": 2, "get": 1}, "needs pay or price"),
        ({"buy": 2, "pay": 1, "price": 3}, "has both pay and price"),
        ({"buy": 0, "pay": 0}, "must buy more than 0"),
        ({"pay": 2}, "does not say how much it is"),
    ],
)
def test_a_multi_buy_that_makes_no_sense_is_an_error(sale, offer, cause):
    with pytest.raises(receiptc.ReceiptError, match=rf"of Tea {cause}.*items\[0\].discount"):
        sale(items=[TEA | {"qty": 4, "discount": {"name": "Offer", **offer}}])


@pytest.mark.parametrize(
    ("qty", "offer", "warns"),
    [
        (3, {"pay": 2, "amount": 0}, True),
        (2, {"percent": 50}, True),
        (2, {"pay": 2, "amount": 0}, False),
        (1, {"pay": 2, "amount": "0.67"}, False),
        (4, {"percent": 10}, False),
    ],
)
def test_an_amount_or_a_percent_that_defeats_a_multi_buy_warns(sale, qty, offer, warns):
    _, warnings = sale(items=[TEA | {"qty": qty, "discount": {"name": "Offer", "buy": 3, **offer}}])
    assert ["'buy' is ignored" in warning for warning in warnings] == [True] * warns


def test_a_line_may_be_rounded_the_tills_way_but_no_further(sale):
    weighed = TEA | {"qty": "1.235", "price": "1.69"}
    text, warnings = sale(items=[weighed | {"till_amount": "2.08"}])
    assert ("TOTAL $2.08" in text, warnings) == (True, [])
    text, [warning] = sale(items=[weighed | {"till_amount": "2.07"}])
    assert "Tea 2.07" in text
    assert "2.09" in warning


def taxes(*rows):
    return {"taxes": [dict(zip(("rate", "net", "tax"), row.split(), strict=True)) for row in rows]}


UNTAXED = {"name": "Stamp", "price": 1}


@pytest.mark.parametrize(
    ("items", "figures", "complaint"),
    [
        ([TEA, SOAP], taxes("7 1.86 0.14", "19 1.00 0.19"), None),
        ([TEA, UNTAXED], taxes("7 1.87 0.13"), None),
        ([UNTAXED, UNTAXED, UNTAXED], taxes("7 1.87 0.13"), None),
        ([UNTAXED], taxes("7 1.87 0.13"), "other amounts"),
        ([TEA, SOAP], taxes("7 1.87 0.13"), "other amounts"),
        ([TEA, SOAP, UNTAXED], taxes("7 1.87 0.13"), "other amounts"),
        ([TEA, SOAP], taxes("19 1.68 0.32", "7 1.11 0.08"), "other amounts"),
        ([TEA], taxes("7 1.50 0.50"), "is not 7% of 1.50"),
        ([TEA], {"taxes": [{"rate": 7, "net": "1.87", "tax": "0.13", "gross": "2.10"}]}, "gross of 2.10"),
        ([TEA | {"tillAmount": "2.01"}], {}, "is ignored"),
        ([TEA], {"subtotal": "2.10"}, "items add up to 2.00"),
        ([TEA], {"total": "2.10"}, "lines add up to 2.00"),
        ([TEA], {"Total": "2.10"}, "is ignored"),
    ],
)
def test_figures_that_contradict_the_lines_warn(sale, items, figures, complaint):
    _, warnings = sale(items=items, till_figures=figures)
    assert [complaint in warning for warning in warnings] == ([True] if complaint else [])


def test_the_tills_change_never_hides_what_is_still_due(sale):
    text, warnings = sale(payments=[{"method": "Card", "amount": 1}], till_figures={"change": 0})
    assert ("Still due 2.19" in text, warnings) == (True, [])


def test_the_tills_change_is_printed_without_payments(sale):
    text, warnings = sale(till_figures={"change": "1.81"})
    assert ("Change 1.81" in text, warnings) == (True, [])


def test_new_copies_a_component_that_then_replaces_the_librarys(cli, tmp_path):
    assert {"header", "sums", "tse"} <= {line.split()[0] for line in cli("new", "--components").text.splitlines()}
    assert 'import "totals"' in cli("new", "std/totals").text
    assert "already exists" in cli("new", "totals").err
    copy = tmp_path / "totals.rcpt"
    copy.write_text(copy.read_text() + '  text "my own"\n')
    lines = lines_of('extends "std/retail_sale"\nimport "totals"', TH180, SALE | {"language": "de"}, folder=tmp_path)
    assert re.search("SUMME.*my own", "".join(lines))
