"""What all virtual printers share: the line buffer, text, feeding and cutting."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any, ClassVar, NamedTuple, TypeVar

from receiptc.backends.commands.hazards import Hazards
from receiptc.backends.commands.table import TEXT, CommandTable, Token, is_lacking
from receiptc.backends.preview.characters import Letter, decode_text, glyph_for
from receiptc.backends.preview.paper import DRAWN, Mark, Paper
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.target import CENTER, LEFT, RIGHT
from receiptc.compiler.text import lettering
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN, Table
from receiptc.compiler.text.style import Style, plain_style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits

Handler = TypeVar("Handler", bound=Callable[..., None])


def on(*names: str) -> Callable[[Handler], Handler]:
    """Makes a method the handler of commands. It gets their arguments."""

    def register(method: Handler) -> Handler:
        method.handles = names  # type: ignore[attr-defined]
        return method

    return register


class Item(NamedTuple):
    """Something in the line buffer, `ascent` rows of it above the baseline."""

    x: int
    bitmap: Bitmap
    ascent: int
    red: bool
    text: str
    start: int
    end: int


class Machine:
    """A virtual printer. A dialect's subclass names its `commands`, and handles each in a method marked with `on`."""

    commands: ClassVar[CommandTable]
    handlers: ClassVar[dict[str, str]] = {}
    # Commands whose bytes are meant to act at once.
    realtime_commands: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls.handlers = {}
        for base in reversed(cls.__mro__):
            for name, method in vars(base).items():
                cls.handlers |= dict.fromkeys(getattr(method, "handles", ()), name)

    def __init__(self, profile: Profile, limits: Limits) -> None:
        self.profile = profile
        self.limits = limits
        self.paper = Paper(profile, limits)
        self.token = Token(0, 0, TEXT, ())
        self.previous = self.token
        self.items: list[Item] = []
        self.x = 0
        self.reset()

    def reset(self) -> None:
        """Returns every setting to its value at power-on."""
        profile = self.profile
        self.style: Style = plain_style(profile)
        self.table = Table(profile.default_page, 0)
        self.align = LEFT
        self.flipped = False
        self.spacing: float = profile.line_spacing
        self.left = 0
        self.area_width = profile.width
        self.stops: list[int] = []
        self.downloads: dict[tuple[str, int], Bitmap] = {}

    def run(self, stream: bytes) -> Paper:
        """Prints a whole stream."""
        if len(stream) > self.limits.stream_bytes:
            raise self.limits.refusal("stream_bytes", "the stream is too large")
        self.stream, self.clock = stream, Clock(self.limits, "the stream takes too long to draw")
        sequences = Hazards(self.profile.realtime).in_stream(stream)
        match = next(sequences, None)
        for token in self.commands.decode(stream):
            while match and match.start() < token.end:
                self.clock.check()
                if token.name not in self.realtime_commands:
                    self.paper.note(
                        match.start(), f"{match[0].hex(' ').upper()} inside {token.name} acts as a real-time command"
                    )
                match = next(sequences, None)
            self.obey(token)
        self.finish()
        return self.paper

    def obey(self, token: Token) -> None:
        """Carries out one command or stretch of text, or notes why a printer would not."""
        self.clock.check()
        self.previous, self.token = self.token, token
        if token.fault:
            self.note(f"{token.name} is ignored: {token.fault}" if token.command else token.fault)
        elif token.command and is_lacking(self.profile, token.name, token.arguments):
            self.note(f"{self.profile.name} does not have this {token.name} command")
        elif token.name in self.handlers:
            getattr(self, self.handlers[token.name])(*token.arguments)

    def finish(self) -> None:
        """Notes what the end of the stream leaves unprinted."""
        if self.items:
            self.paper.note(self.items[0].start, "the stream ends before this line is printed; it stays in the buffer")

    def note(self, message: str) -> None:
        """Warns about the command at hand."""
        self.paper.note(self.token.offset, message)

    def restyle(self, **changes: Any) -> None:
        """Changes some traits of the current style."""
        if changes.get("font", "normal") not in self.profile.fonts:
            self.note(f"{self.profile.name} does not have this font")
            del changes["font"]
        self.style = self.style.changed(**changes)

    def at_line_start(self) -> bool:
        """For commands that count only there; notes it if this is not."""
        if self.items or self.x:
            self.note(f"{self.token.name} is ignored inside a line")
        return not (self.items or self.x)

    @property
    def room(self) -> int:
        """The width of the print area."""
        return max(0, min(self.area_width, self.profile.width - self.left))

    @property
    def double_byte_style(self) -> Style | None:
        """How double-byte characters are set, while the printer reads any."""
        return self.style if self.table.page == DOUBLE_BYTE and self.profile.double_byte else None

    @on(TEXT)
    def text(self, data: bytes) -> None:
        """Sets characters into the line, in the current table and style."""
        table = self.table._replace(page=0) if self.table.page == UNKNOWN else self.table
        double = self.double_byte_style
        letters = list(decode_text(self.profile, table, data, double is not None))
        if self.table.page == UNKNOWN and any(letter.code > 127 and letter.size == 1 for letter in letters):
            self.note("no code page is selected, so these characters depend on the printer's setup")
        offset = self.token.offset
        for size, run in groupby(letters, key=lambda letter: letter.size):
            offset = self.set_letters(run, double if double and size == 2 else self.style, offset)

    def set_letters(self, letters: Iterable[Letter], style: Style, offset: int) -> int:
        """Tells the offset after them."""
        glyphs: list[Bitmap] = []
        shown, width, start = "", 0, offset
        for character, code, size in letters:
            download = self.downloads.get((style.traits.font, code)) if style.traits.download else None
            if not (character or download):
                self.paper.note(offset, f"byte {code:02X}h has no known character in this code page")
            glyph = lettering.styled(download, style) if download else glyph_for(character, style, size == 2)
            if self.x + width + glyph.width > self.room and (self.x or width):
                self.buffer_text(glyphs, shown, style, start, offset)
                self.paper.note(offset, "the line is full, so the printer wraps it here")
                self.line_feed()
                self.clock.check()
                glyphs, shown, width, start = [], "", 0, offset
            glyphs.append(glyph)
            shown += DRAWN if download else character or "\ufffd"
            width += glyph.width
            offset += size
        self.buffer_text(glyphs, shown, style, start, offset)
        return offset

    def buffer_text(self, glyphs: list[Bitmap], shown: str, style: Style, start: int, end: int) -> None:
        """Adds glyphs to the line, with the text that they show and the offsets of their bytes."""
        if glyphs:
            joined = lettering.side_by_side(glyphs)
            ascent = joined.height - (style.height - style.ascent)
            self.buffer(Item(self.x, self.decorated(joined, style), ascent, style.traits.red, shown, start, end))

    def decorated(self, glyphs: Bitmap, style: Style) -> Bitmap:
        """Text with the lines and inversion that the firmware gives it."""
        return lettering.decorated(glyphs, style)

    def buffer(self, item: Item) -> None:
        """Adds something to the line, and moves past it."""
        self.items.append(item)
        self.x += item.bitmap.width

    def buffer_image(self, bitmap: Bitmap, below: int = 0) -> None:
        """A bit image that stands in the line like a character."""
        if bitmap.ink_columns()[1] > self.room - self.x:
            self.note("the image is clipped at the right edge")
        bitmap = bitmap.slice(0, max(0, min(bitmap.width, self.room - self.x)))
        self.buffer(Item(self.x, bitmap, bitmap.height - below, False, "", self.token.offset, self.token.end))

    def aligned(self, width: int) -> int:
        """Where something of this width starts under the current alignment."""
        spare = max(0, self.room - width)
        return self.left + {CENTER: spare // 2, RIGHT: spare}.get(self.align, 0)

    def print_line(self) -> int:
        """Prints the buffer without feeding, and tells its height."""
        items, width, self.items, self.x = self.items, self.x, [], 0
        if not items:
            return 0
        left = self.aligned(max(width, *(item.x + item.bitmap.width for item in items)))
        ascent = max(item.ascent for item in items)
        height = ascent + max(item.bitmap.height - item.ascent for item in items)
        for x, bitmap, above, red, text, start, end in items:
            x, y = left + x, ascent - above
            if self.flipped:
                x, y, bitmap = self.profile.width - x - bitmap.width, height - y - bitmap.height, bitmap.turned(2)
            self.paper.stamp(x, y, bitmap, red)
            self.paper.marks.append(Mark(x, int(self.paper.y), bitmap.width, height, start, end, text, bool(text)))
        return height

    def advance(self, rows: float) -> None:
        """A thermal head cannot print a line without moving the paper by its height."""
        self.paper.feed(max(rows, self.print_line()))

    def line_feed(self) -> None:
        """Prints the line, and feeds by the line spacing."""
        self.advance(self.spacing)

    def move_to(self, x: int) -> None:
        """Moves along the line, unless that leaves the print area."""
        if 0 <= x <= self.room:
            self.x = x
        else:
            self.note(f"{self.token.name} is ignored: the position is outside the print area")

    def tab(self) -> None:
        """Moves to the next tab stop."""
        stop = next((stop for stop in self.stops if stop > self.x), None)
        if stop is None:
            self.note(f"{self.token.name} is ignored: there is no tab stop ahead")
        else:
            self.x = min(stop, self.room + 1)

    def print_block(self, bitmap: Bitmap, label: str, red: Bitmap | None = None, turns: bool = True) -> None:
        """An image or symbol on lines of its own."""
        if self.items:
            self.note(f"{self.token.name} is ignored inside a line")
            return
        x, self.x = self.aligned(self.x + bitmap.width) + self.x, 0
        planes = [plane for plane in (bitmap, red) if plane]
        visible = max(0, min(bitmap.width, self.left + self.room - x))
        if any(plane.ink_columns()[1] > visible for plane in planes):
            self.note("the image is clipped at the right edge")
        planes = [plane.slice(0, visible) for plane in planes] if visible < bitmap.width else planes
        if self.flipped and turns:
            x, planes = self.profile.width - x - visible, [plane.turned(2) for plane in planes]
        for index, plane in enumerate(planes):
            self.paper.stamp(x, 0, plane, index == 1)
        self.paper.marks.append(
            Mark(x, int(self.paper.y), visible, bitmap.height, self.token.offset, self.token.end, label, False)
        )
        self.paper.feed(bitmap.height)

    def print_symbol(self, draw: Callable[[], tuple[Bitmap, str]]) -> None:
        """Prints the symbol and label that `draw` gives. One that is too wide only feeds the paper."""
        try:
            bitmap, label = draw()
        except ReceiptError as error:
            self.note(f"the symbol is not printed: {error.message}")
            return
        if bitmap.width > self.room - self.x:
            self.note(f"the symbol is not printed: it is {bitmap.width} dots wide, and there are {self.room - self.x}")
            bitmap, label = Bitmap(1, (0,) * bitmap.height), ""
        self.print_block(bitmap, label)

    def print_stored(self, name: str, wide: int = 1, tall: int = 1) -> None:
        """A stand-in for a logo that is in the printer, not in the stream."""
        style = plain_style(self.profile)
        fitting = name[: max(1, self.room // wide // style.advance - 2)]
        label = lettering.side_by_side(glyph_for(letter, style, False) for letter in fitting)
        inner = label.padded(10, 10, 18, 18)
        edge = (1 << inner.width) // 3
        rows = [
            edge if y in (0, inner.height - 1) else row | (y % 2) * (1 | 1 << inner.width - 1)
            for y, row in enumerate(inner.rows)
        ]
        self.paper.event("logo", name)
        self.print_block(Bitmap(inner.width, tuple(rows)).scaled(wide, tall), name)

    def cut(self, full: bool, feed: float | None = None) -> None:
        """With `feed`, the paper first moves to the blade and that much further."""
        paper, distance = self.paper, self.profile.cut_distance
        if self.profile.cutter == "none":
            self.note(f"{self.profile.name} has no cutter")
        elif self.at_line_start():
            paper.feed(0 if feed is None else distance + feed)
            row = max(0, int(paper.y) - distance)
            if paper.inked_rows > row:
                self.note(f"the cut falls above the last {paper.inked_rows - row} printed rows; feed before cutting")
            kind = self.profile.cutter if self.profile.cutter != "both" else "full" if full else "partial"
            paper.event("cut", kind)
            paper.events[-1] = paper.events[-1]._replace(row=row)

    def open_drawer(self, number: int) -> None:
        """Pulses a cash drawer."""
        if number > self.profile.drawers:
            self.note(f"{self.profile.name} has no drawer {number}")
        else:
            self.paper.event("drawer", str(number))
