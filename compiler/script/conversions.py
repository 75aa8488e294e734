"""Turns the values of attributes, written or computed, into what layout needs."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias

from receiptc.compiler.document import Align, Column
from receiptc.compiler.expressions.functions import failure
from receiptc.compiler.expressions.values import describe, to_text
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.units import Length

Conversion: TypeAlias = Callable[[Any], Any]

ALIGNMENTS: tuple[Align, ...] = ("left", "center", "right", "start", "end")
COLUMN_WORDS = ("auto", *ALIGNMENTS, "decimal")
_NUMBER = r"(\d{1,9}(?:\.\d{1,30})?|\.\d{1,30})"
_FLAGS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class Unfit(Exception):
    """A value is not what the attribute takes; the message says what it takes."""


def convert(conversion: Conversion, value: Any, name: str, location: Location) -> Any:
    """Converts the value of the attribute `name`, or raises an error that says what it takes."""
    try:
        try:
            return conversion(value)
        except Unfit as unfit:
            raise ReceiptError(f"{describe(value)} is not a valid {name}", location, str(unfit)) from None
    except Exception as error:
        raise failure(error, location) from None


def _word(value: Any) -> str:
    if isinstance(value, str):
        return "" if len(value) > 200 else str(value).strip()
    if isinstance(value, int) and abs(value) < 1e12:
        return str(value)
    return str(value).strip() if isinstance(value, float | Decimal) else ""


def flag(value: Any) -> bool:
    """True or false, as a word or as any value."""
    if isinstance(value, str) and value:
        if value.lower() not in _FLAGS:
            raise Unfit("write true or false")
        return _FLAGS[value.lower()]
    return bool(value)


def choice(*names: str, **meanings: Any) -> Conversion:
    """Takes one of some words in any case. Each of `names` gives itself, and each of `meanings` its value."""
    options: Mapping[str, Any] = {name: name for name in names} | meanings
    by_lower_case = {name.lower(): meaning for name, meaning in options.items()}

    def pick(value: Any) -> Any:
        word = _word(value).lower()
        if word not in by_lower_case:
            raise Unfit(suggest(word, options))
        return by_lower_case[word]

    return pick


def whole(least: int, most: int) -> Conversion:
    """Takes a whole number in a range."""

    def check(value: Any) -> int:
        digits = re.fullmatch(r"([0-9]{1,9})(?:\.0*)?", _word(value))
        if not digits or not least <= int(digits[1]) <= most:
            raise Unfit(f"write a whole number from {least} to {most}")
        return int(digits[1])

    return check


def several(conversion: Conversion) -> Conversion:
    """Takes a list of values, or one alone."""

    def each(value: Any) -> tuple[Any, ...]:
        items = value if isinstance(value, list | tuple) else [value]
        if not 0 < len(items) <= 255:
            raise Unfit("give from 1 to 255 entries")
        return tuple(map(conversion, items))

    return each


def length(value: Any) -> Length:
    """A number, alone or with a unit."""
    match = re.fullmatch(_NUMBER + r" ?(mm|dots?|%|)", _word(value))
    if not match:
        raise Unfit("write a number that is not negative, alone or with mm, dots or %")
    return Length(float(match[1]), "dots" if match[2] == "dot" else match[2])


def margin(value: Any) -> tuple[Length, Length]:
    """The lengths of the two sides."""
    sides = several(length)(value)
    if len(sides) > 2:
        raise Unfit("write one length for both sides, or [left, right]")
    return sides[0], sides[-1]


def size(value: Any) -> tuple[float, float] | Length:
    """Factors for the width and the height of characters, or their height as a length."""
    return _size(_word(value))


@lru_cache(maxsize=64)
def _size(word: str) -> tuple[float, float] | Length:
    if word.endswith(("mm", "dots")) and length(word).amount:
        return length(word)
    match = re.fullmatch(f"{_NUMBER}(?:[xX]{_NUMBER})?", word)
    factors = (float(match[1]), float(match[2] or match[1])) if match else (0, 0)
    if not all(0.25 <= factor <= 32 for factor in factors):
        raise Unfit("write a factor from 0.25 to 32, width by height as in 2x1, or a height as in 8mm")
    return factors


def underline(value: Any) -> int:
    """The line's thickness in dots, and 0 for none."""
    return 2 if _word(value) in ("2", "thick") else int(flag(value))


def column(value: Any) -> Column:
    """A width and an alignment, either of which may be left out."""
    return _column(_word(value))


@lru_cache(maxsize=64)
def _column(written: str) -> Column:
    words = written.split()
    aligns = [word for word in words if word in (*ALIGNMENTS, "decimal")]
    widths = [word for word in words if word not in aligns] or ["*"]
    stars = re.fullmatch(_NUMBER + r"?\*", widths[0])
    if not words or len(widths) > 1 or len(aligns) > 1 or not (stars or widths[0] == "auto" or widths[0][0].isdigit()):
        near = suggest(widths[-1], COLUMN_WORDS)
        raise Unfit(
            near
            if near.startswith("did")
            else "a column is 10, *, 2*, auto or 25%, then left, center, right, start, end or decimal"
        )
    width = (
        Length(float(stars[1] or 1), "*") if stars else Length(1, "auto") if widths[0] == "auto" else length(widths[0])
    )
    if not width.amount:
        raise Unfit("a column needs some width")
    if "decimal" in aligns:
        return Column(width, "right", decimal=True)
    return Column(width, next((align for align in ALIGNMENTS if align in aligns), "start"))


def text(value: Any) -> str:
    """Any value as it would be printed."""
    return to_text(value)
