"""The filters `sum_by` and `expect`."""

import pytest
from evaluating import outcome, refusal, text_of

ITEMS = [
    {"rate": 19, "price": "1.005", "qty": 1},
    {"rate": "7", "price": 0.1, "qty": "3"},
    {"rate": 7.0, "price": 0.2, "qty": 2},
    {"rate": "19", "price": "1.005", "qty": 1},
]


def pairs(arguments, items):
    return text_of(f"items | sum_by({arguments}) | map('join', '=') | join(' ')", items=items)


def test_keys_are_in_order_and_equal_in_any_type():
    assert pairs("'rate', 'price'", iter(ITEMS)) == "7=0.3 19=2.010"
    assert pairs("'rate', 'price'", []) == ""
    assert pairs("'tax.code', 'n'", [{"tax": {"code": code}, "n": 1} for code in "aBaA"]) == "A=1 B=1 a=2"


def test_products_are_rounded_as_their_lines_would_be():
    assert pairs("'rate', 'price', times='qty'", ITEMS) == "7=0.70 19=2.02"


@pytest.mark.parametrize("item", [{"price": 1}, {"rate": None, "price": 1}, {"rate": 7}, {"rate": 7, "price": "1,5"}])
def test_nothing_is_left_out_in_silence(item):
    for items in ([item], [*ITEMS, item]):
        assert refusal("items | sum_by('rate', 'price') | length", items=items).location


def test_a_rate_is_one_key_with_any_trailing_zeros():
    items = [{"rate": rate, "price": 1} for rate in ("7", "7.00", "70", "7.50", "7.5", "007")]
    assert sorted(pairs("'rate', 'price'", items).split()) == ["007=1", "7.50=2", "70=1", "7=2"]


def test_a_default_key():
    assert pairs("'rate', 'price', default=0", [{"price": 1}, {"rate": None, "price": 2}]) == "0=3"


def test_expect():
    assert text_of("n | expect(n > 0, 'too few')", n=3) == "3"
    error = refusal("order.n | expect(order.n > 0, 'too few', 'sell more')", order={"n": -1000})
    assert (error.message, error.hint) == ("too few (in the data: order.n)", "sell more")
    text, [warning] = outcome("n | expect(n > 0, 'only ' ~ name, warn=true)", n=0, name="a\x1b[2J")
    assert (text, warning.message) == ("0", "only a [2J")
