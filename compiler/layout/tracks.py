"""Shares a table's width among its columns. All measures here are in whole cells."""

from collections.abc import Sequence

from receiptc.core.errors import ReceiptError
from receiptc.core.lazy_dataclasses import dataclass


@dataclass(slots=True)
class Demand:
    """A column is `fixed` wide, or takes `share`s of the spare width, or else is as wide as its content."""

    least: int
    natural: int
    fixed: int = 0
    share: float = 0


def solve(demands: Sequence[Demand], room: int) -> list[int]:
    """The width of each column."""
    asked = sum([demand.fixed or 1 for demand in demands])
    if asked > room:
        raise ReceiptError(
            f"the columns need {asked} characters, but there is room for {max(room, 0)}",
            hint="narrow them, or use * and auto",
        )
    widths = [_wanted(demand, room) for demand in demands]
    excess = sum(widths) - room
    if excess > 0:
        _shrink(widths, demands, excess)
    _share_out(widths, demands, room)
    return widths


def _wanted(demand: Demand, room: int) -> int:
    if demand.fixed:
        return max(demand.least, demand.fixed)
    # A * column asks for up to a third, so that long content beside it does not squeeze it to a sliver.
    most = room // 3 if demand.share else room
    return max(demand.least, min(demand.natural, most))


def _shrink(widths: list[int], demands: Sequence[Demand], excess: int) -> None:
    """Narrows the auto columns, then the sharing ones, then the fixed ones, and of each kind the widest first."""
    auto = [index for index, demand in enumerate(demands) if not demand.fixed and not demand.share]
    sharing = [index for index, demand in enumerate(demands) if demand.share]
    fixed = [index for index, demand in enumerate(demands) if demand.fixed]
    for columns in (auto, sharing, fixed):
        while excess > 0:
            narrowable = [index for index in columns if widths[index] > demands[index].least]
            if not narrowable:
                break
            widths[max(narrowable, key=widths.__getitem__)] -= 1
            excess -= 1
    if excess > 0:
        raise ReceiptError(
            f"the table is {excess} characters too wide: its amounts and symbols cannot be broken",
            hint="use fewer columns, a smaller font or wider paper",
        )


def _share_out(widths: list[int], demands: Sequence[Demand], room: int) -> None:
    """Gives the sharing columns all that the others leave, in proportion to their shares."""
    sharing = [index for index, demand in enumerate(demands) if demand.share]
    if len(sharing) == 1:
        widths[sharing[0]] += room - sum(widths)
    elif sharing:
        for index in sharing:
            widths[index] = demands[index].least
        for _ in range(room - sum(widths)):
            neediest = min(sharing, key=lambda index: (widths[index] + 0.5) / demands[index].share)
            widths[neediest] += 1
