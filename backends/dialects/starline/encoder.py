"""Encodes Star Line Mode and StarPRNT. Symbols are in symbols.py, and page mode is in pages.py."""

from collections.abc import Sequence

from receiptc.backends import bands
from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.star.encoder import (
    StarDevices,
    StarPaper,
    StarText,
    external_buzzer,
    head_setting,
    stored_logo,
)
from receiptc.backends.dialects.starline.pages import StarLinePages
from receiptc.backends.dialects.starline.symbols import StarLineSymbols
from receiptc.backends.parts import Job, Piece, Rasters
from receiptc.compiler.ir.ops import Action, Beep, Density, Logo, Speed
from receiptc.compiler.text.codepages import DOUBLE_BYTE
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_STRIPE = 24
# So many white columns hold a whole byte of each row, and those cost more than a jump and another image.
_WORTH_A_JUMP = 15
_GLYPH_CELL = (12, 24)


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = StarLinePaper(commands)
    return Encoder(
        job=StarLineJob(commands),
        paper=paper,
        rasters=StarLineRasters(commands),
        devices=StarLineDevices(commands, paper),
        text=StarLineText(commands),
        symbols=StarLineSymbols(commands),
        pages=StarLinePages(commands) if commands.profile.page_height else None,
    )


def _spacing(commands: CommandSet, rows: int) -> bytes | None:
    """There are only the spacings of 3 mm and 4 mm."""
    if rows == 24:
        return commands.encode("ESC 0")
    if rows == 32:
        return commands.encode("ESC z", 1)
    return None


def _usual_spacing(commands: CommandSet) -> bytes:
    return _spacing(commands, commands.profile.line_spacing) or b""


class StarLineJob(Job):
    """Overrides the memory switches, which a reset returns to."""

    def reset(self) -> bytes:
        encoded = super().reset() + self.command("ESC SP", 0)
        if self.has("ESC RS F"):
            # The oldest models have one font. On the others it is not among what ESC @ is said to reset.
            encoded += self.command("ESC RS F", 0)
        return encoded

    def resume(self) -> bytes:
        # Code pages do not work in Kanji mode.
        encoded = _usual_spacing(self.commands) + self.command("ESC $", 0)
        if self.profile.double_byte:
            encoded += self.command("ESC s", 0, 0)
        return encoded


class StarLinePaper(StarPaper):
    """Feeds by dots."""

    def spacing(self, rows: int) -> bytes | None:
        return _spacing(self.commands, rows)

    def step(self, rows: int) -> bytes:
        return self.command("ESC I", rows)


class StarLineText(StarText):
    """Adds fonts, sizes, character spacing, moves, Kanji and download characters."""

    settings = ("font", "size", "bold", "underline", "overline", "spacing", "invert", "download")

    def setting(self, name: str, style: Style) -> bytes | None:
        traits = style.traits
        if name == "font":
            return self.command("ESC RS F", int(traits.font == "small")) if self.has("ESC RS F") else b""
        if name == "size":
            wide, tall = traits.size
            return self.command("ESC i", int(tall) - 1, int(wide) - 1)
        if name == "spacing":
            return self.command("ESC SP", traits.spacing)
        return super().setting(name, style)

    def select_page(self, old: int, new: int) -> bytes:
        if not self.profile.double_byte:
            return self.command("ESC GS t", new)
        # Such a model has no code pages. Only a Japanese one can be told to read single bytes, and the rest ignore it.
        return self.command("ESC $", int(new == DOUBLE_BYTE))

    def align(self, alignment: int) -> bytes:
        return self.command("ESC GS a", alignment)

    def jump(self, x: int) -> bytes:
        return self.command("ESC GS A", x)

    def strip(self, bitmap: Bitmap) -> bytes:
        return self.command("ESC X", bitmap.width, bitmap.column_bytes(3))

    def glyphs(self, first: int, bitmaps: Sequence[Bitmap]) -> bytes | None:
        if any((bitmap.width, bitmap.height) != _GLYPH_CELL for bitmap in bitmaps):
            return None
        codes = enumerate(bitmaps, first)
        return b"".join(self.command("ESC &", 1, 1, code, bitmap.row_bytes()) for code, bitmap in codes)


class StarLineRasters(Rasters):
    """The form `raster` is StarPRNT's. The form `stripes` prints 24 rows at a time, like lines of text."""

    def feeds_exactly(self, form: str, height: int) -> bool:
        # It is open whether a short feed ends a stripe early, so only a picture's last stripe may be short.
        return form != "stripes" or height % _STRIPE == 0

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        if form == "raster":
            return bands.pack(self.commands, x, planes, self._band, movable=False)
        bitmap = planes[0]
        rest = bitmap.height % _STRIPE
        whole = bitmap.height - rest
        stripes = [self._stripe(x, bitmap.band(top, top + _STRIPE)) for top in range(0, whole, _STRIPE)]
        # Line feeds keep the paper moving, where ESC I stops it after each stripe.
        lines = b"".join(stripe + self.command("LF") for stripe in stripes)
        fed = self.command("ESC 0") + lines + _usual_spacing(self.commands)
        stepped = b"".join(stripe + self.command("ESC I", _STRIPE) for stripe in stripes)
        encoded = min(fed, stepped, key=len)
        if rest:
            encoded += self._stripe(x, bitmap.band(whole, bitmap.height)) + self.command("ESC I", rest)
        return [Piece(encoded)]

    def _band(self, x: int, y: int, planes: Sequence[Bitmap]) -> Piece:
        band = planes[0]
        return Piece(self.command("ESC GS S", 1, band.stride, band.height, 0, band.row_bytes()))

    def _stripe(self, x: int, stripe: Bitmap) -> bytes:
        encoded = b""
        for left, right in stripe.inked_spans(_WORTH_A_JUMP):
            pad = (x + left) % 8
            start = x + left - pad
            inked = stripe.slice(left, right).padded(left=pad, bottom=_STRIPE - stripe.height)
            if start:
                encoded += self.command("ESC GS A", start)
            encoded += self.command("ESC k", inked.stride, inked.row_bytes())
        return encoded


class StarLineDevices(StarDevices):
    """Adds the cut that feeds by itself, the buzzer and stored logos."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Beep() if self.profile.buzzer:
                return external_buzzer(self.commands, action)
            case Density() | Speed():
                return head_setting(self.commands, action)
            case Logo():
                return stored_logo(self.commands, action)
        return super().encode(action)

    def cut(self, feed: int, full: bool) -> bytes:
        if self.profile.cutter == "none":
            return super().cut(feed, full)
        return self.feed(feed) + self.command("ESC d", 2 if full else 3)
