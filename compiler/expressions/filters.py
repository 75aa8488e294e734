"""The filters and tests that expressions can name."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from functools import partial, wraps
from typing import Any, TypeAlias, cast

from jinja2.filters import FILTERS as JINJA_FILTERS
from jinja2.tests import TESTS as JINJA_TESTS

from receiptc.compiler.expressions import amounts, defaults, labels, list_filters, moments, texts, times
from receiptc.compiler.expressions.comparing import compare
from receiptc.compiler.expressions.decimals import apply, negate, rounded
from receiptc.compiler.expressions.lists import Rereading, is_stream
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import (
    Number,
    as_number,
    is_true,
    plain,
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


def custom(function: Function) -> Function:
    """A filter of the program's. It gets values as the program gave them, but cannot use up an iterator."""

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        return function(*map(_handed_over, arguments), **{name: _handed_over(named[name]) for name in named})

    return call


def _handed_over(value: Any) -> Any:
    return Rereading(value) if is_stream(value) else value


def _on_text(function: Function) -> Function:
    def call(value: Any, *arguments: Any, **named: Any) -> Any:
        return function(texts.allowed_text(value), *arguments, **named)

    return call


def _on_plain(function: Function) -> Function:
    return lambda value: function(plain(value))


def _round(value: Any, precision: Any = 0, method: Any = "common") -> Decimal:
    name = to_text(method)
    if name not in _ROUNDINGS:
        raise ReceiptError(f"{brief(name)} is not a way to round", hint=suggest(name, _ROUNDINGS))
    return rounded(value, to_whole(precision), _ROUNDINGS[name])


def _converted(kind: Function, value: Any, default: Any = None) -> Any:
    number = as_number(value)
    if number is not None:
        return kind(number)
    if default is not None:
        return default
    return to_number(value)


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


def _is_divisible(value: Any, divisor: Any) -> bool:
    return apply("%", to_number(value), to_number(divisor)) == 0


_JINJA_TEXT_FILTERS = ("upper", "lower", "title", "capitalize", "trim", "wordcount", "urlencode")
# The filters that make a new text or list.
_MAKING: dict[str, Function] = {
    **{name: _on_text(JINJA_FILTERS[name]) for name in _JINJA_TEXT_FILTERS},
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
    "items": lambda mapping: list(JINJA_FILTERS["items"](mapping)),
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
    "float": partial(_converted, Decimal),
    "int": partial(_converted, int),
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
# The filters that may warn, by themselves or through another, and so need to know their place.
WARNING_FILTERS = frozenset(("date", "time", "default", "d", "optional", "map", "groupby", "later", "expect"))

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
_KIND_TESTS = ("boolean", "false", "true", "integer", "string", "mapping", "number", "sequence")
_IDENTITY_TESTS = ("defined", "undefined", "none", "iterable", "sameas")
TESTS: dict[str, Function] = {
    **{name: cast(Function, JINJA_TESTS[name]) for name in _IDENTITY_TESTS},
    **{name: _on_plain(cast(Function, JINJA_TESTS[name])) for name in _KIND_TESTS},
    **{alias: partial(compare, name) for name, aliases in _COMPARING_TESTS.items() for alias in aliases},
    "float": lambda value: isinstance(plain(value), Decimal),
    "lower": _on_text(str.islower),
    "upper": _on_text(str.isupper),
    "odd": lambda value: not _is_divisible(value, 2),
    "even": lambda value: _is_divisible(value, 2),
    "divisibleby": _is_divisible,
}
