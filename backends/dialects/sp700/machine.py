"""A virtual SP700."""

from receiptc.backends.dialects.sp300.machine_head import ImpactMachine
from receiptc.backends.dialects.sp700.commands import PRINT_WIDTHS, TABLE, column_depth
from receiptc.backends.dialects.star.machine_later import LaterMachine
from receiptc.backends.preview.machine import Item, on
from receiptc.core.bitmap import Bitmap

_PINS = 9
# The pins of each pair of modes of ESC ^.
_IMAGE_PINS = (9, 16, 18)


class Sp700Machine(ImpactMachine, LaterMachine):
    """Adds the two-colour mode, the print width and finer feeds."""

    commands = TABLE
    usual_form_lines = 42
    # What ESC RS C has chosen. Until then a DIP switch decides, which is taken to match the ribbon.
    two_color_mode: bool | None = None

    @on("ESC RS C")
    def set_two_color_mode(self, n: int) -> None:
        """Prints the line, and chooses whether ESC 4 means red. A reset does not undo it."""
        self.finish_line()
        self.highlight(False)
        self.two_color_mode = bool(n % 48)

    def highlight(self, is_on: bool) -> None:
        """In two-colour mode, highlighting shifts the ribbon, which shows only if it has a red half."""
        shifts_ribbon = self.profile.two_color if self.two_color_mode is None else self.two_color_mode
        if shifts_ribbon:
            self.restyle(red=is_on and self.profile.two_color)
        else:
            self.restyle(invert=is_on)

    @on("ESC GS 4")
    def choose_highlight(self, characters: int, kind: int) -> None:
        """Chooses what stands in for red with one colour. The preview draws only inversion, which is kind 0."""
        if characters in (1, 49) and kind:
            self.skip_undrawn()

    def buffer(self, item: Item) -> None:
        """Bit images take the colour of the text."""
        super().buffer(item._replace(red=self.style.traits.red))

    @on("ESC RS A")
    def set_print_width(self, n: int) -> None:
        """Prints the line, selects the width, and clears the margins and tab stops."""
        if n >= len(PRINT_WIDTHS):
            self.note(f"ESC RS A is ignored: there is no width {n}")
            return
        if PRINT_WIDTHS[n] != self.profile.width:
            self.note(f"ESC RS A selects another paper; preview it with the option width={PRINT_WIDTHS[n]}")
        self.finish_line()
        self.x = 0
        self.stops = []
        self.set_margins(0, self.profile.width)

    def line_feed(self) -> None:
        """Other programs end a line of double height with a plain LF, so that is taken to clear it."""
        height = self.print_line()
        overhang = height - _PINS if height > max(_PINS, self.spacing) else 0
        self.paper.feed(self.spacing + overhang)

    @on("ESC I")
    def feed_half_rows(self, n: int) -> None:
        """Prints the line, and feeds by 1/144 inch."""
        self.advance(n / 2)

    @on("ESC ^")
    def tall_bit_image(self, mode: int, width: int, data: bytes) -> None:
        """Puts columns of 9, 16 or 18 pins into the line. Even modes set them a dot apart, and odd ones a half dot."""
        pins = _IMAGE_PINS[mode % 48 // 2]
        dots = Bitmap.from_columns(data, column_depth(mode)).band(0, pins)
        if pins > _PINS:
            # A head of 18 pins has two for each row of the preview.
            pairs = zip(dots.rows[::2], dots.rows[1::2], strict=True)
            dots = Bitmap(dots.width, tuple(upper | lower for upper, lower in pairs))
        dots = dots.scaled(2, 1).thinned() if mode % 2 == 0 else self.struck(dots)
        self.buffer_image(dots.padded(bottom=_PINS - dots.height))

    def define_glyphs(self, m: int, first: int, last: int, data: bytes) -> None:
        """The characters with an m of 1 or 2 count only in the Thai fonts."""
        if m:
            self.skip_undrawn()
        else:
            super().define_glyphs(m, first, last, data)

    def cut_paper(self, n: int) -> None:
        """A model without a cutter feeds to its tear bar for the values 2 and 3."""
        if self.profile.cutter == "none" and n % 48 >= 2:
            self.finish_line()
            self.paper.feed(self.profile.cut_distance)
        else:
            super().cut_paper(n)


MACHINE = Sp700Machine
