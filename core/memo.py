"""Caches for the innermost loops, where even the call of an `lru_cache` counts."""

from collections.abc import Callable
from typing import Any, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")
_MOST_ENTRIES = 4096


class Bounded(dict[Any, Any]):
    """A dictionary that starts afresh when it is full. Threads may race to fill it, if all work out the same."""

    def __setitem__(self, key: Any, value: Any) -> None:
        if len(self) >= _MOST_ENTRIES:
            self.clear()
        super().__setitem__(key, value)


class Memo(dict[Key, Value]):
    """A dictionary that works out a missing value, and starts afresh when it is full."""

    def __init__(self, compute: Callable[[Key], Value], most_entries: int = _MOST_ENTRIES) -> None:
        self._compute = compute
        self._most_entries = most_entries

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._most_entries:
            self.clear()
        value = self[key] = self._compute(key)
        return value
