"""The tests that expressions can name, as in `total is defined`. They mean what Jinja's do."""

import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from numbers import Number
from typing import Any

from receiptc.compiler.expressions.comparing import compare
from receiptc.compiler.expressions.decimals import apply
from receiptc.compiler.expressions.missing import is_undefined
from receiptc.compiler.expressions.texts import allowed_text
from receiptc.compiler.expressions.values import plain, to_number


def _is_divisible(value: Any, divisor: Any) -> bool:
    return apply("%", to_number(value), to_number(divisor)) == 0


def _is_iterable(value: Any) -> bool:
    try:
        iter(value)
    except TypeError:
        return False
    return True


def _is_sequence(value: Any) -> bool:
    entries = plain(value)
    try:
        len(entries)
        return hasattr(entries, "__getitem__")
    except Exception:
        return False


def _is_a(kind: Any) -> Callable[[Any], bool]:
    return lambda value: isinstance(plain(value), kind)


# Each comparison, with the names that it has as a test.
_COMPARING_TESTS = {
    "eq": ("==", "eq", "equalto"),
    "ne": ("!=", "ne"),
    "gt": (">", "gt", "greaterthan"),
    "gteq": (">=", "ge"),
    "lt": ("<", "lt", "lessthan"),
    "lteq": ("<=", "le"),
    "in": ("in",),
}
TESTS: Mapping[str, Callable[..., bool]] = {
    "defined": lambda value: not is_undefined(value),
    "undefined": is_undefined,
    "none": partial(operator.is_, None),
    "iterable": _is_iterable,
    "sameas": lambda value, other: value is other,
    "boolean": _is_a(bool),
    "false": lambda value: plain(value) is False,
    "true": lambda value: plain(value) is True,
    "integer": lambda value: type(plain(value)) is int,
    "string": _is_a(str),
    "mapping": _is_a(Mapping),
    "number": _is_a(Number),
    "sequence": _is_sequence,
    **{alias: partial(compare, name) for name, aliases in _COMPARING_TESTS.items() for alias in aliases},
    "float": _is_a(Decimal),
    "lower": lambda value: allowed_text(value).islower(),
    "upper": lambda value: allowed_text(value).isupper(),
    "odd": lambda value: not _is_divisible(value, 2),
    "even": lambda value: _is_divisible(value, 2),
    "divisibleby": _is_divisible,
}
