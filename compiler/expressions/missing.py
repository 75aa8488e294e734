"""Values that are absent or unfit, and what is said about them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from decimal import Decimal
from itertools import islice
from typing import Any, NoReturn

from receiptc.core.errors import ReceiptError, suggest

NOT_IN_DATA_HINT = "give it in the data"
_MOST_NAMES = 1000
# The types that nearly all values have, and that need no conversion.
PLAIN_TYPES = frozenset((str, int, Decimal, bool, list, dict, type(None)))


class BadValue(ReceiptError):
    """An error about one value. It holds the value, so that its path in the data can be found."""

    def __init__(self, value: Any, message: str, hint: str = "") -> None:
        super().__init__(message, hint=hint)
        self.value = value


class Variables(dict[str, Any]):
    """Values by name that are a template's variables, and not the fields of one record."""

    __slots__ = ()

    def names(self) -> list[str]:
        """Every name that can be reached from here."""
        return list(self)


def field_names(record: Any) -> list[str]:
    """The names that a template could read from a mapping or an object."""
    if record is None:
        return []
    if isinstance(record, Mapping):
        return [key for key in islice(record, _MOST_NAMES) if isinstance(key, str)]
    if hasattr(record, "keys") and hasattr(record, "__getitem__"):
        return [key for key in islice(record.keys(), _MOST_NAMES) if isinstance(key, str)]
    return [name for name in dir(record) if not name.startswith("_")]


class Undefined(ABC):
    """A `Missing`, or Jinja's own undefined value, which data or a custom filter may hold."""

    @classmethod
    def __subclasshook__(cls, other: type) -> bool:
        # Jinja's class is known by its method, so that Jinja need not be loaded.
        return hasattr(other, "_fail_with_undefined_error")

    @abstractmethod
    def _fail_with_undefined_error(self) -> NoReturn: ...


def is_undefined(value: Any) -> bool:
    """The same as `isinstance(value, Undefined)`, which is slow, for the values that are most often asked about."""
    if type(value) in PLAIN_TYPES:
        return False
    return type(value) is Missing or isinstance(value, Undefined)


class Missing:
    """What a name or field gives that is not there. It can be tested and replaced; any other use is an error."""

    __slots__ = ("_undefined_hint", "_undefined_name", "_undefined_obj")

    def __init__(self, hint: str | None = None, obj: Any = None, name: Any = None) -> None:
        self._undefined_hint = hint
        self._undefined_obj = obj
        self._undefined_name = name

    def _error(self) -> BadValue:
        return BadValue(self, *explained(self))

    def _fail_with_undefined_error(self, *arguments: Any) -> NoReturn:
        raise self._error()

    __bool__ = __str__ = __int__ = __float__ = __hash__ = _fail_with_undefined_error
    __len__ = __iter__ = __contains__ = __getitem__ = _fail_with_undefined_error
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _fail_with_undefined_error
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _fail_with_undefined_error

    def __getattr__(self, name: str) -> NoReturn:
        # Python itself asks objects for special names, and expects an AttributeError.
        if name.startswith("__"):
            raise AttributeError(name)
        raise self._error()

    def __repr__(self) -> str:
        return "Undefined"

    @property
    def _undefined_message(self) -> str:
        """The cause and the hint, a line each. Suggestions are slow, so they wait until the value is used."""
        if self._undefined_hint:
            return self._undefined_hint
        owner = self._undefined_obj
        name = str(self._undefined_name)[:80]
        if isinstance(owner, Variables):
            hint = suggest(name, owner.names())
            if not hint.startswith("did"):
                hint = NOT_IN_DATA_HINT
            return f"'{name}' is not defined\n{hint}"
        if owner is None:
            return f"'{name}' is looked up in a null value\ntest for the value first, as in 'if customer | optional:'"
        if isinstance(owner, list | tuple | str) and not hasattr(owner, "_fields"):
            return f"the {type(owner).__name__} has no item '{name}'\nit has {len(owner)} items, counted from 0"
        return f"there is no field '{name}'\n{suggest(name, field_names(owner)) or 'this record is empty'}"


class UncalledMethod(Missing):
    """What a field gives that is a method of one of the program's objects."""

    __slots__ = ()

    @property
    def _undefined_message(self) -> str:
        name = self._undefined_name
        return (
            f"'{name}' is a method, and templates do not call methods\n"
            f"call {name}() in your program and pass its result in the data, as a list if it gives records"
        )


def sought(missing: Missing) -> tuple[Any, Any]:
    """Where a missing value was looked for, and under which name."""
    return missing._undefined_obj, missing._undefined_name


def explained(missing: Missing) -> tuple[str, str]:
    """Why a value is missing, and what to do about it."""
    cause, _, hint = missing._undefined_message.partition("\n")
    return cause, hint
