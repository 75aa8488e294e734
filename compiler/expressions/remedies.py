"""Adds to an error about a value where that value stands in the data, and what to do about it."""

import re
from decimal import Decimal
from pathlib import PurePath

from receiptc.compiler.expressions.filters import FILTERS
from receiptc.compiler.expressions.missing import NOT_IN_DATA_HINT, BadValue, Missing, Variables, field_names, sought
from receiptc.compiler.expressions.paths import path_of, path_of_field, path_of_name
from receiptc.compiler.expressions.spellings import NAMES, own_name_for, suggest_function
from receiptc.compiler.expressions.state import Expansion
from receiptc.compiler.expressions.values import describe
from receiptc.core.errors import Location, ReceiptError, did_you_mean

_SUGGESTION = re.compile(r"did you mean '(.*)'\?")
_REFUSED_METHOD = re.compile(r"the method '(\w+)' of")
_CLOCK_NAMES = ("now", "today")
_WITHOUT_FIELDS = (list, tuple, str, int, float, Decimal, bool)


def explained_error(error: BadValue, expansion: Expansion) -> ReceiptError:
    """An error that names its value's path in the data, and no longer holds the value, which may not pickle."""
    if error.location is None:
        return ReceiptError(error.message, None, error.hint)
    try:
        path = path_of(error.value, error.location, expansion)
        hint = _remedy(error, error.location, path, expansion)
    except Exception:
        # A mapping of the program's may fail when it is searched, and the error at hand matters more.
        path, hint = "", error.hint
    message = f"{_cause(error)} (in the data: {path})" if path else _cause(error)
    return ReceiptError(message, expansion.traced(error.location), hint)


def _cause(error: BadValue) -> str:
    """The message, reworded for a field of something that is no record."""
    record, name = sought(error.value) if type(error.value) is Missing else (None, None)
    if isinstance(name, str) and type(record) in _WITHOUT_FIELDS:
        return f"{describe(record)} has no field '{name}'"
    return error.message


def _remedy(error: BadValue, location: Location, path: str, expansion: Expansion) -> str:
    if error.value is None:
        if _is_in_library(location):
            return "fill it in"
        written = _as_written(path.rpartition(".")[2], location) or "item.note"
        return f"{error.hint}; to leave a line out, write 'if {written} | optional:' (null passes 'is defined')"
    if method := _REFUSED_METHOD.match(error.message):
        return _filter_in_place_of(method[1], location) or error.hint
    if type(error.value) is int and error.message.startswith("cannot loop over"):
        return f"give a list, or count with range({describe(error.value)})"
    if type(error.value) is not Missing:
        return error.hint
    record, name = sought(error.value)
    if record is None or not isinstance(name, str):
        return error.hint
    if type(record) in _WITHOUT_FIELDS:
        # A name such as `price` may stand for a filter, unless it is plainly a field.
        is_field = _is_in_library(location) or (isinstance(record, str) and path_of_name(name, expansion))
        filter_hint = "" if is_field else _filter_in_place_of(name, location)
        return filter_hint or _remedy_for_no_record(record, name)
    if isinstance(record, Variables):
        if foreign := _foreign_name(name, location):
            return foreign
        record = expansion.data
    return _remedy_for_field(record, name, error.hint, location, expansion)


def _remedy_for_no_record(value: object, name: str) -> str:
    if isinstance(value, list | tuple):
        return f"loop over the list, or take one entry, as in [0].{name}"
    hint = f'give a record in its place, as in {{"{name}": ...}}'
    if isinstance(value, str):
        hint += "; a loop over a single record gives its keys, so put that record in a list"
    return hint


def _remedy_for_field(record: object, name: str, hint: str, location: Location, expansion: Expansion) -> str:
    """For a record that lacks the field `name`. Only the data can be changed if the library reads it."""
    is_users = not _is_in_library(location)
    if suggestion := _SUGGESTION.match(hint):
        near = suggestion[1]
        where = path_of_field(record, near, expansion) if near in field_names(record) else ""
        if not where:
            return hint
        place = "at its top" if where == near else f"at {where}"
        cure = f"write '{near}' here, or rename it in the data" if is_users else f"rename it to '{name}'"
        return f"the data has '{near}' {place}: {cure}"
    hint = hint or NOT_IN_DATA_HINT
    if elsewhere := path_of_name(name, expansion):
        hint = f"the data has '{name}' at {elsewhere}; {hint}"
    if not is_users:
        return hint
    written = _as_written(name, location) or name
    if re.search(rf"(?<![\w.]){re.escape(written)}[.\[]", location.text[location.column - 1 :]):
        return f"{hint}; if all of it may be left out, put this under 'if {written} | optional:'"
    return f"{hint}; if it may be left out, write {written} | optional"


def _is_in_library(location: Location) -> bool:
    return "stdlib_templates" in PurePath(location.file).parts


def _as_written(name: str, location: Location) -> str:
    """How the expression at `location` reaches the field `name`, as in `item.note`."""
    source = location.text[max(0, location.column - 1) :][:500]
    found = re.search(rf"(?<![\w.])(?:\w+\.)*{re.escape(name)}\b", source) if name else None
    return found[0] if found else ""


def _filter_in_place_of(name: str, location: Location) -> str:
    """The hint for a field or a method of another language, such as `items.length` or `name.toUpperCase()`."""
    right = own_name_for(name, FILTERS)
    owner = _as_written(name, location).rpartition(".")[0] or "value"
    return f"use a filter, as in: {owner} | {right}" if right else ""


def _foreign_name(name: str, location: Location) -> str:
    """The hint for a constant or a function of another language, such as `null` or `len(items)`."""
    if name in NAMES:
        return did_you_mean(NAMES[name])
    if not re.search(rf"\b{re.escape(name)}\(", location.text):
        return "for the current date and time, write now(); or give it in the data" if name in _CLOCK_NAMES else ""
    suggestion = _SUGGESTION.match(suggest_function(name, FILTERS))
    return f"use a filter, as in: value | {suggestion[1]}" if suggestion else ""
