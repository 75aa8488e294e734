"""Data values as exact numbers and as text."""

import re
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any, TypeVar

from jinja2 import Undefined

from receiptc.compiler.expressions.state import current
from receiptc.core.errors import ReceiptError, brief

Number = TypeVar("Number", bound=int | Decimal)

NUMERIC = re.compile(r"\s*[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)\s*")
_WITH_COMMA = re.compile(r"\s*[-+]?[0-9][0-9.' \xa0]*,[0-9,.]+\s*")


class Cell(str):
    """Text from a spreadsheet cell, with the `number` that it stands for, or None if that is ambiguous."""

    number: Decimal | None = None


def describe(value: Any) -> str:
    """A value for a message. Containers are only named, since they may be vast."""
    if isinstance(value, Undefined):
        value._fail_with_undefined_error()
    if value is None:
        return "null"
    if isinstance(value, str | int | float | Decimal):
        return brief(value)
    return "a mapping" if isinstance(value, Mapping) else f"a {type(value).__name__}"


def as_number(value: Any) -> int | Decimal | None:
    """The exact number that a value stands for, if any."""
    if isinstance(value, str):
        if isinstance(value, Cell):
            return value.number
        if not NUMERIC.fullmatch(value):
            return None
        number = bounded(Decimal(value))
        return number if "." in value else int(number)
    if isinstance(value, int | Decimal):
        return bounded(value)
    if isinstance(value, Fraction):
        return bounded(Decimal(value.numerator) / value.denominator)
    return bounded(Decimal(float.__repr__(value))) if isinstance(value, float) else None


def bounded(number: Number) -> Number:
    if isinstance(number, int):
        digits = number.bit_length() * 3 // 10
    elif number.is_finite():
        digits = abs(number.adjusted())
    else:
        raise ReceiptError(f"{number} is not a number", hint="give a finite number in the data")
    if digits > 15 and digits >= (limits := current.get().limits).number_digits:
        raise limits.refusal("number_digits", "a number has too many digits")
    return number


def to_number(value: Any) -> int | Decimal:
    number = as_number(value)
    if number is not None:
        return number
    if value is None or (isinstance(value, str) and not value.strip()):
        raise ReceiptError(
            f"a number is needed here, but the value is {'null' if value is None else 'empty'}",
            hint="fill it in, or say what stands for it with | default(0, true)",
        )
    if isinstance(value, Cell) or (isinstance(value, str) and _WITH_COMMA.fullmatch(value)):
        mark = "comma" if "," in value else "point"
        raise ReceiptError(
            f"{brief(value)} is ambiguous as a number: its {mark} may mark decimals or thousands",
            hint="write it with a decimal point and no grouping, as in 1234.50",
        )
    raise ReceiptError(f"a number is needed here, not {describe(value)}", hint="write numbers as in 1234.50")


def _has_own_text(kind: type) -> bool:
    return any("__str__" in vars(base) for base in kind.__mro__[:-1])


def to_text(value: Any) -> str:
    if isinstance(value, Enum):
        return to_text(value.value)
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(bounded(value))
    if isinstance(value, float | Decimal | Fraction):
        return f"{to_number(value):f}"
    if isinstance(value, date | time):
        return str(value)
    if value is None:
        raise ReceiptError(
            "this value is null, and cannot be printed",
            hint='fill it in, test it with "if", or say what stands for it with | default("")',
        )
    if isinstance(value, Undefined | bytes) or not _has_own_text(type(value)):
        raise ReceiptError(
            f"{describe(value)} cannot be printed", hint="print one of its fields, loop over it, or use | join"
        )
    return str(value)
