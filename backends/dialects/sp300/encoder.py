"""Encodes the SP300's commands.

It is open whether the printer acts on control codes such as CAN and SUB inside other commands. So they are kept out
of all data, and out of every parameter that can be put another way. National sets and forms cannot.
"""

from collections.abc import Sequence

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.sp300.commands import FONT_COMMANDS
from receiptc.backends.dialects.star.encoder import StarDevices, StarPaper, StarText
from receiptc.backends.parts import Job, Part, Piece, Rasters
from receiptc.compiler.ir.ops import Action, Beep, Form, FormFeed, OneWay, Op, Validate, VerticalTab
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_PINS = 8
_GLYPH_COLUMNS = 7
# Marks a download character that leaves out the ninth pin.
_UPPER_PINS = b"\x80"
_WIDEST_SPACING = 85
# Enough white to take a stripe's length past any stretch of control codes.
_MOST_PADDING = 12
# White of this width inside a stripe costs more than spaces and another bit image.
_CELLS_WORTH_SPACES = 3
_IBM_SETS = {"sp300-ibm1": "ESC 7", "sp300-ibm2": "ESC 6"}
_FIXED_SPACINGS: dict[int, tuple[str, tuple[int, ...]]] = {
    12: ("ESC z", (1,)),
    9: ("ESC 0", ()),
    7: ("ESC 1", ()),
    6: ("ESC z", (0,)),
}


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = Sp300Paper(commands)
    return Encoder(
        job=Sp300Job(commands),
        paper=paper,
        rasters=Sp300Rasters(commands, paper),
        devices=Sp300Devices(commands, paper),
        text=Sp300Text(commands),
    )


