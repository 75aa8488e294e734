"""Adds to an error about a value where that value stands in the data, and what to do about it."""

import re

from receiptc.compiler.expressions.filters import FILTERS
from receiptc.compiler.expressions.missing import BadValue, Missing, Variables, field_names, sought
from receiptc.compiler.expressions.paths import path_of, path_of_field, path_of_name
from receiptc.compiler.expressions.spellings import NAMES, own_name_for, suggest_function
from receiptc.compiler.expressions.state import Expansion
from receiptc.core.errors import Location, ReceiptError, did_you_mean

_SUGGESTION = re.compile(r"did you mean '(.*)'\?")
_REFUSED_METHOD = re.compile(r"the method '(\w+)' of")
_CLOCK_NAMES = ("now", "today")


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
    message = f"{error.message} (in the data: {path})" if path else error.message
    return ReceiptError(message, expansion.traced(error.location), hint)


def _remedy(error: BadValue, location: Location, path: str, expansion: Expansion) -> str:
    if error.value is None:
        written = _as_written(path.rpartition(".")[2], location) or "item.note"
        return f"{error.hint}; to leave a line out, write 'if {written} | optional:' (null passes 'is defined')"
    if method := _REFUSED_METHOD.match(error.message):
        return _filter_in_place_of(method[1], location) or error.hint
    if type(error.value) is not Missing:
        return error.hint
    record, name = sought(error.value)
    if record is None or not isinstance(name, str):
        return error.hint
    if type(record) in (list, tuple, str):
        return _filter_in_place_of(name, location) or error.hint
    written = _as_written(name, location) or name
    if isinstance(record, Variables):
        if foreign := _foreign_name(name, location):
            return foreign
        record = expansion.data
    if suggestion := _SUGGESTION.match(error.hint):
        near = suggestion[1]
        where = path_of_field(record, near, expansion) if near in field_names(record) else ""
        if not where:
            return error.hint
        place = "at its top" if where == near else f"at {where}"
        return f"the data has '{near}' {place}: write '{near}' here, or rename it in the data"
    hint = f"{error.hint}; if it may be left out, write {written} | optional"
    if elsewhere := path_of_name(name, expansion):
        hint = f"the data has '{name}' at {elsewhere}; {hint}"
    return hint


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
