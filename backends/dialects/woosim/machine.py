"""A virtual Woosim or Star mobile printer."""

from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS
from receiptc.backends.dialects.woosim import run_length
from receiptc.backends.dialects.woosim.commands import TABLE
from receiptc.backends.dialects.woosim.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.compiler.ir.ops import Rectangle
from receiptc.compiler.text.codepages import DOUBLE_BYTE
from receiptc.core.bitmap import Bitmap, compose

_USUAL_TAB_COLUMNS = 9
# Larger than any page, and small enough to draw.
_LONGEST_SIDE = 4096


class WoosimMachine(SymbolMachine):
    """Adds bands, boxes, logos and black marks."""

    commands = TABLE
    anchors_top = True
    printing_text = False
    realtime_commands = ("DLE EOT EOT",)

    def reset(self) -> None:
        super().reset()
        interval = _USUAL_TAB_COLUMNS * self.profile.cell[0]
        self.stops, self.doubts_stops = list(range(interval, self.profile.width, interval)), True

    def font_of_modes(self, n: int) -> str:
        return FONT_NUMBERS[n & 7] if n & 7 < 3 else "reserved"

    @on("ESC t")
    def select_page(self, n: int) -> None:
        self.table = self.table._replace(page=DOUBLE_BYTE if n == 255 else n)

    def is_free_to_move(self) -> bool:
        """Tabs and moves do not work while text is aligned; notes it if so."""
        if self.align and not self.in_page:
            self.note(f"{self.token.name} cannot be used while text is centred or right-aligned")
        return self.in_page or not self.align

    def move_to(self, x: int) -> None:
        if self.is_free_to_move():
            super().move_to(x)

    def set_tabs(self, columns: bytes) -> None:
        super().set_tabs(columns)
        self.doubts_stops = False

    def tab(self) -> None:
        if not self.is_free_to_move():
            return
        if self.doubts_stops:
            self.doubts_stops = False
            self.note("no tab stops are set, and the manuals disagree on whether there are any at first")
        if self.x and next((stop for stop in self.stops if stop > self.x), 0) > self.room:
            self.note("the next tab stop is outside the print area, so the printer starts a new line")
            self.line_feed()
        super().tab()

    def line_feed(self) -> None:
        """The manuals do not say that a line moves the paper by its own height if the line spacing is less."""
        is_tight = self.spacing != self.profile.line_spacing and not self.in_page
        if is_tight and any(item.text and item.bitmap.height > self.spacing for item in self.items):
            self.note("this line is taller than the line spacing, so the next one may overlap it")
        super().line_feed()

    def aligned(self, width: int) -> int:
        if self.align and not self.printing_text:
            self.note("ESC a aligns only lines that start with text, so this stays at the left")
            return self.left
        return super().aligned(width)

    def print_line(self) -> int:
        self.printing_text = bool(self.items and self.items[0].text)
        height = super().print_line()
        self.printing_text = False
        return height

    @on("GS L")
    def set_left_margin(self, dots: int) -> None:
        if self.starts_line_within(dots):
            self.left = dots

    @on("GS W")
    def set_area_width(self, dots: int) -> None:
        if self.starts_line_within(self.left + dots):
            self.area_width = dots

    def starts_line_within(self, edge: int) -> bool:
        """A margin command first prints what is in the buffer."""
        if self.items:
            self.line_feed()
        if edge > self.profile.width:
            self.note(f"{self.token.name} is ignored: it reaches past the paper")
        return edge <= self.profile.width

    @on("ESC O")
    def move_to_point(self, x: int, y: int) -> None:
        """Moves to a point of the page's area."""
        if self.needs_page():
            self.move_to(x)
            self.move_down_to(y)

    @on("ESC X 4")
    def band(self, stride: int, height: int, data: bytes) -> None:
        """Puts rows of dots into the page, or into the line."""
        if self.in_page:
            self.print_block(Bitmap.from_rows(data, stride), "")
        else:
            self.buffer_image(Bitmap.from_rows(data, stride))

    @on("ESC X 3")
    def packed_band(self, stride: int, height: int, data: bytes) -> None:
        """A band in run-length coding."""
        if not self.profile.run_length:
            self.note("ESC X 3 is in no manual; set the option run_length if this printer has it")
        self.band(stride, height, run_length.unpack(data)[: stride * height])

    @on("ESC X 2")
    def print_band(self, height: int) -> None:
        """Prints the band in the line, without a gap after it."""
        if not any(item.bitmap.height == height and not item.text for item in self.items):
            self.note(f"ESC X 2 needs a bit image of {height} rows before it")
        self.advance(height)

    @on("GS i")
    def draw_box(self, width: int, height: int, thickness: int) -> None:
        """Draws an outline, or with one side of 0 a line. The position stays."""
        if self.needs_page() and thickness and (width or height):
            across, down = (min(_LONGEST_SIDE, side or thickness) for side in (width, height))
            x = self.x
            self.print_block(compose(across, down, Rectangle(0, across, down, thickness).bars()), "")
            self.x = x

    @on("ESC f")
    def stored_logo(self, n: int) -> None:
        if n < self.profile.logos:
            self.print_stored(f"logo {n + 1}")
        else:
            self.note(f"{self.profile.name} holds only {self.profile.logos} logos")

    def print_and_leave_page(self) -> None:
        # The manuals end each logo with FF, in standard mode too.
        if self.in_page or self.previous.name != "ESC f":
            super().print_and_leave_page()

    @on("ESC P")
    def set_mark_distance(self, rows: int) -> None:
        self.paper.event("mark_distance", str(rows))

    @on("ESC z ESC y")
    def feed_to_mark(self) -> None:
        """Where the next mark is, only the paper knows."""
        self.advance(0)
        self.paper.event("mark")

    @on("GS V", "ESC i")
    def cut_paper(self, n: int = 1) -> None:
        self.cut(n == 0)

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int) -> None:
        self.open_drawer(m % 48 + 1)

    @on("ESC M", "ESC N")
    def read_card(self, n: int = 0, data: bytes = b"") -> None:
        """Starts the card reader, which holds up printing."""
        if n not in b"SX":
            self.note(f"{self.token.name} starts the card reader, which waits for a card")


MACHINE = WoosimMachine
