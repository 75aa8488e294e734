"""The variables and the running totals of one expansion."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Set, Sized
from contextvars import ContextVar
from datetime import tzinfo
from typing import Any, Protocol, TypeVar

from receiptc.compiler.expressions.functions import running_place
from receiptc.compiler.expressions.missing import Missing, Variables
from receiptc.compiler.report import Report
from receiptc.core.errors import Location, ReceiptError, TracedLocation
from receiptc.core.memo import Bounded

DEFAULT_LOCALE = "en_US"
# Stands for "no such name" where None is a value.
ABSENT: Any = object()
# Expressions may build this many times more text than a receipt may print.
_SCRATCH_FACTOR = 20
_BYTES_PER_ENTRY = 8

Made = TypeVar("Made")

# The traced locations of earlier runs, which are slow to make. Each keeps its caller, and so that id, alive.
_traced: dict[tuple[int, Location], TracedLocation] = Bounded()


class Names(Protocol):
    """What a scope falls back on: the enclosing scope, or the data."""

    def find(self, name: str) -> Any:
        """The value of a name, or ABSENT."""

    def names(self) -> list[str]:
        """Every name that has a value."""


class Scope(Variables):
    """Variables. A name that is not here is looked up in `parent`."""

    __slots__ = ("parent",)
    parent: Names

    def __missing__(self, name: str) -> Any:
        value = self.parent.find(name)
        if value is ABSENT:
            return Missing(None, self, name)
        return value

    def find(self, name: str) -> Any:
        value = self.get(name, ABSENT)
        if value is ABSENT:
            return self.parent.find(name)
        return value

    def names(self) -> list[str]:
        return [name for name in self if isinstance(name, str)] + self.parent.names()


def new_scope(parent: Names) -> Scope:
    """A scope that has no variables of its own yet."""
    scope = Scope()
    scope.parent = parent
    return scope


class Readings:
    """What one expansion has read from the data, by each object's id.

    Every entry also holds its object, since an id can be given out again once an object is gone.
    """

    def __init__(self) -> None:
        # A copy of each iterator that still stands at its start.
        self.starts: dict[int, tuple[Any, Iterator[Any]]] = {}
        # The entries of each iterable that is no list.
        self.lists: dict[int, tuple[Any, list[Any]]] = {}
        # The attributes that were read from each object, for finding a value's path.
        self.attributes: dict[int, tuple[Any, dict[str, Any]]] = {}
        # The types of the entries of each large list or mapping that was searched.
        self.entry_types: dict[int, tuple[Iterable[Any], set[type]]] = {}


class Expansion:
    """One run of a template over data: its settings, where it is, and what it may still spend."""

    def __init__(
        self, root: Scope, report: Report, data: Any, own_names: Set[str], filters: Mapping[str, Callable[..., Any]]
    ) -> None:
        self.root = root
        self.filters = filters
        self.report = report
        self.limits = report.limits
        self.data = data
        self.readings = Readings()
        # The variables that the user's own files name, as opposed to the library's.
        self.own_names = own_names
        # The near misses that were already warned of, each as (name meant, name given).
        self.near_misses: set[tuple[str, str]] = set()
        self.has_warned_of_utc = False

        self.settings: dict[str, Any] = {"right_to_left": False, "locale_is_right_to_left": False}
        # The settings that an extending template made, which its parent leaves alone.
        self.overridden: set[str] = set()
        self.locale = DEFAULT_LOCALE
        self.currency = ""
        self.digits: int | None = None
        # How amounts.py writes an amount under these settings, once it has been asked.
        self.money_format: Any = None
        self.timezone: tzinfo | None = None
        self.right_to_left = False
        self.locale_is_right_to_left = False

        # What the receipt has printed so far, outside any block.
        self.printed: Sized = ()
        # The innermost call or include that is running, and the scope of each running call.
        # An error leaves both as they are, so that it can say where it came from.
        self.caller: Location | None = None
        self.call_scopes: list[Scope] = []

        self.steps = 0
        self.text_left = self.limits.total_text
        self._longest = self.limits.string_length
        self._scratch_left = self.limits.total_text * _SCRATCH_FACTOR

    def traced(self, location: Location) -> Location:
        """A statement's location, with the calls and includes that have led to it."""
        if self.caller is None:
            return location
        key = id(self.caller), location
        traced = _traced.get(key)
        if traced is None:
            traced = TracedLocation(*location)
            traced.caller = self.caller
            _traced[key] = traced
        return traced

    def warn(self, message: str, hint: str) -> None:
        """Warns about the expression that is being evaluated."""
        place = running_place()
        self.report.warn(message, place and self.traced(place), hint)

    def take_steps(self, count: int) -> None:
        """Counts steps of loops and calls against their limit."""
        self.steps += count
        if self.steps > self.limits.loop_steps:
            raise self.limits.refusal("loop_steps", "loops and calls run too many steps")

    def check_growth(self, nodes: Sized, location: Location) -> None:
        """Called now and then from loops and calls, the only places where a document can grow without end."""
        most = self.limits.loop_steps
        try:
            if self.steps > most:
                self.take_steps(0)
            self.report.check_time()
        except ReceiptError as error:
            raise error.at(location) from None
        if len(nodes) > most:
            raise self.limits.refusal("loop_steps", "loops and calls make too many statements", location)

    def allow(self, size: int) -> None:
        """Refuses a string or list of `size` before it is made."""
        if size > self._longest:
            raise self.limits.refusal("string_length", "an expression makes too long a string or list")

    def spend(self, size: int, complaint: str = "expressions make too much text") -> None:
        """Counts memory that expressions have taken, in characters or bytes."""
        self._scratch_left -= size
        if self._scratch_left < 0:
            raise self.limits.refusal("total_text", complaint)

    def charge(self, value: Made) -> Made:
        """Accounts for a value that an expression has made, and gives it back."""
        if isinstance(value, (str, list, tuple)):
            size = len(value)
            self._scratch_left -= size if isinstance(value, str) else _BYTES_PER_ENTRY * size
            if size > self._longest or self._scratch_left < 0:
                self.allow(size)
                self.spend(0)
        self.report.check_time()
        return value


# The expansion that is running. Filters and operators find their settings and limits here.
current: ContextVar[Expansion] = ContextVar("expansion")
