"""A virtual TM-U220."""

import re

from receiptc.backends.dialects.escpos.machine import EscPosMachine
from receiptc.backends.dialects.impact.commands import FONT_NUMBERS, TABLE
from receiptc.backends.dialects.thermal.commands import digit
from receiptc.backends.preview.machine import Item, on
from receiptc.core.bitmap import Bitmap

_WHOLE_DOTS = 0


def _words(item: Item) -> list[Item]:
    """Text without its white spaces, since the other pass over the line may print in them."""
    if " " not in item.text:
        return [item]
    advance = item.bitmap.width // len(item.text)
    first_space = item.text.index(" ") * advance
    if any(item.bitmap.slice(first_space, first_space + advance).rows):
        return [item]
    words = []
    for match in re.finditer("[^ ]+", item.text):
        left, right = match.start() * advance, match.end() * advance
        words.append(item._replace(x=item.x + left, bitmap=item.bitmap.slice(left, right), text=match[0]))
    return words


class ImpactMachine(EscPosMachine):
    """A head of nine pins, with a ribbon of two colours."""

    commands = TABLE
    # Whether the last line was printed without a feed.
    prints_over = False

    def font_of_modes(self, n: int) -> str:
        return FONT_NUMBERS[n & 1]

    @on("ESC M")
    def select_font(self, n: int) -> None:
        self.restyle(font=FONT_NUMBERS[digit(n)])

    @on("ESC r")
    def select_ribbon(self, n: int) -> None:
        """The ribbon moves only between passes of the head, so this counts only at the start of a line."""
        is_red = bool(digit(n))
        if is_red and not self.profile.two_color:
            self.note(f"{self.profile.name} has no second colour")
        elif self.at_line_start():
            self.restyle(red=is_red)

    @on("CR")
    def return_head(self) -> None:
        """Prints the line without feeding, so that another can be printed over it."""
        self.advance(0)

    def advance(self, rows: float) -> None:
        """The head prints a line in passing, so the paper moves as far as asked. Double height takes two passes."""
        if self.prints_over or not rows:
            self.items = [word for item in self.items for word in _words(item)]
        self.prints_over = not rows
        height = self.print_line()
        if height <= self.profile.cell[1]:
            self.paper.feed(rows)
            return
        if not rows:
            self.note("double height moves the paper, so what follows may not be printed over this line")
        self.paper.feed(max(rows, height) if rows else 0)

    @on("ESC K", "ESC e")
    def feed_backwards(self, n: int) -> None:
        self.advance(0)
        if n:
            self.note("the preview does not show the paper moving backwards")

    @on("ESC *")
    def bit_image(self, m: int, width: int, data: bytes) -> None:
        """Puts columns of eight pins into the line, a dot or a half dot apart."""
        if m == _WHOLE_DOTS:
            data = bytes(byte for column in data for byte in (column, 0))
        dots = Bitmap.from_columns(data, 1)
        struck = dots.thinned()
        if struck != dots:
            self.note("the head cannot print horizontally adjacent dots, so some are lost")
        self.buffer_image(struck.padded(bottom=1))
        self.items[-1] = self.items[-1]._replace(red=self.style.traits.red)

    @on("ESC U")
    def set_one_way(self, n: int) -> None:
        self.paper.event("one_way", "on" if n & 1 else "off")


MACHINE = ImpactMachine
