"""The nine-pin head of Star's virtual dot-matrix printers."""

from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.sp300.commands import FONT_COMMANDS
from receiptc.backends.dialects.star.machine import StarMachine
from receiptc.backends.preview.machine import on
from receiptc.core.bitmap import Bitmap

_MOST_DOWNLOADS = 10
_FONTS = {command: font for font, command in FONT_COMMANDS.items()}
# The first byte of a download character has this bit if it uses the upper eight pins.
_UPPER_PINS = 0x80


def spread(columns: bytes, pitch: int) -> Bitmap:
    """Columns of eight pins, `pitch` half dots apart."""
    gap = bytes(pitch - 1)
    return Bitmap.from_columns(b"".join(bytes([column]) + gap for column in columns), 1)


class ImpactMachine(StarMachine):
    """Fonts, line spacing, bit images and download characters. A row is 1/72 inch."""

    is_selected = True

    def reset(self) -> None:
        super().reset()
        self.defined_spacing = 12

    def obey(self, token: Token) -> None:
        """After DC3 the printer ignores all up to DC1. A switch can disable both; it is taken to allow them."""
        if token.name == "DC1":
            self.is_selected = True
        elif token.name == "DC3":
            self.is_selected = False
            self.paper.note(token.offset, "DC3 deselects the printer, which ignores all up to the next DC1")
        elif self.is_selected:
            super().obey(token)

    def advance(self, rows: float) -> None:
        """The head prints a whole line in passing, so the paper moves exactly as far as asked."""
        self.print_line()
        self.paper.feed(rows)

    def open_drawer(self, number: int) -> None:
        """Drawer 2 opens as soon as its command arrives, so it is safe only well before drawer 1."""
        others = [event for event in self.paper.events if event.kind == "drawer" and event.detail != str(number)]
        if others and (number == 2 or self.paper.y - others[-1].row < self.profile.drawer_pause):
            self.note("both drawers may be driven at once, which the manual forbids")
        super().open_drawer(number)

    @on("RS")
    def sound_own_buzzer(self) -> None:
        """Sounds the buzzer inside the printer."""
        self.paper.event("beep")

    @on(*_FONTS)
    def select_font(self) -> None:
        """Counts only at the start of a line."""
        if self.at_line_start():
            self.restyle(font=_FONTS[self.token.name])

    @on("ESC 0", "ESC 1")
    def set_fixed_spacing(self) -> None:
        """ESC 0 sets lines 1/8 inch apart, and ESC 1 sets them 7/72 inch apart."""
        self.spacing = 9 if self.token.name == "ESC 0" else 7

    @on("ESC z")
    def select_spacing(self, n: int) -> None:
        """Sets lines 1/6 inch apart, or for 0 half of that."""
        self.spacing = 12 if n % 48 else 6

    @on("ESC A")
    def define_spacing(self, rows: int) -> None:
        """Keeps a spacing for ESC 2 to take."""
        self.defined_spacing = rows

    @on("ESC 2")
    def use_defined_spacing(self) -> None:
        """Takes the spacing that ESC A has kept."""
        self.spacing = self.defined_spacing

    @on("ESC 3")
    def set_spacing_in_thirds(self, n: int) -> None:
        """Sets the spacing in 1/216 inch, which the printer rounds down to rows."""
        self.spacing = n // 3

    @on("ESC y")
    def set_spacing_in_halves(self, n: int) -> None:
        """Sets the spacing in 1/144 inch."""
        self.spacing = n / 2

    @on("ESC J")
    def feed_rows(self, rows: int) -> None:
        """Prints the line, and feeds by rows."""
        self.advance(rows)

    @on("ESC U")
    def set_one_way(self, n: int) -> None:
        """Has the head print in one direction only, or in both."""
        self.paper.event("one_way", "on" if n % 48 else "off")

    def struck(self, dots: Bitmap) -> Bitmap:
        """The dots that the head can print. Notes it if some are lost."""
        thinned = dots.thinned()
        if thinned != dots:
            self.note("the head cannot print horizontally adjacent dots, so some are lost")
        return thinned

    @on("ESC K", "ESC L")
    def bit_image(self, width: int, data: bytes) -> None:
        """Puts columns of eight pins into the line. ESC K sets them a dot apart, and ESC L a half dot."""
        pitch = 2 if self.token.name == "ESC K" else 1
        self.buffer_image(self.struck(spread(data, pitch)).padded(bottom=1))

    @on("ESC &")
    def define_glyphs(self, m: int, first: int, last: int, data: bytes) -> None:
        """Defines download characters for the current font."""
        font = self.style.traits.font
        size = len(data) // (last - first + 1)
        for code, start in enumerate(range(0, len(data), size), first):
            if len(self.downloads) >= _MOST_DOWNLOADS and (font, code) not in self.downloads:
                self.note(f"the printer holds only {_MOST_DOWNLOADS} download characters")
                break
            self.downloads[font, code] = self._glyph(data[start], data[start + 1 : start + size])

    def _glyph(self, pins: int, columns: bytes) -> Bitmap:
        """The 7 x 9 font has seven columns a half dot apart. The others spread five over a cell of six."""
        cell_width = self.style.cell[0]
        pitch = 1 if len(columns) == 7 else cell_width // 6
        dots = self.struck(spread(columns, pitch))
        dots = dots.padded(right=max(0, cell_width - dots.width))
        return dots.padded(bottom=1) if pins & _UPPER_PINS else dots.padded(top=1)
