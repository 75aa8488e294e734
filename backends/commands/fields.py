"""The kinds of parameter that commands have, each able to read, check and write itself."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

Value: TypeAlias = int | bytes


class Truncated(Exception):
    """The stream ends inside a command."""


class Cursor:
    """A place in a stream, the values read so far, and where each command was last seen."""

    def __init__(self, stream: bytes, position: int, seen: Mapping[str, int]) -> None:
        self.stream = stream
        self.position = position
        self.seen = seen
        self.end: int | None = None
        self.values: dict[str, Any] = {}
        self.fault = ""

    def __getitem__(self, name: str) -> int:
        value: int = self.values[name]
        return value

    def take(self, count: int) -> bytes:
        """Reads bytes, and moves past them."""
        limit = len(self.stream) if self.end is None else self.end
        if self.position + count > limit:
            raise Truncated
        self.position += count
        return self.stream[self.position - count : self.position]

    def peek(self, ahead: int, size: int = 1) -> int:
        """A little-endian number further on, without moving."""
        start = self.position + ahead
        if start + size > len(self.stream):
            raise Truncated
        return int.from_bytes(self.stream[start : start + size], "little")


@lru_cache(maxsize=4096)
def _is_within(ranges: str, value: int) -> bool:
    spans = (part.partition("-") for part in ranges.split(","))
    return not ranges or any(int(low) <= value <= int(high or low) for low, _, high in spans)


class Number(NamedTuple):
    """`ranges` reads like "0-2,48-50". A `key` tells the variants of a command apart."""

    name: str
    ranges: str = ""
    size: int = 1
    key: bool = False

    def allows(self, value: int) -> bool:
        """Whether a value is in range."""
        return _is_within(self.ranges, value)

    def read(self, cursor: Cursor) -> int:
        value = int.from_bytes(cursor.take(self.size), "little")
        if not self.allows(value):
            cursor.fault = cursor.fault or f"{self.name}={value} is out of range ({self.ranges})"
        return value


def key(name: str, ranges: str) -> Number:
    """A byte that tells the variants of a command apart."""
    return Number(name, ranges, key=True)


def word(name: str, ranges: str = "") -> Number:
    """A number of two bytes, the low one first."""
    return Number(name, ranges, size=2)


def signed(value: int) -> int:
    """A word that holds a distance in either direction."""
    return value - 65536 if value > 32767 else value


class Length(NamedTuple):
    """The count of all the bytes that follow in the command. It is worked out, never given."""

    size: int = 2
    order: Literal["little", "big"] = "little"


class Data(NamedTuple):
    """Bytes whose count follows from what came before, or without `size` all that the Length leaves."""

    name: str
    size: Callable[[Cursor], int] | None = None
    least: int = 0

    def read(self, cursor: Cursor) -> bytes:
        data = cursor.take(self.size(cursor) if self.size else (cursor.end or 0) - cursor.position)
        if len(data) < self.least:
            cursor.fault = cursor.fault or f"it needs at least {self.least} bytes of {self.name}"
        return data


class Ended(NamedTuple):
    """Bytes up to a terminator. A `rising` list also ends at a value that does not rise, or after `most`."""

    name: str
    terminator: int = 0
    most: int = 1 << 16
    rising: bool = False

    def read(self, cursor: Cursor) -> bytes:
        data = bytearray()
        while (byte := cursor.peek(0)) != self.terminator:
            if len(data) == self.most or (self.rising and data and byte <= data[-1]):
                cursor.fault = f"the {self.name} must {'rise, and ' * self.rising}be at most {self.most}"
                return bytes(data)
            data += cursor.take(1)
        cursor.take(1)
        return bytes(data)


Field: TypeAlias = Number | Length | Data | Ended
