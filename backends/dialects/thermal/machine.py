"""Page mode, in which printers of the ESC/POS family place things in an area and print them together."""

from typing import NamedTuple

from receiptc.backends.commands.fields import signed
from receiptc.backends.commands.table import TEXT
from receiptc.backends.dialects.thermal.commands import digit
from receiptc.backends.dialects.thermal.standard_mode import StandardMachine
from receiptc.backends.preview.machine import Item, on
from receiptc.backends.preview.paper import Mark
from receiptc.core.bitmap import Bitmap, compose, turn_into

USUAL_PAGE_HEIGHT = 831


class Area(NamedTuple):
    """A rectangle of a page, in dots."""

    x: int
    y: int
    width: int
    height: int

    @property
    def bottom(self) -> int:
        """The first row under the area."""
        return self.y + self.height

    def holds(self, x: int, y: int) -> bool:
        """Whether a point lies in the area."""
        return self.x <= x < self.x + self.width and self.y <= y < self.bottom


class _Spacings(NamedTuple):
    line: float
    character: int


def _dots_in(bitmap: Bitmap) -> int:
    return sum(map(int.bit_count, bitmap.rows))


class ThermalMachine(StandardMachine):
    """All that ESC/POS printers share with Woosim's and Star's mobile ones."""

    # Whether page mode puts the top of things at the position, rather than their baseline.
    anchors_top = False

    def reset(self) -> None:
        super().reset()
        self.in_page = False
        # The quarter turns to the left that lines have in a page.
        self.direction = 0
        self.other_spacings = _Spacings(self.profile.line_spacing, 0)
        self.clear_page()

    def clear_page(self) -> None:
        """Forgets the page's content and its area."""
        self.area = Area(0, 0, self.profile.width, self.usual_page_height)
        self.page: list[tuple[int, int, Bitmap]] = []
        self.page_marks: list[Mark] = []
        self.page_bottom = 0
        self.page_printed = False
        # The position across the lines. It is None until something sets it.
        self.page_y: float | None = None

    @property
    def longest_page(self) -> int:
        """The most rows that a page can have."""
        return self.profile.page_height or USUAL_PAGE_HEIGHT

    @property
    def usual_page_height(self) -> int:
        """The height of a page whose area is not set."""
        return self.longest_page

    @property
    def has_unprinted_page(self) -> bool:
        """Whether something has been placed since the page was last printed."""
        return self.in_page and bool(self.page) and not self.page_printed

    @property
    def is_sideways(self) -> bool:
        """Whether lines run along the paper."""
        return self.in_page and self.direction % 2 == 1

    def initialize(self) -> None:
        if self.has_unprinted_page:
            self.note("ESC @ discards the page")
        super().initialize()

    def finish(self) -> None:
        super().finish()
        if self.has_unprinted_page:
            self.note("the stream ends before its page is printed")

    def at_line_start(self) -> bool:
        return self.in_page or super().at_line_start()

    def along(self, units: int) -> int:
        return int(units * self.units.down) if self.is_sideways else super().along(units)

    def downward(self, units: int) -> float:
        return units * self.units.across if self.is_sideways else super().downward(units)

    @property
    def room(self) -> int:
        if not self.in_page:
            return super().room
        return self.area.height if self.is_sideways else self.area.width

    def needs_page(self) -> bool:
        """For commands that count only in page mode. It notes it if this is not."""
        if not self.in_page:
            self.note(f"{self.token.name} is ignored outside page mode")
        return self.in_page

    def in_standard_mode(self) -> bool:
        """For commands that do not count in page mode. It notes it if this is."""
        if self.in_page:
            self.note(f"{self.token.name} is ignored in page mode")
        return not self.in_page

    @on("ESC L")
    def enter_page(self) -> None:
        """From here on, things are placed in an area and printed together."""
        if not self.in_page and self.at_line_start():
            self.swap_mode()
            self.move_to_corner()
            self.page_printed = False

    @on("ESC S")
    def leave_page(self) -> None:
        """Returns to standard mode, and discards the page."""
        if not self.in_page:
            return
        if self.has_unprinted_page:
            self.note("ESC S discards the page")
        self.swap_mode()
        self.clear_page()

    def swap_mode(self) -> None:
        """Enters or leaves page mode. Each mode keeps its own line and character spacing."""
        self.in_page = not self.in_page
        self.x = 0
        resumed = self.other_spacings
        self.other_spacings = _Spacings(self.spacing, self.style.traits.spacing)
        self.spacing = resumed.line
        self.restyle(spacing=resumed.character)

    def move_to_corner(self) -> None:
        """In page mode, moves to where the first line of the area starts."""
        if self.in_page:
            self.x = 0
            self.page_y = None

    @on("ESC W")
    def set_area(self, x: int, y: int, width: int, height: int) -> None:
        """Sets the area within the page, and moves to its starting corner."""
        left = int(x * self.units.across)
        top = int(y * self.units.down)
        if left >= self.profile.width or top >= self.longest_page:
            self.note("ESC W is ignored: the area starts outside the page")
            return
        dots = min(int(width * self.units.across), self.profile.width - left)
        rows = min(int(height * self.units.down), self.longest_page - top)
        self.area = Area(left, top, dots, rows)
        self.move_to_corner()

    @on("ESC T")
    def set_direction(self, n: int) -> None:
        """Chooses the corner where lines start, and moves there."""
        self.direction = digit(n)
        self.move_to_corner()

    def _rows_above_position(self, ascent: int) -> int:
        return 0 if self.anchors_top else ascent - 1

    @property
    def page_row(self) -> float:
        """The position across the lines. Until it is set, a line of text just fits under the area's edge."""
        if self.page_y is None:
            return self._rows_above_position(self.style.ascent)
        return self.page_y

    def move_down_to(self, y: float) -> None:
        """Moves across the lines, unless that leaves the area."""
        if not self.needs_page():
            return
        depth = self.area.width if self.is_sideways else self.area.height
        if 0 <= y < depth:
            self.page_y = y
        else:
            self.note(f"{self.token.name} is ignored: the position is outside the page area")

    @on("GS $")
    def move_down_absolute(self, y: int) -> None:
        """Moves to a row of the area."""
        self.move_down_to(self.downward(y))

    @on("GS \\")
    def move_down_relative(self, y: int) -> None:
        """Moves across the lines, in either direction."""
        self.move_down_to(self.page_row + self.downward(signed(y)))

    def buffer(self, item: Item) -> None:
        if self.in_page:
            self._place(item)
        else:
            super().buffer(item)

    def _place(self, item: Item) -> None:
        """Puts an item into the page at the position, turned as the lines are, and moves past it."""
        above = self._rows_above_position(item.ascent)
        if self.page_y is None:
            self.page_y = above
        area = self.area
        x, y, turned = turn_into(self.x, int(self.page_y) - above, item.bitmap, self.direction, area.width, area.height)

        left, top = max(0, x), max(0, y)
        width = max(0, min(area.width, x + turned.width) - left)
        height = max(0, min(area.height, y + turned.height) - top)
        visible = compose(width, height, [(x - left, y - top, turned)])
        if _dots_in(visible) < _dots_in(turned):
            self.note("this is clipped at the edge of the page area")

        self.page.append((area.x + left, area.y + top, visible))
        if item.end > item.start:
            is_text = self.token.name == TEXT
            mark = Mark(area.x + left, area.y + top, width, height, item.start, item.end, item.text, is_text)
            self.page_marks.append(mark)
        self.page_bottom = max(self.page_bottom, area.bottom)
        self.page_printed = False
        self.x += item.bitmap.width

    def rows_below_position(self) -> int:
        """How much of the image or symbol at hand hangs below the position in page mode."""
        return 0

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        if self.in_page:
            self.buffer(self.item_of(bitmap, bitmap.height - self.rows_below_position(), label))
        else:
            super().print_block(bitmap, label, red, turns)

    def advance(self, rows: float) -> None:
        if self.in_page:
            self.x = 0
            self.page_y = self.page_row + rows
        else:
            super().advance(rows)

    @on("CAN")
    def clear_area(self) -> None:
        """Erases what lies in the current area."""
        if not self.needs_page():
            return
        area = self.area
        whole = compose(self.profile.width, self.page_bottom, self.page)
        erased = compose(whole.width, whole.height, [(area.x, area.y, Bitmap.solid(area.width, area.height))])
        rows = tuple(row & ~gone for row, gone in zip(whole.rows, erased.rows, strict=True))
        self.page = [(0, 0, Bitmap(whole.width, rows))] if any(rows) else []
        self.page_marks = [mark for mark in self.page_marks if not area.holds(mark.x, mark.y)]

    @on("ESC FF")
    def print_page(self) -> None:
        """Prints the page down to its lowest area, and keeps it."""
        if not self.needs_page():
            return
        height = max(self.page_bottom, self.area.bottom)
        whole = compose(self.profile.width, height, self.page)
        self.page = [(0, 0, whole)]
        self.paper.stamp(0, 0, whole)
        top = int(self.paper.y)
        self.paper.marks += [mark._replace(y=top + mark.y) for mark in self.page_marks]
        self.paper.feed(height)
        self.page_printed = True

    @on("FF")
    def print_and_leave_page(self) -> None:
        """Prints the page, and returns to standard mode."""
        self.print_page()
        self.leave_page()
