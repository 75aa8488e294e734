"""The behaviour that Star's dot-matrix printers share with its thermal line-mode ones.

Most of their parameters may be a number or its ASCII digit, which is why handlers take them modulo 48.
"""

from receiptc.backends.dialects.star.machine_devices import DeviceMachine
from receiptc.backends.dialects.star.machine_forms import FormMachine
from receiptc.backends.preview.machine import on


class StarMachine(FormMachine, DeviceMachine):
    """Styles, margins and tabs."""

    def reset(self) -> None:
        super().reset()
        # Margins may be set inside a line. They wait here until the next one starts.
        self.left_margin = 0
        self.right_margin = self.profile.width

    @on("ESC @")
    def initialize(self) -> None:
        """Returns the settings to those at power-on."""
        self.reset()

    @on("CAN")
    def cancel(self) -> None:
        """Discards the line, and resets the settings."""
        if self.items:
            self.note("CAN discards the line that is in the buffer")
        self.items = []
        self.x = 0
        self.reset()

    @on("LF")
    def line_feed(self) -> None:
        """Prints the line, and feeds by the line spacing."""
        super().line_feed()

    def finish_line(self) -> None:
        """Prints and feeds the line, if it holds anything. Many commands do that before their own work."""
        if self.items:
            self.line_feed()

    @on("ESC a")
    def feed_lines(self, count: int) -> None:
        """Prints the line, and feeds by lines."""
        self.advance(count * self.spacing)

    @on("ESC R")
    def select_national(self, number: int) -> None:
        """Changes what twelve ASCII codes print as."""
        self.table = self.table._replace(national=number)

    def resize(self, wide: float | None = None, tall: float | None = None) -> None:
        """Changes one factor of the size, or both."""
        old_wide, old_tall = self.style.traits.size
        self.restyle(size=(wide or old_wide, tall or old_tall))

    @on("SO", "DC4")
    def switch_width(self) -> None:
        """SO starts double width, and DC4 ends any widening."""
        self.resize(wide=2 if self.token.name == "SO" else 1)

    @on("ESC W")
    def set_width(self, n: int) -> None:
        """Makes characters n + 1 times as wide."""
        self.resize(wide=n % 48 + 1)

    @on("ESC h")
    def set_height(self, n: int) -> None:
        """Makes characters n + 1 times as tall."""
        self.resize(tall=n % 48 + 1)

    @on("ESC E", "ESC F")
    def switch_bold(self) -> None:
        """ESC E starts bold, and ESC F ends it."""
        self.restyle(bold=self.token.name == "ESC E")

    @on("ESC 4", "ESC 5")
    def switch_highlight(self) -> None:
        """ESC 4 starts highlighting, and ESC 5 ends it."""
        self.highlight(self.token.name == "ESC 4")

    def highlight(self, is_on: bool) -> None:
        """Highlighted text is white on black."""
        self.restyle(invert=is_on)

    @on("ESC -")
    def set_underline(self, n: int) -> None:
        """Starts or ends the underline."""
        self.restyle(underline=n % 48)

    @on("ESC _")
    def set_overline(self, n: int) -> None:
        """Starts or ends the overline."""
        self.restyle(overline=bool(n % 48))

    @on("SI", "DC2")
    def switch_flipped(self) -> None:
        """SI turns lines upside down, and DC2 turns them back. Both count only at the start of a line."""
        if self.at_line_start():
            self.flipped = self.token.name == "SI"

    @on("ESC %")
    def use_downloads(self, n: int) -> None:
        """Prints download characters in place of the font's, wherever one is defined."""
        self.restyle(download=bool(n % 48))

    @property
    def pitch(self) -> int:
        """The width of the columns in which margins and tab stops are given."""
        return self.style.blank.advance

    @on("ESC D")
    def set_tabs(self, columns: bytes) -> None:
        """Sets the tab stops, in columns."""
        self.stops = [column * self.pitch for column in columns]

    @on("HT")
    def tab(self) -> None:
        """Moves to the next tab stop."""
        super().tab()

    @on("ESC l")
    def set_left_margin(self, columns: int) -> None:
        """Sets where lines start, in columns from the left edge."""
        self.set_margins(columns * self.pitch, self.right_margin)

    @on("ESC Q")
    def set_right_margin(self, columns: int) -> None:
        """Sets where lines end, in columns from the left edge."""
        self.set_margins(self.left_margin, columns * self.pitch)

    @property
    def least_room(self) -> float:
        """The narrowest print area that the firmware takes."""
        return 2 * self.pitch

    def set_margins(self, left: int, right: int) -> None:
        """Takes new margins, or notes why the printer would not."""
        if right > self.profile.width:
            self.note(f"{self.token.name} is ignored: it reaches past the paper")
        elif right - left < self.least_room:
            self.note(f"{self.token.name} is ignored: the margins would be too close")
        else:
            self.left_margin = left
            self.right_margin = right
        self._use_margins()

    def _use_margins(self) -> None:
        if not self.items:
            self.left = self.left_margin
            self.area_width = self.right_margin - self.left_margin

    def print_line(self) -> int:
        """Margins that were set inside the line count from here on."""
        height = super().print_line()
        self._use_margins()
        return height
