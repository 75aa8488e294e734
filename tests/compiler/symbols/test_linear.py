"""The width of a barcode is known without its bars."""

import random

import pytest

from receiptc.compiler.symbols import code128, linear


@pytest.mark.parametrize(
    ("kind", "data"), [("ean13", "4006381333931"), ("ean8", "96385074"), ("upca", "036000291452"), ("upce", "04252614")]
)
def test_a_retail_barcode_is_as_wide_as_its_bars(kind, data):
    assert linear.width(kind, data, 3) == len(linear.bars(kind, data, 3))


@pytest.mark.parametrize("sets", ["BCA", "BA"])
def test_a_code128_is_as_wide_as_its_bars_and_holds_its_data(sets):
    dice = random.Random(1)
    for _ in range(200):
        data = "".join(dice.choices("0123456789/:@_`a{\x7f\x1f ", k=dice.randint(1, 12)))
        assert linear.width("code128", data, 2, code_sets=sets) == len(linear.bars("code128", data, 2, code_sets=sets))
        pieces = code128.plan(data, sets)
        assert "".join(text for _, text in pieces) == data
        for code_set, text in pieces:
            assert {"A": max(text) < "`", "B": min(text) >= " ", "C": text.isdigit() and len(text) % 2 == 0}[code_set]
