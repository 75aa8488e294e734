"""Lists in any form. A generator or a cursor is read once, and is a list from then on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from copy import copy
from io import IOBase
from itertools import islice, tee
from sys import getsizeof
from types import GeneratorType
from typing import Any

from receiptc.compiler.expressions.missing import PLAIN_TYPES, BadValue, Undefined
from receiptc.compiler.expressions.state import current

CONTAINERS = (list, tuple, dict)
_NOT_LISTS = (str, bytes, bytearray, Mapping, Undefined)
_SMALL_BYTES = 200
_DEEPEST_SIZED = 4
_MOST_PARTS_SIZED = 200


def is_list(value: Any) -> bool:
    """Whether a value is a run of entries, as opposed to text or a mapping."""
    if type(value) in PLAIN_TYPES:
        return type(value) is list
    return isinstance(value, Iterable) and not isinstance(value, _NOT_LISTS)


def is_stream(value: Any) -> bool:
    """Whether a value is an iterator, which would be used up by reading it. An open file is left alone."""
    return isinstance(value, Iterator) and not isinstance(value, Sized | IOBase)


def entries_of(iterable: Iterable[Any]) -> Sequence[Any]:
    """The entries of an iterable, which are the same each time that they are asked for."""
    if isinstance(iterable, (list, tuple)):
        return iterable
    expansion = current.get()
    if isinstance(iterable, str | bytes | range | dict):
        expansion.allow(len(iterable))
        return list(iterable)
    lists = expansion.readings.lists
    if id(iterable) not in lists:
        source = _from_start(iterable) if is_stream(iterable) else iterable
        lists[id(iterable)] = iterable, _read(source, iterable)
    return lists[id(iterable)][1]


def _from_start(stream: Any) -> Iterator[Any]:
    starts = current.get().readings.starts
    if id(stream) not in starts:
        if isinstance(stream, GeneratorType) and stream.gi_frame is None:
            raise BadValue(
                stream,
                "this generator was used up before the receipt was compiled",
                "pass a list if the data is used more than once",
            )
        starts[id(stream)] = stream, tee(stream, 1)[0]
    return copy(starts[id(stream)][1])


def _read(source: Iterable[Any], original: Any) -> list[Any]:
    """Reads entries until they end or pass a limit, since an iterator may have no end."""
    expansion = current.get()
    limits = expansion.limits
    if isinstance(original, Sized):
        expansion.allow(len(original))
        return expansion.charge(list(islice(source, limits.string_length + 1)))
    entries: list[Any] = []
    counted: set[int] = set()
    for entry in source:
        if len(entries) >= limits.loop_steps:
            raise limits.refusal("loop_steps", "an iterator in the data gives too many items")
        entries.append(entry)
        expansion.spend(_rough_size(entry, counted), "an iterator in the data gives too much")
        expansion.report.check_time()
    return entries


def _rough_size(value: Any, counted: set[int], depth: int = 0) -> int:
    """The bytes of a value and of what it holds. Containers and long texts that entries share count once."""
    size = getsizeof(value)
    if isinstance(value, dict):
        parts: Iterable[Any] = value.values()
    elif isinstance(value, list | tuple):
        parts = value
    elif hasattr(value, "__dict__"):
        parts = [part for name, part in vars(value).items() if not name.startswith("_")]
    elif size < _SMALL_BYTES:
        return size
    else:
        parts = ()
    if id(value) in counted:
        return 0
    counted.add(id(value))
    if depth < _DEEPEST_SIZED:
        for part in islice(parts, _MOST_PARTS_SIZED):
            size += _rough_size(part, counted, depth + 1)
    return size


class Rereading:
    """An iterator from its start, for a custom filter to use up. Its other attributes are the original's."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self._entries = _from_start(stream)

    def __iter__(self) -> "Rereading":
        return self

    def __next__(self) -> Any:
        return next(self._entries)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def weigh(value: Any) -> Any:
    """Refuses a container that is vast once its repeated parts are counted, before anything walks it."""
    if not isinstance(value, CONTAINERS):
        return value
    expansion = current.get()
    waiting = [value]
    size = 0
    while waiting:
        container = waiting.pop()
        entries = container.values() if isinstance(container, dict) else container
        size += len(container) + 1
        expansion.allow(size)
        for entry in entries:
            if isinstance(entry, str):
                size += len(entry) // 256
            elif isinstance(entry, CONTAINERS):
                waiting.append(entry)
    expansion.allow(size)
    expansion.report.check_time()
    return value
