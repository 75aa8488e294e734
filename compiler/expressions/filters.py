"""The filters that expressions can name."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from functools import partial, wraps
from typing import Any, TypeAlias, cast
from urllib.parse import quote

from receiptc.compiler.expressions import amounts, defaults, labels, list_filters, moments, texts, times
from receiptc.compiler.expressions.decimals import negate, rounded
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import (
    Number,
    as_number,
    is_true,
    to_list,
    to_number,
    to_text,
    to_whole,
)
from receiptc.core.errors import ReceiptError, brief, suggest

Function: TypeAlias = Callable[..., Any]

_LONGEST_MESSAGE = 300
_ROUNDINGS = {"common": ROUND_HALF_UP, "ceil": ROUND_CEILING, "floor": ROUND_FLOOR}


def accounted(function: Function) -> Function:
    """Counts a function's result against the limits."""

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        return current.get().charge(function(*arguments, **named))

    return call


def _on_text(method: Callable[[str], str]) -> Function:
    return lambda value: method(texts.allowed_text(value))


def _trim(value: Any, chars: Any = None) -> str:
    return texts.allowed_text(value).strip(chars)


def _jinjas(name: str) -> Function:
    """One of Jinja's own filters on text. Jinja is loaded only when it is used."""

    def call(value: Any) -> Any:
        from jinja2.filters import FILTERS as JINJA_FILTERS

        return cast(Function, JINJA_FILTERS[name])(texts.allowed_text(value))

    return call


def _round(value: Any, precision: Any = 0, method: Any = "common") -> Decimal:
    name = to_text(method)
    if name not in _ROUNDINGS:
        raise ReceiptError(f"{brief(name)} is not a way to round", hint=suggest(name, _ROUNDINGS))
    return rounded(value, to_whole(precision), _ROUNDINGS[name])


def _converter(kind: type[Number]) -> Function:
    def convert(value: Any, default: Any = None) -> Any:
        number = as_number(value)
        if number is not None:
            return kind(number)
        if default is not None:
            return default
        return to_number(value)

    return convert


def _absolute(value: Any) -> Number:
    number = to_number(value)
    return negate(number) if number < 0 else number


def _format(pattern: Any, *values: Any, **named: Any) -> str:
    return texts.interpolate(to_text(pattern), named or values)


def _expect(value: Any, condition: Any, message: Any, hint: Any = "", warn: Any = False) -> Any:
    """Gives the value back. If the condition does not hold, the message is an error, or with `warn` a warning."""
    if is_true(condition):
        return value
    if not is_true(warn):
        raise BadValue(value, _one_line(message), _one_line(hint))
    current.get().warn(_one_line(message), _one_line(hint))
    return value


def _one_line(words: Any) -> str:
    """A message may quote data, which must not send control codes to a terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in to_text(words)[:_LONGEST_MESSAGE])


# The filters that make a new text or list.
_MAKING: dict[str, Function] = {
    "upper": _on_text(str.upper),
    "lower": _on_text(str.lower),
    "capitalize": _on_text(str.capitalize),
    "trim": _trim,
    "urlencode": _on_text(quote),
    "title": _jinjas("title"),
    "wordcount": _jinjas("wordcount"),
    "center": partial(texts.pad, str.center),
    "format": _format,
    "mask": texts.mask,
    "replace": texts.replace,
    "string": to_text,
    "truncate": texts.truncate,
    "date": times.date,
    "time": times.time,
    "batch": list_filters.batch,
    "dictsort": list_filters.dictsort,
    "groupby": list_filters.groupby,
    "items": list_filters.pairs,
    "join": list_filters.join,
    "list": lambda items: list(to_list(items)),
    "map": list_filters.mapped,
    "reject": list_filters.reject,
    "rejectattr": list_filters.rejectattr,
    "reverse": list_filters.reverse,
    "select": list_filters.select,
    "selectattr": list_filters.selectattr,
    "slice": list_filters.slices,
    "sort": list_filters.sort,
    "sum_by": list_filters.sum_by,
    "unique": list_filters.unique,
}
FILTERS: dict[str, Function] = {
    **{name: accounted(function) for name, function in _MAKING.items()},
    "money": amounts.money,
    "round_money": amounts.round_money,
    "number": amounts.number,
    "abs": _absolute,
    "float": _converter(Decimal),
    "int": _converter(int),
    "round": _round,
    "default": defaults.default,
    "d": defaults.default,
    "optional": defaults.optional,
    "expect": _expect,
    "in_language": labels.in_language,
    "later": moments.later,
    "count": list_filters.length,
    "length": list_filters.length,
    "first": list_filters.first,
    "last": list_filters.last,
    "max": list_filters.largest,
    "min": list_filters.smallest,
    "sum": list_filters.total,
}
