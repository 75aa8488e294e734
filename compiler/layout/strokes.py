"""The lines and rectangles of a page."""

from receiptc.compiler.document import Rect, Stroke
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Dots, Outline, Placed
from receiptc.compiler.layout.surface import Surface
from receiptc.compiler.lengths import down
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length


def place_rect(context: Context, surface: Surface, rect: Rect, direction: int) -> Placed:
    thickness = _thickness(context, surface, rect.thickness)
    x, y = surface.point(rect.x, rect.y, direction)
    width, height = (max(1, side) for side in surface.point(rect.width, rect.height, direction))
    if rect.fill:
        thickness = max(width, height)
    surface.claim(x + width, y + height, direction)
    return Placed(y, Outline(x, width, height, thickness, rect.location), direction)


def place_stroke(context: Context, surface: Surface, stroke: Stroke, direction: int) -> Placed:
    thickness = _thickness(context, surface, stroke.thickness)
    x1, y1 = surface.point(stroke.x1, stroke.y1, direction)
    x2, y2 = surface.point(stroke.x2, stroke.y2, direction)
    surface.claim(max(x1, x2), max(y1, y2) + (thickness if surface.grows else 0), direction)
    # A line along the right or the bottom edge moves inward by its thickness, so that it shows.
    last_x, last_y = (side - thickness for side in surface.extent(direction))
    if x1 != x2 and y1 != y2:
        start = min(x1, last_x), min(y1, last_y)
        end = min(x2, last_x), min(y2, last_y)
        return _slanted(start, end, thickness, direction, stroke.location)
    x = max(0, min(x1, x2, last_x))
    y = max(0, min(y1, y2, last_y))
    width = max(thickness, abs(x2 - x1))
    height = max(thickness, abs(y2 - y1))
    surface.claim(x + width, y + height, direction)
    return Placed(y, Outline(x, width, height, thickness, stroke.location), direction)


def _thickness(context: Context, surface: Surface, asked: Length | None) -> int:
    usual = Length(1 if context.metrics.coarse else 2)
    thickness = max(1, down(context.metrics, asked or usual, 0))
    if thickness > surface.width:
        raise ReceiptError("the line is thicker than the page is wide", hint="lower its thickness")
    return thickness


def _slanted(start: tuple[int, int], end: tuple[int, int], thickness: int, direction: int, origin: Location) -> Placed:
    (x1, y1), (x2, y2) = start, end
    run, rise = abs(x2 - x1), abs(y2 - y1)
    falls_to_the_right = (x2 > x1) == (y2 > y1)
    rows = []
    for y in range(rise + thickness):
        # A square nib inks this row from the place where its bottom reaches it until its top leaves it.
        first = max(0, int((y - thickness + 0.5) * run / rise + 0.5)) if rise else 0
        last = run
        if y < rise:
            last = min(run, max(first, int((y + 0.5) * run / rise + 0.5) - 1))
        ink = (1 << (last - first + thickness)) - 1
        rows.append(ink << (run - last if falls_to_the_right else first))
    dots = Dots(max(0, min(x1, x2)), Bitmap(run + thickness, tuple(rows)), origin)
    return Placed(max(0, min(y1, y2)), dots, direction)
