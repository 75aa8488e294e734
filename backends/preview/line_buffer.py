"""The line that a virtual printer collects before it prints: positions, margins, alignment and feeding."""

from typing import NamedTuple

from receiptc.backends.preview.interpreter import Interpreter
from receiptc.backends.preview.paper import Mark
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.target import CENTER, LEFT, RIGHT
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits


class Item(NamedTuple):
    """Something in the line buffer, with `ascent` rows of it above the baseline."""

    x: int
    bitmap: Bitmap
    ascent: int
    red: bool
    text: str
    # The bytes that made it. A background behind text has none, and leaves no mark of its own.
    start: int
    end: int


class LineBuffer(Interpreter):
    """Collects items side by side, and prints them on one baseline."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        super().__init__(profile, limits)
        self.items: list[Item] = []
        # The position in the line, in dots from the left margin.
        self.x = 0
        self.reset()

    def reset(self) -> None:
        """Returns every setting to its value at power-on."""
        self.align = LEFT
        self.flipped = False
        self.spacing: float = self.profile.line_spacing
        self.left = 0
        self.area_width = self.profile.width
        self.stops: list[int] = []

    def finish(self) -> None:
        if self.items:
            self.paper.note(self.items[0].start, "the stream ends before this line is printed; it stays in the buffer")

    @property
    def room(self) -> int:
        """The width of the print area."""
        return max(0, min(self.area_width, self.profile.width - self.left))

    def at_line_start(self) -> bool:
        """For commands that count only there. It notes it if this is not."""
        if self.items or self.x:
            self.note(f"{self.token.name} is ignored inside a line")
            return False
        return True

    def buffer(self, item: Item) -> None:
        """Adds something to the line, and moves past it."""
        self.items.append(item)
        self.x += item.bitmap.width

    def buffer_image(self, bitmap: Bitmap, below: int = 0) -> None:
        """Adds a bit image that stands in the line like a character, `below` rows under the baseline."""
        free = self.room - self.x
        _, ink_end = bitmap.ink_columns()
        if ink_end > free:
            self.note("the image is clipped at the right edge")
        visible = bitmap.slice(0, max(0, min(bitmap.width, free)))
        self.buffer(self.item_of(visible, ascent=visible.height - below))

    def item_of(self, bitmap: Bitmap, ascent: int, label: str = "") -> Item:
        """What the command at hand puts at the current position."""
        return Item(self.x, bitmap, ascent, red=False, text=label, start=self.token.offset, end=self.token.end)

    def move_to(self, x: int) -> None:
        """Moves along the line, unless that leaves the print area."""
        if 0 <= x <= self.room:
            self.x = x
        else:
            self.note(f"{self.token.name} is ignored: the position is outside the print area")

    def next_stop(self) -> int | None:
        """The first tab stop to the right of the position."""
        return next((stop for stop in self.stops if stop > self.x), None)

    def tab(self) -> None:
        """Moves to the next tab stop. One beyond the print area makes the line full."""
        stop = self.next_stop()
        if stop is None:
            self.note(f"{self.token.name} is ignored: there is no tab stop ahead")
        else:
            self.x = min(stop, self.room + 1)

    def aligned(self, width: int) -> int:
        """Where something of this width starts under the current alignment."""
        spare = max(0, self.room - width)
        if self.align == CENTER:
            return self.left + spare // 2
        if self.align == RIGHT:
            return self.left + spare
        return self.left

    def print_line(self) -> int:
        """Prints the buffer without feeding, and tells its height."""
        items, reached = self.items, self.x
        self.items = []
        self.x = 0
        if not items:
            return 0

        rightmost = max(item.x + item.bitmap.width for item in items)
        left = self.aligned(max(reached, rightmost))
        ascent = max(item.ascent for item in items)
        descent = max(item.bitmap.height - item.ascent for item in items)
        height = ascent + descent
        for item in items:
            self._print_item(item, left + item.x, ascent - item.ascent, height)
        return height

    def _print_item(self, item: Item, x: int, y: int, line_height: int) -> None:
        bitmap = item.bitmap
        if self.flipped:
            x = self.profile.width - x - bitmap.width
            y = line_height - y - bitmap.height
            bitmap = bitmap.turned(2)
        self.paper.stamp(x, y, bitmap, item.red)
        if item.end > item.start:
            top = int(self.paper.y)
            mark = Mark(x, top, bitmap.width, line_height, item.start, item.end, item.text, is_text=bool(item.text))
            self.paper.marks.append(mark)

    def advance(self, rows: float) -> None:
        """Prints the line, and feeds. A thermal head cannot print a line without moving the paper by its height."""
        height = self.print_line()
        self.paper.feed(max(rows, height))

    def line_feed(self) -> None:
        """Prints the line, and feeds by the line spacing."""
        self.advance(self.spacing)
