"""The benchmark receipts: on every printer, and within their byte budgets."""

import json

import pytest
from support import PRINTERS, TH180, WORKLOADS

import receiptc
from receiptc.rendering import paper_of

BUDGETS = {"cafe": 2790, "grocery": 1010, "long": 7970}


def compiled(name, printer, optimize=True):
    template = receiptc.load(WORKLOADS / ("cafe.rcpt" if name == "cafe" else "grocery.rcpt"))
    return template.compile(json.loads((WORKLOADS / f"{name}.json").read_bytes()), printer, optimize)


@pytest.mark.parametrize("name", BUDGETS)
def test_byte_budget(name):
    assert len(compiled(name, TH180)) <= BUDGETS[name]


@pytest.mark.parametrize("printer", PRINTERS)
def test_cafe_prints_cleanly_and_the_optimizer_changes_no_dot(printer):
    small, plain = compiled("cafe", printer), compiled("cafe", printer, optimize=False)
    assert len(small) < len(plain)
    assert paper_of(small).diagnostics == paper_of(plain).diagnostics == []
    assert paper_of(small).planes() == paper_of(plain).planes()
