"""Encodes ESC/POS for a head of nine pins, which prints one colour in each pass along the line."""

from collections.abc import Sequence

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.escpos.devices import EscPosDevices
from receiptc.backends.dialects.escpos.encoder import EscPosJob, EscPosText
from receiptc.backends.dialects.impact.commands import FONT_NUMBERS
from receiptc.backends.dialects.thermal.encoder import ThermalPaper
from receiptc.backends.parts import Part, Piece, Rasters
from receiptc.compiler.ir.ops import Action, OneWay, Op, Raster
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

# A bit image leaves out the ninth pin.
_PINS = 8
# White of this width inside a stripe costs more than spaces and another bit image.
_CELLS_WORTH_SPACES = 3
_WHOLE_DOTS, _HALF_DOTS = 0, 1


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = ImpactPaper(commands)
    return Encoder(
        job=ImpactJob(commands),
        paper=paper,
        rasters=ImpactRasters(commands, paper),
        devices=ImpactDevices(commands, paper),
        text=ImpactText(commands),
    )


def _bit_image(part: Part, bitmap: Bitmap) -> bytes | None:
    """Up to eight rows at the current position. Whole dots take half the bytes, if none stands between two."""
    columns = bitmap.column_bytes(1)
    if len(columns) % 2 == 0 and not any(columns[1::2]):
        whole = part.safe(part.command("ESC *", _WHOLE_DOTS, len(columns) // 2, columns[::2]))
        if whole:
            return whole
    return part.safe(part.command("ESC *", _HALF_DOTS, len(columns), columns))


class ImpactJob(EscPosJob):
    """Selects the normal font itself, since no source is sure which one a reset selects."""

    def reset(self) -> bytes:
        return super().reset() + self.command("ESC M", FONT_NUMBERS.index("normal"))

    def disturbs(self, style: Style, op: Op) -> bool:
        # Bitmaps are reached with spaces.
        return isinstance(op, Raster)


class ImpactPaper(ThermalPaper):
    """Can print a line without moving the paper."""

    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        if height and not rows:
            return self.command("CR")
        return super().feed(rows, spacing, height)


class ImpactText(EscPosText):
    """Only ESC ! sets the size, and the colour is a setting of the whole line."""

    font_numbers = FONT_NUMBERS

    def __init__(self, commands: CommandSet) -> None:
        super().__init__(commands)
        self.settings = tuple(name for name in self.settings if name != "red")

    def setting(self, name: str, style: Style) -> bytes | None:
        return None if name == "size" else super().setting(name, style)

    def font_by_modes(self, style: Style) -> str:
        return style.traits.font

    def color(self, is_red: bool) -> bytes | None:
        return self.command("ESC r", int(is_red)) if self.profile.two_color else None

    def strip(self, bitmap: Bitmap) -> bytes | None:
        if any(bitmap.rows[_PINS:]):
            return None
        return _bit_image(self, bitmap.band(0, _PINS))


class ImpactRasters(Rasters):
    """A bitmap is stripes of up to eight pins. With three or fewer, no column starts a real-time command."""

    def __init__(self, commands: CommandSet, paper: ImpactPaper) -> None:
        super().__init__(commands)
        self.paper = paper

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        height = planes[0].height
        pieces = []
        top = 0
        while top < height:
            for pins in range(min(_PINS, height - top), 0, -1):
                stripe = self._stripe(x, [plane.band(top, top + pins) for plane in planes])
                if stripe is not None:
                    break
            else:
                return None
            pieces.append(Piece(stripe + self.paper.step(pins)))
            top += pins
        return pieces

    def _stripe(self, x: int, planes: Sequence[Bitmap]) -> bytes | None:
        """The red pass comes first and is printed at once, so that each stripe starts and ends in black."""
        black = self._pass(x, planes[0])
        red = self._pass(x, planes[1]) if len(planes) == 2 else b""
        if black is None or red is None:
            return None
        if not red:
            return black
        return self.command("ESC r", 1) + red + self.command("CR") + self.command("ESC r", 0) + black

    def _pass(self, x: int, stripe: Bitmap) -> bytes | None:
        """Bit images, with spaces before and between them."""
        cell = self.profile.cell[0]
        encoded = b""
        reached = 0
        for left, right in stripe.inked_spans(_CELLS_WORTH_SPACES * cell):
            spaces, white = divmod(x + left - reached, cell)
            inked = stripe.slice(left, right).padded(left=white)
            if inked.width % 2 and x + right < self.profile.width:
                inked = inked.padded(right=1)
            image = _bit_image(self, inked)
            if image is None:
                return None
            encoded += b" " * spaces + image
            reached += spaces * cell + inked.width
        return encoded


class ImpactDevices(EscPosDevices):
    """Adds one-way printing."""

    def encode(self, action: Action) -> bytes | None:
        if isinstance(action, OneWay):
            return self.command("ESC U", 1)
        return super().encode(action)
