"""Measures a table's cells, and places its columns."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from receiptc.compiler.document import Align, BorderStyle, Column, Look, Row
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Measure, Region, offset_for
from receiptc.compiler.layout.measuring import TextMeasure, can_be_kept, measure_text, widest
from receiptc.compiler.layout.text import Slot
from receiptc.compiler.layout.tracks import Demand, solve
from receiptc.compiler.lengths import across
from receiptc.compiler.text.amounts import patterns_of
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length

_FIRST_LOOSE = Column(Length(1, "*"))
_OTHER_LOOSE = Column(Length(1, "auto"), "end")


class Shape(NamedTuple):
    """What a table is before its cells are measured. `character` is the width of one in its look."""

    columns: tuple[Column, ...]
    look: Look
    character: int
    border: BorderStyle = "none"
    gap: int = 1

    @property
    def border_cells(self) -> int:
        return 0 if self.border == "none" else 1

    @property
    def depends_on_content(self) -> bool:
        return any(column.width.unit == "auto" or column.decimal for column in self.columns)


def loose_columns(count: int) -> tuple[Column, ...]:
    """Without given columns, the first takes the spare width, and the others fit their content at the end."""
    return (_FIRST_LOOSE,) + (_OTHER_LOOSE,) * (count - 1)


def too_many_cells(location: Location, columns: int) -> ReceiptError:
    message = f"this row has more cells than the table's {columns} columns"
    return ReceiptError(message, location, "add a column, or remove a cell")


def measure_cells(context: Context, count: int, rows: Sequence[Row]) -> tuple[TextMeasure, ...]:
    """What the cells of each of `count` columns need. A cell that spans several has no say in their widths."""
    kept = context.kept.rows
    measured = []
    # No text holds a tab, so one can part the cells.
    patterns = patterns_of(["\t".join(row.texts) for row in rows])
    for row, pattern in zip(rows, patterns, strict=False):
        form = row.form
        if form.columns > count:
            raise too_many_cells(row.location, count)
        cells = kept.get((form, pattern))
        if cells is None:
            cells = _measure_row(context, row)
            looks = [look for cell in form.cells for look in cell.looks]
            if not row.stacks and can_be_kept(context, row.texts, looks):
                kept[form, pattern] = cells
        measured.append(cells)
    nothing = TextMeasure()
    # The empty row gives a measure even to a column that no cell reaches.
    columns = zip_longest([nothing] * count, *measured, fillvalue=nothing)
    return tuple(map(widest, columns))


def _measure_row(context: Context, row: Row) -> list[TextMeasure]:
    """What a row needs of each of its columns."""
    measures = []
    for cell, place in zip(row.form.cells, row.form.places, strict=True):
        if cell.span > 1:
            measures += [TextMeasure()] * cell.span
        elif cell.holds_blocks:
            measures.append(TextMeasure(*context.measure(row.stacks[place.start])))
        else:
            texts = row.texts[place.start : place.start + len(cell.looks)]
            measures.append(measure_text(context, texts, cell.looks, cell.look, row.location))
    return measures


def measure_columns(context: Context, shape: Shape, contents: Sequence[TextMeasure]) -> Measure:
    """The measure of all the columns, with what is between and around them."""
    least = natural = _furniture(context, shape)
    for column, demand in zip(shape.columns, _demands(context, shape, contents, 0), strict=True):
        given = 0 if column.width.unit == "%" else demand.fixed
        least += max(demand.least, given)
        natural += max(demand.least, given or demand.natural)
    return Measure(least * context.cell, natural * context.cell)


def place_columns(context: Context, shape: Shape, contents: Sequence[TextMeasure], region: Region) -> list[Slot]:
    """A slot for each column, in the order in which the columns are written."""
    look, cell = shape.look, context.cell
    room = region.width // cell - _furniture(context, shape)
    widths = solve(_demands(context, shape, contents, room), room)
    offset = offset_for(context.side_in(region, look), room - sum(widths))
    x = region.left + (offset + shape.border_cells) * cell
    order = range(len(widths))
    slots = {}
    for index in reversed(order) if context.reads_right_to_left(look) else order:
        column = shape.columns[index]
        fraction = contents[index].fraction if column.decimal else None
        slots[index] = slot_for(context, x, widths[index] * cell, column.align, look, fraction)
        x += (widths[index] + _gap(context, shape)) * cell
    return [slots[index] for index in order]


def slot_for(context: Context, left: int, width: int, align: Align, look: Look, fraction: int | None) -> Slot:
    """The slot of a cell. A printer that moves only by spaces centres to the nearest one on the left."""
    side = context.side(align, look)
    return Slot(left, width, side, align, fraction, step=context.cell if context.metrics.on_grid else 1)


def _cells(context: Context, width: int) -> int:
    """The whole cells that hold a width."""
    return -(-width // context.cell)


def _gap(context: Context, shape: Shape) -> int:
    """The cells between two columns."""
    if shape.border_cells:
        return 1
    # A printer that moves only by spaces needs a whole one of the table's own size.
    character = shape.character if context.metrics.on_grid else min(shape.character, context.cell)
    return _cells(context, shape.gap * character)


def _furniture(context: Context, shape: Shape) -> int:
    """The cells that the gaps and the border take."""
    return _gap(context, shape) * (len(shape.columns) - 1) + 2 * shape.border_cells


def _demands(context: Context, shape: Shape, contents: Sequence[TextMeasure], room: int) -> list[Demand]:
    demands = []
    for column, content in zip(shape.columns, contents, strict=True):
        least = max(content.least, content.whole + content.fraction) if column.decimal else content.least
        demand = Demand(max(1, _cells(context, least)), max(1, _cells(context, content.natural)))
        unit = column.width.unit
        if unit == "*":
            demand.share = column.width.amount
        elif unit != "auto":
            width = across(context.metrics, column.width, room * context.cell, shape.character)
            demand.fixed = max(1, width // context.cell if unit == "%" else _cells(context, width))
        demands.append(demand)
    return demands
