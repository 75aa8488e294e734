"""What a value from data is: a number, text, a time or a list, whatever Python type it came in.

Values are handed on as the program gave them, so that their fields can be read and custom filters get their own types.
Every operator, comparison, lookup and built-in filter sees them through the functions here.
"""

import datetime as dt
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Sized
from decimal import ROUND_HALF_UP, Context, Decimal
from enum import Enum
from sys import getsizeof
from typing import Any, TypeAlias, TypeVar

from receiptc.compiler.expressions.lists import entries_of, is_list, is_stream
from receiptc.compiler.expressions.missing import PLAIN_TYPES, BadValue, Missing, Undefined
from receiptc.compiler.expressions.state import current
from receiptc.core.errors import brief

Number: TypeAlias = int | Decimal
Moment: TypeAlias = dt.date | dt.time
SomeNumber = TypeVar("SomeNumber", bound=Number)

# Our own contexts, since the host program may have changed its thread's.
EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
QUOTIENT = Context(prec=28, rounding=ROUND_HALF_UP)

NUMERIC = re.compile(r"\s*+[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)\s*+")
WITH_COMMA = re.compile(r"\s*+[-+]?[0-9][0-9.' \xa0]*+,[0-9,.]++\s*+")
BRACKETS_HINT = "a filter takes only the value just before it, so calculate in brackets: (qty * price) | money"
# Numbers below these sizes are within any sensible limit, which then need not be looked up.
_FEW_DIGITS = 15
_FEW_BYTES = 400
_FEW_BITS = 50
_USUAL_EXPONENTS = frozenset(range(-_FEW_DIGITS, _FEW_DIGITS))
_LONGEST_MOMENT = 64
NUMBER_TYPES = frozenset((int, Decimal))


class Cell(str):
    """Text from a spreadsheet cell, with the `number` that it stands for, or None if that is ambiguous."""

    number: Decimal | None = None


class Amount(str):
    """Text that `money` or `number` has made. It may be printed and joined, but its marks are the locale's."""

    __slots__ = ()


class JoinedDigits(str):
    """Digits that an operator joined as text, as in `code + "5"`, where `calculated` may have been meant."""

    calculated: Number


