"""What a virtual printer produces: dots, the text among them, actions and diagnostics."""

from typing import NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Diagnostic
from receiptc.core.limits import Limits

_MOST_DIAGNOSTICS = 200
# In text, this stands for a character that came as dots.
DRAWN = "▯"
# In text, this stands for a byte whose character is not known.
UNREAD = "\ufffd"


class Mark(NamedTuple):
    """Something printed: its box on the paper, the bytes that made it, and what it says."""

    x: int
    y: int
    width: int
    height: int
    start: int
    end: int
    text: str
    is_text: bool = True


class Event(NamedTuple):
    """Something that leaves no ink, such as a cut or a drawer pulse, with the row at which it happened."""

    kind: str
    detail: str
    row: int


class Paper:
    """The roll as it leaves the printer. Each row of dots is one integer."""

    def __init__(self, profile: Profile, limits: Limits) -> None:
        self.profile = profile
        self.limits = limits
        self.black: list[int] = []
        self.red: dict[int, int] = {}
        # The row under the head. Some printers feed by half rows.
        self.y = 0.0
        self.marks: list[Mark] = []
        self.events: list[Event] = []
        self.diagnostics: list[Diagnostic] = []
        self._most_rows = profile.rows(limits.paper_mm) * 1.05 + 1000

    def note(self, offset: int, message: str) -> None:
        """Adds a warning about the byte at an offset."""
        if len(self.diagnostics) < _MOST_DIAGNOSTICS:
            self.diagnostics.append(Diagnostic(message, offset=offset))
        elif len(self.diagnostics) == _MOST_DIAGNOSTICS:
            self.diagnostics.append(
                Diagnostic("there are more problems from here on; is this the right printer?", offset=offset)
            )

    def reserve(self, rows: float) -> None:
        """Refuses a stream that prints more than the limit."""
        if self.y + rows > self._most_rows:
            raise self.limits.refusal("paper_mm", "the stream prints too much paper")

    def feed(self, rows: float) -> None:
        """Moves the paper on."""
        self.reserve(rows)
        self.y += rows

    def stamp(self, x: int, y: int, bitmap: Bitmap, red: bool = False) -> bool:
        """Prints a bitmap `y` rows below the head. False if ink fell off the paper."""
        self.reserve(y + bitmap.height)
        top = int(self.y) + y
        black = self.black
        black += [0] * (top + bitmap.height - len(black))

        # A bitmap that sticks out on the right is shifted right, and any other to the left.
        room_right = self.profile.width - x - bitmap.width
        leftward = max(0, room_right)
        rightward = max(0, -room_right)
        on_paper = (1 << self.profile.width) - 1
        inked_columns = 0
        for index, row in enumerate(bitmap.rows, top):
            if not row:
                continue
            inked_columns |= row
            dots = row << leftward >> rightward & on_paper
            if red:
                self.red[index] = self.red.get(index, 0) | dots
            else:
                black[index] |= dots
        kept_columns = inked_columns << leftward >> rightward & on_paper
        return kept_columns.bit_count() == inked_columns.bit_count()

    def event(self, kind: str, detail: str = "") -> None:
        """Records an action at the current row."""
        self.events.append(Event(kind, detail, int(self.y)))

    @property
    def inked_rows(self) -> int:
        """How many rows there are up to the last dot."""
        black_rows = len(self.black)
        while black_rows and not self.black[black_rows - 1]:
            black_rows -= 1
        return max(black_rows, max(self.red, default=-1) + 1)

    @property
    def height(self) -> int:
        """Up to the last cut, unless something is printed after it."""
        cuts = [event.row for event in self.events if event.kind == "cut"]
        inked = self.inked_rows
        if cuts and cuts[-1] >= inked:
            return max(1, cuts[-1])
        return max(1, inked, int(self.y))

    @property
    def length_mm(self) -> float:
        """The height in millimetres."""
        return self.height / self.profile.rows(1)

    def planes(self) -> tuple[Bitmap, Bitmap | None]:
        """The black dots, and the red ones if there are any."""
        height, width = self.height, self.profile.width
        blank_end = (0,) * (height - len(self.black))
        black = Bitmap(width, tuple(self.black[:height]) + blank_end)
        if not self.red:
            return black, None
        return black, Bitmap(width, tuple(self.red.get(row, 0) for row in range(height)))
