"""Spells the dialect of Woosim and Star mobile printers."""

from collections.abc import Sequence
from itertools import pairwise

from receiptc.backends import bands
from receiptc.backends.dialects.woosim import run_length
from receiptc.backends.dialects.woosim.symbols import SymbolSpeller
from receiptc.backends.speller import SymbolBytes, sendable
from receiptc.compiler.ir import Page, Placed, Raster, Rectangle, Symbol
from receiptc.compiler.text.codepages import DOUBLE_BYTE
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_STANDARD_BAND = 24


class WoosimSpeller(SymbolSpeller):
    picks_code_sets = True
    aligns_symbols = False
    symbols_in_pages = True
    draws_rectangles = True
    needs_plain_blocks = True

    def select_page(self, old: int, new: int) -> bytes:
        return self.command("ESC t", 255 if new == DOUBLE_BYTE else new)

    def raster_forms(self) -> tuple[str, ...]:
        return self.profile.image_forms + ("packed",) * self.profile.run_length

    def _area(self, x: int, width: int, height: int) -> bytes:
        return self.command("ESC L") + self.command("ESC W", x, 0, width, height)

    def _bands_at(self, x: int, y: int, bitmap: Bitmap, packed: bool = False) -> bytes | None:
        def piece(left: int, top: int, height: int, data: bytes) -> bytes:
            name, coded = ("ESC X 3", run_length.pack(data)) if packed else ("ESC X 4", data)
            return self.command("ESC O", left, y + top) + self.command(name, len(data) // height, height, coded)

        def spell(left: int, top: int, planes: Sequence[Bitmap]) -> bytes:
            data, height = planes[0].row_bytes(), planes[0].height
            # A lone row that would act as a real-time command is sent in pieces, side by side.
            cuts = [match.start() + 1 for match in self.hazard.finditer(data) if height == 1]
            spans = pairwise((0, *cuts, len(data)))
            return b"".join(
                piece(left + 8 * start, top, height, data[start:end]) for start, end in spans if start < end
            )

        return bands.pack(self.profile, x, [bitmap], spell, movable=True)

    def _in_page(self, x: int, bitmap: Bitmap, packed: bool = False) -> bytes | None:
        content = self._bands_at(x, 0, bitmap, packed)
        return content and self._area(0, self.profile.width, bitmap.height) + content + self.command("FF")

    def _in_line(self, x: int, bitmap: Bitmap) -> bytes | None:
        def spell(left: int, top: int, planes: Sequence[Bitmap]) -> bytes:
            band = planes[0]
            definition = self.command("ESC X 4", band.stride, band.height, band.row_bytes())
            return definition + self.command("ESC X 2", band.height)

        return bands.pack(self.profile, x, [bitmap], spell, movable=False) or self._in_page(x, bitmap)

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        rows = _STANDARD_BAND if form == "bands" else self.profile.page_height
        parts = [planes[0].band(top, top + rows) for top in range(0, planes[0].height, rows)]
        spelt = [self._in_line(x, p) if form == "bands" else self._in_page(x, p, form == "packed") for p in parts]
        return None if None in spelt else b"".join(filter(None, spelt))

    def symbol_parts(self, symbol: Symbol) -> SymbolBytes | None:
        """In a page of its own, since only page mode is known to place a symbol."""
        parts = self.bare_symbol(symbol.code)
        if parts is None or symbol.height > self.profile.page_height:
            return None
        area = self._area(0, self.profile.width, symbol.height) + self.command("ESC O", symbol.x, 0)
        return parts._replace(body=area + parts.body + self.command("FF"))

    def open_page(self, page: Page) -> bytes:
        return self._area(page.x, page.width, page.height)

    def close_page(self, page: Page) -> bytes:
        return self.command("FF")

    def place_text(self, x: int, baseline: int, style: Style) -> bytes:
        return self.absolute(x) + self.command("GS $", baseline - style.ascent)

    def place(self, placed: Placed) -> SymbolBytes:
        item = placed.item
        if isinstance(item, Raster):
            return SymbolBytes({}, sendable(self._bands_at(item.x, placed.y, item.bitmap), item.origin))
        assert isinstance(item, Symbol | Rectangle)
        start = self.command("ESC O", item.x, placed.y)
        if isinstance(item, Symbol):
            parts = self.bare_symbol(item.code)
            assert parts is not None
            return parts._replace(body=start + parts.body)
        _, width, height, thick = item
        if min(width, height) <= 2 * thick:
            # A line has one length of 0, and its other measure as its thickness.
            width, height, thick = (width, 0, height) if height <= min(width, 255) else (0, height, width)
        return SymbolBytes({}, start + self.command("GS i", width, height, thick))

    def cut(self, full: bool) -> bytes:
        return self.command("GS V", 0 if full else 1)

    def action_logo(self, number: int, align: int) -> bytes | None:
        return self.command("ESC f", number - 1) + self.command("FF") if number <= self.profile.logos else None

    def action_mark(self, distance: int | None = None) -> bytes | None:
        if not self.profile.black_mark:
            return None
        return (b"" if distance is None else self.command("ESC P", distance)) + self.command("ESC z ESC y")


SPELLER = WoosimSpeller
