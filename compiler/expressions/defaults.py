"""The filters `default` and `optional`, which stand in for a value that is missing or null."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from receiptc.compiler.expressions.comparing import equal
from receiptc.compiler.expressions.fields import get_field
from receiptc.compiler.expressions.missing import (
    PLAIN_TYPES,
    Missing,
    UncalledMethod,
    Undefined,
    Variables,
    explained,
    field_names,
    sought,
)
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import as_number, is_true, plain, to_text

_LONGEST_NAME = 40
_FEW_FIELDS = 100
# Shorter words that are one letter apart, such as "plate" and "place", are seldom the same word.
_SHORTEST_MISSPELT = 7
_SHORTEST_SWAPPED = 3


def default(value: Any, default_value: Any = "", boolean: bool = False) -> Any:
    """Jinja's `default`, which here also replaces null."""
    if value is None or type(value) is Missing:
        return default_value
    if type(value) not in PLAIN_TYPES:
        if type(value) is UncalledMethod:
            cause, hint = explained(value)
            current.get().warn(f"{cause}, so the default is used", hint)
        if isinstance(value, Undefined):
            return default_value
    if boolean and not is_true(value):
        return default_value
    return value


def optional(value: Any, default_value: Any = "", *other_names: Any, not_at_top: bool = False) -> Any:
    """As `default`, but warns if the data has the field under nearly its name, or under one of `other_names`.

    With `not_at_top`, it also warns if a record's field stands at the top of the data instead.
    """
    if type(value) is not Missing:
        return default(value, default_value)
    record, name = sought(value)
    if not isinstance(name, str):
        return default_value
    expansion = current.get()
    if type(record) is not dict and isinstance(record, Variables):
        record = expansion.data
    for given in _near_names(_keys(record), name, other_names):
        if given != name and _is_overlooked(record, given, name, default_value):
            path = _path_of(record, given)
            expansion.warn(
                f"the data has {path}, which is ignored: the field that is read is '{name}'",
                f"rename '{given}' to '{name}'; if it means something else, give '{name}' too, if only as null",
            )
    if not_at_top and record is not expansion.data:
        for given in _near_names(_keys(expansion.data), name, other_names):
            if _is_overlooked(expansion.data, given, name, default_value):
                path = _path_of(record, name)
                expansion.warn(
                    f"the data has {given} at the top, which is ignored: the field that is read is {path}",
                    f"give each record its own '{name}'",
                )
    return default_value


def _path_of(record: Any, name: str) -> str:
    from receiptc.compiler.expressions.paths import path_of_field

    return path_of_field(record, name, current.get()) or name


def _keys(record: Any) -> tuple[Any, ...]:
    """The names of a record's fields. A small dict gives all its keys as they are, which is much quicker."""
    if type(record) is dict and len(record) <= _FEW_FIELDS:
        return tuple(record)
    return tuple(field_names(record))


def _is_overlooked(record: Any, given: str, name: str, default_value: Any) -> bool:
    """Whether the field `given` is lost in a way that matters. This is true only once, however many records have it."""
    expansion = current.get()
    if (name, given) in expansion.near_misses:
        return False
    if record is expansion.data and given in expansion.own_names:
        return False
    if _makes_no_difference(get_field(record, given), default_value):
        return False
    expansion.near_misses.add((name, given))
    return True


def _makes_no_difference(given: Any, default_value: Any) -> bool:
    if isinstance(given, Undefined):
        return True
    given = plain(given)
    if given is None or (isinstance(given, str | list | tuple | Mapping) and not given):
        return True
    if not is_true(default_value) and (given is False or as_number(given) == 0):
        return True
    return equal(given, default_value)


@lru_cache(maxsize=256)
def _near_names(fields: tuple[Any, ...], name: str, other_names: tuple[Any, ...]) -> list[str]:
    """The fields that are a form of `name`. This cache owns the answers, since every item asks the same."""
    stems = {_stem(to_text(other)) for other in (name, *other_names)}
    near = []
    for given in fields:
        if isinstance(given, str) and len(given) <= _LONGEST_NAME:
            stem = _stem(given)
            if stem in stems or _is_misspelt(stem, _stem(name)):
                near.append(given)
    return near


def _stem(name: str) -> str:
    """A name without its letter case, its separators and a plural s."""
    return re.sub(r"[\W_]", "", name.lower()).removesuffix("s")


def _is_misspelt(given: str, name: str) -> bool:
    """Whether two letters are swapped, or in a long name one is added, left out or changed."""
    start = 0
    while start < min(len(given), len(name)) and given[start] == name[start]:
        start += 1
    given_rest, name_rest = given[start:], name[start:]
    is_swapped = given_rest[:2] == name_rest[:2][::-1] and given_rest[2:] == name_rest[2:]
    if is_swapped:
        return len(name) >= _SHORTEST_SWAPPED
    is_one_off = given_rest[1:] in (name_rest, name_rest[1:]) or given_rest == name_rest[1:]
    return is_one_off and len(name) >= _SHORTEST_MISSPELT
