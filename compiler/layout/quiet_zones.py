"""Checks the blank paper around the symbols of a page, where the template and not layout says what stands where."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from receiptc.compiler.layout.code import quiet_rows
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import CodeBox, Dots, Item, Outline, Placed, TextLine
from receiptc.compiler.layout.surface import Surface
from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.symbols.shapes import quiet_zone


class _Area(NamedTuple):
    """In rows both ways, so that it can be turned."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "_Area") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class QuietZones:
    """Answers for one page."""

    def __init__(self, context: Context, surface: Surface) -> None:
        self._context = context
        self._surface = surface
        self._aspect = context.metrics.aspect

    def crowded(self, parts: Sequence[Placed], neighbours: Sequence[Placed], share: float) -> list[CodeBox]:
        """The symbols among `parts` that have other ink within a `share` of their quiet zone."""
        found = []
        for part in parts:
            if not isinstance(part.item, CodeBox):
                continue
            self._context.report.check_time()
            zone = self._zone(part, part.item, share)
            others = (other for other in (*parts, *neighbours) if other is not part)
            if any(self._marks(other, zone) for other in others):
                found.append(part.item)
        return found

    def overhang(self, parts: Sequence[Placed]) -> tuple[int, int]:
        """The rows by which quiet zones reach above the page, and below it."""
        above = below = 0.0
        for part in parts:
            if isinstance(part.item, CodeBox):
                zone = self._zone(part, part.item, 1)
                if SYMBOLOGIES[part.item.code.kind].is_one_row and part.direction % 2 == 0:
                    margin = quiet_rows(self._context, part.item.code)
                    zone = zone._replace(top=zone.top - margin, bottom=zone.bottom + margin)
                above = max(above, -zone.top)
                below = max(below, zone.bottom - self._surface.height)
        return round(above), round(below)

    def _zone(self, part: Placed, box: CodeBox, share: float) -> _Area:
        dots = quiet_zone(box.code) * share
        sideways = dots * self._context.metrics.dot_width
        upward = 0 if SYMBOLOGIES[box.code.kind].is_one_row else dots
        return self._on_page(
            box.x - sideways, part.y - upward, box.width + 2 * sideways, box.advance + 2 * upward, part.direction
        )

    def _marks(self, part: Placed, zone: _Area) -> bool:
        """Whether a part has ink in a zone."""
        for x, y, width, height in _inked(part.item, self._context.cell):
            if self._on_page(x, part.y + y, width, height, part.direction).overlaps(zone):
                return True
        return False

    def _on_page(self, x: float, y: float, width: float, height: float, direction: int) -> _Area:
        """An area in the coordinates of a direction, as it lies on the paper."""
        start, end = x / self._aspect, (x + width) / self._aspect
        page_width, page_height = self._surface.width / self._aspect, self._surface.height
        if direction == 0:
            return _Area(start, y, end, y + height)
        if direction == 1:
            return _Area(y, page_height - end, y + height, page_height - start)
        if direction == 2:
            return _Area(page_width - end, page_height - y - height, page_width - start, page_height - y)
        return _Area(page_width - y - height, start, page_width - y, end)


def _inked(item: Item, cell: int) -> Iterator[tuple[int, int, int, int]]:
    """The x, y, width and height of each area that an item inks. The y count from the item's top."""
    if isinstance(item, TextLine):
        for piece in item.pieces:
            if piece.style.shows_blanks or piece.text.strip():
                yield piece.x, 0, piece.width, item.height
        for edge in item.edges:
            yield edge.x + cell // 3, 0, cell // 3, item.height
    elif isinstance(item, CodeBox):
        yield item.x, 0, item.width, item.advance
    elif isinstance(item, Outline):
        across, down = min(item.thickness, item.width), min(item.thickness, item.advance)
        for y in (0, item.advance - down):
            yield item.x, y, item.width, down
        for x in (item.x, item.x + item.width - across):
            yield x, 0, across, item.advance
    elif isinstance(item, Dots):
        for plane in filter(None, (item.black, item.red)):
            for y in range(plane.height):
                left, right = plane.band(y, y + 1).ink_columns()
                if right > left:
                    yield item.x + left, y, right - left, 1
