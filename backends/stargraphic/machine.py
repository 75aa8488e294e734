"""A virtual Star Graphic Mode printer."""

from receiptc.backends.preview.machine import on
from receiptc.backends.preview.paper import Mark
from receiptc.backends.preview.star import StarDrawers
from receiptc.compiler.bitmap import Bitmap

_DEFAULT_ENDING = 13


class StarGraphicMachine(StarDrawers):
    in_raster = False
    has_rows = False

    def reset(self) -> None:
        super().reset()
        self.endings = {"E": _DEFAULT_ENDING, "F": _DEFAULT_ENDING}

    def text(self, data: bytes) -> None:
        self.note(f"{self.profile.name} has no fonts, so this text is not printed")

    def finish(self) -> None:
        if self.has_rows:
            self.note("the stream ends before its rows are printed")

    def number(self, digits: bytes) -> int:
        if not digits.isdigit():
            self.note(f"{self.token.name} needs a number in ASCII digits")
        return int(digits) if digits.isdigit() else 0

    def is_idle(self) -> bool:
        if self.has_rows:
            self.note(f"{self.token.name} is ignored while rows are waiting")
        return not self.has_rows

    @on("ESC * r R", "ESC * r A")
    def enter(self) -> None:
        self.in_raster = self.in_raster or self.token.name == "ESC * r A"
        self.reset()

    @on("ESC * r B")
    def leave(self) -> None:
        self.end("E")
        self.in_raster = False

    @on("ESC * r E", "ESC * r F")
    def choose_ending(self, digits: bytes) -> None:
        if self.is_idle():
            self.endings[self.token.name[-1]] = self.number(digits) or _DEFAULT_ENDING

    @on("ESC * r m l")
    def set_margin(self, digits: bytes) -> None:
        if self.is_idle():
            self.left = min(self.profile.width, 8 * self.number(digits))

    @on("ESC * r D")
    def drive(self, digits: bytes) -> None:
        for number in (1, 2):
            if self.number(digits) & number and self.is_idle():
                self.open_drawer(number)

    @on("b", "k")
    def row(self, data: bytes) -> None:
        if not self.in_raster:
            self.note("this row is ignored outside raster mode")
            return
        paper, dots = self.paper, Bitmap.from_rows(data, len(data))
        if not paper.stamp(self.left, 0, dots):
            self.note("the row is clipped at the right edge")
        last = paper.marks[-1] if paper.marks else None
        if last and last.end == self.token.offset:
            paper.marks[-1] = last._replace(height=int(paper.y) + 1 - last.y, end=self.token.end)
        elif any(data):
            paper.marks.append(
                Mark(0, int(paper.y), self.profile.width, 1, self.token.offset, self.token.end, "", False)
            )
        paper.feed(self.token.name == "b")
        self.has_rows = True

    @on("ESC * r Y")
    def skip(self, digits: bytes) -> None:
        self.paper.feed(self.number(digits))

    @on("ESC FF NUL", "ESC FF EOT")
    def execute(self) -> None:
        self.end("F" if self.token.name == "ESC FF NUL" else "E")

    def end(self, kind: str) -> None:
        ending = self.endings[kind]
        if self.has_rows and ending in (8, 9, 12, 13):
            self.cut(ending < 12, 0 if ending % 2 else None)
        self.has_rows = False


MACHINE = StarGraphicMachine
