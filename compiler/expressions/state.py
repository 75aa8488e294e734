"""The variables and the running totals of one expansion."""

from collections.abc import Sized
from contextvars import ContextVar
from typing import Any

from jinja2 import StrictUndefined

from receiptc.compiler.report import Report
from receiptc.core.errors import Location, ReceiptError, TracedLocation, suggest

# Expressions may build this many times more text than a receipt may print.
_SCRATCH_FACTOR = 20


class Missing(StrictUndefined):
    """An undefined name, which works out its suggestion only if it is really used."""

    __slots__ = ()

    @property
    def _undefined_message(self) -> str:
        owner, name = self._undefined_obj, str(self._undefined_name)[:80]
        if self._undefined_hint:
            return self._undefined_hint
        if isinstance(owner, Scope):
            near = suggest(name, owner.names())
            hint = near if near.startswith("did") else "give it in the data, or use | default(...)"
            return f"'{name}' is not defined\n{hint}"
        if owner is None:
            return f"'{name}' is looked up in a null value\ntest for the value first, as in 'if customer:'"
        if isinstance(owner, list | tuple | str):
            return f"the {type(owner).__name__} has no item '{name}'\nit has {len(owner)} items, counted from 0"
        return f"there is no field '{name}'\n{suggest(name, _public_names(owner))}"


def _public_names(owner: object) -> list[str]:
    return [str(key) for key in owner] if isinstance(owner, dict) else [n for n in dir(owner) if n[0] != "_"]


class Scope(dict[str, Any]):
    """Variables. A name that is not here is looked up in `parent`: the enclosing scope, or a data object."""

    __slots__ = ("parent",)
    parent: Any

    def __missing__(self, name: str) -> Any:
        from receiptc.compiler.expressions.sandbox import GLOBALS, get_field

        if isinstance(self.parent, Scope):
            value = self.parent[name]
        else:
            value = Missing() if self.parent is None else get_field(self.parent, name)
        return GLOBALS.get(name, Missing(obj=self, name=name)) if isinstance(value, Missing) else value

    def names(self) -> list[str]:
        if isinstance(self.parent, Scope):
            return [*self, *self.parent.names()]
        return [str(name) for name in self] + (_public_names(self.parent) if self.parent is not None else [])


def new_scope(variables: Any, parent: Any) -> Scope:
    scope = Scope(variables)
    scope.parent = parent
    return scope


class Expansion:
    def __init__(self, root: Scope, report: Report) -> None:
        self.root = root
        self.report = report
        self.limits = report.limits
        self.settings: dict[str, Any] = {"right_to_left": False, "locale_is_right_to_left": False}
        self.right_to_left = False
        self.locale_is_right_to_left = False
        # What the receipt has printed so far, outside any block.
        self.printed: Sized = ()
        # The innermost call or include that is running. An error leaves it as it is, for the error's chain of calls.
        self.caller: Location | None = None
        # The settings that an extending template made, which its parent leaves alone.
        self.overridden: set[str] = set()
        self.locale = "en_US"
        self.currency = ""
        self.call_depth = 0
        self.steps = 0
        self.text_left = self.limits.total_text
        self._scratch_left = self.limits.total_text * _SCRATCH_FACTOR

    def traced(self, location: Location) -> Location:
        """A statement's location, with the calls and includes that have led to it."""
        if self.caller is None:
            return location
        traced = tuple.__new__(TracedLocation, location)
        traced.caller = self.caller
        return traced

    def take_steps(self, count: int) -> None:
        self.steps += count
        if self.steps > self.limits.loop_steps:
            raise self.limits.refusal("loop_steps", "loops and calls run too many steps")

    def check_growth(self, nodes: Sized, location: Location) -> None:
        """Called now and then from loops and calls, the only places where a document can grow without end."""
        try:
            self.take_steps(0)
            self.report.check_time()
        except ReceiptError as error:
            raise error.at(location) from None
        if len(nodes) > self.limits.loop_steps:
            raise self.limits.refusal("loop_steps", "loops and calls make too many statements", location)

    def allow(self, size: int) -> None:
        """Refuses a string or list of `size` before it is made."""
        if size > self.limits.string_length:
            raise self.limits.refusal("string_length", "an expression makes too long a string or list")

    def charge(self, value: Any) -> Any:
        """Accounts for a value that an expression has made."""
        if isinstance(value, str | list | tuple):
            self.allow(len(value))
            self._scratch_left -= len(value) if isinstance(value, str) else 8 * len(value)
            if self._scratch_left < 0:
                raise self.limits.refusal("total_text", "expressions make too much text")
        self.report.check_time()
        return value


current: ContextVar[Expansion] = ContextVar("expansion")
