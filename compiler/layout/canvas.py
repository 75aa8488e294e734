"""Lays out `page:`, whose parts are placed freely."""

from receiptc.compiler.document import At, Canvas, Node, Rect, Stroke
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import (
    Blank,
    CodeBox,
    Frame,
    Measure,
    PageBox,
    Placed,
    Region,
    TextLine,
    offset_for,
)
from receiptc.compiler.layout.quiet_zones import QuietZones
from receiptc.compiler.layout.strokes import place_rect, place_stroke
from receiptc.compiler.layout.surface import NEEDS_HEIGHT, Surface
from receiptc.compiler.lengths import across, down
from receiptc.core.errors import ReceiptError
from receiptc.core.lazy_dataclasses import dataclass

# Ink in the outer half of a quiet zone seldom troubles a scanner, so only ink in the inner half is acted on.
_NEEDED_SHARE = 0.5


def measure(context: Context, canvas: Canvas) -> Measure:
    if canvas.width and canvas.width.unit != "%":
        width = across(context.metrics, canvas.width, 0)
        return context.with_margins(Measure(width, width), canvas.look)
    return Measure(context.cell, context.metrics.width)


def lay_out(context: Context, canvas: Canvas, region: Region) -> Frame:
    metrics = context.metrics
    if region.place == "page":
        raise ReceiptError(
            "a page cannot stand inside a page or a landscape receipt", hint="use 'at' to place its parts"
        )
    region = context.inset(region, canvas.look)
    width = across(metrics, canvas.width, region.width) if canvas.width else region.width
    if not 0 < width <= region.width:
        message = f"the page is {width} dots wide, but there are {region.width}"
        raise ReceiptError(message, hint="give its width in % or leave it out")
    height = down(metrics, canvas.height, 0) if canvas.height else None
    if height == 0:
        raise ReceiptError("the page has no height", hint="give it in mm or dots")
    context.check_length(height or 0)

    is_alone = region.place == "roll" and not region.edges and not region.flipped
    native = is_alone and not metrics.two_color and (height or 1) <= metrics.page_height
    surface = Surface(context, width, height)
    parts = _parts(context, canvas, surface, native)
    if native and surface.height > metrics.page_height:
        native = False
        surface = Surface(context, width, height)
        parts = _parts(context, canvas, surface, native)

    x = region.left + offset_for(context.side_in(region, canvas.look), region.width - width)
    above, below = QuietZones(context, surface).overhang(parts)
    return Frame.of(
        Blank(above, canvas.location, region.edges),
        PageBox(x, width, surface.height, parts, canvas.location, region.edges, native, metrics.aspect),
        Blank(below, canvas.location, region.edges),
    )


@dataclass(slots=True)
class _Group:
    """What one statement puts on the page. `other_ways` are the same content with other room around its symbols."""

    statement: Node
    parts: list[Placed]
    other_ways: list[list[Placed]]


def _parts(context: Context, canvas: Canvas, surface: Surface, native: bool) -> list[Placed]:
    groups = []
    for statement in canvas.parts:
        try:
            context.report.check_time()
            groups.append(_group(context, canvas, surface, statement, native))
        except ReceiptError as error:
            raise error.at(statement.location) from None
    for group in groups:
        if any(isinstance(part.item, CodeBox) for part in group.parts):
            neighbours = [part for other in groups if other is not group for part in other.parts]
            _make_room(context, surface, group, neighbours)
    return [part for group in groups for part in group.parts]


def _group(context: Context, canvas: Canvas, surface: Surface, statement: Node, native: bool) -> _Group:
    if not isinstance(statement, At | Stroke | Rect):
        raise ReceiptError("only 'at', 'line' and 'rect' stand directly in a page", hint="put this under 'at X Y:'")
    direction = canvas.direction
    if isinstance(statement, At) and statement.direction is not None:
        direction = statement.direction
    if direction and surface.grows:
        raise ReceiptError("a page with turned content needs a height", hint=NEEDS_HEIGHT)
    if isinstance(statement, Stroke):
        return _Group(statement, [place_stroke(context, surface, statement, direction)], [])
    if isinstance(statement, Rect):
        return _Group(statement, [place_rect(context, surface, statement, direction)], [])
    return _blocks_at(context, surface, statement, direction, native)


def _blocks_at(context: Context, surface: Surface, at: At, direction: int, native: bool) -> _Group:
    x, y = surface.point(at.x, at.y, direction)
    page_width, _ = surface.extent(direction)
    width = across(context.metrics, at.width, page_width) if at.width else page_width - x
    surface.claim(x + max(width, 1), y, direction)
    region = Region(x, width, place="page", draws_symbols=bool(direction) or not native)
    frame = context.stack(at.blocks, context.inset(region, at.look))

    # A symbol that comes first stands right at the point that the template gives, if its neighbours allow that.
    quiet = [item for item in frame.items if isinstance(item, Blank) and item.is_quiet_zone]
    starts_with_symbol = bool(quiet) and frame.items[0] is quiet[0]
    frames = [Frame(frame.items[1:]), frame] if starts_with_symbol else [frame]
    if quiet:
        frames.append(Frame([item for item in frame.items if not (isinstance(item, Blank) and item.is_quiet_zone)]))
    ways = [list(way.placed(y, direction)) for way in frames]
    fitting = [parts for parts in ways if surface.holds(_bottom(parts), direction)] or ways[-1:]
    surface.claim(x, _bottom(fitting[0]), direction)
    return _Group(at, fitting[0], fitting[1:])


def _bottom(parts: list[Placed]) -> int:
    """Where the ink ends. The last line of text needs no room for the distance to a next one."""
    ends = (y + (item.height if isinstance(item, TextLine) else item.advance) for y, item, _ in parts)
    return max(ends, default=0)


def _make_room(context: Context, surface: Surface, group: _Group, neighbours: list[Placed]) -> None:
    """Takes the first way of placing a group that leaves its symbols their quiet zones, or else warns."""
    zones = QuietZones(context, surface)
    for parts in (group.parts, *group.other_ways):
        if not zones.crowded(parts, neighbours, _NEEDED_SHARE):
            group.parts = parts
            surface.claim(0, _bottom(parts), parts[0].direction)
            return
    for box in zones.crowded(group.parts, neighbours, _NEEDED_SHARE):
        message = f"something else on the page is so close to the {box.code.kind} that it may not scan"
        context.report.warn(message, box.origin, "move one of the two, so that the symbol has blank paper all round")
