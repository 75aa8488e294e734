"""A virtual SP300."""

import re

from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.sp300.commands import FONT_COMMANDS, TABLE
from receiptc.backends.dialects.star.machine import StarMachine
from receiptc.backends.preview.characters import decode_text
from receiptc.backends.preview.machine import on
from receiptc.compiler.text.codepages import Table
from receiptc.core.bitmap import Bitmap

_MOST_DOWNLOADS = 10
_IBM_SETS = {"ESC 7": "ibm1", "ESC 6": "ibm2"}
_BLOCKS_OR_OTHERS = re.compile(rb"([\xb0-\xdf\xf4\xf5]+)|[^\xb0-\xdf\xf4\xf5]+")


class Sp300Machine(StarMachine):
    """A head of nine pins, with its fonts, bit images and slips."""

    commands = TABLE
    selected = True
    has_seen_cr = False

    def reset(self) -> None:
        super().reset()
        self.table = Table(0, 0)
        self.defined_spacing = 12
        self.charset = self.profile.charset

    def obey(self, token: Token) -> None:
        # Whether DC1 and DC3 count is a matter of DIP switches; they are taken to.
        if token.name in ("DC1", "DC3"):
            self.selected = token.name == "DC1"
            if not self.selected:
                self.paper.note(token.offset, "DC3 deselects the printer, which ignores all up to the next DC1")
        elif self.selected:
            super().obey(token)

    def has_room_between(self, left: int, right: int) -> bool:
        return right - left >= 2 * self.pitch

    def advance(self, rows: float) -> None:
        """The head prints a whole line in passing, so the paper moves exactly as far as asked."""
        self.print_line()
        self.paper.feed(rows)

    def text(self, data: bytes) -> None:
        style, token = self.style, self.token
        tall = style.traits.size[1] > 1
        if tall and self.flipped:
            self.note("double height does not work upside down")
        for part in _BLOCKS_OR_OTHERS.finditer(data):
            # IBM's block graphics have no double height either.
            if tall and (self.flipped or (part[1] and self.charset in _IBM_SETS.values())):
                self.resize(tall=1)
            self.token = token._replace(offset=token.offset + part.start())
            super().text(part[0])
            self.style, self.token = style, token

    def open_drawer(self, number: int) -> None:
        """Drawer 2 opens as soon as its command arrives, so it is safe only well before drawer 1."""
        others = [event for event in self.paper.events if event.kind == "drawer" and event.detail != str(number)]
        if others and (number == 2 or self.paper.y - others[-1].row < self.profile.drawer_pause):
            self.note("both drawers may be driven at once, which the manual forbids")
        super().open_drawer(number)

    @on(*_IBM_SETS)
    def select_ibm_set(self) -> None:
        """Switches between the IBM sets, if the DIP switches select one."""
        if self.charset not in _IBM_SETS.values():
            self.note(f"{self.token.name} is ignored unless the DIP switches select an IBM set (the option charset)")
            return
        self.charset = _IBM_SETS[self.token.name]
        if self.charset != self.profile.charset:
            self.note(f"the preview goes on drawing the characters of charset={self.profile.charset}")

    @on("ENQ", "ETX")
    def link_control(self) -> None:
        if self.charset == "ibm2":
            self.note(f"{self.token.name} prints as a character while IBM set 2 is selected")

    @on("CR")
    def carriage_return(self) -> None:
        if not self.has_seen_cr:
            self.note("each CR feeds a line, unless DIP switch 1-3 is on")
        self.has_seen_cr = True
        self.line_feed()

    @on(*FONT_COMMANDS.values())
    def select_font(self) -> None:
        """Counts only at the start of a line."""
        if self.at_line_start():
            self.restyle(font=next(font for font, name in FONT_COMMANDS.items() if name == self.token.name))

    @on("ESC 0", "ESC 1", "ESC 2", "ESC z", "ESC 3", "ESC y")
    def set_spacing(self, n: int = 0) -> None:
        rows = {
            "ESC 0": 9,
            "ESC 1": 7,
            "ESC 2": self.defined_spacing,
            "ESC z": 12 if n % 48 else 6,
            "ESC 3": n // 3,
            "ESC y": n / 2,
        }
        self.spacing = rows[self.token.name]

    @on("ESC A")
    def define_spacing(self, n: int) -> None:
        """Keeps a spacing for ESC 2 to take."""
        self.defined_spacing = n

    @on("ESC J")
    def feed_rows(self, n: int) -> None:
        self.advance(n)

    def struck(self, dots: Bitmap) -> Bitmap:
        """The dots that the head can print; notes it if some are lost."""
        if (thinned := dots.thinned()) != dots:
            self.note("the head cannot print horizontally adjacent dots, so some are lost")
        return thinned

    @on("ESC K", "ESC L")
    def bit_image(self, width: int, data: bytes) -> None:
        """Puts columns of eight pins into the line, a dot or a half dot apart."""
        if self.token.name == "ESC K":
            data = bytes(byte for column in data for byte in (column, 0))
        self.buffer_image(self.struck(Bitmap.from_columns(data, 1)).padded(bottom=1))

    @on("ESC &")
    def define_glyphs(self, m: int, first: int, last: int, data: bytes) -> None:
        """Each character is a byte that says whether it is lowered by a pin, then its columns."""
        font, (width, _), size = self.style.traits.font, self.style.cell, len(data) // (last - first + 1)
        for code, start in enumerate(range(0, len(data), size), first):
            if len(self.downloads) >= _MOST_DOWNLOADS and (font, code) not in self.downloads:
                self.note(f"the printer holds only {_MOST_DOWNLOADS} download characters")
                break
            pitch = 1 if size == 8 else width // 6
            columns = b"".join(bytes([column]) + bytes(pitch - 1) for column in data[start + 1 : start + size])
            dots = Bitmap.from_columns(columns, 1)
            lowered = data[start] < 0x80
            self.downloads[font, code] = self.struck(dots).padded(0, max(0, width - dots.width), lowered, not lowered)

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
        """Cuts at once, without feeding."""
        self.cut(not n % 48)

    @on("ESC U")
    def set_one_way(self, n: int) -> None:
        self.paper.event("one_way", "on" if n % 48 else "off")

    @on("GS")
    def print_slip(self, text: bytes) -> None:
        """The line goes on a slip that the operator inserts, so the roll shows nothing of it."""
        if self.items:
            self.line_feed()
        if not self.profile.validation:
            self.note(f"{self.profile.name} has no slip validation")
        else:
            letters = decode_text(self.profile, self.table, text, False)
            self.paper.event("slip", "".join(letter.character for letter in letters))


MACHINE = Sp300Machine
