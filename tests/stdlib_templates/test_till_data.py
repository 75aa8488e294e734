"""The library with data as tills send it."""

import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import error_of, lines_of

import receiptc
from receiptc.backends.preview.formats import to_text
from receiptc.rendering import paper_of

TEA = {"name": "Tea", "price": "4.97"}
SALE = {"shop": {"name": "Shop"}, "number": "1", "time": "2026-03-14T15:42", "items": [TEA]}


def job(library, **changes):
    return library("retail_sale").template.compile(SALE | changes, "epson-tm-t20")


def amounts(job):
    """Each line that ends in an amount, as its first word and that amount."""
    text = to_text(paper_of(job)).replace("-$", "$-")
    found = re.findall(r"(?m)^[ \d.-]*([A-Za-z]{2,}).* [^\d\n]*?(-?[\d,]+\.\d\d)(?:\s[A-C])?$", text)
    return [(word, Decimal(amount.replace(",", ""))) for word, amount in found]


@pytest.mark.parametrize(
    ("changes", "given_name", "meant"),
    [
        ({"items": [TEA, TEA | {"quantity": 3}, TEA | {"quantity": 2}]}, "items[1].quantity", "'qty'"),
        ({"items": [TEA | {"taxRate": 7}]}, "items[0].taxRate", "'tax_rate'"),
        ({"items": [TEA | {"discounts": [{"name": "A", "amount": 1}]}]}, "items[0].discounts", "'discount'"),
        ({"items": [TEA | {"modifers": [{"name": "A"}]}]}, "items[0].modifers", "'modifiers'"),
        ({"taxIncluded": False}, "taxIncluded", "'tax_included'"),
        ({"discount": {"name": "A", "amount": 1}}, "discount", "'discounts'"),
        ({"taxRate": 7}, "taxRate", "items[0].tax_rate"),
        ({"cashRounding": 0.05}, "cashRounding", "'cash_rounding'"),
    ],
)
def test_a_near_miss_warns_once(library, changes, given_name, meant):
    [warning] = job(library, **changes).warnings
    assert f"has {given_name}" in warning.message
    assert meant in warning.message


def test_unrelated_and_harmless_fields_are_silent(library):
    items = [TEA | {"sku": "A", "id": 7, "unit_cost": 1, "quantity": 1}, TEA | {"qty": 2, "quantity": 5}]
    assert not job(library, items=items, discount=0, taxIncluded=True, total=3, local=True, customer={}).warnings


def test_a_field_that_the_users_template_reads_is_no_near_miss():
    template = receiptc.loads('extends "std/retail_sale"\nblock footer:\n  text {{ discount }}')
    assert not template.compile(SALE | {"discount": "Members save 5%"}, "epson-tm-t20").warnings


@pytest.mark.parametrize(
    ("item", "path"),
    [
        ({"name": "Tea", "price": None, "note": None}, "items[2].price"),
        ({"name": "Tea"}, "items[2].price"),
        (TEA | {"qty": "two"}, "items[2].qty"),
        (TEA | {"qty": ""}, "items[2].qty"),
        (TEA | {"name": None}, "items[2].name"),
        (TEA | {"modifiers": [{"name": "Milk", "price": "0,40"}]}, "items[2].modifiers[0].price"),
    ],
)
def test_an_error_names_the_field_and_the_users_line(item, path):
    error = error_of('# Mine\nextends "std/retail_sale"', data=SALE | {"items": [TEA, TEA, item]})
    assert path in error.message
    assert str(error).endswith('<template>:2:1: extends "std/retail_sale"')


@pytest.mark.parametrize(
    ("payments", "expected"),
    [
        ([{"method": "Cash", "amount": 10}], "Rounding -0.02 Cash 10.00 Change 5.05"),
        ([{"method": "Bar"}], "Rounding -0.02 Bar 4.95"),
        ([{"method": "Coins", "cash": True}], "Rounding -0.02 Coins 4.95"),
        ([{"method": "Card"}], "Card 4.97"),
        ([{"method": "Card", "amount": 10}], "Card 10.00 Change 5.03"),
        ([{"method": "Cash", "amount": 2}, {"method": "Card"}], "Cash 2.00 Card 2.97"),
        ([{"method": "Cash", "amount": 2}], "Cash 2.00 Still 2.97"),
        ([{"method": "Card", "amount": "1.04"}, {"method": "Cash"}], "Rounding 0.02 Card 1.04 Cash 3.95"),
    ],
)
def test_only_cash_is_rounded(library, payments, expected):
    lines = amounts(job(library, currency="CHF", cash_rounding=0.05, payments=payments))
    assert " ".join(f"{word} {amount}" for word, amount in lines) == f"Tea 4.97 TOTAL 4.97 {expected}"


