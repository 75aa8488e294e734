"""A receipt whose lines run along the paper. It is laid out as usual, and then set on turned pages."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil

from receiptc.compiler.document import Device, Node
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, CodeBox, Frame, PageBox, Region, ink_height
from receiptc.compiler.lengths import across
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

# Unless the template gives the length of its lines, longer text wraps here.
_LONGEST_LINE_MM = 200
_UP, _DOWN = 1, 3


def lay_out_landscape(context: Context, nodes: Sequence[Node], length: Length | None, upside_down: bool) -> Frame:
    """Device statements, such as a cut, stand between the pages."""
    frame = Frame([])
    for is_device, group in groupby(nodes, key=lambda node: isinstance(node, Device)):
        blocks = list(group)
        if is_device:
            frame.extend(context.stack(blocks, Region(0, context.metrics.width)))
        else:
            frame.extend(_pages(context, blocks, length, _UP if upside_down else _DOWN))
        context.check_length(frame.height, blocks[-1].location)
    return frame


def _line_length(context: Context, blocks: list[Node], length: Length | None) -> int:
    metrics = context.metrics
    if length:
        positions = across(metrics, length, metrics.width, context.cell)
    else:
        natural = context.measure_all(blocks).natural
        positions = min(max(natural, metrics.width), round(metrics.positions(_LONGEST_LINE_MM)))
    return max(context.cell, positions + -positions % context.cell)


def _pages(context: Context, blocks: list[Node], length: Length | None, direction: int) -> Frame:
    metrics, origin = context.metrics, blocks[0].location
    line_length = _line_length(context, blocks, length)
    # A dot-matrix head prints each turned dot as one row, which may be a little longer than the dot was wide.
    turn_ratio = metrics.dot_width
    page_height = ceil(line_length / turn_ratio)
    context.check_length(page_height, origin)
    content = context.stack(blocks, Region(0, line_length, place="page", draws_symbols=True))
    native = page_height <= metrics.page_height and not metrics.two_color
    frame = Frame([])
    for number, sheet in enumerate(_sheets(content, metrics.width // turn_ratio)):
        if number:
            frame.add(Blank(metrics.line_spacing, origin))
        parts = list(sheet.placed(0, direction))
        frame.add(PageBox(0, metrics.width, page_height, parts, origin, (), native, turn_ratio))
        context.check_length(frame.height, origin)
    return frame


def _sheets(content: Frame, rows: int) -> list[Frame]:
    """The content in parts that fit across the paper. What does not fit on one page goes on in the next."""
    sheets = [Frame([])]
    for unit in _units(content):
        inked = [y + ink_height(item) for y, item, _ in unit.placed(0)]
        needed = max(inked, default=0)
        if needed > rows:
            message = f"this is {needed} dots high, but a landscape receipt has only {rows}"
            raise ReceiptError(message, unit.items[0].origin, "make it smaller")
        if needed and sheets[-1].height + needed > rows:
            sheets.append(Frame([]))
        sheets[-1].extend(unit)
    return sheets


def _units(content: Frame) -> Iterator[Frame]:
    """What has to stay on one page: each item, and a symbol with its caption."""
    for _, group in groupby(content.items, key=lambda item: item.origin):
        items = list(group)
        if sum(isinstance(item, CodeBox) for item in items) == 1:
            yield Frame.of(*items)
        else:
            yield from map(Frame.of, items)
