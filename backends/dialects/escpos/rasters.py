"""Encodes ESC/POS bitmaps, and the left margin that places them."""

from collections.abc import Sequence

from receiptc.backends import bands
from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.parts import Margins, Paper, Part, Piece, Rasters
from receiptc.core.bitmap import Bitmap

# White on a bitmap's left that can be cheaper to send than a margin.
_WORTH_PADDING = 104
# The printer takes back a margin that leaves less than a character.
_LEAST_AREA = 16
# The bytes of going to a margin and back.
_MARGIN_BYTES = 12
_DOUBLE_WIDTH, _DOUBLE_HEIGHT = 1, 2
_BLACK = 49
_STRIPE_ROWS = 24


def raster_command(part: Part, band: Bitmap, scale: int = 0) -> bytes:
    """One band at the current position."""
    return part.command("GS v 0", scale, band.stride, band.height, band.row_bytes())


class EscPosMargins(Margins):
    """A move would not do: after ESC $, Epson no longer counts the position as the start of a line."""

    def change(self, old: int, new: int) -> bytes:
        encoded = self.command("GS L", new)
        if new < old:
            # A margin narrows the print area, and not every reader of the stream widens it again by itself.
            encoded += self.command("GS W", self.profile.width - new)
        return encoded


class EscPosRasters(Rasters):
    """The form `rows` sends every dot, and `doubled` every other one. `stripes` is for a printer without GS v 0."""

    def __init__(self, commands: CommandSet, paper: Paper) -> None:
        super().__init__(commands)
        self.paper = paper

    def feeds_exactly(self, form: str, height: int) -> bool:
        # The last stripe feeds all of its rows, so cropping a bitmap would change how far the paper moves.
        return form != "stripes"

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        if len(planes) == 2:
            return bands.pack(self.commands, x, planes, self._two_colors, movable=False)
        if form == "stripes":
            return self._stripes(planes[0].padded(left=x))
        if form == "doubled":
            return self._doubled(x, planes[0])
        if not self.profile.can_move("margin"):
            return bands.pack(self.commands, x, planes, self._band, movable=False)
        indented = bands.pack(self.commands, x, planes, self._band, movable=True)
        if not 0 < x < _WORTH_PADDING:
            return indented
        padded = bands.pack(self.commands, x, planes, self._band, movable=False)
        return min((pieces for pieces in (indented, padded) if pieces is not None), key=_size, default=None)

    def _band(self, x: int, y: int, planes: Sequence[Bitmap], scale: int = 0) -> Piece:
        band = planes[0]
        if x > self.profile.width - _LEAST_AREA:
            x -= _LEAST_AREA
            band = band.padded(left=_LEAST_AREA // 2 if scale & _DOUBLE_WIDTH else _LEAST_AREA)
        return Piece(raster_command(self, band, scale), margin=x)

    def _stripes(self, bitmap: Bitmap) -> list[Piece]:
        """Each stripe is a line of its own, so the last one may feed beyond the bitmap."""
        line_end = self.paper.feed(_STRIPE_ROWS, self.profile.line_spacing, _STRIPE_ROWS)
        pieces = []
        for top in range(0, bitmap.height, _STRIPE_ROWS):
            stripe = bitmap.band(top, top + _STRIPE_ROWS)
            if not any(stripe.rows):
                pieces.append(Piece(self.paper.feed(stripe.height, self.profile.line_spacing, 0)))
                continue
            _, width = stripe.ink_columns()
            # No other packing changes a column's bytes, so a dot that starts a real-time command moves down.
            columns = bands.defused(self.commands.hazards, stripe.slice(0, width).column_bytes(3))
            pieces.append(Piece(self.command("ESC *", 33, width, columns) + line_end))
        return pieces

    def _two_colors(self, x: int, y: int, planes: Sequence[Bitmap]) -> Piece:
        stored = b""
        for color, plane in enumerate(planes, _BLACK):
            stored += self.command("GS ( L", 48, 112, 48, 1, 1, color, plane.width, plane.height, plane.row_bytes())
        return Piece(stored + self.command("GS ( L", 48, 50))

    def _doubled(self, x: int, bitmap: Bitmap) -> list[Piece] | None:
        """Lets the printer double a bitmap that is made of pairs of dots, as most drawn symbols are."""
        if x and not self.profile.can_move("margin"):
            x, bitmap = 0, bitmap.padded(left=x)
        scale = 0
        if bitmap.rows[::2] == bitmap.rows[1::2]:
            scale |= _DOUBLE_HEIGHT
            bitmap = Bitmap(bitmap.width, bitmap.rows[::2])
        if _has_paired_columns(bitmap):
            scale |= _DOUBLE_WIDTH
            bitmap = Bitmap.from_bits([row[::2] for row in bitmap.bits()])
        if not scale:
            return None
        rows = self.profile.band_rows // 2
        pieces = [self._band(x, top, [bitmap.band(top, top + rows)], scale) for top in range(0, bitmap.height, rows)]
        return pieces if all(self.safe(piece.content) for piece in pieces) else None


def _has_paired_columns(bitmap: Bitmap) -> bool:
    # In binary this is 0101..., the right dot of each pair.
    right_dots = (1 << bitmap.width) // 3
    return bitmap.width % 2 == 0 and not any((row ^ row >> 1) & right_dots for row in bitmap.rows)


def _size(pieces: list[Piece]) -> int:
    has_margin = any(piece.margin for piece in pieces)
    return sum(len(piece.content) for piece in pieces) + _MARGIN_BYTES * has_margin
