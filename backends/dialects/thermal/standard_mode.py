"""How the printers of the ESC/POS family behave line by line: styles, spacing, positions and bit images."""

from typing import NamedTuple

from receiptc.backends.commands.fields import signed
from receiptc.backends.dialects.thermal.commands import digit
from receiptc.backends.preview.machine import Machine, on
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

# The bits of ESC !.
_BOLD, _DOUBLE_HEIGHT, _DOUBLE_WIDTH, _UNDERLINE = 0x08, 0x10, 0x20, 0x80
_MOST_SPACING = 255


class Units(NamedTuple):
    """The size of a motion unit, in dots across the paper and in rows down it."""

    across: float
    down: float


class StandardMachine(Machine):
    """The commands that ESC/POS printers share with Woosim's and Star's mobile ones, outside page mode."""

    def reset(self) -> None:
        super().reset()
        self.items = []
        self.x = 0
        self.thickness = 1
        self.bar_height = 162
        self.bar_module = 3
        self.hri = "none"
        self.units = Units(1, 1 / self.profile.feed_units)

    @on("ESC @")
    def initialize(self) -> None:
        """Discards what is not yet printed, and resets the settings."""
        if self.items:
            self.note("ESC @ discards the line that is in the buffer")
        self.reset()

    def along(self, units: int) -> int:
        """Motion units as dots along the line."""
        return int(units * self.units.across)

    def downward(self, units: int) -> float:
        """Motion units as rows from one line towards the next."""
        return units * self.units.down

    @on("LF")
    def line_feed(self) -> None:
        """Prints the line, and feeds by the line spacing."""
        super().line_feed()

    @on("HT")
    def tab(self) -> None:
        """Moves to the next tab stop."""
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
        wide = 2 if n & _DOUBLE_WIDTH else 1
        tall = 2 if n & _DOUBLE_HEIGHT else 1
        underline = self.thickness if n & _UNDERLINE else 0
        self.restyle(font=self.font_of_modes(n), bold=bool(n & _BOLD), size=(wide, tall), underline=underline)

    def font_of_modes(self, n: int) -> str:
        """The font that a value of ESC ! selects."""
        raise NotImplementedError

    @on("GS !")
    def set_size(self, n: int) -> None:
        """Enlarges characters. Each half of the byte holds a factor less 1, and models differ on which is the width."""
        high = 1 + (n >> 4 & 7)
        low = 1 + (n & 7)
        self.restyle(size=(high, low) if self.profile.size_order == "width_high" else (low, high))

    @on("ESC E")
    def set_bold(self, n: int) -> None:
        """Turns bold on or off."""
        self.restyle(bold=bool(n & 1))

    @on("ESC -")
    def set_underline(self, n: int) -> None:
        """Underlines with one or two rows. Turning it off keeps the thickness for ESC !."""
        thickness = digit(n)
        if thickness:
            self.thickness = thickness
        self.restyle(underline=thickness)

    @on("GS B")
    def set_invert(self, n: int) -> None:
        """Turns white on black on or off."""
        self.restyle(invert=bool(n & 1))

    @on("ESC SP")
    def set_character_spacing(self, n: int) -> None:
        """Adds room to the right of each character."""
        self.restyle(spacing=min(_MOST_SPACING, self.along(n)))

    @on("ESC a")
    def set_alignment(self, n: int) -> None:
        """Aligns lines left, in the centre or right. It counts only at the start of a line."""
        if self.at_line_start():
            self.align = digit(n)

    @on("ESC {")
    def set_flipped(self, n: int) -> None:
        """Turns lines upside down. It counts only at the start of a line."""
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
        """Sets the height of barcodes, in rows."""
        self.bar_height = n

    @on("GS w")
    def set_bar_module(self, n: int) -> None:
        """Sets the width of a barcode's narrowest bar, in dots."""
        self.bar_module = n

    @on("ESC *")
    def bit_image(self, m: int, width: int, data: bytes) -> None:
        """Puts columns of 8 or 24 dots into the line. The lower densities repeat each dot."""
        wide = 1 if m & 1 else 2
        if m >= 32:
            bitmap = Bitmap.from_columns(data, 3).scaled(wide, 1)
        else:
            bitmap = Bitmap.from_columns(data, 1).scaled(wide, 3)
        self.buffer_image(bitmap, self.profile.descent)

    @on("ESC c 5")
    def lock_panel(self, n: int) -> None:
        """Disables or enables the feed button."""
        self.paper.event("panel", "lock" if n & 1 else "unlock")
