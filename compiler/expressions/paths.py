"""Finds where a value stands in the data, as in `items[2].price`, to say so in a message.

Nothing is tracked while all goes well. When a message needs a path, the data is searched for the very object.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

from receiptc.compiler.expressions.missing import Missing, Variables, sought
from receiptc.compiler.expressions.state import Expansion
from receiptc.core.errors import Location, callers_of

_MOST_PLACES = 300_000
_MOST_CANDIDATES = 5000
_LEAVES = (str, bytes, int, float, type(None))
# A name that an expression reads, unless it has a default for it.
_NEEDED_NAME = re.compile(r"\w++(?!\s*\|\s*(?:default|d|optional)\b)")


class _Place(NamedTuple):
    """A value, under `key` in the value of `parent`. The data as a whole has no parent."""

    value: Any
    key: Any
    parent: "_Place | None"

    def keys(self) -> list[Any]:
        keys = []
        place = self
        while place.parent is not None:
            keys.append(place.key)
            place = place.parent
        return keys[::-1]


def _written(keys: Iterable[Any]) -> str:
    path = ""
    for key in keys:
        if isinstance(key, str) and key.isidentifier():
            path += f".{key}"
        else:
            path += f"[{key!r:.40}]"
    return path.removeprefix(".")[-200:]


def _children(value: Any, expansion: Expansion) -> Iterator[tuple[Any, Any]]:
    """What a value holds, as far as that is known without running any of the program's code."""
    readings = expansion.readings
    if id(value) in readings.attributes:
        yield from readings.attributes[id(value)][1].items()
    elif isinstance(value, list | tuple):
        yield from enumerate(value)
    if isinstance(value, Mapping):
        yield from value.items()
    elif id(value) in readings.lists:
        yield from enumerate(readings.lists[id(value)][1])


def _places(expansion: Expansion) -> Iterator[_Place]:
    """The places in the data, the shallowest first."""
    waiting = deque([_Place(expansion.data, None, None)])
    seen = {id(expansion.data)}
    while waiting:
        parent = waiting.popleft()
        for key, value in _children(parent.value, expansion):
            place = _Place(value, key, parent)
            yield place
            if not isinstance(value, _LEAVES) and id(value) not in seen:
                seen.add(id(value))
                waiting.append(place)


def _places_of(value: Any, expansion: Expansion) -> Iterator[_Place]:
    return (place for place in islice(_places(expansion), _MOST_PLACES) if place.value is value)


def path_of_field(record: Any, name: Any, expansion: Expansion) -> str:
    """The path of a record's field, or "" if the record is not in the data."""
    if record is expansion.data or isinstance(record, Variables):
        return _written([name])
    for place in _places_of(record, expansion):
        return _written([*place.keys(), name])
    return ""


def path_of_name(name: str, expansion: Expansion) -> str:
    """The path of the shallowest field of that name, or "" if the data has none."""
    for place in islice(_places(expansion), _MOST_PLACES):
        if isinstance(place.key, str) and place.key == name:
            return _written(place.keys())
    return ""


def path_of(value: Any, location: Location, expansion: Expansion) -> str:
    """The path of the value that the expression at `location` failed on, or "" if it cannot be told."""
    if isinstance(value, Missing):
        record, name = sought(value)
        if isinstance(record, Variables):
            return ""
        if isinstance(record, _LEAVES):
            return path_of(record, location, expansion)
        return path_of_field(record, int(name) if str(name).isdecimal() else name, expansion)
    places = list(islice(_places_of(value, expansion), _MOST_CANDIDATES))
    # Null, and small numbers and texts, are one object wherever they stand, so the places have to be told apart.
    is_shared = isinstance(value, int | None) or (isinstance(value, str) and len(value) <= 1)
    if len(places) == 1 and not is_shared:
        return _written(places[0].keys())
    for line in [location, *callers_of(expansion.caller and expansion.traced(location))]:
        named = _named_in(line, places)
        if named:
            return _written(_nearest(named, expansion).keys())
    return ""


def _named_in(line: Location, places: list[_Place]) -> list[_Place]:
    """The places whose field, or whose list, is named by the expression or call at `line`."""
    source = line.text[max(0, line.column - 1) :].partition("}}")[0]
    needed_names = set(_NEEDED_NAME.findall(source))
    all_names = set(re.findall(r"\w+", source))
    named = []
    for place in places:
        # A default stands in for null, but not for empty text.
        names = needed_names if place.value is None else all_names
        is_entry = isinstance(place.key, int)
        if place.key in names or (is_entry and place.parent is not None and place.parent.key in names):
            named.append(place)
    return named


def _nearest(places: list[_Place], expansion: Expansion) -> _Place:
    """The first place in a record that a variable holds, such as the item of a running loop, or else the first."""
    for scope in reversed([expansion.root, *expansion.call_scopes]):
        # The variables that were set last come last.
        for held in reversed(scope.values()):
            for place in places:
                if place.parent is not None and place.parent.value is held:
                    return place
            expansion.report.check_time()
    return places[0]
