"""What all virtual printers do, whatever their commands: setting text, printing images and symbols, and cutting."""

from collections.abc import Callable, Iterable
from itertools import groupby
from operator import attrgetter
from typing import Any

from receiptc.backends.commands.table import TEXT
from receiptc.backends.preview.characters import Letter, decode_text, glyph_for
from receiptc.backends.preview.interpreter import on as on
from receiptc.backends.preview.line_buffer import Item as Item
from receiptc.backends.preview.line_buffer import LineBuffer
from receiptc.backends.preview.paper import DRAWN, UNREAD, Event, Mark
from receiptc.compiler.text import lettering
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN, Table
from receiptc.compiler.text.style import Style, plain_style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError


class Machine(LineBuffer):
    """A virtual printer, which each dialect extends with handlers for its commands."""

    def reset(self) -> None:
        super().reset()
        self.style: Style = plain_style(self.profile)
        self.table = Table(page=self.profile.default_page, national=0)
        # The download characters, by font and code.
        self.downloads: dict[tuple[str, int], Bitmap] = {}

    def restyle(self, **changes: Any) -> None:
        """Changes some traits of the current style."""
        if changes.get("font", "normal") not in self.profile.fonts:
            self.note(f"{self.profile.name} does not have this font")
            del changes["font"]
        self.style = self.style.changed(**changes)

    @property
    def double_byte_style(self) -> Style | None:
        """How double-byte characters are set, while the printer reads any."""
        if self.table.page == DOUBLE_BYTE and self.profile.double_byte:
            return self.style
        return None

    @on(TEXT)
    def text(self, data: bytes) -> None:
        """Sets characters into the line, in the current table and style."""
        is_page_unknown = self.table.page == UNKNOWN
        table = self.table._replace(page=0) if is_page_unknown else self.table
        wide_style = self.double_byte_style
        letters = list(decode_text(self.profile, table, data, double_byte=wide_style is not None))
        if is_page_unknown and any(letter.code > 127 and letter.size == 1 for letter in letters):
            self.note("no code page is selected, so these characters depend on the printer's setup")

        offset = self.token.offset
        for size, run in groupby(letters, key=attrgetter("size")):
            style = wide_style if wide_style and size == 2 else self.style
            offset = self.set_letters(run, style, offset)

    def set_letters(self, letters: Iterable[Letter], style: Style, offset: int) -> int:
        """Sets letters whose bytes start at `offset`, wraps where the line is full, and tells the offset after them."""
        glyphs: list[Bitmap] = []
        shown = ""
        start = offset
        x = self.x
        room = self.room
        for letter in letters:
            glyph, character = self._glyph_and_character(letter, style, offset)
            if x and x + glyph.width > room:
                self.buffer_text(glyphs, shown, style, start, offset)
                self.paper.note(offset, "the line is full, so the printer wraps it here")
                self.line_feed()
                self.clock.check()
                glyphs, shown, start = [], "", offset
                x, room = self.x, self.room
            glyphs.append(glyph)
            shown += character
            x += glyph.width
            offset += letter.size
        self.buffer_text(glyphs, shown, style, start, offset)
        return offset

    def _glyph_and_character(self, letter: Letter, style: Style, offset: int) -> tuple[Bitmap, str]:
        """What a letter looks like, and what stands for it in the text."""
        if style.traits.download and (download := self.downloads.get((style.traits.font, letter.code))):
            return lettering.styled(download, style), DRAWN
        if not letter.character:
            self.paper.note(offset, f"byte {letter.code:02X}h has no known character in this code page")
        return glyph_for(letter.character, style, letter.size == 2), letter.character or UNREAD

    def buffer_text(self, glyphs: list[Bitmap], shown: str, style: Style, start: int, end: int) -> None:
        """Adds glyphs to the line, with the text that they show and the offsets of their bytes."""
        if not glyphs:
            return
        joined = lettering.side_by_side(glyphs)
        descent = style.height - style.ascent
        bitmap = self.decorated(joined, style)
        self.buffer(Item(self.x, bitmap, joined.height - descent, style.traits.red, shown, start, end))

    def decorated(self, glyphs: Bitmap, style: Style) -> Bitmap:
        """Text with the lines and inversion that the firmware gives it."""
        return lettering.decorated(glyphs, style)

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        """Prints an image or symbol on lines of its own. `turns` says whether upside-down printing applies to it."""
        if self.items:
            self.note(f"{self.token.name} is ignored inside a line")
            return
        x = self.aligned(self.x + bitmap.width) + self.x
        self.x = 0

        planes = [bitmap, red] if red else [bitmap]
        visible = max(0, min(bitmap.width, self.left + self.room - x))
        if visible < bitmap.width:
            if any(plane.ink_columns()[1] > visible for plane in planes):
                self.note("the image is clipped at the right edge")
            planes = [plane.slice(0, visible) for plane in planes]
        if self.flipped and turns:
            x = self.profile.width - x - visible
            planes = [plane.turned(2) for plane in planes]

        for plane, is_red in zip(planes, (False, True), strict=False):
            self.paper.stamp(x, 0, plane, is_red)
        top = int(self.paper.y)
        mark = Mark(x, top, visible, bitmap.height, self.token.offset, self.token.end, label, is_text=False)
        self.paper.marks.append(mark)
        self.paper.feed(bitmap.height)

    def print_symbol(self, draw: Callable[[], tuple[Bitmap, str]]) -> None:
        """Prints the symbol and label that `draw` gives. One that is too wide only feeds the paper."""
        try:
            bitmap, label = draw()
        except ReceiptError as error:
            self.note(f"the symbol is not printed: {error.message}")
            return
        free = self.room - self.x
        if bitmap.width > free:
            self.note(f"the symbol is not printed: it is {bitmap.width} dots wide, and there are {free}")
            self.print_block(Bitmap(1, (0,) * bitmap.height), "")
        else:
            self.print_block(bitmap, label)

    def print_stored(self, name: str, wide: int = 1, tall: int = 1) -> None:
        """Prints a labelled box for a logo that is in the printer, not in the stream."""
        style = plain_style(self.profile)
        columns = max(1, self.room // wide // style.advance - 2)
        label = lettering.side_by_side(glyph_for(letter, style, False) for letter in name[:columns])
        box = _with_dotted_border(label.padded(left=10, right=10, top=18, bottom=18))
        self.paper.event("logo", name)
        self.print_block(box.scaled(wide, tall), name)

    def cut(self, full: bool, feed: float | None = None) -> None:
        """Cuts where the blade is. With `feed`, the paper first moves to the blade and that much further."""
        if not self.can_cut():
            return
        distance = self.profile.cut_distance
        if feed is not None:
            self.paper.feed(distance + feed)
        row = max(0, int(self.paper.y) - distance)
        if (cut_off := self.paper.inked_rows - row) > 0:
            self.note(f"the cut falls above the last {cut_off} printed rows; feed before cutting")
        self.record_cut(full, row)

    def can_cut(self) -> bool:
        """Whether there is a cutter and no line has begun. It notes it if not."""
        if self.profile.cutter == "none":
            self.note(f"{self.profile.name} has no cutter")
            return False
        return self.at_line_start()

    def record_cut(self, full: bool, row: int) -> None:
        """A cutter with only one kind of cut makes that one, whichever is asked for."""
        kind = self.profile.cutter
        if kind == "both":
            kind = "full" if full else "partial"
        self.paper.events.append(Event("cut", kind, row))

    def open_drawer(self, number: int) -> None:
        """Pulses a cash drawer."""
        if number > self.profile.drawers:
            self.note(f"{self.profile.name} has no drawer {number}")
        else:
            self.paper.event("drawer", str(number))


def _with_dotted_border(bitmap: Bitmap) -> Bitmap:
    every_other_dot = (1 << bitmap.width) // 3
    both_ends = 1 << bitmap.width - 1 | 1
    rows = list(bitmap.rows)
    for y in range(1, len(rows), 2):
        rows[y] |= both_ends
    rows[0] = rows[-1] = every_other_dot
    return Bitmap(bitmap.width, tuple(rows))
