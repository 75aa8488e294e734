"""The receipts whose time is measured, each with data that never repeats."""

import json
import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from measuring import HERE, PRINTER, WORKLOADS, orders, sample

CAFE = (WORKLOADS / "cafe.rcpt").read_text(encoding="utf-8")
GROCERY = (WORKLOADS / "grocery.rcpt").read_text(encoding="utf-8")
COLUMNS = "[3 right, *, 10 right]"
ARABIC_LETTERS = "ابتثجحخدذرزسشصضطظعغفقكلمنهوي"


class Case(NamedTuple):
    """`orders` takes the number by which the items are multiplied."""

    source: str
    printer: str
    orders: Callable[[int], Iterator[dict]]


def workload_orders(workload, times):
    data = sample(workload)
    return orders(data | {"items": data["items"] * times})


def arabic_orders(times):
    """Each name is new, so that no cache of shaped words helps."""
    chance = random.Random(0)

    def word():
        return "".join(chance.choices(ARABIC_LETTERS, k=chance.randint(3, 6)))

    for order in workload_orders("grocery", times):
        yield order | {"items": [item | {"name": f"{word()} {word()}"} for item in order["items"]]}


def sale_orders(times):
    data = json.loads((HERE.parent / "stdlib_templates" / "retail_sale.json").read_bytes())
    chance = random.Random(0)
    while True:
        items = [item | {"price": f"{chance.randrange(100, 500) / 100:.2f}"} for item in data["items"] * times]
        card, cash = data["payments"]
        payments = [card | {"amount": "1.00"}, cash | {"amount": f"{40 * times}.00"}]
        yield data | {"items": items, "payments": payments, "number": str(chance.randrange(10_000, 100_000))}


def grocery(old="", new="", printer=PRINTER, workload="grocery"):
    assert old in GROCERY
    return Case(GROCERY.replace(old, new), printer, partial(workload_orders, workload))


CASES = {
    "cafe": Case(CAFE, PRINTER, partial(workload_orders, "cafe")),
    "cafe on the XP-80C": Case(CAFE, "XP-80C", partial(workload_orders, "cafe")),
    "grocery": grocery(),
    "long": grocery(workload="long"),
    "grocery with a tag": grocery("{{ item.name }}", "<b>{{ item.name }}</b>"),
    "grocery with a border": grocery(COLUMNS, f"{COLUMNS} border=single"),
    "grocery with centred and decimal columns": grocery(COLUMNS, "[3 center, *, 10 decimal]"),
    "retail_sale on the T20": Case('extends "std/retail_sale"', "epson-tm-t20", sale_orders),
    "grocery on the TSP100": grocery(printer="star-tsp100"),
    "long on star-sm": grocery(printer="star-sm", workload="long"),
    "30 Arabic rows": Case(GROCERY, PRINTER, arabic_orders),
}


def compiler_for(case):
    """A function from an order to its job. The limits leave room for ten times the items."""
    import receiptc

    template = receiptc.loads(case.source, folder=WORKLOADS, limits=receiptc.Limits(seconds=120))
    return partial(template.compile, printer=case.printer)
