"""What `+`, `*` and `%` mean for their two values: calculating, or joining, repeating and formatting."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from receiptc.compiler.expressions.decimals import apply
from receiptc.compiler.expressions.lists import entries_of, is_list
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.texts import interpolate, join
from receiptc.compiler.expressions.values import (
    NUMBER_TYPES,
    NUMERIC,
    WITH_COMMA,
    Amount,
    JoinedDigits,
    Number,
    as_number,
    bounded,
    not_a_number,
    plain,
    to_number,
    to_whole,
)

_QUOTED_NUMBER = re.compile(r"-?[0-9]+\.[0-9]+|-[0-9]+")
_FIGURES = re.compile(r"(?P<before>\D{0,6})[0-9][0-9.,' \xa0]{0,40}(?P<after>\D{0,6})")
_DIGIT = re.compile(r"\d")


class Quoted(str):
    """Text that the template itself puts beside an operator. Unlike data, it is text even if it looks like a number."""

    __slots__ = ()


_ALWAYS_TEXT = (Quoted, JoinedDigits)


def is_quoted_number(text: str) -> bool:
    """Whether a string in quotes is plainly a number, as "0.50" is, and not part of a code, as "+49" or "0" may be."""
    return bool(_QUOTED_NUMBER.fullmatch(text))


def calculate(symbol: str, left: Any, right: Any) -> Any:
    """The result of a binary operator."""
    if type(left) in NUMBER_TYPES and type(right) in NUMBER_TYPES:
        return apply(symbol, bounded(left), bounded(right))
    if type(left) is list and type(right) is list and symbol == "+":
        return _chained(left, right)
    if type(left) not in _ALWAYS_TEXT and type(right) not in _ALWAYS_TEXT:
        first = as_number(left)
        second = as_number(right)
        if first is not None and second is not None:
            return apply(symbol, first, second)
    result = None
    if symbol == "+":
        result = _joined(plain(left), plain(right))
    elif symbol == "*":
        result = _repeated(plain(left), plain(right))
    elif symbol == "%" and isinstance(plain(left), str) and as_number(left) is None:
        result = _formatted(plain(left), right)
    if result is None:
        return apply(symbol, to_number(left), to_number(right))
    return result


def _chained(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    expansion = current.get()
    expansion.allow(len(first) + len(second))
    return expansion.charge([*first, *second])


def _joined(left: Any, right: Any) -> Any:
    """Two lists or two texts as one, or None if these values can only be added."""
    if is_list(left) and is_list(right):
        return _chained(entries_of(left), entries_of(right))
    if not isinstance(left, str) or not isinstance(right, str):
        return None
    if _is_figure(left) and _is_figure(right):
        raise not_a_number(right if as_number(left) is not None else left)
    text = join((left, right))
    if _is_plain_number(left) and _is_plain_number(right):
        return _joined_digits(text, apply("+", _calculated(left), _calculated(right)))
    return text


def _is_figure(text: str) -> bool:
    """Whether text from data or a filter is a number or an amount, so that joining two is surely a mistake."""
    if isinstance(text, Quoted | JoinedDigits):
        return False
    if isinstance(text, Amount) or NUMERIC.fullmatch(text) or WITH_COMMA.fullmatch(text):
        return True
    figures = _FIGURES.fullmatch(text)
    if not figures:
        return False
    signs = (figures["before"] + figures["after"]).strip(" \xa0-")
    return any(unicodedata.category(sign) == "Sc" for sign in signs)


def _is_plain_number(text: str) -> bool:
    """Whether text is spelt as a number would be. A code such as "+49" or "007" is not."""
    return isinstance(text, JoinedDigits) or bool(re.fullmatch(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,15})?", text))


def _calculated(text: str) -> Number:
    return text.calculated if isinstance(text, JoinedDigits) else to_number(text)


def _joined_digits(text: str, calculated: Number) -> JoinedDigits:
    digits = JoinedDigits(text)
    digits.calculated = calculated
    return digits


def _repeated(left: Any, right: Any) -> Any:
    """A list or a text several times over, or None if these values can only be multiplied."""
    if isinstance(right, Quoted) and as_number(left) is None:
        part, count = left, right
    elif isinstance(right, Quoted) or (as_number(left) is not None and not isinstance(left, Quoted)):
        part, count = right, left
    else:
        part, count = left, right
    if as_number(count) is None:
        return None
    if is_list(part):
        return _times(list(entries_of(part)), count)
    if not isinstance(part, str) or not part:
        return None
    if not isinstance(part, Quoted):
        # "$3.50" or "3,50" twice over is never what was meant.
        return None if _DIGIT.search(part) else _times(part, count)
    if not _is_plain_number(part):
        return _times(part, count)
    if part != "0" and not isinstance(count, int):
        return None
    return _joined_digits(_times(part, count), apply("*", to_number(part), to_number(count)))


def _times(part: Any, count: Any) -> Any:
    expansion = current.get()
    times = max(0, to_whole(count))
    expansion.allow(max(1, len(part)) * times)
    return expansion.charge(part * times)


def _formatted(pattern: str, values: Any) -> str:
    if "%" not in pattern and (not pattern or _DIGIT.search(pattern)):
        raise not_a_number(pattern)
    return interpolate(pattern, values)
