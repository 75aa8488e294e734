"""Tables, and rows that stand outside one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

from receiptc.compiler.document import Grid, Node, Row, Rule, UpsideDown
from receiptc.compiler.layout.borders import Border, border_for, border_line
from receiptc.compiler.layout.columns import Columns
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edge, Frame, Measure, Region
from receiptc.compiler.layout.paragraph import Slot
from receiptc.compiler.layout.row import add_row
from receiptc.compiler.layout.stack import upside_down
from receiptc.compiler.text.breaking import TooNarrow
from receiptc.core.errors import Location, ReceiptError


def measure(context: Context, grid: Grid) -> Measure:
    columns = Columns(context, grid).measure()
    others = context.measure_all([member for member in grid.members if not isinstance(member, Row | UpsideDown)])
    sides = 0 if grid.border == "none" else 2 * context.cell
    whole = Measure(max(columns.least, others.least + sides), max(columns.natural, others.natural + sides))
    return context.with_margins(whole, grid.look)


def lay_out(context: Context, grid: Grid, region: Region) -> Frame:
    if not grid.members:
        return Frame([])
    region = context.inset(region, grid.look)
    columns = Columns(context, grid)
    if not columns.depend_on_content:
        try:
            return _filled(context, grid, columns.place(region), region)
        except TooNarrow:
            pass
    columns.measure_cells()
    try:
        return _filled(context, grid, columns.place(region), region)
    except TooNarrow as error:
        # As a plain error, it keeps each table around this one from trying twice as well.
        raise ReceiptError(error.message, error.location, error.hint) from None


def measure_loose_row(context: Context, row: Row) -> Measure:
    return measure(context, Grid([row], row.look, row.location))


def lay_out_loose_row(context: Context, row: Row, region: Region) -> Frame:
    return lay_out(context, Grid([row], row.look, row.location), region)


def _filled(context: Context, grid: Grid, slots: list[Slot], region: Region) -> Frame:
    leftmost, rightmost = slots[0], slots[-1]
    if leftmost.left > rightmost.left:
        leftmost, rightmost = rightmost, leftmost
    inside = region._replace(left=leftmost.left, width=rightmost.left + rightmost.width - leftmost.left)
    border = border_for(context, grid.border)
    if border is None:
        return _unbordered(context, grid.members, slots, inside)
    return _Bordered(context, border, slots, inside).fill(grid)


def _add_member(context: Context, frame: Frame, member: Node, slots: Sequence[Slot], region: Region) -> None:
    if isinstance(member, Row):
        try:
            add_row(context, frame, member, slots, region)
        except ReceiptError as error:
            raise error.at(member.location) from None
    else:
        frame.extend(context.lay_out(member, region))
    context.check_length(frame.height, member.location)


def _unbordered(context: Context, members: Sequence[Node], slots: list[Slot], region: Region) -> Frame:
    frame = Frame([])
    for member in members:
        if isinstance(member, UpsideDown):
            fill = partial(_mirrored, context, member.blocks, slots, region.left)
            frame.extend(upside_down(context, region, member.location, fill))
        else:
            _add_member(context, frame, member, slots, region)
    return frame


def _mirrored(context: Context, members: Sequence[Node], slots: list[Slot], left: int, region: Region) -> Frame:
    """Members that are upside down, in columns that have moved from `left` to the mirrored region."""
    moved = [replace(slot, left=slot.left - left + region.left) for slot in slots]
    return _unbordered(context, members, moved, region)


class _Bordered:
    """Fills a table that has a border. `inside` is the region between the two outer lines."""

    def __init__(self, context: Context, border: Border, slots: list[Slot], inside: Region) -> None:
        self._context = context
        self._border = border
        self._slots = slots
        self._inside = inside
        self._sides = (inside.left - context.cell, inside.left + inside.width)
        # Where the line after each column stands, but for the last column.
        self._dividers = [max(one.left, other.left) - context.cell for one, other in pairwise(slots)]

    def fill(self, grid: Grid) -> Frame:
        frame = Frame([])
        above: tuple[int, ...] = ()
        region = self._inside
        # A line across waits for the next member, since its joints depend on both of its neighbours.
        waiting: Location | None = grid.location
        for member in grid.members:
            if isinstance(member, Rule):
                waiting = member.location
                continue
            uprights = self._uprights(member)
            if waiting:
                self._add_line(frame, above, uprights, waiting)
            if uprights != above:
                edges = tuple([Edge(x, self._border.upright) for x in uprights])
                region = self._inside._replace(edges=self._inside.edges + edges)
            _add_member(self._context, frame, member, self._slots, region)
            above, waiting = uprights, None
        self._add_line(frame, above or self._sides, (), grid.location)
        return frame

    def _add_line(self, frame: Frame, above: tuple[int, ...], below: tuple[int, ...], origin: Location) -> None:
        frame.add(border_line(self._context, self._border, above, below, self._inside.edges, origin))

    def _uprights(self, member: Node) -> tuple[int, ...]:
        """Where a member's upright lines stand. The table's two sides come last."""
        if not isinstance(member, Row):
            return self._sides
        if len(member.cells) == len(self._slots):
            return (*self._dividers, *self._sides)
        ends = list(accumulate([cell.span for cell in member.cells], initial=0))
        dividers = [x for count, x in enumerate(self._dividers, 1) if count in ends or count > ends[-1]]
        return (*dividers, *self._sides)
