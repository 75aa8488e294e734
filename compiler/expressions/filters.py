"""The filters and tests of expressions: Jinja's own where they are exact and bounded, else ours."""

from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from functools import partial, wraps
from typing import Any, cast

from jinja2 import Undefined, pass_environment
from jinja2.filters import FILTERS as JINJA_FILTERS
from jinja2.filters import make_attrgetter, sync_do_groupby, sync_do_slice, sync_do_unique
from jinja2.tests import TESTS as JINJA_TESTS

from receiptc.compiler.expressions import formats
from receiptc.compiler.expressions.operators import calculate, compare, interpolate, join, negate, rounded, weigh
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import as_number, to_number, to_text

Function = Callable[..., Any]


def accounted(function: Function) -> Function:
    """Counts the result against the limits, and makes a list of a lazy one, so that errors show here."""

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        result = function(*arguments, **named)
        return current.get().charge(list(result) if isinstance(result, Iterator) else result)

    return call


def _on_text(function: Function) -> Function:
    def call(value: Any, *arguments: Any, **named: Any) -> Any:
        return function(to_text(value), *arguments, **named)

    return call


def pad(method: Function, value: Any, width: int = 80, *fill: str) -> Any:
    current.get().allow(width)
    return method(to_text(value), width, *fill)


def replace(value: Any, old: Any, new: Any, count: int = -1) -> str:
    text, old, new = to_text(value), to_text(old), to_text(new)
    current.get().allow(len(text) + text.count(old) * (len(new) - len(old)))
    return text.replace(old, new, count)


def _truncate(value: Any, length: int = 255, killwords: bool = False, end: str = "...") -> str:
    text = to_text(value)
    kept = text[: max(0, length - len(end))]
    return text if len(text) <= length else (kept if killwords else kept.rsplit(" ", 1)[0]) + end


def _default(value: Any, default_value: Any = "", boolean: bool = False) -> Any:
    return default_value if isinstance(value, Undefined) or value is None or (boolean and not value) else value


def _round(value: Any, precision: int = 0, method: str = "common") -> Decimal:
    return rounded(value, precision, {"common": ROUND_HALF_UP, "ceil": ROUND_CEILING, "floor": ROUND_FLOOR}[method])


def _converted(kind: Function, value: Any, default: Any = None) -> Any:
    return default if default is not None and as_number(value) is None else kind(to_number(value))


def _picked(environment: Any, items: Any, attribute: str | int | None) -> list[Any]:
    return list(items if attribute is None else map(make_attrgetter(environment, attribute), items))


@pass_environment
def _sum(environment: Any, items: Any, attribute: str | int | None = None, start: Any = 0) -> Any:
    for item in _picked(environment, items, attribute):
        start = calculate("+", start, item if isinstance(start, list) else to_number(item))
    return start


@pass_environment
def _join(environment: Any, items: Any, d: str = "", attribute: str | int | None = None) -> str:
    return join(_picked(environment, items, attribute), to_text(d))


@pass_environment
def _sort(
    environment: Any, items: Any, reverse: bool = False, case_sensitive: bool = False, attribute: Any = None
) -> list[Any]:
    """Numeric strings sort as the numbers they stand for."""
    ordered = list(weigh(items))
    for name in reversed(attribute.split(",") if isinstance(attribute, str) else [attribute]):
        keys = _picked(environment, ordered, name)
        numbers = [as_number(key) for key in keys]
        if all(number is not None for number in numbers):
            keys = numbers
        elif not case_sensitive:
            keys = [key.lower() if isinstance(key, str) else key for key in keys]
        ordered = [ordered[index] for index in sorted(range(len(keys)), key=keys.__getitem__, reverse=reverse)]
        current.get().report.check_time()
    return ordered


def _extreme(largest: bool) -> Function:
    @pass_environment
    def pick(environment: Any, items: Any, case_sensitive: bool = False, attribute: Any = None) -> Any:
        ordered = _sort(environment, items, largest, case_sensitive, attribute)
        return ordered[0] if ordered else environment.undefined("the list is empty\nadd | default(...)")

    return pick


def _weighed(function: Function) -> Function:
    @pass_environment
    def call(environment: Any, items: Any, *arguments: Any, **named: Any) -> Any:
        return function(environment, weigh(items), *arguments, **named)

    return call


def _split_up(function: Function, items: Any, count: int, fill_with: Any = None) -> Any:
    current.get().allow(count)
    return function(items, count, fill_with)


_SEQUENCE_FILTERS = ("first", "last", "items", "list", "reverse", "map", "select", "reject", "selectattr", "rejectattr")
_BOUNDED: dict[str, Function] = {
    **{name: JINJA_FILTERS[name] for name in _SEQUENCE_FILTERS},
    **{name: _on_text(JINJA_FILTERS[name]) for name in ("upper", "lower", "title", "capitalize", "trim", "wordcount")},
    "urlencode": _on_text(JINJA_FILTERS["urlencode"]),
    "unique": _weighed(sync_do_unique),
    "groupby": _weighed(sync_do_groupby),
    "dictsort": lambda mapping, *arguments, **named: JINJA_FILTERS["dictsort"](weigh(mapping), *arguments, **named),
    "batch": partial(_split_up, JINJA_FILTERS["batch"]),
    "slice": partial(_split_up, sync_do_slice),
    "center": partial(pad, str.center),
    "format": lambda pattern, *values, **named: interpolate(to_text(pattern), named or values),
    "replace": replace,
    "truncate": _truncate,
    "string": to_text,
    "sum": _sum,
    "join": _join,
    "sort": _sort,
    "min": _extreme(False),
    "max": _extreme(True),
    "date": formats.date,
    "time": formats.time,
    "mask": formats.mask,
}
FILTERS: dict[str, Function] = {
    **{name: accounted(function) for name, function in _BOUNDED.items()},
    "money": formats.money,
    "round_money": formats.round_money,
    "number": formats.number,
    "length": len,
    "count": len,
    "default": _default,
    "d": _default,
    "round": _round,
    "int": partial(_converted, int),
    "float": partial(_converted, Decimal),
    "abs": lambda value: negate(value) if to_number(value) < 0 else to_number(value),
}

_COMPARING_TESTS = {
    "eq": ("==", "eq", "equalto"), "ne": ("!=", "ne"), "gt": (">", "gt", "greaterthan"), "gteq": (">=", "ge"),
    "lt": ("<", "lt", "lessthan"), "lteq": ("<=", "le"), "in": ("in",),
}  # fmt: skip
_PLAIN_TESTS = "defined undefined none boolean false true integer string mapping number sequence iterable sameas"
TESTS: dict[str, Function] = {
    **{name: cast(Function, JINJA_TESTS[name]) for name in _PLAIN_TESTS.split()},
    **{alias: partial(compare, name) for name, aliases in _COMPARING_TESTS.items() for alias in aliases},
    "float": lambda value: isinstance(value, float | Decimal),
    "lower": _on_text(str.islower),
    "upper": _on_text(str.isupper),
    "odd": lambda value: to_number(value) % 2 != 0,
    "even": lambda value: to_number(value) % 2 == 0,
    "divisibleby": lambda value, divisor: calculate("%", to_number(value), divisor) == 0,
}