@pytest.mark.parametrize(
    ("payment", "is_rounded", "warns"),
    [
        ({"method": "CASH_PAYMENT", "amount": 10}, True, False),
        ({"method": "Paid (cash)", "amount": 10}, True, False),
        ({"method": "Tiền mặt", "amount": 10}, True, False),
        ({"method": "Cash App"}, False, False),
        ({"method": "Non-cash"}, False, False),
        ({"method": "Cash, card declined", "amount": 10}, False, True),
        ({"method": "Gift card", "amount": 10}, False, False),
        ({"method": "Coins", "amount": 10}, False, True),
        ({"method": "Coins", "amount": "4.95"}, False, True),
        ({"method": "Coins", "is_cash": True}, False, True),
        ({"method": "Voucher", "amount": 10, "cash": False}, False, False),
        ({"method": "Voucher", "amount": 2}, False, False),
        ({"method": "TWINT"}, False, False),
    ],
)
def test_a_method_that_may_be_cash_is_rounded_or_warns(library, payment, is_rounded, warns):
    sale = job(library, currency="CHF", cash_rounding=0.05, payments=[payment])
    assert ("Rounding" in dict(amounts(sale))) == is_rounded
    assert len(sale.warnings) == warns


@pytest.mark.parametrize(("extra", "warns"), [({"qty": 3}, True), ({"quantity": "3"}, True), ({"qty": "2"}, False)])
def test_a_modifiers_own_quantity_warns(library, extra, warns):
    item = TEA | {"qty": 2, "modifiers": [{"name": "Shot", "price": 1} | extra]}
    assert len(job(library, items=[item]).warnings) == warns


@pytest.mark.parametrize(("word", "warns"), [("nein", True), ("Exclusive", True), ("Yes", False), (1, False)])
def test_an_unknown_word_for_tax_included_warns(library, word, warns):
    assert len(job(library, tax_included=word).warnings) == warns


@pytest.mark.parametrize("source", ['extends "std/retail_sale"', "for item in items:\n  text {{ item.price }}"])
def test_one_item_in_place_of_a_list_is_explained(source):
    assert "put that record in a list" in error_of(source, data=SALE | {"items": TEA}).hint


def test_digits_and_timezone(library):
    changes = {"digits": 0, "timezone": "America/Los_Angeles", "time": "2026-03-15T02:30:00Z"}
    sale = job(library, items=[{"name": "Tea", "price": "44.5"}] * 2, **changes)
    assert not sale.warnings
    assert re.search(r"(?s)Mar 14, 2026 7:30.PM.*Tea +45\n.*TOTAL +\$90\n", to_text(paper_of(sale)))


def test_a_right_to_left_locale_mirrors_unless_the_user_decides():
    def amount_is_first(source):
        line = next(line for line in lines_of(source, data=SALE | {"locale": "he_IL"}) if "Tea" in line)
        return line.split()[0] == "4.97"

    assert amount_is_first('extends "std/retail_sale"')
    assert not amount_is_first('extends "std/retail_sale"\nreceipt dir=ltr')
    assert not amount_is_first('text "COPY"\ninclude "std/retail_sale"')


def test_a_weighed_item_reads_in_order_from_the_right(library):
    sale = job(library, locale="ar_SA", items=[{"name": "Dates", "qty": 0.5, "unit": "kg", "price": 30}])
    line = next(line for line in to_text(paper_of(sale)).splitlines() if "kg" in line)
    assert line.split()[::-1] == ["0.5", "kg", "x", "30.00"]


