"""The variable `loop`, which has the fields of Jinja's."""

from collections.abc import Sequence
from typing import Any

from receiptc.compiler.expressions.missing import Missing


class LoopContext:
    """Where a loop stands among its items. Templates can read every name here that has no underscore."""

    depth = 1
    depth0 = 0

    def __init__(self, items: Sequence[Any]) -> None:
        self._items = items
        self._last_compared: tuple[Any, ...] | None = None
        self.length = len(items)
        self.index0 = -1

    def __len__(self) -> int:
        return self.length

    @property
    def index(self) -> int:
        return self.index0 + 1

    @property
    def revindex(self) -> int:
        return self.length - self.index0

    @property
    def revindex0(self) -> int:
        return self.length - self.index

    @property
    def first(self) -> bool:
        return self.index0 == 0

    @property
    def last(self) -> bool:
        return self.index == self.length

    @property
    def previtem(self) -> Any:
        if self.first:
            return Missing("there is no previous item")
        return self._items[self.index0 - 1]

    @property
    def nextitem(self) -> Any:
        if self.last:
            return Missing("there is no next item")
        return self._items[self.index]

    def cycle(self, *values: Any) -> Any:
        """One of the values for each item, in turn."""
        if not values:
            raise TypeError("no items for cycling given")
        return values[self.index0 % len(values)]

    def changed(self, *values: Any) -> bool:
        """Whether the values differ from those of the last call."""
        is_changed = self._last_compared != values
        self._last_compared = values
        return is_changed
