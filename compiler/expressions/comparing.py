"""When two values are equal, and which comes first. Operators, `in`, lookups and sorting all go by this."""

import datetime as dt
import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from typing import Any

from receiptc.compiler.expressions.lists import entries_of, is_list, weigh
from receiptc.compiler.expressions.missing import BadValue, Undefined
from receiptc.compiler.expressions.state import ABSENT, current
from receiptc.compiler.expressions.values import (
    NUMBER_TYPES,
    WITH_COMMA,
    Amount,
    Moment,
    as_moment,
    as_number,
    bounded,
    describe,
    has_own_text,
    not_a_number,
    plain,
    to_list,
    to_text,
)

_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "eq": operator.eq,
    "ne": operator.ne,
    "gt": operator.gt,
    "gteq": operator.ge,
    "lt": operator.lt,
    "lteq": operator.le,
}
_LARGE_COLLECTION = 64


def compare(name: str, left: Any, right: Any) -> bool:
    """Applies the comparison that Jinja calls `name`."""
    if type(left) in NUMBER_TYPES and type(right) in NUMBER_TYPES and name in _RELATIONS:
        return _RELATIONS[name](bounded(left), bounded(right))
    if name == "eq":
        return equal(left, right)
    if name == "ne":
        return not equal(left, right)
    if name == "in":
        return contains(right, left)
    if name == "notin":
        return not contains(right, left)
    first, second = order_keys([left, right])
    return bool(_RELATIONS[name](first, second))


def compare_chain(names: tuple[str, ...], *values: Any) -> bool:
    """Applies a chain of comparisons, as in `0 < qty <= 5`."""
    return all(map(compare, names, values, values[1:]))


def equal(left: Any, right: Any) -> bool:
    """Whether two values stand for the same thing. Two texts are equal only as text: order "007" is not "7"."""
    left = plain(left)
    right = plain(right)
    if isinstance(left, str):
        return left == right if isinstance(right, str) else _equal_to_text(right, left)
    if isinstance(right, str):
        return _equal_to_text(left, right)
    if isinstance(left, (int, Decimal)) and isinstance(right, (int, Decimal)):
        return as_number(left) == as_number(right)
    if isinstance(left, dt.date) and isinstance(right, dt.date):
        return _same_moment(left, right)
    if _is_sequence(left) and _is_sequence(right):
        first = weigh(entries_of(left))
        second = weigh(entries_of(right))
        return len(first) == len(second) and all(map(equal, first, second))
    if isinstance(left, dict) and isinstance(right, dict):
        return len(left) == len(right) and _holds_all(weigh(left), weigh(right))
    return bool(left == right)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Sequence) and is_list(value)


def _equal_to_text(value: Any, text: str) -> bool:
    if isinstance(value, int | Decimal):
        return as_number(value) == as_number(text)
    if isinstance(value, dt.date | dt.time):
        moment = as_moment(text)
        return moment is not None and _same_moment(value, moment)
    if has_own_text(value):
        return str(value) == text
    return bool(value == text)


def _same_moment(left: Moment, right: Moment) -> bool:
    first, second = _time_keys([left, right])
    return first == second


def _holds_all(left: dict[Any, Any], right: dict[Any, Any]) -> bool:
    for key, value in left.items():
        other = look_up(right, key)
        if other is ABSENT or not equal(value, other):
            return False
    return True


def contains(container: Any, value: Any) -> bool:
    """Whether a value is part of a text, an entry of a list or a key of a mapping."""
    container = plain(container)
    current.get().report.check_time()
    if isinstance(container, str):
        return to_text(value) in container
    if type(container) is list:
        return _first_equal(container, value) is not ABSENT
    if isinstance(container, Mapping):
        return look_up(container, value) is not ABSENT
    if not is_list(container) and hasattr(container, "__contains__"):
        return value in container
    if isinstance(container, Collection) and not isinstance(container, list | tuple):
        # A set finds its own entries at once, and an object may have its own idea of what it holds.
        if _is_hashable(value) and value in container:
            return True
        return _first_equal(container, value) is not ABSENT
    return _first_equal(to_list(container), value) is not ABSENT


def look_up(mapping: Mapping[Any, Any], key: Any) -> Any:
    """The value under the key that equals `key`, or ABSENT."""
    if _is_hashable(key) and key in mapping:
        return mapping[key]
    own_key = _first_equal(mapping, key)
    if own_key is ABSENT:
        return ABSENT
    return mapping[own_key]


def _is_hashable(value: Any) -> bool:
    return type(value).__hash__ is not None and not isinstance(value, tuple)


def _first_equal(entries: Collection[Any], value: Any) -> Any:
    value = plain(value)
    if type(value) in (str, int) and _entry_types(entries) <= {type(value)}:
        return value if value in entries else ABSENT
    check_time = current.get().report.check_time
    for entry in entries:
        if equal(entry, value):
            return entry
        check_time()
    return ABSENT


