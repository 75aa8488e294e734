"""The area of a page. Coordinates count from the corner where a direction starts, along and then across its lines."""

from receiptc.compiler.layout.context import Context
from receiptc.compiler.lengths import across, down
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

NEEDS_HEIGHT = "write page height=40mm:"


class Surface:
    """A page without a given height grows to hold what is put on it."""

    def __init__(self, context: Context, width: int, height: int | None) -> None:
        self._context = context
        self.width = width
        self.height = height or 1
        self.grows = height is None

    def extent(self, direction: int) -> tuple[int, int]:
        """The page's width and height as a direction sees them."""
        if direction % 2 == 0:
            return self.width, self.height
        aspect = self._context.metrics.aspect
        return int(self.height * aspect), int(self.width / aspect)

    def point(self, x: Length, y: Length, direction: int) -> tuple[int, int]:
        if self.grows and y.unit == "%":
            raise ReceiptError("a page needs a height for positions in %", hint=NEEDS_HEIGHT)
        width, height = self.extent(direction)
        return across(self._context.metrics, x, width), down(self._context.metrics, y, height)

    def holds(self, bottom: int, direction: int) -> bool:
        return self.grows or bottom <= self.extent(direction)[1]

    def claim(self, right: int, bottom: int, direction: int) -> None:
        """Makes sure that the page reaches to a point."""
        if self.grows:
            self._context.check_length(bottom)
            self.height = max(self.height, bottom)
        width, height = self.extent(direction)
        if right > width or bottom > height:
            raise ReceiptError(
                f"this reaches to {right}, {bottom} dots, outside the page of {width} by {height}",
                hint="move it, or enlarge the page",
            )
