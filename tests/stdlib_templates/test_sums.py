"""Amounts are read off the paper, and added up as a customer would."""

import random
import re
from collections import defaultdict
from fractions import Fraction

import pytest

import receiptc
from receiptc.backends.preview.formats import to_text
from receiptc.rendering import paper_of

AMOUNT = re.compile(r"(-?)£?([\d,]+)\.(\d\d)$")


def cents(text):
    sign, whole, fraction = AMOUNT.search(text).groups()
    return int(sign + whole.replace(",", "") + fraction)


def half_up(value):
    return int(abs(value) + Fraction(1, 2)) * (1 if value >= 0 else -1)


def paper(receipt, **changes):
    return to_text(paper_of(receipt.template.compile(receipt.sample(**changes), "epson-tm-t20", strict=True)))


def amounts(text, start):
    return [cents(line) for line in text.splitlines() if re.match(start, line) and AMOUNT.search(line)]


def awkward_sale(chance):
    def number(most, digits=2):
        text = f"{chance.randrange(most * 10**digits) / 10**digits:.{digits}f}"
        return chance.choice([text, float(text)])

    def discount(name):
        return {"name": name, **chance.choice([{"percent": number(60, 1), "amount": None}, {"amount": number(1, 3)}])}

    items = [
        {
            "name": "Item",
            "price": number(chance.choice([1, 30, 900]), chance.choice([2, 3])),
            "qty": chance.choice([None, 3, "7", -1, number(4, 3)]),
            "tax_rate": chance.choice([None, 0, 7, "7.0", 19, "8.875"]),
            "modifiers": [{"name": "Extra", "price": number(2, 3)} for _ in range(chance.randrange(3))],
            "discount": chance.choice([None, discount("Offer")]),
        }
        for _ in range(chance.randint(1, 6))
    ]
    return {
        "items": items,
        "discounts": [discount("Rebate") for _ in range(chance.randrange(3))],
        "tax_included": chance.choice([True, False, "false", None]),
        "payments": [{"method": "Paid", "amount": number(900, 3)} for _ in range(chance.randint(1, 2))],
        "coupon": None,
    }


def exact(value, default=0):
    return Fraction(str(default if value is None else value))


def taken_off(discount, base):
    is_share = discount["amount"] is None
    return half_up(base * exact(discount["percent"]) / 100 if is_share else 100 * exact(discount["amount"]))


@pytest.mark.parametrize("seed", range(60))
def test_a_sale_adds_up_to_the_cent(library, seed):
    sale = awkward_sale(random.Random(seed))
    receipt = library("retail_sale")
    job = receipt.template.compile(receipt.sample(**sale), "epson-tm-t20")
    text = to_text(paper_of(job))
    lines, by_rate = [], defaultdict(int)
    for item in sale["items"]:
        own = [half_up(100 * exact(item["qty"], 1) * exact(part["price"])) for part in (item, *item["modifiers"])]
        own = own[:1] + [extra for extra in own[1:] if extra]
        own += [-taken_off(item["discount"], sum(own))] if item["discount"] else []
        lines += own
        by_rate[exact(item["tax_rate"])] += sum(own)
    assert amounts(text, r" *(\S+ Item|\+ Extra|Offer)") == lines
    subtotal = due = sum(lines)
    assert amounts(text, "Subtotal") in ([subtotal], [])
    for discount, printed in zip(sale["discounts"], amounts(text, "Rebate"), strict=True):
        assert printed == -taken_off(discount, due)
        due += printed

    # A random discount may be more than the sale.
    assert all(due < 0 and "a discount is more" in warning.message for warning in job.warnings)

    added, [total] = amounts(text, r"Tax \d"), amounts(text, "TOTAL")
    assert total == due + sum(added)
    assert sum(amounts(text, "Paid")) - total == sum(amounts(text, "Change")) - sum(amounts(text, "Still due"))

    included = sale["tax_included"] in (True, None)
    rows = re.findall(r"^([\d.]+)% +(\S+) +(\S+) +(\S+)$", text, re.MULTILINE)
    summary = {Fraction(rate): list(map(cents, row)) for rate, *row in rows}
    assert list(summary) == (sorted(by_rate) if any(by_rate) else [])
    assert added == ([] if included else [tax for rate, (_, tax, _) in summary.items() if rate])
    for rate, (net, tax, gross) in summary.items():
        assert net + tax == gross
        assert tax == half_up(gross * rate / (100 + rate) if included else net * rate / 100)
        assert abs((gross if included else net) - Fraction(by_rate[rate] * due, subtotal)) <= 1
    assert not summary or sum(gross for _, _, gross in summary.values()) == total


def test_a_free_item_gets_no_share_of_a_discount(library):
    items = [{"name": "Item", "price": price, "tax_rate": rate} for price, rate in ((1, 5), (1, 10), (0, 20))]
    text = paper(library("retail_sale"), items=items, discounts=[{"name": "Rebate", "amount": "0.01"}])
    assert amounts(text, r"\d+%") == [100, 99, 0]


def test_a_price_in_fractions_of_a_cent_is_shown_in_full(library):
    text = paper(library("refund"), items=[{"name": "Diesel", "qty": 40, "unit": "l", "price": "1.459"}])
    assert "40 l x 1.459" in text
    assert amounts(text, "REFUNDED") == [5836]


def test_a_currency_without_cents_is_rounded_to_whole_units(library):
    items = [{"name": "Tea", "price": 105, "discount": {"name": "Offer", "percent": 10}}] * 3
    assert re.search(r"REFUNDED +JP¥282\n", paper(library("refund"), currency="JPY", items=items))


def test_the_samples_worked_by_arithmetic(library):
    bill = paper(library("restaurant_bill")).replace("$", "")
    # 14 + 68 + 6 + 22 + 28.50 - 6, with 8.25% on top.
    assert amounts(bill, r"Subtotal|Tax|TOTAL|Each| +\d+%") == [13250, 1093, 14343, 4781, 2582, 2869, 3155]
    slip = paper(library("card_slip"), amount="10.005", tip="2.005").replace("$", "")
    assert amounts(slip, "Amount|Tip|TOTAL") == [1001, 201, 1202]
    assert amounts(paper(library("parking_ticket")), "PAID|Includes") == [450, 75]
    report = paper(library("end_of_day"))
    assert amounts(report, "Gross|NET|All|Expected|Difference") == [203650, 197699, 197699, 54485, -50]


@pytest.mark.parametrize("price", ["", "free", "1,234"])
def test_a_price_that_is_no_number_is_an_error(library, price):
    with pytest.raises(receiptc.ReceiptError):
        paper(library("retail_sale"), items=[{"name": "Tea", "price": price}])


def test_large_amounts_fit_narrow_paper(library):
    sale = library("retail_sale")
    items = [{"name": "Boat", "price": 12_000_000, "tax_rate": 20}]
    text = sale.text(sale.sample(items=items, discounts=[]), "generic-58")
    assert amounts(text, "TOTAL|Net|Tax 20|Gross") == [1_200_000_000, 1_000_000_000, 200_000_000, 1_200_000_000]