def _bit_image(part: Part, bitmap: Bitmap, whole_dots: bool) -> bytes | None:
    """Up to eight rows at the current position. Whole dots take half the bytes, if none stands between two."""
    columns = bitmap.column_bytes(1)
    if not whole_dots:
        return part.safe(part.command("ESC L", len(columns), columns))
    if any(columns[1::2]) or len(columns) % 2:
        return None
    return part.safe(part.command("ESC K", len(columns) // 2, columns[::2]))


class Sp300Job(Job):
    """Bitmaps are reached with spaces, so they start from the plain style."""

    def disturbs(self, style: Style, op: Op) -> bool:
        return True


class Sp300Paper(StarPaper):
    """Feeds in rows of 1/72 inch."""

    def spacing(self, rows: int) -> bytes | None:
        if rows in _FIXED_SPACINGS:
            name, arguments = _FIXED_SPACINGS[rows]
            return self.command(name, *arguments)
        if not 0 < rows <= _WIDEST_SPACING:
            return None
        return self.safe(self.command("ESC A", rows) + self.command("ESC 2"))

    def step(self, rows: int) -> bytes:
        encoded = b""
        while rows:
            part = next(count for count in range(rows, 0, -1) if self.safe(bytes([count])))
            encoded += self.command("ESC J", part)
            rows -= part
        return encoded


class Sp300Text(StarText):
    """Adds fonts, double width and height, and download characters."""

    def __init__(self, commands: CommandSet) -> None:
        super().__init__(commands)
        # Highlighting comes last, since a command for an underline or overline cancels it.
        highlight = "red" if self.profile.two_color else "invert"
        self.settings = ("font", "wide", "tall", "bold", "underline", "overline", "download", highlight)

    def setting(self, name: str, style: Style) -> bytes | None:
        wide, tall = style.traits.size
        if name == "font":
            return self.command(FONT_COMMANDS[style.traits.font])
        if name == "wide":
            return self.command("SO" if wide == 2 else "DC4")
        if name == "tall":
            return self.command("ESC h", int(tall == 2))
        return super().setting(name, style)

    def select_page(self, old: int, new: int) -> bytes:
        page = self.profile.code_pages.get(new, "")
        return self.command(_IBM_SETS[page]) if page in _IBM_SETS else b""

    def strip(self, bitmap: Bitmap) -> bytes | None:
        if any(bitmap.rows[_PINS:]):
            return None
        pins = bitmap.band(0, _PINS)
        return _bit_image(self, pins, whole_dots=True) or _bit_image(self, pins, whole_dots=False)

    def glyphs(self, first: int, bitmaps: Sequence[Bitmap]) -> bytes | None:
        data = b""
        for bitmap in bitmaps:
            _, width = bitmap.ink_columns()
            if width > _GLYPH_COLUMNS or any(bitmap.rows[_PINS:]):
                return None
            data += _UPPER_PINS + bitmap.slice(0, _GLYPH_COLUMNS).band(0, _PINS).column_bytes(1)
        return self.safe(self.command("ESC &", 0, first, first + len(bitmaps) - 1, data))


class Sp300Rasters(Rasters):
    """A bitmap is stripes of up to eight pins. With four or fewer, no column reads as a control code."""

    def __init__(self, commands: CommandSet, paper: Sp300Paper) -> None:
        super().__init__(commands)
        self.paper = paper

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        bitmap, pieces, top = planes[0], [], 0
        while top < bitmap.height:
            for pins in range(min(_PINS, bitmap.height - top), 0, -1):
                stripe = self.stripe(x, bitmap.band(top, top + pins))
                if stripe is not None:
                    break
            else:
                return None
            pieces.append(Piece(stripe + self.paper.step(pins)))
            top += pins
        return pieces

    def stripe(self, x: int, stripe: Bitmap) -> bytes | None:
        """Spaces and bit images for up to eight rows, without the feed. A white stripe needs nothing."""
        encoded = b""
        reached = 0
        for left, right in stripe.inked_spans(_CELLS_WORTH_SPACES * self.profile.cell[0]):
            part = self._spaces_and_image(reached, x + left, stripe.slice(left, right))
            if part is None:
                return None
            content, reached = part
            encoded += content
        return encoded

    def _spaces_and_image(self, reached: int, left: int, inked: Bitmap) -> tuple[bytes, int] | None:
        """The bytes that go on from the position `reached` and print some ink at `left`, and where they end."""
        right = left + inked.width
        for unit in (2, 1):
            extent = self._extent(reached, left, right, unit)
            if extent is None:
                continue
            start, end = extent
            image = _bit_image(self, inked.padded(left - start, end - right), whole_dots=unit == 2)
            if image:
                return b" " * ((start - reached) // self.profile.cell[0]) + image, end
        return None

    def _extent(self, reached: int, left: int, right: int, unit: int) -> tuple[int, int] | None:
        """A start that spaces lead to and an end, around the ink, with a count of units that is no control code."""
        cell = self.profile.cell[0]
        for start in range(left - (left - reached) % cell, reached - 1, -cell):
            for end in range(right, min(right + _MOST_PADDING, self.profile.width + 1)):
                if end % unit == 0 and self.safe(bytes([(end - start) // unit % 256])):
                    return start, end
        return None


class Sp300Devices(StarDevices):
    """Adds the buzzer, slips, forms and one-way printing."""

    def encode(self, action: Action) -> bytes | None:
        profile = self.profile
        match action:
            case Beep() if profile.buzzer:
                return self.command("RS") * action.times
            case Validate() if profile.validation:
                return self.command("GS", action.text.encode())
            case Form() if profile.forms:
                return self._form(action)
            case VerticalTab() if profile.forms:
                return self.command("VT")
            case FormFeed() if profile.forms:
                return self.command("FF")
            case OneWay():
                return self.command("ESC U", 1)
        return super().encode(action)

    def _form(self, form: Form) -> bytes:
        encoded = b""
        if form.lines:
            encoded += self.command("ESC C", form.lines)
        elif form.inches:
            encoded += self.command("ESC C", 0, form.inches)
        if form.tabs:
            encoded += self.command("ESC B", bytes(form.tabs))
        if form.bottom:
            encoded += self.command("ESC N", form.bottom)
        elif form.bottom == 0:
            encoded += self.command("ESC O")
        return encoded
