"""Encodes ESC/POS. Bitmaps, symbols and devices have modules of their own."""

from collections.abc import Mapping, Sequence

from receiptc.backends import bands
from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialect import Encoder
from receiptc.backends.dialects.escpos.devices import EscPosDevices
from receiptc.backends.dialects.escpos.rasters import EscPosMargins, EscPosRasters, raster_command
from receiptc.backends.dialects.escpos.symbols import EscPosSymbols
from receiptc.backends.dialects.thermal.encoder import ThermalPages, ThermalPaper, ThermalText
from receiptc.backends.parts import Job, Part, Piece
from receiptc.compiler.ir.ops import Op, Page, Raster, Symbol
from receiptc.compiler.symbols import ONE_ROW
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

# Added to a font's number, this selects the TH180's larger letters in the same cell.
_EXTENSION_FONTS = 128
# Lines of the usual spacing that stay within the longest feed of any firmware.
_MOST_CLONE_LINES = 200


def make_encoder(commands: CommandSet) -> Encoder:
    """The parts that a model has."""
    profile = commands.profile
    paper = ThermalPaper(commands) if "feed" in profile.moves else ClonePaper(commands)
    return Encoder(
        job=EscPosJob(commands),
        paper=paper,
        rasters=EscPosRasters(commands, paper),
        devices=EscPosDevices(commands, paper),
        text=EscPosText(commands),
        symbols=EscPosSymbols(commands),
        pages=EscPosPages(commands) if profile.page_height else None,
        margins=EscPosMargins(commands),
    )


def _switch_kanji(part: Part, is_on: bool) -> bytes:
    encoded = part.command("FS &" if is_on else "FS .")
    # Under Shift-JIS a lead byte starts a pair whatever the mode, so the code system is switched too.
    if part.profile.double_byte == "shift_jis":
        return part.command("FS C", int(is_on)) + encoded
    return encoded


class EscPosJob(Job):
    """Starts outside Kanji mode and with known motion units, and makes copies with the macro."""

    def resume(self) -> bytes:
        profile, encoded = self.profile, b""
        if profile.kanji_mode or profile.double_byte:
            encoded += _switch_kanji(self, False)
        if profile.set_motion_units:
            encoded += self.command("GS P", profile.dpi, profile.dpi)
        if profile.extension_fonts:
            encoded += self.command("ESC M", _EXTENSION_FONTS)
        return encoded

    def macro(self, body: bytes, copies: int) -> bytes | None:
        if len(body) > self.profile.macro_bytes:
            return None
        repeats = copies - 1 if self.profile.macro_prints else copies
        encoded = self.command("GS :") + body + self.command("GS :") + self.command("GS ^", repeats, 0, 0)
        return encoded if len(encoded) < len(body) * copies else None

    def disturbs(self, style: Style, op: Op) -> bool:
        # The character size is reported to enlarge 2D symbols.
        return isinstance(op, Symbol) and op.code.kind not in ONE_ROW and style.traits.size != (1, 1)


class ClonePaper(ThermalPaper):
    """Feeds without ESC J, and without knowing the motion unit: by whole lines, and by white bitmaps."""

    def spacing(self, rows: int) -> bytes | None:
        # Only no spacing and the usual one mean the same under any unit.
        return super().spacing(rows) if rows in (0, self.profile.line_spacing) else None

    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        line_feed = self.command("LF")
        if not height:
            return self._blank(rows, spacing, follows_text=False)
        if rows < spacing:
            tight_line = self.command("ESC 3", 0) + line_feed + self.command("ESC 2")
            return tight_line + self._blank(rows - height, spacing, follows_text=True)
        return line_feed + self._blank(rows - max(spacing, height), spacing, follows_text=True)

    def _blank(self, rows: int, spacing: int, follows_text: bool) -> bytes:
        lines, rest = divmod(rows, spacing) if spacing else (0, rows)
        if not self.has("GS v 0"):
            return self._whole_lines(lines + bool(rest), follows_text)
        return self._whole_lines(lines, follows_text) + self._white(rest)

    def _white(self, rows: int) -> bytes:
        """A row of a white bitmap takes a byte, or half a byte if the printer doubles it."""
        form = "doubled" if rows % 2 == 0 and "doubled" in self.profile.image_forms else "rows"
        return bands.joined(EscPosRasters(self.commands, self).encode(0, [Bitmap(8, (0,) * rows)], form)) or b""

    def _whole_lines(self, count: int, follows_text: bool) -> bytes:
        """One clone swallows a line feed that follows a bitmap, so blank paper starts with one only after text."""
        line_feeds = self.command("LF") * count
        if not self.has("ESC d"):
            return line_feeds
        batches = [min(_MOST_CLONE_LINES, left) for left in range(count, 0, -_MOST_CLONE_LINES)]
        by_count = b"".join(map(self.lines, batches))
        return min(line_feeds, by_count, key=len) if follows_text else by_count


