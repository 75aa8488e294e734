"""What layout keeps from one receipt for the next: plans, forms of lines, and measures by the pattern of their text."""

from functools import lru_cache

from receiptc.compiler.target import Metrics
from receiptc.core.memo import Bounded


class Kept:
    """Layout's only cache of its own results. Each dict belongs to the module that lays such things out."""

    def __init__(self) -> None:
        self.paragraphs = Bounded()
        self.tables = Bounded()
        self.loose_rows = Bounded()
        self.rows = Bounded()
        self.measures = Bounded()
        self.borders = Bounded()
        self.rules = Bounded()


@lru_cache(maxsize=32)
def kept_for(
    metrics: Metrics, right_to_left: bool, locale_is_right_to_left: bool, decimal_mark: str, missing: str
) -> Kept:
    """The arguments are all that a plan or a measure depends on besides its own key."""
    return Kept()
