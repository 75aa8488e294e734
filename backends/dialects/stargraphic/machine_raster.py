"""Raster mode on a virtual Star printer: rows collect until a page is ended, which prints them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.star.machine_devices import DeviceMachine
from receiptc.backends.dialects.stargraphic.commands import RASTER_COMMANDS, ROW_COMMANDS
from receiptc.backends.preview.machine import on
from receiptc.backends.preview.paper import Mark
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits


class Ending(NamedTuple):
    """A way to end a page: whether it feeds to the blade or tear bar, and how it cuts."""

    feeds: bool
    cut: str = ""


_ENDINGS = {
    1: Ending(feeds=False),
    2: Ending(feeds=True),
    3: Ending(feeds=True),
    8: Ending(feeds=False, cut="full"),
    9: Ending(feeds=True, cut="full"),
    12: Ending(feeds=False, cut="partial"),
    13: Ending(feeds=True, cut="partial"),
}
# Which command's ending each setting chooses.
_ENDED_BY = {"ESC * r E": "ESC FF EOT", "ESC * r F": "ESC FF NUL", "ESC * r e": "ESC FF EM"}
_ENTERING = ("ESC * r A", "ESC * r a")
_ONLY_IN_RASTER_MODE = {command.name for command in (*RASTER_COMMANDS, *ROW_COMMANDS)} - {*_ENTERING, "ESC * r R"}
_MOST_BEEPS = 20


@dataclass
class RasterSettings:
    """What entering raster mode resets. The margins are the white dots at each side."""

    page_top: float
    page_length: int = 0
    left_margin: int = 0
    right_margin: int = 0
    endings: dict[str, Ending] = field(default_factory=dict)


class RasterMachine(DeviceMachine):
    """The commands that start with ESC * r, and the rows."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        super().__init__(profile, limits)
        self.in_raster_mode = False
        self.has_rows = False
        self.raster = RasterSettings(page_top=0)

    def obey(self, token: Token) -> None:
        """Most of these commands count only in raster mode. Drivers leave it to be safe, which needs no note."""
        if self.in_raster_mode or token.fault or token.name not in _ONLY_IN_RASTER_MODE:
            super().obey(token)
        elif token.name != "ESC * r B":
            self.paper.note(token.offset, f"{token.name} is ignored outside raster mode")

    def finish(self) -> None:
        """Rows that no command has printed stay in the buffer."""
        super().finish()
        if self.has_rows:
            self.note("the stream ends before its rows are printed")

    def _number(self, digits: bytes) -> int:
        if digits.isdigit():
            return int(digits)
        self.note(f"{self.token.name} needs a number in ASCII digits")
        return 0

    def _is_idle(self) -> bool:
        """For commands that count only while no rows wait. Notes it if some do."""
        if self.has_rows:
            self.note(f"{self.token.name} is ignored while rows are waiting")
        return not self.has_rows

    @on("ESC * r R")
    def reset_raster(self) -> None:
        """Clears the rows, and returns raster mode to its usual settings."""
        self.clear_rows()
        self.raster = RasterSettings(page_top=self.paper.y)

    @on(*_ENTERING)
    def enter_raster_mode(self) -> None:
        """Prints the line, and enters raster mode with its usual settings. Inside raster mode it does nothing."""
        if self.in_raster_mode:
            return
        if self.items:
            self.line_feed()
        self.in_raster_mode = True
        self.reset_raster()

    @on("ESC * r B")
    def leave_raster_mode(self) -> None:
        """Ends the document if rows are waiting, and leaves raster mode."""
        if self.has_rows:
            self._end("ESC FF EOT")
        self.in_raster_mode = False

    @on("ESC * r b")
    def end_block(self) -> None:
        """Ends the page as ESC FF EM does, if rows are waiting."""
        if self.has_rows:
            self._end("ESC FF EM")

    @on("ESC * r C")
    def clear_rows(self) -> None:
        """Discards the waiting rows."""
        if self.has_rows:
            self.note(f"{self.token.name} discards the rows that are not yet printed; the preview shows them all")
        self.has_rows = False

    @on(*_ENDED_BY)
    def choose_ending(self, digits: bytes) -> None:
        """Chooses how a page or a document feeds and cuts at its end. Mode 0 is the model's usual one."""
        mode = self._number(digits)
        if mode and mode not in _ENDINGS:
            self.note(f"{self.token.name} is ignored: there is no mode {mode}")
        elif self._is_idle():
            self.raster.endings[_ENDED_BY[self.token.name]] = _ENDINGS.get(mode, self._usual_ending)

    @property
    def _usual_ending(self) -> Ending:
        return _ENDINGS[3 if self.profile.cutter == "none" else 13]

    @on("ESC * r P")
    def set_page_length(self, digits: bytes) -> None:
        """Makes each page this many rows long. With 0 a page is as long as its rows."""
        if self._is_idle():
            self.raster.page_length = self._number(digits)

    @on("ESC * r m l")
    def set_raster_left_margin(self, digits: bytes) -> None:
        """Sets the left margin, in units of eight dots."""
        self._set_raster_margins(8 * self._number(digits), self.raster.right_margin)

    @on("ESC * r m r")
    def set_raster_right_margin(self, digits: bytes) -> None:
        """Sets the right margin, in units of eight dots from the right edge."""
        self._set_raster_margins(self.raster.left_margin, 8 * self._number(digits))

    def _set_raster_margins(self, left: int, right: int) -> None:
        if left + right >= self.profile.width:
            self.note(f"{self.token.name} is ignored: it leaves no room")
        elif self._is_idle():
            self.raster.left_margin = left
            self.raster.right_margin = right

    @on("ESC * r K")
    def set_raster_color(self, digits: bytes) -> None:
        """The preview draws every colour black."""
        if self._number(digits):
            self.skip_undrawn()

    @on("ESC * r D")
    def open_drawers(self, digits: bytes) -> None:
        """Opens drawer 1, drawer 2 or, for 3, both."""
        circuits = self._number(digits)
        if circuits > 3:
            self.note(f"{self.token.name} is ignored: {circuits} is out of range (0-3)")
        elif circuits and self._is_idle():
            for number in (1, 2):
                if circuits & number:
                    self.open_drawer(number)

    def open_drawer(self, number: int) -> None:
        """The waiting rows are printed first."""
        self.print_rows()
        super().open_drawer(number)

    @on("ESC * r V")
    def sound_in_raster_mode(self, digits: bytes) -> None:
        """The first digit names the buzzer's terminal, and the others say how often it sounds."""
        times = self._number(digits[1:])
        if times > _MOST_BEEPS:
            self.note(f"{self.token.name} is ignored: {times} is out of range (1-{_MOST_BEEPS})")
        else:
            self.sound_external_buzzer(times)

    @on("b", "k")
    def add_row(self, data: bytes) -> None:
        """Adds a row of dots. Only b then moves to the next row."""
        left = self.raster.left_margin
        room = self.profile.width - left - self.raster.right_margin
        dots = Bitmap.from_rows(data, len(data))
        if dots.ink_columns()[1] > room:
            self.note("the row is clipped at the right edge")
        self.paper.stamp(left, 0, dots.slice(0, min(room, dots.width)))
        self._mark_row(left, room, is_inked=any(data))
        if self.token.name == "b":
            self.paper.feed(1)
        self.has_rows = True

    def _mark_row(self, left: int, width: int, is_inked: bool) -> None:
        """Rows that follow each other in the stream make one mark."""
        marks = self.paper.marks
        token = self.token
        row = int(self.paper.y)
        if marks and marks[-1].end == token.offset:
            marks[-1] = marks[-1]._replace(height=row + 1 - marks[-1].y, end=token.end)
        elif is_inked:
            marks.append(Mark(left, row, width, 1, token.offset, token.end, "", False))

    @on("ESC * r Y")
    def skip_rows(self, digits: bytes) -> None:
        """Moves down by white rows."""
        self.paper.feed(self._number(digits))

    @on("ESC FF NUL", "ESC FF EOT", "ESC FF EM")
    def end_page(self) -> None:
        """Prints the rows, and feeds and cuts as chosen. Without rows, only ESC FF EM does anything."""
        if self.has_rows or self.token.name == "ESC FF EM":
            self._end(self.token.name)

    @on("ESC FF LF", "ETB")
    def print_rows(self) -> None:
        """Prints the rows without feeding or cutting."""
        self.has_rows = False

    def _end(self, command: str) -> None:
        paper = self.paper
        raster = self.raster
        ending = raster.endings.get(command, self._usual_ending)
        if raster.page_length:
            paper.feed((raster.page_top - paper.y) % raster.page_length)
        if ending.cut:
            self.cut(full=ending.cut == "full", feed=0 if ending.feeds else None)
        elif ending.feeds:
            paper.feed(self.profile.cut_distance)
        self.has_rows = False
        raster.page_top = paper.y
