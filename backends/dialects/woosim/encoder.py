"""Encodes the dialect of Woosim and Star mobile printers. Symbols are in symbols.py."""

from collections.abc import Sequence
from itertools import pairwise

from receiptc.backends import bands
from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.thermal.encoder import ThermalDevices, ThermalPages, ThermalPaper, ThermalText
from receiptc.backends.dialects.woosim import run_length
from receiptc.backends.dialects.woosim.symbols import WoosimSymbols, own_page
from receiptc.backends.parts import Job, Piece, Rasters
from receiptc.compiler.ir.ops import Action, FindMark, Logo, Op, Page, Raster, Rectangle
from receiptc.compiler.text.codepages import DOUBLE_BYTE
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_STANDARD_BAND = 24
# ESC O, and ESC X 4 without its data.
_PLACING_BYTES = 11
_DOUBLE_BYTE_PAGE = 255
_THICKEST_LINE = 255


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    paper = WoosimPaper(commands)
    return Encoder(
        job=WoosimJob(commands),
        paper=paper,
        rasters=WoosimRasters(commands),
        devices=WoosimDevices(commands, paper),
        text=WoosimText(commands),
        symbols=WoosimSymbols(commands),
        pages=WoosimPages(commands),
    )


class WoosimJob(Job):
    """Bitmaps and symbols are placed in page mode, which starts from the plain style."""

    def disturbs(self, style: Style, op: Op) -> bool:
        return True


class WoosimPaper(ThermalPaper):
    """The manuals say only that LF moves by the line spacing, so no line is taller than one that the job has set."""

    def feeds_own_height(self, spacing: int) -> bool:
        return self.profile.feeds_tall_lines and spacing == self.profile.line_spacing


class WoosimText(ThermalText):
    """Only the shortcut selects a font, and the double-byte font is a code page."""

    def select_page(self, old: int, new: int) -> bytes:
        return self.command("ESC t", _DOUBLE_BYTE_PAGE if new == DOUBLE_BYTE else new)


def _bitmap_in_page(commands: CommandSet, x: int, y: int, bitmap: Bitmap, packed: bool = False) -> bytes | None:
    """Parts with enough white between them are placed one by one."""

    def band(left: int, top: int, planes: Sequence[Bitmap]) -> Piece:
        data, height = planes[0].row_bytes(), planes[0].height
        # A lone row that would act as a real-time command is sent in parts, side by side.
        cuts = [match.start() + 1 for match in commands.hazards.pattern.finditer(data)] if height == 1 else []
        encoded = b""
        for start, end in pairwise(sorted({0, *cuts, len(data)})):
            part, stride = data[start:end], (end - start) // height
            encoded += commands.encode("ESC O", left + 8 * start, y + top)
            if packed:
                encoded += commands.encode("ESC X 3", stride, height, run_length.pack(part))
            else:
                encoded += commands.encode("ESC X 4", stride, height, part)
        return Piece(encoded)

    # Each part may be padded by up to seven dots at both sides, which must not reach the next one.
    least_gap = 16 + 8 * _PLACING_BYTES // max(1, bitmap.height)
    spans = bitmap.inked_spans(least_gap) or [(0, min(8, bitmap.width))]
    parts = [bands.pack(commands, x + left, [bitmap.slice(left, right)], band, movable=True) for left, right in spans]
    return None if None in parts else b"".join(piece.content for part in parts for piece in part or ())


class WoosimRasters(Rasters):
    """The forms `page` and `packed` place a bitmap in page mode, and `bands` pads it with white."""

    @property
    def forms(self) -> tuple[str, ...]:
        if self.profile.run_length:
            return (*self.profile.image_forms, "packed")
        return self.profile.image_forms

    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        rows = _STANDARD_BAND if form == "bands" else self.profile.page_height
        pieces = []
        for top in range(0, planes[0].height, rows):
            part = planes[0].band(top, top + rows)
            encoded = self._in_line(x, part) if form == "bands" else None
            encoded = encoded or self._in_page(x, part, packed=form == "packed")
            if encoded is None:
                return None
            pieces.append(Piece(encoded))
        return pieces

    def _in_page(self, x: int, bitmap: Bitmap, packed: bool) -> bytes | None:
        content = _bitmap_in_page(self.commands, x, 0, bitmap, packed)
        return content and own_page(self.commands, bitmap.height, content)

    def _in_line(self, x: int, bitmap: Bitmap) -> bytes | None:
        def band(left: int, top: int, planes: Sequence[Bitmap]) -> Piece:
            rows = planes[0]
            definition = self.command("ESC X 4", rows.stride, rows.height, rows.row_bytes())
            return Piece(definition + self.command("ESC X 2", rows.height))

        return bands.joined(bands.pack(self.commands, x, [bitmap], band, movable=False))


class WoosimPages(ThermalPages):
    """Page mode, in which everything hangs from the position by its top left corner."""

    draws_rectangles = True

    @property
    def symbol_kinds(self) -> tuple[str, ...]:
        return self.profile.symbols

    def baseline(self, row: int, style: Style) -> bytes:
        return self.command("GS $", row - style.ascent)

    def raster(self, y: int, raster: Raster) -> bytes | None:
        return _bitmap_in_page(self.commands, raster.x, y, raster.bitmap)

    def symbol(self, page: Page, x: int, y: int, body: bytes) -> bytes:
        return self.command("ESC O", x, y) + body

    def rectangle(self, y: int, rectangle: Rectangle) -> bytes | None:
        x, width, height, thickness = rectangle.x, rectangle.width, rectangle.height, rectangle.thickness
        if not rectangle.is_solid and thickness <= _THICKEST_LINE:
            outline = self._shape(x, y, width, height, thickness)
            if outline:
                return outline
        bars = [self._bar(left, y + top, bar.width, bar.height) for left, top, bar in rectangle.bars()]
        return None if None in bars else b"".join(filter(None, bars))

    def _shape(self, x: int, y: int, width: int, height: int, thickness: int) -> bytes | None:
        return self.safe(self.command("ESC O", x, y) + self.command("GS i", width, height, thickness))

    def _bar(self, x: int, y: int, width: int, height: int) -> bytes | None:
        """A line has one length of 0, and its other measure as its thickness. What is no such line is halved."""
        line = None
        if height <= min(width, _THICKEST_LINE):
            line = self._shape(x, y, width, 0, height)
        elif width <= _THICKEST_LINE:
            line = self._shape(x, y, 0, height, width)
        if line or height == 1:
            return line
        upper = self._bar(x, y, width, height // 2)
        lower = self._bar(x, y + height // 2, width, height - height // 2)
        return upper and lower and upper + lower


class WoosimDevices(ThermalDevices):
    """Adds stored logos and the black-mark sensor."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Logo() if action.number <= self.profile.logos:
                return self.command("ESC f", action.number - 1) + self.command("FF")
            case FindMark() if self.profile.black_mark:
                distance = b"" if action.distance is None else self.command("ESC P", action.distance)
                return distance + self.command("ESC z ESC y")
        return super().encode(action)
