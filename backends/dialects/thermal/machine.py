"""The behaviour that ESC/POS printers share with Woosim's and Star's mobile ones, page mode included."""

from typing import NamedTuple

from receiptc.backends.commands.fields import signed
from receiptc.backends.preview.machine import Item, Machine, on
from receiptc.backends.preview.paper import Mark
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap, compose, turn_into

USUAL_PAGE_HEIGHT = 831


class Area(NamedTuple):
    """A rectangle of a page, in dots."""

    x: int
    y: int
    width: int
    height: int


class ThermalMachine(Machine):
    """Styles, motion units and page mode."""

    # Whether page mode puts the top of things at the position, rather than their baseline.
    anchors_top = False

    def reset(self) -> None:
        super().reset()
        self.items, self.x = [], 0
        self.thickness = 1
        self.bar_height, self.bar_module, self.hri = 162, 3, "none"
        # Rows or dots for each motion unit.
        self.units = 1.0, 1 / self.profile.feed_units
        self.in_page = False
        self.direction = 0
        self.other_spacings: tuple[float, int] = self.profile.line_spacing, 0
        self.clear_page()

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
        return self.in_page and bool(self.page) and not self.page_printed

    def clear_page(self) -> None:
        self.area = Area(0, 0, self.profile.width, self.usual_page_height)
        self.page: list[tuple[int, int, Bitmap]] = []
        self.page_marks: list[Mark] = []
        self.page_bottom = 0
        self.page_printed = False
        self.page_y: float | None = None

    @on("ESC @")
    def initialize(self) -> None:
        """Discards what is not yet printed, and resets the settings."""
        if self.items:
            self.note("ESC @ discards the line that is in the buffer")
        elif self.has_unprinted_page:
            self.note("ESC @ discards the page")
        self.reset()

    def finish(self) -> None:
        super().finish()
        if self.has_unprinted_page:
            self.note("the stream ends before its page is printed")

    def at_line_start(self) -> bool:
        return self.in_page or super().at_line_start()

    def along(self, units: int) -> int:
        """Motion units as dots along the line."""
        return int(units * self.units[self.in_page and self.direction % 2])

    def downward(self, units: int) -> float:
        """Motion units as rows across the line."""
        return units * self.units[not (self.in_page and self.direction % 2)]

    @property
    def room(self) -> int:
        return self.area[2 + self.direction % 2] if self.in_page else super().room

    @on("LF")
    def line_feed(self) -> None:
        super().line_feed()

    @on("HT")
    def tab(self) -> None:
        super().tab()

    @on("ESC R")
    def select_national(self, number: int) -> None:
        """Changes what twelve ASCII codes print as."""
        self.table = self.table._replace(national=number)

    @on("ESC D")
    def set_tabs(self, columns: bytes) -> None:
        """Sets the tab stops, in characters of the current size and spacing."""
        self.stops = [column * self.style.advance for column in columns]

    def decorated(self, glyphs: Bitmap, style: Style) -> Bitmap:
        """Inverted and rotated characters are never underlined, though the setting lasts."""
        if style.traits.invert or style.traits.rotate:
            style = style.changed(underline=0)
        return super().decorated(glyphs, style)

    @on("ESC !")
    def set_modes(self, n: int) -> None:
        """Sets font, bold, double size and underline at once. The underline has the thickness last chosen."""
        size = 1 + (n >> 5 & 1), 1 + (n >> 4 & 1)
        self.restyle(font=self.font_of_modes(n), bold=bool(n & 8), size=size, underline=self.thickness * (n >> 7))

    def font_of_modes(self, n: int) -> str:
        """The font that a value of ESC ! selects."""
        raise NotImplementedError

    @on("GS !")
    def set_size(self, n: int) -> None:
        """Each half of the byte holds a factor less 1."""
        high, low = 1 + (n >> 4 & 7), 1 + (n & 7)
        self.restyle(size=(high, low) if self.profile.size_order == "width_high" else (low, high))

    @on("ESC E")
    def set_bold(self, n: int) -> None:
        self.restyle(bold=bool(n & 1))

    @on("ESC -")
    def set_underline(self, n: int) -> None:
        """Turning it off keeps the thickness for ESC !."""
        self.thickness = n % 48 or self.thickness
        self.restyle(underline=n % 48)

    @on("GS B")
    def set_invert(self, n: int) -> None:
        self.restyle(invert=bool(n & 1))

    @on("ESC SP")
    def set_character_spacing(self, n: int) -> None:
        """Adds room to the right of each character."""
        self.restyle(spacing=min(255, self.along(n)))

    @on("ESC a")
    def set_alignment(self, n: int) -> None:
        """Counts only at the start of a line."""
        if self.at_line_start():
            self.align = n % 48

    @on("ESC {")
    def set_flipped(self, n: int) -> None:
        """Turns lines upside down. Counts only at the start of a line."""
        if self.at_line_start():
            self.flipped = bool(n & 1)

    @on("ESC 2", "ESC 3")
    def set_spacing(self, n: int | None = None) -> None:
        """Sets the line spacing in motion units, or the usual one."""
        self.spacing = self.profile.line_spacing if n is None else self.downward(n)

    @on("ESC J")
    def feed_units(self, n: int) -> None:
        """Prints the line, and feeds by motion units."""
        self.advance(self.downward(n))

    @on("ESC d")
    def feed_lines(self, n: int) -> None:
        """Prints the line, and feeds by lines."""
        self.advance(n * self.spacing)

    @on("ESC $")
    def move_absolute(self, x: int) -> None:
        """Moves to a position counted from the left margin."""
        self.move_to(self.along(x))

    @on("ESC \\")
    def move_relative(self, x: int) -> None:
        """Moves along the line, in either direction."""
        self.move_to(self.x + self.along(signed(x)))

    @on("GS h")
    def set_bar_height(self, n: int) -> None:
        self.bar_height = n

    @on("GS w")
    def set_bar_module(self, n: int) -> None:
        self.bar_module = n

    @on("ESC *")
    def bit_image(self, m: int, width: int, data: bytes) -> None:
        """Puts columns of 8 or 24 dots into the line. The lower densities repeat each dot."""
        bitmap = Bitmap.from_columns(data, 3 if m >= 32 else 1).scaled(2 - m % 2, 1 if m >= 32 else 3)
        self.buffer_image(bitmap, self.profile.descent)

    @on("ESC c 5")
    def lock_panel(self, n: int) -> None:
        """Disables or enables the feed button."""
        self.paper.event("panel", "lock" if n & 1 else "unlock")

    @on("ESC L")
    def enter_page(self) -> None:
        """From here on, things are placed in an area and printed together."""
        if not self.in_page and self.at_line_start():
            self.swap_mode()
            self.page_y, self.page_printed = None, False

    def swap_mode(self) -> None:
        """Each mode keeps its own line and character spacing."""
        self.in_page, self.x = not self.in_page, 0
        mine = self.spacing, self.style.traits.spacing
        self.spacing, spacing = self.other_spacings
        self.other_spacings = mine
        self.restyle(spacing=spacing)

    def needs_page(self) -> bool:
        """For commands that count only in page mode; notes it if this is not."""
        if not self.in_page:
            self.note(f"{self.token.name} is ignored outside page mode")
        return self.in_page

    @on("ESC S")
    def leave_page(self) -> None:
        """Returns to standard mode, and discards the page."""
        if self.in_page:
            if self.has_unprinted_page:
                self.note("ESC S discards the page")
            self.swap_mode()
            self.clear_page()

    @on("ESC W")
    def set_area(self, x: int, y: int, width: int, height: int) -> None:
        """Sets the area within the page, and moves to its starting corner."""
        (across, down), longest = self.units, self.longest_page
        x, y = int(x * across), int(y * down)
        if x >= self.profile.width or y >= longest:
            self.note("ESC W is ignored: the area starts outside the page")
            return
        self.area = Area(x, y, min(int(width * across), self.profile.width - x), min(int(height * down), longest - y))
        if self.in_page:
            self.x, self.page_y = 0, None

    @on("ESC T")
    def set_direction(self, n: int) -> None:
        """Chooses the corner where lines start, and moves there."""
        self.direction = n % 48
        if self.in_page:
            self.x, self.page_y = 0, None

    @property
    def page_row(self) -> float:
        """Until it is set, the position is where a line of text just fits under the area's edge."""
        return (0 if self.anchors_top else self.style.ascent - 1) if self.page_y is None else self.page_y

    def move_down_to(self, y: float) -> None:
        if not self.needs_page():
            return
        if 0 <= y < self.area[3 - self.direction % 2]:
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
        if not self.in_page:
            super().buffer(item)
            return
        if self.page_y is None:
            self.page_y = 0 if self.anchors_top else item.ascent - 1
        top = int(self.page_y) - (0 if self.anchors_top else item.ascent - 1)
        area = self.area
        x, y, bitmap = turn_into(self.x, top, item.bitmap, self.direction, area.width, area.height)
        left, upper = max(0, x), max(0, y)
        size = max(0, min(area.width, x + bitmap.width) - left), max(0, min(area.height, y + bitmap.height) - upper)
        visible = compose(*size, [(x - left, y - upper, bitmap)])
        if sum(map(int.bit_count, visible.rows)) < sum(map(int.bit_count, bitmap.rows)):
            self.note("this is clipped at the edge of the page area")
        self.page.append((area.x + left, area.y + upper, visible))
        is_text = self.token.name == "text"
        self.page_marks.append(Mark(area.x + left, area.y + upper, *size, item.start, item.end, item.text, is_text))
        self.page_bottom, self.page_printed = max(self.page_bottom, area.y + area.height), False
        self.x += item.bitmap.width

    def rows_below_position(self) -> int:
        """How much of the image or symbol at hand hangs below the position in page mode."""
        return 0

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        if self.in_page:
            ascent = bitmap.height - self.rows_below_position()
            self.buffer(Item(self.x, bitmap, ascent, False, label, self.token.offset, self.token.end))
        else:
            super().print_block(bitmap, label, red, turns)

    def advance(self, rows: float) -> None:
        if self.in_page:
            self.x, self.page_y = 0, self.page_row + rows
        else:
            super().advance(rows)

    @on("CAN")
    def clear_area(self) -> None:
        """Erases what lies in the current area."""
        if self.needs_page():
            x, y, width, height = self.area
            whole = compose(self.profile.width, self.page_bottom, self.page)
            kept = ~((1 << width) - 1 << whole.width - x - width)
            rows = tuple(row & kept if y <= top < y + height else row for top, row in enumerate(whole.rows))
            self.page = [(0, 0, Bitmap(whole.width, rows))] if any(rows) else []
            self.page_marks = [
                mark for mark in self.page_marks if not (x <= mark.x < x + width and y <= mark.y < y + height)
            ]

    @on("ESC FF")
    def print_page(self) -> None:
        """Prints the page down to its lowest area, and keeps it."""
        if self.needs_page():
            height, paper = max(self.page_bottom, self.area.y + self.area.height), self.paper
            self.page = [(0, 0, compose(self.profile.width, height, self.page))]
            paper.stamp(*self.page[0])
            paper.marks += [mark._replace(y=mark.y + int(paper.y)) for mark in self.page_marks]
            paper.feed(height)
            self.page_printed = True

    @on("FF")
    def print_and_leave_page(self) -> None:
        """Prints the page, and returns to standard mode."""
        self.print_page()
        self.leave_page()
