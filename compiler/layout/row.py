"""Lays out one row of a table: as plain lines if it has only text, and else as frames side by side."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from receiptc.compiler.document import Cell, Row, Stack, VAlign
from receiptc.compiler.layout.columns import slot_for, too_many_cells
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Beside, Blank, Edges, Frame, Piece, Placed, Region, TextLine
from receiptc.compiler.layout.lines import add_side_by_side, text_line
from receiptc.compiler.layout.paragraph import Slot, set_text

_Lines: TypeAlias = list[list[Piece]]


def add_row(context: Context, frame: Frame, row: Row, slots: Sequence[Slot], region: Region) -> None:
    """Adds a row to its table's frame. `slots` are the table's columns, and `region` has the row's borders."""
    texts: list[_Lines] = []
    blocks: dict[int, Frame] = {}
    is_at_top = row.valign == "top"
    column = 0
    for cell in row.cells:
        end = column + cell.span
        if end > len(slots):
            raise too_many_cells(row, len(slots))
        slot = slots[column]
        if cell.span > 1 or cell.align or cell.look.dir:
            slot = _own_slot(context, cell, slots[column:end])
        if cell.valign:
            is_at_top = False
        if isinstance(cell.content, Stack):
            blocks[len(texts)] = context.lay_out(cell.content, _region_of(slot, region))
            texts.append([])
        else:
            texts.append(set_text(context, cell.content, cell.look, slot, row.location))
        column = end
    if blocks:
        frame.extend(_with_blocks(context, row, texts, blocks, region.edges))
        return
    if not is_at_top:
        count = max(map(len, texts))
        for cell, lines in zip(row.cells, texts, strict=True):
            lines[:0] = [[]] * _drop(cell.valign or row.valign, count - len(lines))
    if slots[0].left > slots[-1].left:
        texts.reverse()
    add_side_by_side(context, frame, texts, row.look, region.edges, row.location)


def _own_slot(context: Context, cell: Cell, covered: Sequence[Slot]) -> Slot:
    """The slot of a cell that spans several columns, or that has an alignment or a direction of its own."""
    first = covered[0]
    left = min([slot.left for slot in covered])
    right = max([slot.left + slot.width for slot in covered])
    slot = slot_for(context, left, right - left, cell.align or first.align, cell.look)
    if cell.span == 1 and cell.align is None:
        slot.fraction = first.fraction
    return slot


def _region_of(slot: Slot, row_region: Region) -> Region:
    """The inside of a cell. The row's borders are added to all of its cells together."""
    inside = row_region._replace(left=slot.left, width=slot.width, align=slot.align, edges=())
    return inside if inside.place == "page" else inside._replace(place="cell")


def _drop(valign: VAlign, spare: int) -> int:
    """How far a cell's content stands below the top of its row."""
    if valign == "top":
        return 0
    return spare if valign == "bottom" else spare // 2


def _with_blocks(context: Context, row: Row, texts: list[_Lines], blocks: dict[int, Frame], edges: Edges) -> Frame:
    """A row of which some cells hold blocks. `blocks` has their frames, by the number of the cell."""
    frames = []
    for number, cell in enumerate(row.cells):
        lines = [text_line(context, pieces, cell.look, (), row.location) for pieces in texts[number]]
        frames.append(blocks.get(number) or Frame.of(*lines))
    valigns = [cell.valign or row.valign for cell in row.cells]
    stacks = [stack for frame in frames if (stack := _as_lines(context, frame)) is not None]
    if len(stacks) == len(frames):
        count = max(map(len, stacks))
        for stack, valign in zip(stacks, valigns, strict=True):
            stack[:0] = [None] * _drop(valign, count - len(stack))
        merged = [_merged(context, row, list(filter(None, lines)), edges) for lines in zip_longest(*stacks)]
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
    pieces = sorted([piece for line in lines for piece in line.pieces], key=lambda piece: piece.x)
    edges = row_edges + tuple([edge for line in lines for edge in line.edges])
    merged = text_line(context, pieces, row.look, edges, row.location)
    if not lines or not isinstance(merged, TextLine) or (row_edges and merged.touches_next):
        return merged
    merged.touches_next = any(line.touches_next for line in lines)
    merged.advance = merged.height
    if not merged.touches_next:
        merged.advance = max(merged.height, *(line.advance for line in lines))
    return merged
