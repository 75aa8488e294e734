"""The program's own filters. They may have been written for Jinja, and so get what Jinja would give them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from jinja2 import StrictUndefined
from jinja2.runtime import new_context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from receiptc.compiler.expressions.fields import get_field
from receiptc.compiler.expressions.filters import FILTERS, Function
from receiptc.compiler.expressions.lists import Rereading, is_stream
from receiptc.compiler.expressions.missing import Missing, sought
from receiptc.compiler.expressions.predicates import TESTS


class _Sandbox(ImmutableSandboxedEnvironment):
    """The environment for a filter that asks for one. It reads fields as templates do."""

    def getattr(self, obj: Any, attribute: str) -> Any:
        return get_field(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        return get_field(obj, argument)


class _JinjaUndefined(StrictUndefined):
    """A missing value in the class by which Jinja's filters know one."""

    __slots__ = ("_missing",)

    def __init__(self, missing: Missing) -> None:
        owner, name = sought(missing)
        super().__init__(obj=owner, name=name, exc=lambda message: missing._error())  # type: ignore[arg-type]
        self._missing = missing


def with_custom_filters(custom_filters: Mapping[str, Function]) -> Mapping[str, Function]:
    """All the filters of a template: ours, and then the program's, which may replace ours."""
    environment = _Sandbox()
    context = new_context(environment, None, {})
    # What a filter gets first if it has Jinja's decorator `pass_context`, or one of the two like it.
    extras = {"context": context, "eval_context": context.eval_ctx, "environment": environment}
    filters = dict(FILTERS)
    for name, function in custom_filters.items():
        if wanted := getattr(function, "jinja_pass_arg", None):
            function = partial(function, extras[wanted.name])
        filters[name] = partial(_call, function)
    environment.filters = filters
    environment.tests = dict(TESTS)
    return filters


def _call(function: Function, /, *arguments: Any, **named: Any) -> Any:
    result = function(*map(_handed_over, arguments), **{name: _handed_over(named[name]) for name in named})
    if type(result) is _JinjaUndefined:
        return result._missing
    return result


def _handed_over(value: Any) -> Any:
    """A filter gets values as the program gave them, but cannot use up an iterator."""
    if isinstance(value, Missing):
        return _JinjaUndefined(value)
    if is_stream(value):
        return Rereading(value)
    return value
