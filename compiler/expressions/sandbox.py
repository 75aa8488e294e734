"""What an expression may reach: the fields of data, a few methods of plain values, and nothing else."""

import datetime
import inspect
from collections.abc import Mapping
from functools import partial
from types import BuiltinMethodType, MethodType
from typing import Any

from jinja2 import Undefined
from jinja2.runtime import LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment, is_internal_attribute

from receiptc.compiler.expressions.filters import FILTERS, TESTS, Function, accounted, pad, replace
from receiptc.compiler.expressions.formats import date
from receiptc.compiler.expressions.operators import join, weigh
from receiptc.compiler.expressions.state import Missing, current
from receiptc.compiler.expressions.values import describe, to_number
from receiptc.core.errors import ReceiptError

_TEXT_METHODS = (
    "upper lower title capitalize strip lstrip rstrip split rsplit splitlines partition rpartition find count "
    "removeprefix removesuffix isdigit isalpha isalnum"
)


def _affix_test(method: Function, text: str, affix: Any) -> Any:
    return method(text, tuple(affix) if isinstance(affix, list) else affix)


def _method(name: str) -> Function:
    return lambda owner, *arguments, **named: getattr(owner, name)(*map(weigh, arguments), **named)


_METHODS: dict[type, dict[str, Function]] = {
    str: {
        **{name: getattr(str, name) for name in _TEXT_METHODS.split()},
        **{name: partial(pad, getattr(str, name)) for name in ("center", "ljust", "rjust", "zfill")},
        **{name: partial(_affix_test, getattr(str, name)) for name in ("startswith", "endswith")},
        "replace": replace,
        "join": lambda separator, parts: join(parts, separator),
    },
    Mapping: {
        "get": _method("get"),
        **{n: lambda owner, n=n: list(getattr(owner, n)()) for n in ("items", "keys", "values")},
    },
    datetime.date: {
        "strftime": date,
        **{n: _method(n) for n in ("isoformat", "weekday", "isoweekday", "date", "time")},
    },
    LoopContext: {name: _method(name) for name in ("cycle", "changed")},
}


def _range(*bounds: Any) -> range:
    numbers = range(*(int(to_number(bound)) for bound in bounds))
    limits = current.get().limits
    if numbers[limits.loop_steps :]:
        raise limits.refusal("loop_steps", "this range is too long")
    return numbers


GLOBALS: dict[str, Any] = {"range": _range, "dict": lambda *base, **named: dict(*base, **named)}


def _is_machinery(value: Any) -> bool:
    tests = (inspect.ismodule, inspect.isclass, inspect.isroutine, inspect.isframe, inspect.iscode, inspect.isgenerator)
    return any(test(value) for test in tests)


def get_field(owner: Any, name: Any) -> Any:
    """A key, an item or an attribute, in that order."""
    if type(owner) is dict:
        try:
            return owner[name]
        except KeyError:
            return Missing(obj=owner, name=name)
    if isinstance(owner, Undefined):
        owner._fail_with_undefined_error()
    if isinstance(owner, Mapping) and name in owner:
        return owner[name]
    if not isinstance(name, str):
        try:
            return owner[name if isinstance(name, int | slice) else int(to_number(name))]
        except (LookupError, TypeError):
            return Missing(obj=owner, name=describe(name))
    if name.startswith("_") or _is_machinery(owner) or is_internal_attribute(owner, name):
        raise ReceiptError(
            f"'{name[:80]}' is out of a template's reach", hint="templates read only the public fields of data"
        )
    value = getattr(owner, name, _ABSENT)
    if value is _ABSENT and hasattr(owner, "keys") and name in owner.keys():  # noqa: SIM118
        return owner[name]
    return (
        Missing(obj=owner, name=name)
        if value is _ABSENT or isinstance(value, BuiltinMethodType | MethodType)
        else value
    )


_ABSENT = object()


@accounted
def call_method(owner: Any, name: str, /, *arguments: Any, **named: Any) -> Any:
    for kind, methods in _METHODS.items():
        if isinstance(owner, kind) and name in methods:
            return methods[name](owner, *arguments, **named)
    raise ReceiptError(
        f"the method '{name}' of {describe(owner)} cannot be called from a template",
        hint="use a filter, or work the value out before compiling",
    )


def call_function(function: Any, /, *arguments: Any, **named: Any) -> Any:
    if not any(function is allowed for allowed in GLOBALS.values()):
        raise ReceiptError(f"{describe(function)} cannot be called", hint="expressions can call range() and dict()")
    return function(*arguments, **named)


class Sandbox(ImmutableSandboxedEnvironment):
    def __init__(self, filters: Mapping[str, Function]) -> None:
        super().__init__(undefined=Missing, optimized=False)
        self.filters = {**FILTERS, **filters}
        self.tests = dict(TESTS)

    def getattr(self, obj: Any, attribute: str) -> Any:
        return get_field(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        return get_field(obj, argument)
