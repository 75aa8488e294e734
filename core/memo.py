"""A cache for the innermost loops, where even the call of an `lru_cache` counts."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")
_MOST_ENTRIES = 4096


class Memo(dict[Key, Value]):
    """A dictionary that works out a missing value, and starts afresh when it is full."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        if len(self) >= _MOST_ENTRIES:
            self.clear()
        value = self[key] = self._compute(key)
        return value