class EscPosText(ThermalText):
    """Adds fonts, red, double-byte characters and download characters."""

    switches: Mapping[str, str] = {**ThermalText.switches, "rotate": "ESC V", "smooth": "GS b", "download": "ESC %"}

    def setting(self, name: str, style: Style) -> bytes | None:
        if name == "font":
            number = self.font_numbers.index(style.traits.font)
            return self.command("ESC M", number + _EXTENSION_FONTS * self.profile.extension_fonts)
        if name == "red":
            return self.command("GS ( N", 48, 50 if style.traits.red else 49)
        return super().setting(name, style)

    def font_by_modes(self, style: Style) -> str:
        return "small" if style.traits.font == "small" and self.profile.font_by_modes else "normal"

    def shortcuts(self, style: Style, thin_underlines: bool) -> Mapping[str, Mapping[str, object]]:
        # ESC ! leaves the size of double-byte characters as it was, and goes back to the standard fonts.
        if self.profile.double_byte or self.profile.extension_fonts:
            return {}
        return super().shortcuts(style, thin_underlines)

    def select_page(self, old: int, new: int) -> bytes:
        if new == DOUBLE_BYTE:
            return _switch_kanji(self, True)
        encoded = _switch_kanji(self, False) if old == DOUBLE_BYTE else b""
        if new != UNKNOWN:
            encoded += self.command("ESC t", new)
        return encoded

    def glyphs(self, first: int, bitmaps: Sequence[Bitmap]) -> bytes | None:
        data = b""
        for bitmap in bitmaps:
            _, width = bitmap.ink_columns()
            data += bytes([width]) + bitmap.slice(0, width).column_bytes(3)
        encoded = self.command("ESC &", 3, first, first + len(bitmaps) - 1, data)
        # The width of a next glyph could complete a sequence that this one's last bytes begin.
        return None if self.commands.hazards.is_begun(encoded) else self.safe(encoded)


class EscPosPages(ThermalPages):
    """Page mode, in which text and bitmaps stand on the position."""

    symbols_end_pages = True

    @property
    def symbol_kinds(self) -> tuple[str, ...]:
        return self.profile.page_symbols

    def open(self, page: Page) -> bytes:
        if self.profile.set_motion_units:
            return super().open(page)
        # With both units a dot, it does not matter which of them a direction uses.
        return self.command("GS P", self.profile.dpi, self.profile.dpi) + super().open(page)

    def close(self, page: Page) -> bytes:
        if self.profile.set_motion_units:
            return super().close(page)
        return super().close(page) + self.command("GS P", 0, 0)

    def baseline(self, row: int, style: Style) -> bytes:
        return self.command("GS $", row - 1)

    def raster(self, y: int, raster: Raster) -> bytes | None:
        def band(x: int, top: int, planes: Sequence[Bitmap]) -> Piece:
            corner = self.command("ESC $", x) + self.command("GS $", y + top + planes[0].height - 1)
            return Piece(corner + raster_command(self, planes[0]))

        return bands.joined(bands.pack(self.commands, raster.x, [raster.bitmap], band, movable=True))

    def symbol(self, page: Page, x: int, y: int, body: bytes) -> bytes | None:
        """Epson anchors a 2D symbol at its top in one place, and at its bottom in another.

        It also says that a symbol at the corner of an area needs no position. So each symbol gets an area.
        """
        # The area reaches the page's bottom, since that is how far the paper moves.
        area = self.safe(self.command("ESC W", page.x + x, y, page.width - x, page.height - y))
        return area and area + body

    def after_symbols(self, page: Page) -> bytes:
        return self.command("ESC W", page.x, 0, page.width, page.height)
