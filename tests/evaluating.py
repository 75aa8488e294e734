"""Evaluates one expression without laying it out, which keeps thousands of cases quick."""

from functools import cache

import pytest

import receiptc


@cache
def _template(expression, settings):
    seen = []
    source = f"receipt {settings}\nset text = ({expression}) | string | keep"
    return receiptc.loads(source, filters={"keep": seen.append}), seen


def outcome(expression, settings="", **data):
    """An expression's text and the job's warnings."""
    template, seen = _template(expression, settings)
    warnings = template.compile(data, "generic-80").warnings
    return seen.pop().replace("\xa0", " "), warnings


def text_of(expression, settings="", **data):
    text, warnings = outcome(expression, settings, **data)
    assert not warnings
    return text


def refusal(expression, settings="", **data):
    with pytest.raises(receiptc.ReceiptError) as caught:
        outcome(expression, settings, **data)
    return caught.value
