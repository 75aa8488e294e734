"""Lays out one row of a table: as plain lines if it has only text, and else as frames side by side."""

from collections.abc import Sequence
from itertools import zip_longest

from receiptc.compiler.document import Cell, Row, VAlign
from receiptc.compiler.layout.columns import slot_for, too_many_cells
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Beside, Blank, Edges, Frame, Piece, Placed, Region, TextLine
from receiptc.compiler.layout.leaders import with_leaders
from receiptc.compiler.layout.lines import side_by_side, text_line
from receiptc.compiler.layout.plan import LinePlan
from receiptc.compiler.layout.text import Field, Slot, set_text
from receiptc.core.errors import ReceiptError


def plan_row(context: Context, row: Row, columns: Sequence[Slot], edges: Edges) -> LinePlan:
    """The plan for all rows of this one's form. `columns` are the table's, and `edges` the row's borders."""
    form = row.form
    if form.columns > len(columns):
        raise too_many_cells(row.location, len(columns))
    fields = []
    for cell, place in zip(form.cells, form.places, strict=True):
        slot = _slot_of(context, cell, columns[place.column : place.column + cell.span])
        if cell.holds_blocks:
            fields.append(Field(slot, cell.look, (), 0, None))
        else:
            fields.append(Field.of(context, slot, cell.look, cell.looks, place.start))
    return LinePlan(fields, form.look, edges)


def _slot_of(context: Context, cell: Cell, covered: Sequence[Slot]) -> Slot:
    """A cell may span several columns, and have an alignment or a direction of its own."""
    first = covered[0]
    left = min(slot.left for slot in covered)
    right = max(slot.left + slot.width for slot in covered)
    fraction = first.fraction if cell.span == 1 and cell.align is None else None
    return slot_for(context, left, right - left, cell.align or first.align, cell.look, fraction)


def lay_out_cells(context: Context, row: Row, plan: LinePlan, region: Region) -> Frame:
    """A row that is more than one line of the printer's own characters."""
    try:
        context.report.check_time()
        if row.stacks:
            return _with_blocks(context, row, plan, region)
        return _with_text(context, row, plan)
    except ReceiptError as error:
        raise error.at(row.location) from None


def _with_text(context: Context, row: Row, plan: LinePlan) -> Frame:
    cells = [set_text(context, field, row.texts, row.location) for field in plan.fields]
    count = max(map(len, cells), default=0)
    for cell, lines in zip(row.form.cells, cells, strict=True):
        lines[:0] = [[]] * _drop(cell.valign or row.form.valign, count - len(lines))
    if cells and plan.fields[0].slot.left > plan.fields[-1].slot.left:
        cells.reverse()
    if plan.look.leader:
        levels = zip_longest(*cells, fillvalue=list[Piece]())
        cells = [[with_leaders(context, level, plan.look, plan.edges, row.location) for level in levels]]
    return side_by_side(context, cells, plan.look, plan.edges, row.location)


def _region_of(slot: Slot, row_region: Region) -> Region:
    """The inside of a cell. The row's borders are added to all of its cells together."""
    inside = row_region._replace(left=slot.left, width=slot.width, align=slot.align, edges=())
    return inside if inside.place == "page" else inside._replace(place="cell")


def _drop(valign: VAlign, spare: int) -> int:
    """How far a cell's content stands below the top of its row."""
    if valign == "top":
        return 0
    return spare if valign == "bottom" else spare // 2


def _with_blocks(context: Context, row: Row, plan: LinePlan, region: Region) -> Frame:
    form, edges = row.form, plan.edges
    frames = []
    for cell, place, field in zip(form.cells, form.places, plan.fields, strict=True):
        if cell.holds_blocks:
            frames.append(context.lay_out(row.stacks[place.start], _region_of(field.slot, region)))
        else:
            lines = set_text(context, field, row.texts, row.location)
            frames.append(Frame.of(*[text_line(context, pieces, cell.look, (), row.location) for pieces in lines]))
    valigns = [cell.valign or form.valign for cell in form.cells]
    stacks = [stack for frame in frames if (stack := _as_lines(context, frame)) is not None]
    if len(stacks) == len(frames):
        count = max(map(len, stacks))
        for stack, valign in zip(stacks, valigns, strict=True):
            stack[:0] = [None] * _drop(valign, count - len(stack))
        merged = [_merged(context, row, list(filter(None, level)), edges) for level in zip_longest(*stacks)]
        return Frame.of(*merged)
    height = max([frame.height for frame in frames])
    parts: list[Placed] = []
    for frame, valign in zip(frames, valigns, strict=True):
        parts += frame.placed(_drop(valign, height - frame.height))
    return Frame.of(Beside(parts, height, row.location, edges))


def _as_lines(context: Context, frame: Frame) -> list[TextLine | None] | None:
    """A frame's lines of text, with None for an empty one. None if it holds anything else."""
    lines: list[TextLine | None] = []
    for item in frame.items:
        if isinstance(item, TextLine):
            lines.append(item)
            continue
        if not isinstance(item, Blank) or item.edges:
            return None
        count, odd_rows = divmod(item.advance, context.metrics.line_spacing)
        if odd_rows:
            return None
        lines += [None] * count
    return lines


def _merged(context: Context, row: Row, lines: list[TextLine], row_edges: Edges) -> TextLine | Blank:
    """Lines of neighbouring cells as one line."""
    if len(lines) == 1 and not row_edges:
        # Making it anew at each level of nested tables would take quadratic time.
        return lines[0]
    edges = row_edges + tuple([edge for line in lines for edge in line.edges])
    cells = sorted([line.pieces for line in lines if line.pieces], key=lambda pieces: pieces[0].x)
    if row.form.look.leader and edges == row_edges:
        pieces = with_leaders(context, cells, row.form.look, edges, row.location)
    else:
        pieces = [piece for cell in cells for piece in cell]
    merged = text_line(context, pieces, row.form.look, edges, row.location)
    if not lines or not isinstance(merged, TextLine) or (row_edges and merged.form.touches_next):
        return merged
    form = merged.form
    form.touches_next = any(line.form.touches_next for line in lines)
    form.advance = form.height
    if not form.touches_next:
        form.advance = max(form.height, *(line.advance for line in lines))
    return merged
