"""Boxes: blocks inside a border and some padding."""

from receiptc.compiler.document import Box
from receiptc.compiler.layout.borders import border_for, border_line
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edge, Frame, Measure, Region, offset_for
from receiptc.compiler.lengths import across
from receiptc.core.errors import ReceiptError


def _inset(context: Context, box: Box) -> int:
    """What the border and the padding take on each side."""
    border_cells = 0 if box.border == "none" else 1
    return (border_cells + box.padding) * context.cell


def measure(context: Context, box: Box) -> Measure:
    sides = 2 * _inset(context, box)
    content = context.measure_all(box.blocks)
    least = max(content.least, context.cell) + sides
    natural = max(content.natural, context.cell) + sides
    if box.width and box.width.unit != "%":
        natural = across(context.metrics, box.width, 0, context.cell)
    return context.with_margins(Measure(min(least, natural), natural), box.look)


def lay_out(context: Context, box: Box, region: Region) -> Frame:
    cell = context.cell
    region = context.inset(region, box.look)
    width = region.width
    if box.width:
        width = min(width, across(context.metrics, box.width, region.width, cell))
    width -= width % cell
    offset = offset_for(context.side_in(region, box.look), region.width - width)
    left = region.left + offset - offset % cell
    inset = _inset(context, box)
    if width <= 2 * inset:
        raise ReceiptError("the box has no room for content", hint="widen it, or lower its padding")
    inside = region._replace(left=left + inset, width=width - 2 * inset)
    border = border_for(context, box.border)
    if border is None:
        return context.stack(box.blocks, inside)
    sides = (left, left + width - cell)
    edges = tuple(Edge(x, border.upright) for x in sides)
    frame = Frame.of(border_line(context, border, (), sides, region.edges, box.location))
    frame.extend(context.stack(box.blocks, inside._replace(edges=region.edges + edges)))
    frame.add(border_line(context, border, sides, (), region.edges, box.location))
    return frame
