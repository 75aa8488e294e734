"""Lowers what is placed freely: to the printer's page mode, or to one bitmap."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from receiptc.compiler.ir import ops
from receiptc.compiler.ir.ops import Line, Op, Page, Raster, Rectangle, Symbol, rows_of
from receiptc.compiler.layout.frame import Blank, Dots, Outline, PageBox, Placed
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.lower.raster import lower_dots, printable, side_of
from receiptc.core.bitmap import Bitmap, compose, turn_into
from receiptc.core.errors import Location, ReceiptError


class Area(NamedTuple):
    """Where some parts stand on the paper. Their x count from its own."""

    x: int
    width: int
    height: int
    origin: Location
    turn_ratio: float = 1


def lower_page(job: Job, page: PageBox, mode: Mode) -> list[Op]:
    area = Area(page.x, page.width, page.advance, page.origin, page.turn_ratio)
    if page.native:
        return [as_page(job, page.parts, area)]
    dots = as_dots(job, page.parts, area)
    dots.edges = page.edges
    return lower_dots(job, dots, mode)


def as_page(job: Job, parts: Sequence[Placed], area: Area) -> Page:
    """The parts in the printer's page mode."""
    items = list(_items(job, parts, area, Mode("page")))
    for placed in items:
        if isinstance(placed.item, Raster):
            placed.item = printable(job, placed.item)
    return Page(area.x, area.width, area.height, items, area.origin)


def as_dots(job: Job, parts: Sequence[Placed], area: Area) -> Dots:
    """The parts as one picture."""
    black = []
    red = []
    for placed in _items(job, parts, area, Mode("bitmap")):
        raster = placed.item
        assert isinstance(raster, Raster)
        black.append((raster.x, placed.y, raster.bitmap))
        if raster.red:
            red.append((raster.x, placed.y, raster.red))
    red_plane = compose(area.width, area.height, red) if red else None
    return Dots(area.x, compose(area.width, area.height, black), area.origin, (), red_plane)


def _items(job: Job, parts: Sequence[Placed], area: Area, mode: Mode) -> Iterator[ops.Placed]:
    for part in parts:
        job.report.check_time()
        for y, item in _marks(job, part, mode):
            if isinstance(item, Raster):
                yield _upright(job, y, item, part.direction, area)
            else:
                yield ops.Placed(y, item, part.direction)


def _marks(job: Job, part: Placed, mode: Mode) -> Iterator[tuple[int, Line | Raster | Symbol | Rectangle]]:
    """What one part puts on the page, each with its y."""
    y, item, direction = part
    if isinstance(item, Outline):
        rectangle = Rectangle(item.x, item.width, item.advance, item.thickness)
        if mode.into == "page" and not direction and job.costs.draws_rectangles:
            yield y, rectangle
        else:
            for x, top, bar in rectangle.bars():
                yield y + top, Raster(x, bar, item.origin)
    elif isinstance(item, Blank):
        # Each side alone, since the white between them would cost as much as any picture.
        for edge in item.edges if item.advance else ():
            side = side_of(job, edge, item.advance)
            left, right = side.ink_columns()
            yield y, Raster(edge.x + left, side.slice(left, right), item.origin)
    else:
        for op in job.lower([item], mode):
            if isinstance(op, Line | Raster | Symbol):
                yield y, op
            y += rows_of(op)


def _upright(job: Job, y: int, raster: Raster, direction: int, area: Area) -> ops.Placed:
    """Bitmaps are turned here, since the manuals do not say that page mode turns them."""
    x, black, red = raster.x, raster.bitmap, raster.red
    if direction % 2 and job.capabilities.coarse:
        black = _for_turning(black)
        red = red and _for_turning(red)
        x = min(int(x / area.turn_ratio), area.height - black.width)
        y = int(y * area.turn_ratio)
        if x < 0:
            raise ReceiptError("this is longer than the page is high", raster.origin, "shorten it, or enlarge the page")
    turned_x, turned_y, black = turn_into(x, y, black, direction, area.width, area.height)
    return ops.Placed(turned_y, Raster(turned_x, black, raster.origin, red and red.turned(-direction)))


def _for_turning(bitmap: Bitmap) -> Bitmap:
    """On a dot-matrix head, half dots along the line become rows, and rows become half dots."""
    rows = []
    for row in bitmap.bits():
        whole_dots = "".join("1" if "1" in row[start : start + 2] else "0" for start in range(0, len(row), 2))
        rows += [whole_dots, "0" * len(whole_dots)]
    return Bitmap.from_bits(rows)
