"""What layout keeps from one receipt for the next: plans and measures, which hold no content."""

from functools import lru_cache
from typing import Any

from receiptc.compiler.target import Metrics


class _Bounded(dict[Any, Any]):
    """A dict that starts afresh when it is full. Threads may race to fill it, since all work out the same."""

    _MOST = 4096

    def __setitem__(self, key: Any, value: Any) -> None:
        if len(self) >= self._MOST:
            self.clear()
        super().__setitem__(key, value)


class Kept:
    """Layout's only cache of its own results. Each dict belongs to the module of its name."""

    def __init__(self) -> None:
        self.paragraphs = _Bounded()
        self.tables = _Bounded()
        self.measures = _Bounded()
        self.rules = _Bounded()


@lru_cache(maxsize=32)
def kept_for(metrics: Metrics, right_to_left: bool, locale_is_right_to_left: bool, decimal_mark: str) -> Kept:
    """The arguments are all that a plan or a measure depends on besides its own key."""
    return Kept()
