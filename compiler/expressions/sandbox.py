"""What an expression may call: a few methods of plain values, two functions, and nothing else."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from receiptc.compiler.expressions import texts, times
from receiptc.compiler.expressions.comparing import look_up
from receiptc.compiler.expressions.counter import LoopContext
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.lists import is_list, weigh
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import describe, plain, to_list, to_number, to_text
from receiptc.core.errors import ReceiptError

_BYTES_PER_KEY = 40


def _text_method(name: str) -> Function:
    """A method of text whose first argument, if it has one, is text too."""

    def call(text: str, *arguments: Any) -> Any:
        if arguments and is_list(arguments[0]):
            arguments = (tuple(map(to_text, to_list(arguments[0]))), *arguments[1:])
        elif arguments and arguments[0] is not None:
            arguments = (to_text(arguments[0]), *arguments[1:])
        return getattr(str, name)(text, *arguments)

    return call


def _own_method(name: str) -> Function:
    return lambda owner, *arguments, **named: getattr(owner, name)(*map(weigh, arguments), **named)


def _listing_method(name: str) -> Function:
    return lambda mapping: list(getattr(mapping, name)())


def _get(mapping: Mapping[Any, Any], key: Any, default: Any = None) -> Any:
    value = look_up(mapping, key)
    return default if value is ABSENT else value


def _changed(loop: LoopContext, *values: Any) -> bool:
    return loop.changed(*(weigh(plain(value)) for value in values))


_TEXT_METHODS = (
    "upper lower title capitalize strip lstrip rstrip partition rpartition find count startswith endswith "
    "removeprefix removesuffix isdigit isalpha isalnum"
)
_MAPPING_METHODS = {"get": _get, **{name: _listing_method(name) for name in ("items", "keys", "values")}}
_METHODS: dict[type, dict[str, Function]] = {
    str: {
        **{name: _text_method(name) for name in _TEXT_METHODS.split()},
        **{name: partial(texts.pad, getattr(str, name)) for name in ("center", "ljust", "rjust", "zfill")},
        **{name: partial(texts.split, getattr(str, name)) for name in ("split", "rsplit")},
        "splitlines": texts.split_lines,
        "replace": texts.replace,
        "join": lambda separator, parts: texts.join(to_list(parts), separator),
    },
    dict: _MAPPING_METHODS,
    Mapping: _MAPPING_METHODS,
    dt.date: {
        "strftime": times.date,
        **{name: _own_method(name) for name in ("isoformat", "weekday", "isoweekday", "date", "time")},
    },
    LoopContext: {"cycle": _own_method("cycle"), "changed": _changed},
}


def call_method(owner: Any, name: str, /, *arguments: Any, **named: Any) -> Any:
    """Calls one of the methods that templates may use. A number has those of its text."""
    value = plain(owner)
    methods: Mapping[str, Function] | None = _METHODS.get(type(value))
    if methods is None:
        if isinstance(value, int | Decimal):
            value = to_text(value)
        methods = next((_METHODS[kind] for kind in _METHODS if isinstance(value, kind)), {})
    if name in methods:
        return current.get().charge(methods[name](value, *arguments, **named))
    raise BadValue(
        owner,
        f"the method '{name}' of {describe(owner)} cannot be called from a template",
        "use a filter, or call it in your program and pass its result in the data, as a list if it gives records",
    )


def _range(*bounds: Any) -> range:
    numbers = range(*(int(to_number(bound)) for bound in bounds))
    limits = current.get().limits
    if numbers[limits.loop_steps :]:
        raise limits.refusal("loop_steps", "this range is too long")
    return numbers


def _dict(base: Any = (), /, **named: Any) -> dict[Any, Any]:
    made = dict(base if hasattr(base, "keys") else to_list(base), **named)
    current.get().spend(_BYTES_PER_KEY * len(made))
    return made


FUNCTIONS: dict[str, Function] = {"range": _range, "dict": _dict}


def call_function(function: Any, /, *arguments: Any, **named: Any) -> Any:
    """Calls one of FUNCTIONS."""
    if function is not _range and function is not _dict:
        raise ReceiptError(f"{describe(function)} cannot be called", hint="expressions can call range() and dict()")
    return function(*arguments, **named)