prices = st.tuples(st.integers(0, 99_999), st.sampled_from([str, float, Decimal])).map(
    lambda drawn: drawn[1](str(Decimal(drawn[0]) / 1000))
)
items = st.fixed_dictionaries(
    {"name": st.just("Item"), "price": prices},
    optional={
        "qty": st.sampled_from([2, "3", 0.845, 7, -3]),
        "tax_rate": st.sampled_from([7.7, "7.7", 19]),
        "discount": st.sampled_from(
            [
                {"name": "Offer", "percent": 15},
                {"name": "Offer", "buy": 2, "pay": 1},
                {"name": "Offer", "buy": 3, "price": 0},
            ]
        ),
        # Most of these contradict the price, and are printed and added all the same.
        "till_amount": prices,
    },
)

letters = st.sampled_from([None, {"0": "A", "7.7": "B", 19: "C"}])


@settings(derandomize=True, database=None, deadline=None, max_examples=35)
@given(st.lists(items, min_size=1, max_size=4), st.sampled_from([list, tuple, iter]), st.booleans(), prices, letters)
def test_the_printed_lines_add_up(library, items, form, tax_included, by_card, tax_letters):
    payments = form([{"method": "Card", "amount": by_card}, {"method": "Cash", "amount": 4000}])
    changes = {
        "tax_included": tax_included,
        "payments": payments,
        "tax_letters": tax_letters,
        "discounts": form([{"name": "Rebate", "percent": 5}]),
    }
    lines = amounts(job(library, items=form(items), cash_rounding="0.05", **changes))

    def added(*words):
        return sum(amount for word, amount in lines if word in words)

    assert [word for word, _ in lines].count("Item") == len(items)
    assert added("Item", "Offer") == added("Subtotal")
    assert added("Subtotal", "Rebate", "Tax") == added("TOTAL")
    assert added("TOTAL", "Rounding", "Change") == added("Card", "Cash")
    if added("Card") < added("TOTAL"):
        assert added("Change") % Decimal("0.05") == 0


@settings(derandomize=True, database=None, deadline=None, max_examples=35)
@given(
    st.lists(st.integers(100, 9999), min_size=1, max_size=4),
    st.booleans(),
    st.lists(st.sampled_from([0, 0, 0, 1, -50]), min_size=3, max_size=3),
)
def test_the_tills_figures_add_up_or_there_is_a_warning(library, cents, tax_included, slips):
    """This till rounds the tax of each item, which the library does not. `slips` spoils its figures by some cents."""
    prices = [Decimal(each) / 100 for each in cents]
    tax = sum(round(price * 19 / (119 if tax_included else 100), 2) for price in prices)
    net = sum(prices) - tax if tax_included else sum(prices)
    net_slip, total_slip, change_slip = (Decimal(slip) / 100 for slip in slips)
    total = net + tax + total_slip
    figures = {
        "taxes": [{"rate": 19, "net": net + net_slip, "tax": tax}],
        "total": total,
        "change": 900 - total + change_slip,
    }
    sale = job(
        library,
        items=[{"name": "Item", "price": price, "tax_rate": 19} for price in prices],
        tax_included=tax_included,
        payments=[{"method": "Cash", "amount": 900}],
        till_figures=figures,
    )
    lines = dict(amounts(sale))
    assert (lines["TOTAL"], lines["Change"]) == (total, figures["change"])
    assert re.search(rf"19% +{net + net_slip:.2f} +{tax:.2f} ", to_text(paper_of(sale)))
    assert bool(sale.warnings) == any(slips)


def off(amount):
    return {"name": "Offer", "amount": amount}


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"discounts": [off(500)]}, True),
        ({"discounts": [off(3), off(2)]}, True),
        ({"discounts": [{"name": "Offer", "percent": 110}]}, True),
        ({"items": [TEA | {"discount": off(50)}]}, True),
        ({"discounts": [off("4.97")]}, False),
        ({"items": [TEA | {"discount": off(5)}, TEA]}, False),
        ({"items": [TEA | {"discount": off(5)}, TEA | {"qty": -1}]}, False),
        ({"items": [TEA | {"discount": off(1)}, TEA | {"qty": -1}]}, False),
        ({"items": [TEA | {"qty": -1}], "discounts": [{"name": "Offer", "percent": 10}]}, False),
    ],
)
def test_a_discount_that_makes_the_total_negative_warns(library, changes, warns):
    assert ["a discount is more" in warning.message for warning in job(library, **changes).warnings] == [True] * warns


