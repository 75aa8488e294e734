"""Spells ESC/POS."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from receiptc.backends import bands
from receiptc.backends.dialects.escpos import symbols
from receiptc.backends.dialects.escpos.logos import logo_key
from receiptc.backends.speller import SymbolBytes, consecutive, sendable
from receiptc.backends.thermal import FONT_NUMBERS, ThermalSpeller
from receiptc.compiler.ir import LEFT, Page, Placed, Raster, Symbol
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

# On and off times of the TH180's five buzzer patterns.
_BUZZER_PATTERNS = ((20, 60), (70, 70), (100, 100), (5, 25), (15, 25))
_SWITCHES = {"rotate": "ESC V", "smooth": "GS b", "download": "ESC %"}
# White on a bitmap's left that can be cheaper to send than a margin.
_WORTH_PADDING = 72
# The printer takes back a margin that leaves less than a character.
_LEAST_AREA = 16


class EscPosSpeller(ThermalSpeller):
    def resume(self) -> bytes:
        profile = self.profile
        units = self.command("GS P", profile.dpi, profile.dpi) if profile.set_motion_units else b""
        return (self._leave_kanji() if profile.kanji_mode or profile.double_byte else b"") + units

    def _code_system(self, number: int) -> bytes:
        return self.command("FS C", number) if self.profile.double_byte == "shift_jis" else b""

    def _leave_kanji(self) -> bytes:
        # Under Shift-JIS a lead byte starts a pair whatever the mode, so FS . alone would not do.
        return self._code_system(0) + self.command("FS .")

    def macro(self, body: bytes, copies: int) -> bytes | None:
        if len(body) > self.profile.macro_bytes:
            return None
        edge = self.command("GS :")
        return edge + body + edge + self.command("GS ^", copies - self.profile.macro_prints, 0, 0)

    def setting(self, name: str, style: Style) -> bytes | None:
        traits = style.traits
        if name == "font":
            return self.command("ESC M", FONT_NUMBERS.index(traits.font))
        if name == "red":
            return self.command("GS ( N", 48, 49 + traits.red)
        if name in _SWITCHES:
            return self.command(_SWITCHES[name], int(getattr(traits, name)))
        return super().setting(name, style)

    def modes_effect(self, style: Style) -> Mapping[str, object] | None:
        # ESC ! leaves the size of double-byte characters as it was.
        if self.profile.double_byte:
            return None
        font = "small" if style.traits.font == "small" and self.profile.font_by_modes else "normal"
        return {**(super().modes_effect(style) or {}), "font": font}

    def select_page(self, old: int, new: int) -> bytes:
        if new == DOUBLE_BYTE:
            return self._code_system(1) + self.command("FS &")
        leave = self._leave_kanji() if old == DOUBLE_BYTE else b""
        return leave + (self.command("ESC t", new) if new != UNKNOWN else b"")

    def spacing(self, rows: int) -> bytes | None:
        # A clone's motion unit is unknown, so only none and the usual spacing mean the same everywhere.
        known = "feed" in self.profile.moves or rows in (0, self.profile.line_spacing)
        return super().spacing(rows) if known else None

    @lru_cache(maxsize=4096)
    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        if "feed" in self.profile.moves:
            return super().feed(rows, spacing, height)
        if height and rows < spacing:
            return self.command("ESC 3", 0) + b"\n" + self.command("ESC 2") + self.feed(rows - height, spacing, 0)
        if height:
            return b"\n" + self.feed(rows - max(spacing, height), spacing, 0)
        count, rest = divmod(rows, spacing) if spacing else (0, rows)
        if "GS v 0" in self.profile.lacks:
            return b"\n" * (count + bool(rest))
        return b"\n" * count + (self.bitmap(0, (Bitmap(8, (0,) * rest),), "rows") or b"")

    def glyphs(self, bitmaps: tuple[Bitmap, ...]) -> bytes | None:
        spelt = b""
        for first, group in consecutive(bitmaps):
            narrowed = (bitmap.slice(0, bitmap.ink_columns()[1]) for bitmap in group)
            data = b"".join(bytes([bitmap.width]) + bitmap.column_bytes(3) for bitmap in narrowed)
            spelt += self.command("ESC &", 3, first, first + len(group) - 1, data)
        # The width of the next glyph could complete a sequence that this one's last bytes begin.
        return None if spelt.endswith((b"\x10", b"\x10\x04", b"\x10\x05", b"\x10\x14")) else self.safe(spelt)

    def _indented(self, x: int, spelt: bytes) -> bytes:
        # Not ESC $: after it, Epson's reference no longer counts the position as the start of a line.
        return self.command("GS L", x) + spelt + self.command("GS L", 0) if x else spelt

    def _rows(self, x: int, y: int, planes: Sequence[Bitmap], scale: int = 0) -> bytes:
        band = planes[0]
        if x > self.profile.width - _LEAST_AREA:
            x, band = x - _LEAST_AREA, band.padded(left=_LEAST_AREA >> (scale & 1))
        return self._indented(x, self.command("GS v 0", scale, band.stride, band.height, band.row_bytes()))

    def _colors(self, x: int, y: int, planes: Sequence[Bitmap]) -> bytes:
        stored = (
            self.command("GS ( L", 48, 112, 48, 1, 1, color, plane.width, plane.height, plane.row_bytes())
            for color, plane in enumerate(planes, 49)
        )
        return b"".join(stored) + self.command("GS ( L", 48, 50)

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        if len(planes) == 2:
            return bands.pack(self.profile, x, planes, self._colors, movable=False)
        if form == "doubled":
            return self._doubled(x, planes[0])
        ways = (False,) if self.profile.on_grid else (True, False) if 0 < x < _WORTH_PADDING else (True,)
        packings = (bands.pack(self.profile, x, planes, self._rows, movable) for movable in ways)
        return min(filter(None, packings), key=len, default=None)

    def _doubled(self, x: int, bitmap: Bitmap) -> bytes | None:
        """Lets the printer double a bitmap that is made of pairs of dots, as most drawn symbols are."""
        tall = bitmap.rows[::2] == bitmap.rows[1::2]
        bits = bitmap.bits()[:: 1 + tall]
        wide = all(row[::2] == row[1::2] for row in bits)
        if not (wide or tall) or (x and self.profile.on_grid):
            return None
        half = Bitmap.from_bits([row[:: 1 + wide] for row in bits])
        tops = range(0, half.height, self.profile.band_rows // 2)
        return self.safe(
            b"".join(self._rows(x, 0, [half.band(top, top + tops.step)], wide | tall << 1) for top in tops)
        )

    def symbol_parts(self, symbol: Symbol) -> SymbolBytes | None:
        parts = symbols.spell(self, symbol.code)
        if parts is None or symbol.align != LEFT:
            return parts
        return parts._replace(body=self._indented(symbol.x, parts.body))

    def symbol_defaults(self) -> dict[str, bytes]:
        bars = {"GS h": 162, "GS w": 3, "GS H": 0}
        defaults = {name: self.table.encode(name, value) for name, value in bars.items()}
        qr: dict[int, tuple[int, ...]] = {65: (50, 0), 67: (3,), 69: (48,)}
        return defaults | {
            f"49 {function}": self.table.encode("GS ( k", 49, function, *values) for function, values in qr.items()
        }

    def open_page(self, page: Page) -> bytes:
        # With both units a dot, it does not matter which of them a direction uses.
        units = b"" if self.profile.set_motion_units else self.command("GS P", self.profile.dpi, self.profile.dpi)
        return units + self.command("ESC L") + self.command("ESC W", page.x, 0, page.width, page.height)

    def close_page(self, page: Page) -> bytes:
        return self.command("FF") + (b"" if self.profile.set_motion_units else self.command("GS P", 0, 0))

    def place_text(self, x: int, baseline: int, style: Style) -> bytes:
        return self.absolute(x) + self.command("GS $", baseline - 1)

    def place(self, placed: Placed) -> SymbolBytes:
        raster = placed.item
        assert isinstance(raster, Raster)

        def spell(x: int, y: int, planes: Sequence[Bitmap]) -> bytes:
            return (
                self.absolute(x) + self.command("GS $", placed.y + y + planes[0].height - 1) + self._rows(0, 0, planes)
            )

        spelt = bands.pack(self.profile, raster.x, [raster.bitmap], spell, movable=True)
        return SymbolBytes({}, sendable(spelt, raster.origin))

    def action_cut(self, extra: int, full: int) -> bytes:
        profile = self.profile
        if not profile.cut_feeds or profile.cutter == "none":
            if "feed" not in profile.moves:
                extra += -(extra + profile.cut_distance) % profile.line_spacing
            return super().action_cut(extra, full)
        last = extra if extra <= self.longest_step else 0
        cut = self.command("GS V", 65 if full else 66, last * profile.feed_units)
        return self.feed(extra - last, profile.line_spacing, 0) + cut

    def cut(self, full: bool) -> bytes:
        return self.command("GS V", 0 if full else 1)

    def action_beep(self, times: int, pattern: int) -> bytes | None:
        if not self.profile.buzzer:
            return None
        counts = [min(5, left) for left in range(times, 0, -5)]
        return b"".join(self.command("ESC p", 3, *_BUZZER_PATTERNS[(pattern or 2) - 1], count) for count in counts)

    def action_logo(self, number: int, align: int) -> bytes | None:
        if number > self.profile.logos:
            return None
        by_number = self.profile.logo_command == "FS p"
        spelt = (
            self.command("FS p", number, 0) if by_number else self.command("GS ( L", 48, 69, *logo_key(number), 1, 1)
        )
        return self.align(align) + spelt + self.align(LEFT) if align else spelt


SPELLER = EscPosSpeller
