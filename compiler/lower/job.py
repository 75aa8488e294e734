"""What the lowering of one receipt shares."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Op
from receiptc.compiler.layout.frame import Item
from receiptc.compiler.lower.glyphs import DownloadGlyphs
from receiptc.compiler.report import Report
from receiptc.compiler.text.codepages import plain_characters
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.compiler.text.style import plain_style
from receiptc.core.errors import ReceiptError
from receiptc.core.memo import Bounded


class Mode(NamedTuple):
    """What operations are made for: the roll, a page, or a bitmap of which they become part."""

    into: Literal["roll", "page", "bitmap"] = "roll"
    flipped: bool = False


Lower: TypeAlias = Callable[["Job", Any, Mode], list[Op]]


@lru_cache(maxsize=32)
def _line_patterns(costs: Costs) -> Bounded:
    """What `lines.py` keeps from one receipt for the next. It holds no text."""
    return Bounded()


class Job:
    """Items reach the items inside them through `lower`."""

    def __init__(self, kinds: Mapping[type, Lower], costs: Costs, missing: MissingCharacters, report: Report) -> None:
        self.costs = costs
        self.capabilities = costs.capabilities
        self.missing = missing
        self.report = report
        self.plain = plain_style(costs.capabilities)
        self.own_characters = plain_characters(costs.capabilities)
        self.glyphs = DownloadGlyphs(costs)
        self.line_patterns = _line_patterns(costs)
        self._kinds = kinds

    def lower(self, items: Iterable[Item], mode: Mode) -> list[Op]:
        """The operations that print some items, and move the paper by the advance of each."""
        ops: list[Op] = []
        kinds = self._kinds
        for item in items:
            try:
                ops += kinds[type(item)](self, item, mode)
            except ReceiptError as error:
                raise error.at(item.origin) from None
        return ops