def plain(value: Any) -> Any:
    """A value in the one form that its kind has here.

    An Enum becomes its value, a number an int or a Decimal, an iterator a list, and a time with an offset the time in
    the receipt's zone. Anything else stays as it is.
    """
    if type(value) in PLAIN_TYPES:
        return value
    if isinstance(value, Enum):
        return plain(value.value)
    if isinstance(value, (str, Missing)):
        return value
    if isinstance(value, float):
        return Decimal(float.__repr__(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return QUOTIENT.divide(bounded(int(value.numerator)), bounded(int(value.denominator)))
    if isinstance(value, numbers.Real):
        return Decimal(str(value))
    if isinstance(value, dt.datetime):
        return in_receipt_zone(value)
    if is_stream(value):
        return entries_of(value)
    return value


def are_texts(entries: Iterable[Any]) -> bool:
    """Whether every entry is a `str` and no more than that, so that each is equal only to the same text."""
    for entry in entries:  # noqa: SIM110 (this takes a third of the time of all())
        if type(entry) is not str:
            return False
    return True


def describe(value: Any) -> str:
    """A value for a message. Containers are only named, since they may be vast."""
    if isinstance(value, Undefined):
        value._fail_with_undefined_error()
    if value is None:
        return "null"
    if isinstance(value, Enum):
        return describe(value.value)
    if isinstance(value, int | Decimal) and getsizeof(value) > _FEW_BYTES:
        return "a very long number"
    if isinstance(value, str | int | float | Decimal):
        return brief(value)
    if isinstance(value, Mapping):
        return "a mapping"
    return f"a {type(value).__name__}"


def is_true(value: Any) -> bool:
    """Whether a condition holds. Null, false, zero, and empty text, lists and mappings do not."""
    if type(value) in PLAIN_TYPES:
        return bool(value)
    if isinstance(value, Enum):
        return is_true(value.value)
    if is_list(value) and not isinstance(value, Sized) and not hasattr(value, "__bool__"):
        return bool(entries_of(value))
    return bool(value)


def bounded(number: SomeNumber) -> SomeNumber:
    """The number itself, if it is finite and within the limit on digits."""
    if isinstance(number, Decimal):
        if number.adjusted() in _USUAL_EXPONENTS and number.is_finite() and number.__sizeof__() <= _FEW_BYTES:
            return number
    elif number.bit_length() <= _FEW_BITS:
        return number
    if isinstance(number, int):
        digits = number.bit_length() * 3 // 10
    elif not number.is_finite():
        raise BadValue(number, f"{number} is not a number", "give a finite number in the data")
    elif number.__sizeof__() > _FEW_BYTES:
        # Its size shows a vast fraction without a digit being looked at. A byte holds two digits and more.
        digits = max(2 * number.__sizeof__(), abs(number.adjusted()))
    else:
        digits = abs(number.adjusted())
    if digits > _FEW_DIGITS:
        limits = current.get().limits
        if digits >= limits.number_digits:
            raise limits.refusal("number_digits", "a number has too many digits")
    return number


def as_number(value: Any) -> Number | None:
    """The exact number that a value stands for, if any."""
    if type(value) is str:
        return _number_in(value)
    if type(value) is Decimal or type(value) is int:
        return bounded(value)
    value = plain(value)
    if isinstance(value, int | Decimal):
        return bounded(value)
    if isinstance(value, Cell):
        return None if value.number is None else bounded(value.number)
    if isinstance(value, str):
        return _number_in(value)
    return None


def _number_in(text: str) -> Number | None:
    if not (text.isascii() and text.replace(".", "", 1).isdigit()) and not NUMERIC.fullmatch(text):
        return None
    number = Decimal(text)
    if len(text) > _FEW_DIGITS:
        bounded(number)
    return number if "." in text else int(number)


def to_number(value: Any) -> Number:
    """The number that a value stands for, or an error that says why it is none."""
    if type(value) is Decimal or type(value) is int:
        return bounded(value)
    if type(value) is JoinedDigits:
        raise BadValue(
            value,
            f"{brief(value)} was made by joining digits as text, so it is ambiguous as a number",
            'to calculate, write the number without quotes: 5, not "5"; to join, write ~',
        )
    try:
        number = as_number(value)
    except BadValue as error:
        # The error names the value as it was given, which is how the data holds it.
        error.value = value
        raise
    if number is None:
        raise not_a_number(value)
    return number


def not_a_number(value: Any) -> BadValue:
    """The error for a value that stands where a number is needed."""
    if isinstance(value, Amount):
        return BadValue(value, f"{brief(value)} is already formatted, and cannot be calculated with", BRACKETS_HINT)
    if value is None or (isinstance(value, str) and not value.strip()):
        state = "null" if value is None else "empty"
        hint = "fill it in, or say what stands for it with | default(0, true)"
        return BadValue(value, f"a number is needed here, but the value is {state}", hint)
    if isinstance(value, Cell) or (isinstance(value, str) and WITH_COMMA.fullmatch(value)):
        mark = "comma" if "," in value else "point"
        return BadValue(
            value,
            f"{brief(value)} is ambiguous as a number: its {mark} may mark decimals or thousands",
            "write it with a decimal point and no grouping, as in 1234.50",
        )
    return BadValue(value, f"a number is needed here, not {describe(value)}", "write numbers as in 1234.50")


def to_whole(value: Any) -> int:
    """A count, a width or an index: a number without a fraction."""
    if type(value) is int:
        return bounded(value)
    number = to_number(value)
    if number != int(number):
        raise BadValue(value, f"a whole number is needed here, not {describe(value)}", "use | round or | int")
    return int(number)


def has_own_text(value: Any) -> bool:
    """Whether an object says how it is printed, as a UUID does."""
    if isinstance(value, Undefined | bytes):
        return False
    return any("__str__" in vars(base) for base in type(value).__mro__[:-1])


def to_text(value: Any) -> str:
    """A value as it is printed."""
    if type(value) is str:
        return value
    if type(value) is int:
        return str(bounded(value))
    if isinstance(value, str) and not isinstance(value, Enum):
        return str.__str__(value)
    if value is None:
        hint = 'fill it in, or say what stands for it with | optional("text")'
        raise BadValue(value, "this value is null, and cannot be printed", hint)
    shown = plain(value)
    if isinstance(shown, bool):
        return "true" if shown else "false"
    if isinstance(shown, int):
        return str(bounded(shown))
    if isinstance(shown, Decimal):
        return f"{to_number(value):f}"
    if not has_own_text(shown):
        hint = "print one of its fields, loop over it, or use | join"
        raise BadValue(value, f"{describe(value)} cannot be printed", hint)
    return str(shown)


def to_list(value: Any) -> Sequence[Any]:
    """The entries of a list, the keys of a mapping or the characters of a text."""
    if type(value) is list:
        return value
    entries = plain(value)
    if not isinstance(entries, Iterable) or isinstance(entries, Undefined):
        raise BadValue(value, f"a list is needed here, not {describe(value)}", "give a list, or write | default([])")
    return entries_of(entries)


def in_receipt_zone(moment: dt.datetime) -> dt.datetime:
    """A time with an offset as the receipt's time zone has it. Any other stays as it is given."""
    zone = current.get().timezone
    if zone is None or moment.utcoffset() is None:
        return moment
    try:
        return moment.astimezone(zone)
    except OverflowError:
        message = f"the time {moment.isoformat()} lies outside the calendar in {zone}"
        raise BadValue(moment, message, "it probably stands for a time that was never set; fill it in") from None


def as_moment(value: Any) -> Moment | None:
    """The date or time that a value stands for, if any. Text is read as ISO 8601."""
    value = plain(value)
    if isinstance(value, (dt.date, dt.time)):
        return value
    if not isinstance(value, str):
        return None
    text = value.strip()
    if len(text) > _LONGEST_MOMENT:
        return None
    try:
        if text[1:2] == ":":
            return dt.time.fromisoformat("0" + text)
        if text[2:3] == ":":
            return dt.time.fromisoformat(text)
        if len(text) <= len("2026-03-04"):
            return dt.date.fromisoformat(text)
        return in_receipt_zone(dt.datetime.fromisoformat(text))
    except ValueError:
        return None
