"""Blocks that only arrange others from top to bottom, blank paper, and the place of device statements."""

from collections.abc import Callable

from receiptc.compiler.devices import Cut, StoredLogo
from receiptc.compiler.document import PLAIN, Device, Lenient, Node, Space, Stack, UpsideDown
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, DeviceItem, Edge, Flipped, Frame, Measure, Region
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.lengths import down
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import LimitError


def measure_nothing(context: Context, block: Node) -> Measure:
    """For a block that asks for no width."""
    return Measure()


def measure_stack(context: Context, stack: Stack | UpsideDown) -> Measure:
    return context.measure_all(stack.blocks)


def lay_out_stack(context: Context, stack: Stack, region: Region) -> Frame:
    return context.stack(stack.blocks, region)


def lay_out_upside_down(context: Context, turned: UpsideDown, region: Region) -> Frame:
    return upside_down(context, region, turned.location, lambda mirrored: context.stack(turned.blocks, mirrored))


def upside_down(context: Context, region: Region, origin: Location, fill: Callable[[Region], Frame]) -> Frame:
    """What `fill` lays out, turned by 180 degrees.

    A printer turns whole lines, so the content is laid out in the region's mirror image, and then lands in the region.
    """
    if region.place == "page":
        message = "upside_down has no meaning in a page or a landscape receipt"
        raise ReceiptError(message, hint="in a page, write direction=left")
    paper = context.metrics.width
    edges = [Edge(paper - edge.x - context.cell, edge.character) for edge in region.edges]
    edges[-2:] = sorted(edges[-2:])
    mirrored = region._replace(
        left=paper - region.left - region.width, edges=tuple(edges), flipped=not region.flipped, draws_symbols=True
    )
    return Frame.of(Flipped(fill(mirrored), origin))


def lay_out_leniently(context: Context, lenient: Lenient, region: Region) -> Frame:
    try:
        return context.lay_out(lenient.block, region)
    except LimitError:
        raise
    except ReceiptError as error:
        context.report.warn(f"this line is left out: {error.message}", lenient.location, error.hint)
        return Frame([])


def lay_out_space(context: Context, space: Space, region: Region) -> Frame:
    length, spacing = space.length, context.metrics.line_spacing
    rows = down(context.metrics, length, spacing, spacing)
    context.check_length(rows)
    is_whole_lines = not length.unit and length.amount == int(length.amount)
    if region.edges and is_whole_lines:
        # Empty lines carry the border as characters, which costs less than drawing it.
        lines = [text_line(context, [], PLAIN, region.edges, space.location) for _ in range(int(length.amount))]
        return Frame.of(*lines)
    return Frame([Blank(rows, space.location, region.edges)], rows)


def lay_out_device(context: Context, device: Device, region: Region) -> Frame:
    if region.place != "roll":
        hint = f"move it after the {'page' if region.place == 'page' else 'row'}"
        raise ReceiptError(f"device statements cannot stand inside a {region.place}", hint=hint)
    item = DeviceItem(device)
    if isinstance(device, StoredLogo):
        if region.flipped or region.edges:
            raise ReceiptError("a stored logo cannot be turned or framed", hint="print it with 'image' instead")
        item.side = context.side_in(region, device.look)
    elif isinstance(device, Cut):
        spacing = context.metrics.line_spacing
        extra = down(context.metrics, device.feed, spacing, spacing) if device.feed else 0
        item.advance = context.metrics.cut_distance + extra
    return Frame.of(item)