def _entry_types(entries: Collection[Any]) -> set[type]:
    if len(entries) < _LARGE_COLLECTION:
        return set(map(type, entries))
    expansion = current.get()
    known = expansion.readings.entry_types
    if id(entries) not in known:
        expansion.spend(len(entries))
        known[id(entries)] = entries, set(map(type, entries))
    return known[id(entries)][1]


def order_keys(values: Sequence[Any], ignore_case: bool = False) -> list[Any]:
    """Keys that put some values in order: as numbers if all are numbers, else as times, as text or as lists."""
    if len(values) < 2:
        return list(values)
    if NUMBER_TYPES.issuperset(map(type, values)):
        return list(map(bounded, values))
    numbers = _all_as(as_number, values)
    if numbers is not None:
        return numbers
    moments = _all_as(as_moment, values)
    if moments is not None and len({isinstance(moment, dt.time) for moment in moments}) == 1:
        return _time_keys(moments)
    plains = [plain(value) for value in values]
    if all(isinstance(value, str) for value in plains):
        _refuse_ambiguous_numbers(plains)
        if ignore_case:
            return [current.get().charge(text.lower()) for text in plains]
        return plains
    if all(map(_is_sequence, plains)):
        return _list_keys([weigh(entries_of(value)) for value in plains])
    _refuse_unlike(values, plains)
    return plains


def _all_as(convert: Callable[[Any], Any], values: Sequence[Any]) -> list[Any] | None:
    """Every value converted, or None if one cannot be."""
    check_time = current.get().report.check_time
    converted = []
    for value in values:
        result = convert(value)
        if result is None:
            return None
        converted.append(result)
        check_time()
    return converted


def _time_keys(moments: Sequence[Moment]) -> list[Moment]:
    """Instants if every time has an offset, else what the clock showed. A date counts as its midnight."""
    are_instants = all(isinstance(moment, dt.datetime) and moment.utcoffset() is not None for moment in moments)
    keys: list[Moment] = []
    for moment in moments:
        if isinstance(moment, dt.datetime) and are_instants:
            keys.append(moment.astimezone(dt.UTC))
        elif isinstance(moment, dt.datetime | dt.time):
            keys.append(moment.replace(tzinfo=None))
        else:
            keys.append(dt.datetime.combine(moment, dt.time()))
    return keys


def _list_keys(lists: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """Lists are ordered by their first entries, then by their second, as far as those have an order."""
    keys: list[list[Any]] = [[] for _ in lists]
    rows = list(zip(lists, keys, strict=True))
    for index in range(max(map(len, lists))):
        rows = [(entries, key) for entries, key in rows if index < len(entries)]
        column = [entries[index] for entries, _ in rows]
        try:
            column = order_keys(column)
        except BadValue:
            if index == 0:
                raise
        for (_, key), entry in zip(rows, column, strict=True):
            key.append(entry)
        current.get().report.check_time()
    return keys


def _refuse_ambiguous_numbers(texts: Sequence[str]) -> None:
    """As text, "10,50" would come before "9,50"."""
    doubtful = None
    for text in texts:
        if isinstance(text, Amount) or WITH_COMMA.fullmatch(text):
            doubtful = text
        elif as_number(text) is None:
            return
    if doubtful is not None:
        raise not_a_number(doubtful)


def _refuse_unlike(values: Sequence[Any], plains: Sequence[Any]) -> None:
    """Lets only objects of the program pass, which may have an order of their own."""
    known_kinds = (str, int, Decimal, dt.date, dt.time, list, tuple, Mapping, Undefined, type(None))
    if not any(isinstance(value, known_kinds) for value in plains):
        return
    odd = next((index for index, value in enumerate(plains) if value is None), None)
    if odd is None:
        odd = next(index for index, value in enumerate(plains) if as_number(value) is None)
    if isinstance(values[odd], Amount):
        raise not_a_number(values[odd])
    unlike = (index for index, value in enumerate(plains) if type(value) is not type(plains[odd]))
    other = next(unlike, 0 if odd else 1)
    first, second = sorted((odd, other))
    message = f"cannot compare {describe(values[first])} with {describe(values[second])}"
    raise BadValue(values[odd], message, "only numbers, times or texts have an order, each among themselves")


def identity_keys(values: Sequence[Any], ignore_case: bool) -> list[Any]:
    """Keys that are the same for equal values, to group them by."""
    plains = [plain(value) for value in values]
    has_numbers = any(isinstance(value, int | Decimal) for value in plains)
    keys: list[Any] = []
    for value in plains:
        number = as_number(value) if has_numbers else None
        if number is not None:
            keys.append(number)
        elif isinstance(value, str) and ignore_case:
            keys.append(current.get().charge(value.lower()))
        elif isinstance(value, list | tuple):
            keys.append(tuple(identity_keys(weigh(value), ignore_case=False)))
        else:
            keys.append(value)
    return keys
