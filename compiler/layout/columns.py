"""Measures a table's cells, and places its columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from receiptc.compiler.document import Align, Column, Grid, Look, Node, Row, Stack, UpsideDown
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Measure, Region, offset_for
from receiptc.compiler.layout.paragraph import Slot, measure_text
from receiptc.compiler.layout.tracks import Demand, solve
from receiptc.compiler.lengths import across
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

_FIRST_LOOSE = Column(Length(1, "*"))
_OTHER_LOOSE = Column(Length(1, "auto"), "end")


@dataclass(slots=True)
class _Content:
    """What a column's cells need, in positions. `whole` and `fraction` are the two sides of a decimal column."""

    least: int = 1
    natural: int = 1
    whole: int = 0
    fraction: int = 0


def too_many_cells(row: Row, columns: int) -> ReceiptError:
    message = f"this row has more cells than the table's {columns} columns"
    return ReceiptError(message, row.location, "add a column, or remove a cell")


class Columns:
    """The columns of one table."""

    def __init__(self, context: Context, grid: Grid) -> None:
        self._context = context
        self._grid = grid
        self._rows = _rows_in(grid.members)
        self._columns = grid.columns or _loose_columns(self._rows)
        self._contents = [_Content() for _ in self._columns]
        self.is_measured = False
        self._border_cells = 0 if grid.border == "none" else 1
        self._character = context.style(grid.look, grid.location).advance
        if self._border_cells:
            self._gap = 1
        elif context.metrics.on_grid:
            self._gap = self._cells(grid.gap * self._character)
        else:
            self._gap = self._cells(grid.gap * min(self._character, context.cell))

    @property
    def depend_on_content(self) -> bool:
        """Whether the cells must be measured first. Otherwise that waits until some text turns out not to fit."""
        if any(column.width.unit == "auto" or column.decimal for column in self._columns):
            return True
        return Stack in [type(cell.content) for row in self._rows for cell in row.cells]

    def measure_cells(self) -> None:
        context, columns = self._context, self._columns
        self.is_measured = True
        for row in self._rows:
            context.report.check_time()
            index = 0
            for cell in row.cells:
                if index + cell.span > len(columns):
                    raise too_many_cells(row, len(columns))
                content, is_decimal = self._contents[index], columns[index].decimal
                index += cell.span
                if cell.span > 1:
                    continue
                if isinstance(cell.content, Stack):
                    least, natural = context.measure(cell.content)
                else:
                    least, natural, whole, fraction = measure_text(
                        context, cell.content, cell.look, row.location, is_decimal
                    )
                    content.whole = max(content.whole, whole)
                    content.fraction = max(content.fraction, fraction)
                content.least = max(content.least, least)
                content.natural = max(content.natural, natural)

    def measure(self) -> Measure:
        """The measure of all the columns, with what is between and around them."""
        self.measure_cells()
        least = natural = self._furniture()
        for column, demand in zip(self._columns, self._demands(0), strict=True):
            is_given = demand.fixed and column.width.unit != "%"
            least += max(demand.least, demand.fixed) if is_given else demand.least
            natural += max(demand.least, demand.fixed if is_given else demand.natural)
        return Measure(least * self._context.cell, natural * self._context.cell)

    def place(self, region: Region) -> list[Slot]:
        """A slot for each column, in the order in which the columns are written."""
        context, look = self._context, self._grid.look
        cell = context.cell
        room = region.width // cell - self._furniture()
        widths = solve(self._demands(room), room)
        offset = offset_for(context.side_in(region, look), room - sum(widths))
        x = region.left + (offset + self._border_cells) * cell
        order = range(len(widths))
        slots = {}
        for index in reversed(order) if context.reads_right_to_left(look) else order:
            column = self._columns[index]
            slots[index] = slot_for(context, x, widths[index] * cell, column.align, look)
            if column.decimal:
                slots[index].fraction = self._contents[index].fraction
            x += (widths[index] + self._gap) * cell
        return [slots[index] for index in order]

    def _furniture(self) -> int:
        """The cells that the gaps and the border take."""
        return self._gap * (len(self._columns) - 1) + 2 * self._border_cells

    def _cells(self, width: int) -> int:
        """The whole cells that hold a width."""
        return -(-width // self._context.cell)

    def _demands(self, room: int) -> list[Demand]:
        context = self._context
        demands = []
        for column, content in zip(self._columns, self._contents, strict=True):
            least = max(content.least, content.whole + content.fraction)
            demand = Demand(self._cells(least), self._cells(content.natural))
            unit = column.width.unit
            if unit == "*":
                demand.share = column.width.amount
            elif unit != "auto":
                width = across(context.metrics, column.width, room * context.cell, self._character)
                demand.fixed = max(1, width // context.cell if unit == "%" else self._cells(width))
            demands.append(demand)
        return demands


def slot_for(context: Context, left: int, width: int, align: Align, look: Look) -> Slot:
    """The slot of a cell. A printer that moves only by spaces centres to the nearest one on the left."""
    side = context.side(align, look)
    on_grid = side == "center" and context.metrics.on_grid
    return Slot(left, width, side, align, step=context.cell if on_grid else 1)


def _rows_in(members: Sequence[Node]) -> list[Row]:
    rows = []
    for member in members:
        if isinstance(member, Row):
            rows.append(member)
        elif isinstance(member, UpsideDown):
            rows += _rows_in(member.blocks)
    return rows


def _loose_columns(rows: list[Row]) -> list[Column]:
    """Without given columns, the first takes the spare width, and the others fit their content at the end."""
    count = max([sum([cell.span for cell in row.cells]) for row in rows], default=1)
    return [_FIRST_LOOSE, *[_OTHER_LOOSE] * (count - 1)]