def with_discount(library, offer, on_the_item, qty=1):
    item = {"name": "Tea", "price": 100, "qty": qty}
    if on_the_item:
        return job(library, items=[item | {"discount": offer}])
    return job(library, items=[item], discounts=[offer])


@pytest.mark.parametrize("on_the_item", [True, False])
@pytest.mark.parametrize(
    ("offer", "qty", "total", "warns"),
    [
        ({"name": "Member DISCOUNT", "amount": -1}, 1, "101.00", True),
        ({"name": "Treuerabatt", "amount": "-1.50"}, 1, "101.50", True),
        ({"name": "10% off", "percent": -10}, 1, "110.00", True),
        ({"name": "Service", "percent": -10}, 1, "110.00", False),
        ({"name": "Coupon void", "amount": -1}, 1, "101.00", False),
        ({"name": "Discount", "amount": -1}, -1, "-99.00", False),
        ({"name": "Discount", "percent": 10}, -1, "-90.00", False),
    ],
)
def test_a_negative_discount_warns_unless_it_may_be_a_surcharge(library, on_the_item, offer, qty, total, warns):
    compiled = with_discount(library, offer, on_the_item, qty)
    assert ("TOTAL", Decimal(total)) in amounts(compiled)
    assert ["raises the total" in warning.message for warning in compiled.warnings] == [True] * warns


@pytest.mark.parametrize("on_the_item", [True, False])
@pytest.mark.parametrize(
    ("name", "percent", "warns"),
    [
        ("Members", 0.1, True),
        ("Members", "0.25", True),
        ("50% off", 0.5, True),
        ("Members", 0.5, False),
        ("Skonto 0,25 %", "0.250", False),
        ("Members", 0, False),
        ("Members", 1, False),
    ],
)
def test_a_percent_that_looks_like_a_fraction_warns(library, on_the_item, name, percent, warns):
    compiled = with_discount(library, {"name": name, "percent": percent}, on_the_item)
    assert ("TOTAL", 100 - Decimal(str(percent))) in amounts(compiled)
    assert ["takes off only" in warning.message for warning in compiled.warnings] == [True] * warns


@pytest.mark.parametrize("offer", [{"amount": -1}, {"percent": 0.5}, {"percent": -1, "name": None}])
def test_the_sums_alone_need_no_name_for_a_discount(offer):
    template = receiptc.loads('include "std/sums"\ntext "{{ sums.total }}"')
    data = {"items": [{"price": 100, "discount": offer}], "discounts": [offer]}
    assert not template.compile(data, "epson-tm-t20").warnings


@pytest.mark.parametrize(
    ("fields", "changes", "warns"),
    [
        ({"vat": 19}, {}, True),
        ({"Tax": "0.79"}, {}, True),
        ({"taxAmount": "0.79"}, {}, True),
        ({"tax_amount": 0.79}, {}, True),
        ({"tax_amount": ""}, {}, False),
        ({"tax_amount": "0.79", "tax_rate": None}, {}, False),
        ({"tax": 0}, {}, False),
        ({"tax": "0.79", "tax_rate": 19}, {}, False),
        ({"tax": "0.79", "tax_rate": None}, {}, False),
        ({"tax": "0.79"}, {"till_figures": {"total": "9.94"}}, False),
        ({}, {"tax": "0.79"}, False),
    ],
)
def test_an_items_tax_that_would_be_lost_warns(library, fields, changes, warns):
    warnings = job(library, items=[TEA | fields] * 2, **changes).warnings
    assert ["'tax_rate'" in warning.message for warning in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("qty", "first", "warns"), [(1, 10, True), (-1, -10, True), (1, "4.97", False), (1, 2, False), (-1, -2, False)]
)
def test_an_open_payment_after_an_overpayment_warns(library, qty, first, warns):
    payments = [{"method": "Cash", "amount": first}, {"method": "Card"}]
    warnings = job(library, items=[TEA | {"qty": qty}], payments=payments).warnings
    assert ["'Card' has no amount" in warning.message for warning in warnings] == [True] * warns
