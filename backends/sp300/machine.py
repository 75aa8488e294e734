"""A virtual SP300."""

from receiptc.backends.preview.characters import decode_text
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.star import StarMachine
from receiptc.backends.sp300.commands import FONT_COMMANDS
from receiptc.backends.table import Token
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.codepages import Table

_MOST_DOWNLOADS = 10


class Sp300Machine(StarMachine):
    selected = True

    def reset(self) -> None:
        super().reset()
        self.table = Table(0, 0)
        self.defined_spacing = 12

    def obey(self, token: Token) -> None:
        # Whether DC1 and DC3 count is a matter of DIP switches; they are taken to.
        if token.name in ("DC1", "DC3"):
            self.selected = token.name == "DC1"
            if not self.selected:
                self.paper.note(token.offset, "DC3 deselects the printer, which ignores all up to the next DC1")
        elif self.selected:
            super().obey(token)

    def advance(self, rows: float) -> None:
        """The head prints a whole line in passing, so the paper moves exactly as far as asked."""
        self.print_line()
        self.paper.feed(rows)

    @on("CR")
    def carriage_return(self) -> None:
        self.line_feed()

    @on(*FONT_COMMANDS.values())
    def select_font(self) -> None:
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
        self.defined_spacing = n

    @on("ESC J")
    def feed_rows(self, n: int) -> None:
        self.advance(n)

    def struck(self, dots: Bitmap) -> Bitmap:
        if (thinned := dots.thinned()) != dots:
            self.note("the head cannot print horizontally adjacent dots, so some are lost")
        return thinned

    @on("ESC K", "ESC L")
    def bit_image(self, width: int, data: bytes) -> None:
        if self.token.name == "ESC K":
            data = bytes(byte for column in data for byte in (column, 0))
        self.buffer_image(self.struck(Bitmap.from_columns(data, 1)).padded(bottom=1))

    @on("ESC &")
    def define_glyphs(self, m: int, first: int, last: int, data: bytes) -> None:
        font, (width, _), size = self.style.traits.font, self.style.cell, len(data) // (last - first + 1)
        for code, start in enumerate(range(0, len(data), size), first):
            if len(self.downloads) >= _MOST_DOWNLOADS and (font, code) not in self.downloads:
                self.note(f"the printer holds only {_MOST_DOWNLOADS} download characters")
                break
            pitch = 1 if size == 8 else width // 6
            dots = Bitmap.from_columns(
                b"".join(bytes([column]) + bytes(pitch - 1) for column in data[start + 1 : start + size]), 1
            )
            lowered = data[start] < 0x80
            self.downloads[font, code] = self.struck(dots).padded(0, max(0, width - dots.width), lowered, not lowered)

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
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
            self.paper.event(
                "slip", "".join(character for character, _, _ in decode_text(self.profile, self.table, text, False))
            )


MACHINE = Sp300Machine
