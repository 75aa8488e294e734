"""The kinds of parameter that commands have, each able to read, check and write itself."""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

Value: TypeAlias = int | bytes


class Truncated(Exception):
    """The stream ends inside a command."""


class Cursor:
    """A place inside a command, with the values that have been read so far."""

    def __init__(self, stream: bytes, position: int, seen: Mapping[str, int]) -> None:
        self.stream = stream
        self.position = position
        # Where each command last stood. The length of a few commands depends on an earlier one.
        self.seen = seen
        # Where the command ends, once it has stated its length.
        self.end: int | None = None
        self.values: dict[str, Any] = {}
        self.fault = ""
        # Whether the reading has depended on what some data holds, and not only on its length.
        self.has_peeked = False

    def __getitem__(self, name: str) -> int:
        value: int = self.values[name]
        return value

    def take(self, count: int) -> bytes:
        """Reads bytes, and moves past them."""
        start = self.position
        limit = len(self.stream) if self.end is None else self.end
        if start + count > limit:
            raise Truncated
        self.position += count
        return self.stream[start : self.position]

    def peek(self, ahead: int, size: int = 1) -> int:
        """A little-endian number further on, without moving."""
        self.has_peeked = True
        start = self.position + ahead
        if start + size > len(self.stream):
            raise Truncated
        return int.from_bytes(self.stream[start : start + size], "little")

    def refuse(self, fault: str) -> None:
        """Records why a printer would not obey the command. The first reason is kept."""
        self.fault = self.fault or fault


class Number:
    """A little-endian number. `ranges` reads like "0-2,48-50". A `key` tells the variants of a command apart."""

    __slots__ = ("_spans", "key", "name", "ranges", "size")

    def __init__(self, name: str, ranges: str = "", size: int = 1, key: bool = False) -> None:
        self.name = name
        self.ranges = ranges
        self.size = size
        self.key = key
        self._spans = [_span(part) for part in ranges.split(",")] if ranges else [range(256**size)]

    def allows(self, value: int) -> bool:
        """Whether a value is in range."""
        for span in self._spans:  # noqa: SIM110 - This runs for every parameter, and any() takes twice as long.
            if value in span:
                return True
        return False

    def read(self, cursor: Cursor) -> int:
        """Takes the number from the stream, and refuses one that is out of range."""
        value = int.from_bytes(cursor.take(self.size), "little")
        if not self.allows(value):
            cursor.refuse(f"{self.name}={value} is out of range ({self.ranges})")
        return value

    def write(self, value: Value) -> bytes | None:
        """The number's bytes, or None if the value is no number of this size."""
        if isinstance(value, int) and 0 <= value < 256**self.size:
            return value.to_bytes(self.size, "little")
        return None

    @property
    def usage(self) -> str:
        """The name and the range, for a hint."""
        ranges = self.ranges or f"0-{256**self.size - 1}"
        return f"{self.name}={ranges}"


def _span(text: str) -> range:
    low, _, high = text.partition("-")
    return range(int(low), int(high or low) + 1)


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

    def read(self, cursor: Cursor) -> None:
        """Tells the cursor where the command ends."""
        count = int.from_bytes(cursor.take(self.size), self.order)
        if cursor.position + count > len(cursor.stream):
            raise Truncated
        cursor.end = cursor.position + count

    def write(self, count: int) -> bytes | None:
        """The count's bytes, or None if it is too large."""
        return count.to_bytes(self.size, self.order) if count < 256**self.size else None


class Data(NamedTuple):
    """Bytes whose count follows from what came before, or without `size` all that the Length leaves."""

    name: str
    size: Callable[[Cursor], int] | None = None
    least: int = 0

    def read(self, cursor: Cursor) -> bytes:
        """Takes the bytes from the stream, and refuses too few."""
        count = self.size(cursor) if self.size else (cursor.end or 0) - cursor.position
        data = cursor.take(count)
        if count < self.least:
            cursor.refuse(f"it needs at least {self.least} bytes of {self.name}")
        return data

    def write(self, value: Value) -> bytes | None:
        """The bytes as they are, or None for a number."""
        return None if isinstance(value, int) else value

    @property
    def usage(self) -> str:
        """The name, for a hint."""
        return f"[{self.name}]"


class Ended(NamedTuple):
    """Bytes up to a terminator. They also end after `most`, and a `rising` list at a value that does not rise."""

    name: str
    terminator: int = 0
    most: int = 1 << 16
    rising: bool = False

    def read(self, cursor: Cursor) -> bytes:
        """Takes the bytes and their terminator from the stream."""
        data = bytearray()
        while (byte := cursor.peek(0)) != self.terminator:
            falls = self.rising and data and byte <= data[-1]
            if falls or len(data) == self.most:
                demand = "rise, and be" if self.rising else "be"
                cursor.fault = f"the {self.name} must {demand} at most {self.most}"
                return bytes(data)
            data += cursor.take(1)
        cursor.take(1)
        return bytes(data)

    def write(self, value: Value) -> bytes | None:
        """The bytes with their terminator, or None for a number."""
        return None if isinstance(value, int) else value + bytes([self.terminator])

    @property
    def usage(self) -> str:
        """The name, for a hint."""
        return f"[{self.name}]"


Field: TypeAlias = Number | Length | Data | Ended
