"""A virtual Woosim or Star mobile printer."""

from receiptc.backends.commands.table import DOUBLE_BYTE_PAGE
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS, digit
from receiptc.backends.dialects.woosim import run_length
from receiptc.backends.dialects.woosim.commands import TABLE
from receiptc.backends.dialects.woosim.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.compiler.ir.ops import Rectangle
from receiptc.compiler.text.codepages import DOUBLE_BYTE
from receiptc.core.bitmap import Bitmap, compose

_USUAL_TAB_COLUMNS = 9
# The bits of ESC ! that hold the font.
_FONT_BITS = 0x07
# The letters of ESC M that speak to the secured card reader, and so wait for no card.
_SECURED_READER = b"SX"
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
        self.stops = list(range(interval, self.profile.width, interval))
        self.doubts_stops = True

    def font_of_modes(self, n: int) -> str:
        number = n & _FONT_BITS
        return FONT_NUMBERS[number] if number < len(FONT_NUMBERS) else "reserved"

    @on("ESC t")
    def select_page(self, n: int) -> None:
        """Changes what the bytes from 80h on print as. One number selects the double-byte font."""
        self.table = self.table._replace(page=DOUBLE_BYTE if n == DOUBLE_BYTE_PAGE else n)

    def is_free_to_move(self) -> bool:
        """Tabs and moves do not work while text is aligned. It notes it if so."""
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
        """Moves to the next tab stop, on a new line if that stop is outside the print area."""
        if not self.is_free_to_move():
            return
        if self.doubts_stops:
            self.doubts_stops = False
            self.note("no tab stops are set, and the manuals disagree on whether there are any at first")
        stop = self.next_stop()
        if self.x and stop is not None and stop > self.room:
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
        """Starts a new line, and sets the left margin."""
        if self.starts_line_within(dots):
            self.left = dots

    @on("GS W")
    def set_area_width(self, dots: int) -> None:
        """Starts a new line, and sets the width of the print area."""
        if self.starts_line_within(self.left + dots):
            self.area_width = dots

    def starts_line_within(self, edge: int) -> bool:
        """Prints what is in the buffer, as a margin command does, and tells whether an edge lies on the paper."""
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
        """Puts rows of dots that come in run-length coding into the page, or into the line."""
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
        if not (self.needs_page() and thickness and (width or height)):
            return
        across = min(_LONGEST_SIDE, width or thickness)
        down = min(_LONGEST_SIDE, height or thickness)
        outline = compose(across, down, Rectangle(0, across, down, thickness).bars())
        x = self.x
        self.print_block(outline, "")
        self.x = x

    @on("ESC f")
    def stored_logo(self, n: int) -> None:
        """Prints a logo that the maker's tool has stored. They are numbered from 0."""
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
        """Sets how far the paper moves on after it has found a black mark."""
        self.paper.event("mark_distance", str(rows))

    @on("ESC z ESC y")
    def feed_to_mark(self) -> None:
        """Prints the line, and feeds to the next black mark. How far that is, only the paper knows."""
        self.advance(0)
        self.paper.event("mark")

    @on("GS V", "ESC i")
    def cut_paper(self, n: int = 1) -> None:
        """Cuts without feeding: fully for 0, and otherwise partially."""
        self.cut(full=n == 0)

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int) -> None:
        """Opens the first or the second drawer."""
        self.open_drawer(digit(m) + 1)

    @on("ESC M", "ESC N")
    def read_card(self, n: int = 0, data: bytes = b"") -> None:
        """Starts the card reader, which holds up printing."""
        if n not in _SECURED_READER:
            self.note(f"{self.token.name} starts the card reader, which waits for a card")


MACHINE = WoosimMachine
