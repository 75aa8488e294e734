"""What every dialect's speller shares. A speller turns one thing into bytes, and keeps no state."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from receiptc.backends.bands import hazards, with_dots_moved
from receiptc.backends.commands.fields import Value
from receiptc.backends.commands.table import CommandTable, is_lacking
from receiptc.compiler.ir import GLYPH_CODES, Action, Page, Placed, Raster, Raw, Symbol
from receiptc.compiler.profile import Profile
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, ReceiptError


class SymbolBytes(NamedTuple):
    """`settings` last until they are changed, so the writer leaves out those that are already made."""

    settings: Mapping[str, bytes]
    body: bytes


def consecutive(glyphs: tuple[Bitmap, ...]) -> Iterator[tuple[int, list[Bitmap]]]:
    """Download glyphs in groups of neighbouring codes, each with its first code."""
    coded = enumerate(zip(GLYPH_CODES.encode(), glyphs, strict=False))
    for _, members in groupby(coded, key=lambda entry: entry[1][0] - entry[0]):
        group = [pair for _, pair in members]
        yield group[0][0], [glyph for _, glyph in group]


def sendable(spelt: bytes | None, origin: Location, hint: str = "move it by one dot") -> bytes:
    """For a spelling that layout has counted on, and that only a real-time command in it can have failed."""
    if spelt is None:
        raise ReceiptError("this cannot be sent without a real-time command in its data", origin, hint)
    return spelt


class Speller:
    """Also the cost model of its profile. A dialect overrides what its printers can do."""

    settings: tuple[str, ...] = ()
    picks_code_sets = False
    aligns_symbols = True
    symbols_in_pages = False
    draws_rectangles = False
    # Whether bitmaps and symbols have to start from the plain style.
    needs_plain_blocks = False
    longest_step = 255
    most_lines = 255

    def __init__(self, profile: Profile, table: CommandTable) -> None:
        self.profile = profile
        self.table = table
        self.hazard = hazards(profile)

    def command(self, name: str, *arguments: Value) -> bytes:
        return (self._recent if bytes in map(type, arguments) else self._remembered)(name, arguments)

    def _checked(self, name: str, arguments: tuple[Value, ...]) -> bytes:
        encoded = self.table.encode(name, *arguments)
        if is_lacking(self.profile, name, arguments):
            shown = " ".join([name, *(str(number) for number in arguments[:2] if isinstance(number, int))])
            raise ReceiptError(
                f"{self.profile.name} does not have the command {shown}", hint="check the profile's 'lacks' option"
            )
        return encoded

    @lru_cache(maxsize=8192)
    def _remembered(self, name: str, arguments: tuple[Value, ...]) -> bytes:
        return self._checked(name, arguments)

    # Data is spelt to learn its cost, and then again to be sent; it is too large to keep for longer.
    @lru_cache(maxsize=8)
    def _recent(self, name: str, arguments: tuple[Value, ...]) -> bytes:
        return self._checked(name, arguments)

    def safe(self, spelt: bytes) -> bytes | None:
        return None if self.hazard.search(spelt) else spelt

    def reset(self) -> bytes:
        return self.command("ESC @") + self.resume()

    def resume(self) -> bytes:
        """The settings, beyond those that the writer tracks, that the template's own commands may have undone."""
        return b""

    def open_sheet(self, cut: Action | None) -> bytes:
        """What has to precede the content that `cut` ends."""
        return b""

    def finish(self, is_cut: bool) -> bytes:
        return b""

    def macro(self, body: bytes, copies: int) -> bytes | None:
        return None

    def setting(self, name: str, style: Style) -> bytes | None:
        return None

    def modes_effect(self, style: Style) -> Mapping[str, object] | None:
        return None

    def select(self, old: Table, new: Table) -> bytes:
        national = (
            self.command("ESC R", new.national) if new.national != old.national and self.profile.national_sets else b""
        )
        return (self.select_page(old.page, new.page) if new.page != old.page else b"") + national

    def select_page(self, old: int, new: int) -> bytes:
        return b""

    def align(self, alignment: int) -> bytes:
        return b""

    def flip(self, flipped: bool) -> bytes:
        return b""

    def absolute(self, x: int) -> bytes:
        return b""

    @lru_cache(maxsize=1024)
    def tabs(self, stops: tuple[int, ...]) -> bytes | None:
        columns = [stop // self.profile.cell[0] for stop in stops]
        return (
            self.safe(self.command("ESC D", bytes(columns))) if max(columns) < min(256, self.profile.columns) else None
        )

    def spacing(self, rows: int) -> bytes | None:
        return None

    def step(self, rows: int) -> bytes:
        """Prints the line and feeds up to `longest_step` rows."""
        raise NotImplementedError

    def lines(self, count: int) -> bytes:
        """Prints the line and feeds up to `most_lines` lines."""
        return self.command("ESC d", count)

    def _steps(self, rows: int) -> bytes:
        whole, rest = divmod(rows, self.longest_step)
        return self.step(self.longest_step) * whole + (self.step(rest) if rest else b"")

    @lru_cache(maxsize=4096)
    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        options = []
        if height <= spacing or self.profile.feeds_tall_lines:
            first = max(spacing, height)
            options += [b"\n" + self.feed(rows - first, spacing, 0)] if height and rows >= first else []
        if spacing and (count := rows // spacing) and count * spacing >= height:
            # Some firmware stops any one feed at 900 mm.
            whole, rest = divmod(count, max(1, min(self.most_lines, 6000 // spacing)))
            lines = self.lines((count - rest) // whole) * whole if whole else b""
            lines += b"\n" * rest if rest < 4 and (whole or height <= spacing) else self.lines(rest)
            options += [lines + self._steps(rows - count * spacing)] if self.safe(lines) else []
        first = min(rows, self.longest_step)
        options.append(self.step(first) + self._steps(rows - max(first, height)) if rows else b"")
        return min(options, key=len)

    def strip(self, bitmap: Bitmap) -> bytes | None:
        return None

    def glyphs(self, bitmaps: tuple[Bitmap, ...]) -> bytes | None:
        return None

    def raster_forms(self) -> tuple[str, ...]:
        """The first is the one used without optimizing."""
        return self.profile.image_forms

    def raster(self, raster: Raster) -> bytes | None:
        return self._remembered_raster(raster.x, raster.bitmap, raster.red, raster.form or self.raster_forms()[0])

    @lru_cache(maxsize=64)
    def _remembered_raster(self, x: int, bitmap: Bitmap, red: Bitmap | None, form: str) -> bytes | None:
        return self.bitmap(x, (bitmap, red) if red else (bitmap,), form)

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        raise NotImplementedError

    def defused(self, raster: Raster) -> Raster:
        if self.raster(raster) is not None:
            return raster
        planes = (raster.bitmap, raster.red) if raster.red else (raster.bitmap,)

        def is_stuck(row: int) -> bool:
            return (
                self.bitmap(raster.x, tuple(plane.band(row, row + 1) for plane in planes), self.raster_forms()[0])
                is None
            )

        moved = [with_dots_moved(self.profile, raster.x, plane, is_stuck) for plane in planes]
        return raster._replace(bitmap=moved[0], red=moved[1] if raster.red else None)

    def symbol(self, symbol: Symbol) -> bytes | None:
        parts = self.symbol_parts(symbol)
        return parts and self.safe(b"".join(parts.settings.values()) + parts.body)

    def symbol_parts(self, symbol: Symbol) -> SymbolBytes | None:
        return None

    def symbol_defaults(self) -> dict[str, bytes]:
        """The symbol settings that a reset makes."""
        return {}

    def open_page(self, page: Page) -> bytes:
        raise NotImplementedError

    def close_page(self, page: Page) -> bytes:
        raise NotImplementedError

    def place_text(self, x: int, baseline: int, style: Style) -> bytes:
        raise NotImplementedError

    def place(self, placed: Placed) -> SymbolBytes:
        """An item of a page that is not text."""
        raise NotImplementedError

    def action(self, action: Action) -> bytes | None:
        """Dispatches to `action_<kind>`, which takes the action's values."""
        spell = getattr(self, f"action_{action.kind}", None)
        spelt: bytes | None = spell(*action.values) if spell else None
        return spelt

    def action_cut(self, extra: int, full: int) -> bytes:
        feed = self.feed(self.profile.cut_distance + extra, self.profile.line_spacing, 0)
        return feed + (self.cut(bool(full)) if self.profile.cutter != "none" else b"")

    def cut(self, full: bool) -> bytes:
        raise NotImplementedError

    def raw(self, raw: Raw) -> bytes:
        if not raw.name:
            return b"".join(part for part in raw.arguments if isinstance(part, bytes))
        return self.command(" ".join(raw.name.split()), *raw.arguments)
