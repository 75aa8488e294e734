"""What the lowering of one receipt shares."""

from collections.abc import Callable, Iterable, Mapping
from itertools import groupby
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


class Mode(NamedTuple):
    """What operations are made for: the roll, a page, or a bitmap of which they become part."""

    into: Literal["roll", "page", "bitmap"] = "roll"
    flipped: bool = False


# Lowers a stretch of items of one kind.
Lower: TypeAlias = Callable[["Job", Iterable[Any], Mode], list[Op]]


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
        self._kinds = kinds

    def lower(self, items: Iterable[Item], mode: Mode) -> list[Op]:
        """The operations that print some items, and move the paper by the advance of each."""
        ops: list[Op] = []
        for kind, stretch in groupby(items, type):
            ops += self._kinds[kind](self, stretch, mode)
        return ops


def one_by_one(lower_item: Callable[[Job, Any, Mode], list[Op]]) -> Lower:
    """Lowers each item of a stretch by itself, and gives an error the item's place."""

    def lower(job: Job, items: Iterable[Item], mode: Mode) -> list[Op]:
        ops: list[Op] = []
        for item in items:
            try:
                ops += lower_item(job, item, mode)
            except ReceiptError as error:
                raise error.at(item.origin) from None
        return ops

    return lower
