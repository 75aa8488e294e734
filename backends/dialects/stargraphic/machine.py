"""A virtual Star Graphic Mode printer."""

from receiptc.backends.dialects.star.machine import StarDrawers
from receiptc.backends.dialects.stargraphic.commands import TABLE
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.paper import Mark
from receiptc.core.bitmap import Bitmap

_DEFAULT_ENDING = 13
# Whether each way to end a page feeds to the blade, and how it cuts.
_ENDINGS = {
    1: (False, ""),
    2: (True, ""),
    3: (True, ""),
    8: (False, "full"),
    9: (True, "full"),
    12: (False, "partial"),
    13: (True, "partial"),
}


class StarGraphicMachine(StarDrawers):
    """Rows collect until a page is ended, which prints them."""

    commands = TABLE
    in_raster = False
    has_rows = False

    def reset(self) -> None:
        super().reset()
        self.endings = {"E": _DEFAULT_ENDING, "F": _DEFAULT_ENDING}
        self.page_length = 0
        self.page_top = self.paper.y

    def text(self, data: bytes) -> None:
        self.note(f"{self.profile.name} has no fonts, so this text is not printed")

    def finish(self) -> None:
        if self.has_rows:
            self.note("the stream ends before its rows are printed")

    def number(self, digits: bytes) -> int:
        """A parameter in ASCII digits."""
        if not digits.isdigit():
            self.note(f"{self.token.name} needs a number in ASCII digits")
        return int(digits) if digits.isdigit() else 0

    def is_idle(self) -> bool:
        """For commands that count only while no rows wait; notes it if some do."""
        if self.has_rows:
            self.note(f"{self.token.name} is ignored while rows are waiting")
        return not self.has_rows

    @on("ESC * r R")
    def reset_raster(self) -> None:
        self.reset()

    @on("ESC * r A")
    def enter(self) -> None:
        """Enters raster mode with its usual settings."""
        if not self.in_raster:
            self.in_raster = True
            self.reset()

    @on("ESC * r B")
    def leave(self) -> None:
        """Ends the document, and leaves raster mode."""
        self.end("E")
        self.in_raster = False

    @on("ESC * r C")
    def clear(self) -> None:
        if self.has_rows:
            self.note("ESC * r C discards the rows that are not yet printed; the preview shows them all")
        self.has_rows = False

    @on("ESC * r E", "ESC * r F")
    def choose_ending(self, digits: bytes) -> None:
        """Chooses how a document or a page feeds and cuts at its end."""
        ending = self.number(digits) or _DEFAULT_ENDING
        if ending not in _ENDINGS:
            self.note(f"{self.token.name} is ignored: there is no mode {ending}")
        elif self.is_idle():
            self.endings[self.token.name[-1]] = ending

    @on("ESC * r P")
    def set_page_length(self, digits: bytes) -> None:
        if self.is_idle():
            self.page_length = self.number(digits)

    @on("ESC * r m l")
    def set_left_margin(self, digits: bytes) -> None:
        self.set_margins(8 * self.number(digits), self.left + self.room)

    @on("ESC * r m r")
    def set_right_margin(self, digits: bytes) -> None:
        self.set_margins(self.left, self.profile.width - 8 * self.number(digits))

    def set_margins(self, left: int, right: int) -> None:
        if left >= right:
            self.note(f"{self.token.name} is ignored: it leaves no room")
        elif self.is_idle():
            self.left, self.area_width = left, right - left

    @on("ESC * r D")
    def drive(self, digits: bytes) -> None:
        """Opens drawer 1, drawer 2 or both."""
        circuits = self.number(digits)
        if circuits > 3:
            self.note(f"{self.token.name} is ignored: {circuits} is out of range (0-3)")
        elif circuits and self.is_idle():
            for number in (1, 2):
                if circuits & number:
                    self.open_drawer(number)

    @on("b", "k")
    def row(self, data: bytes) -> None:
        """Adds a row of dots. Only b then moves to the next row."""
        if not self.in_raster:
            self.note("this row is ignored outside raster mode")
            return
        paper, token, dots = self.paper, self.token, Bitmap.from_rows(data, len(data))
        if dots.ink_columns()[1] > self.room:
            self.note("the row is clipped at the right edge")
        paper.stamp(self.left, 0, dots.slice(0, self.room) if dots.width > self.room else dots)
        last = paper.marks[-1] if paper.marks else None
        if last and last.end == token.offset:
            paper.marks[-1] = last._replace(height=int(paper.y) + 1 - last.y, end=token.end)
        elif any(data):
            paper.marks.append(Mark(self.left, int(paper.y), self.room, 1, token.offset, token.end, "", False))
        paper.feed(token.name == "b")
        self.has_rows = True

    @on("ESC * r Y")
    def skip(self, digits: bytes) -> None:
        """Moves down by white rows."""
        self.paper.feed(self.number(digits))

    @on("ESC FF NUL", "ESC FF EOT")
    def execute(self) -> None:
        """Ends the page or the document."""
        self.end("F" if self.token.name == "ESC FF NUL" else "E")

    def end(self, kind: str) -> None:
        """Prints the waiting rows, and feeds and cuts as chosen. Without rows it does nothing."""
        if not self.has_rows:
            return
        paper, (feeds, cut) = self.paper, _ENDINGS[self.endings[kind]]
        if self.page_length:
            paper.feed((self.page_top - paper.y) % self.page_length)
        if cut:
            self.cut(cut == "full", 0 if feeds else None)
        elif feeds:
            paper.feed(self.profile.cut_distance)
        self.has_rows, self.page_top = False, paper.y


MACHINE = StarGraphicMachine
