"""Shares a table's width among its columns. All measures here are in whole cells."""

from collections.abc import Sequence
from typing import NamedTuple

from receiptc.core.errors import ReceiptError


class Demand(NamedTuple):
    """A column is `fixed` wide, or takes `share`s of the spare width, or else is as wide as its content."""

    fixed: int = 0
    share: float = 0
    natural: int = 1
    least: int = 1


def _shrink(widths: list[int], floors: dict[int, int], excess: int) -> int:
    """Narrows the widest of some columns down to their floors, and tells what excess is left."""
    while excess > 0 and (candidates := [index for index, floor in floors.items() if widths[index] > floor]):
        widths[max(candidates, key=widths.__getitem__)] -= 1
        excess -= 1
    return excess


def solve(demands: Sequence[Demand], room: int) -> list[int]:
    asked = sum(demand.fixed or 1 for demand in demands)
    if asked > room:
        raise ReceiptError(
            f"the columns need {asked} characters, but there is room for {max(room, 0)}",
            hint="narrow them, or use * and auto",
        )
    # A * column is not squeezed to a sliver by long content beside it.
    widths = [max(d.least, d.fixed or min(d.natural, room // 3 if d.share else room)) for d in demands]
    excess = sum(widths) - room
    for kind in ((False, False), (False, True), (True, False)):
        excess = _shrink(
            widths, {i: d.least for i, d in enumerate(demands) if (bool(d.fixed), bool(d.share)) == kind}, excess
        )
    if excess > 0:
        raise ReceiptError(
            f"the table is {excess} characters too wide: its amounts cannot be broken",
            hint="use fewer columns, a smaller font or wider paper",
        )
    sharing = [index for index, demand in enumerate(demands) if demand.share]
    if len(sharing) == 1:
        widths[sharing[0]] -= excess
    elif sharing:
        spare = sum(widths[index] for index in sharing) - excess
        for index in sharing:
            widths[index] = demands[index].least
        for _ in range(spare - sum(widths[index] for index in sharing)):
            widths[min(sharing, key=lambda index: (widths[index] + 0.5) / demands[index].share)] += 1
    return widths
