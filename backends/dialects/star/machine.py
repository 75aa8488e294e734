"""The behaviour that Star's dot-matrix printers share with its thermal line-mode ones."""

from receiptc.backends.preview.machine import Machine, on


class StarDrawers(Machine):
    """The two drawer circuits."""

    @on("BEL", "FS")
    def first_drawer(self) -> None:
        self.open_drawer(1)

    @on("SUB", "EM")
    def second_drawer(self) -> None:
        self.open_drawer(2)


class StarMachine(StarDrawers):
    """Styles, margins and forms."""

    # The unit of ESC C 0, which thermal printers round to a whole number of lines.
    inch_mm = 25.4

    def reset(self) -> None:
        super().reset()
        self.form_top = self.paper.y
        self.form_length = 33.0 * self.profile.line_spacing
        self.bottom_margin = 0.0
        self.vertical_stops: list[float] = []
        # They may be set inside a line, and then count from the next.
        self.margins = 0, self.profile.width

    @on("ESC @")
    def initialize(self) -> None:
        self.reset()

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

    @on("CAN")
    def cancel(self) -> None:
        """Discards the line, and resets the settings."""
        if self.items:
            self.note("CAN discards the line that is in the buffer")
        self.items, self.x = [], 0
        self.reset()

    def resize(self, wide: float | None = None, tall: float | None = None) -> None:
        """Changes one factor of the size, or both."""
        size = self.style.traits.size
        self.restyle(size=(wide or size[0], tall or size[1]))

    @on("SO", "DC4")
    def switch_width(self) -> None:
        """SO starts double width, and DC4 ends it."""
        self.resize(wide=2 if self.token.name == "SO" else 1)

    @on("ESC W")
    def set_width(self, n: int) -> None:
        self.resize(wide=n % 48 + 1)

    @on("ESC h")
    def set_height(self, n: int) -> None:
        self.resize(tall=n % 48 + 1)

    @on("ESC E", "ESC F")
    def set_bold(self) -> None:
        self.restyle(bold=self.token.name == "ESC E")

    def highlight(self, on: bool) -> None:
        """Highlighting is red on a two-colour dot-matrix printer, and else inversion."""
        red = self.profile.two_color and self.profile.exclusive_styles
        self.restyle(**{"red" if red else "invert": on})

    @on("ESC 4", "ESC 5")
    def set_highlight(self) -> None:
        """On a dot-matrix printer, highlighting ends the lines and upside-down printing."""
        self.highlight(self.token.name == "ESC 4")
        if self.token.name == "ESC 4" and self.profile.exclusive_styles:
            self.restyle(underline=0, overline=False)
            self.flipped = False

    @on("ESC -", "ESC _")
    def set_line(self, n: int) -> None:
        """Switches the underline or overline. On a dot-matrix printer, either ends highlighting."""
        self.restyle(**({"underline": n % 48} if self.token.name == "ESC -" else {"overline": bool(n % 48)}))
        if n % 48 and self.profile.exclusive_styles:
            self.highlight(False)

    @on("SI", "DC2")
    def set_flipped(self) -> None:
        """Turns lines upside down, or back. Counts only at the start of a line."""
        if self.at_line_start():
            self.flipped = self.token.name == "SI"
            if self.flipped and self.profile.exclusive_styles:
                self.highlight(False)

    @on("ESC %")
    def use_downloads(self, n: int) -> None:
        self.restyle(download=bool(n % 48))

    @on("ESC a")
    def feed_lines(self, n: int) -> None:
        """Prints the line, and feeds by lines."""
        self.advance(n * self.spacing)

    @property
    def pitch(self) -> int:
        """The width of the columns in which margins and tab stops are given."""
        return self.style.blank.advance

    @on("ESC l")
    def set_left_margin(self, n: int) -> None:
        self.set_margins(n * self.pitch, self.margins[1])

    @on("ESC Q")
    def set_right_margin(self, n: int) -> None:
        self.set_margins(self.margins[0], n * self.pitch)

    def has_room_between(self, left: int, right: int) -> bool:
        """Whether the firmware takes these margins."""
        raise NotImplementedError

    def set_margins(self, left: int, right: int) -> None:
        if right > self.profile.width:
            self.note(f"{self.token.name} is ignored: it reaches past the paper")
        elif not self.has_room_between(left, right):
            self.note(f"{self.token.name} is ignored: the margins would be too close")
        else:
            self.margins = left, right
        self.use_margins()

    def use_margins(self) -> None:
        """Margins take effect once the line is empty."""
        if not self.items:
            left, right = self.margins
            self.left, self.area_width = left, right - left

    @on("ESC D")
    def set_tabs(self, columns: bytes) -> None:
        """Sets the tab stops, in columns."""
        self.stops = [column * self.pitch for column in columns]

    @on("ESC C")
    def set_form_length(self, lines: int, inches: int = 0) -> None:
        """Starts a form here, of some lines at the current spacing or of some inches."""
        rows = lines * self.spacing if lines else round(self.profile.rows(self.inch_mm * inches))
        self.form_top, self.form_length = self.paper.y, max(1, rows)

    @on("ESC B")
    def set_vertical_tabs(self, lines: bytes) -> None:
        """Sets the vertical stops, in lines at the current spacing."""
        self.vertical_stops = [line * self.spacing for line in lines]

    @on("ESC N", "ESC O")
    def set_bottom_margin(self, lines: int = 0) -> None:
        """Sets the lines to skip at the end of each form, or none."""
        self.bottom_margin = lines * self.spacing

    @property
    def form_row(self) -> float:
        """How far the paper is into the current form."""
        return (self.paper.y - self.form_top) % self.form_length

    @on("FF")
    def form_feed(self) -> None:
        """Prints the line, and feeds to the top of the next form."""
        self.advance(self.form_length - self.form_row)

    @on("VT")
    def vertical_tab(self) -> None:
        """Feeds to the next vertical stop, or past the last to the next form."""
        if not self.vertical_stops:
            return
        stop = next((stop for stop in self.vertical_stops if stop > self.form_row), self.form_length)
        self.advance(min(stop, self.form_length) - self.form_row)

    def print_line(self) -> int:
        # A line that would start in the bottom margin goes to the next form. Blank feeds add up alike however sent.
        rest = self.form_length - self.form_row
        if self.items and rest <= self.bottom_margin < self.form_length:
            self.paper.feed(rest)
        height = super().print_line()
        self.use_margins()
        return height

    @on("RS")
    def beep(self) -> None:
        self.paper.event("beep")
