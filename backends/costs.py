"""Answers the compiler's questions about a printer from its encoder. `compiler/costs.py` explains each."""

import re
from collections.abc import Mapping
from dataclasses import replace

from receiptc.backends.bands import with_dots_moved
from receiptc.backends.dialect import Encoder, planes_of
from receiptc.backends.emit import Emitter, Unsendable
from receiptc.backends.parts import Piece
from receiptc.compiler.ir.ops import Action, Line, Op, Page, Placed, Program, Raster, Raw, Symbol, copy_of
from receiptc.compiler.passes import code_pages, gaps, page_order, state
from receiptc.compiler.symbols import ONE_ROW
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import Capabilities
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_CONTROL = re.compile("[\x00-\x1f\x7f]")
# A printer cannot mark data as UTF-8, which only the readers of these kinds assume.
_READ_AS_UTF8 = ("qr", "microqr")


def _length(encoded: bytes | None) -> int | None:
    return None if encoded is None else len(encoded)


class EncoderCosts:
    """The `Costs` of one model."""

    def __init__(self, encoder: Encoder) -> None:
        self.encoder = encoder
        self.capabilities: Capabilities = encoder.profile
        text, symbols, pages = encoder.text, encoder.symbols, encoder.pages
        self.settings = text.settings if text else ()
        self.raster_forms = encoder.rasters.forms
        self.uses_margins = encoder.margins is not None
        self.picks_code_sets = symbols is not None and symbols.picks_code_sets
        self.aligns_symbols = symbols is None or symbols.aligns_symbols
        self.symbol_defaults: Mapping[str, object] = symbols.defaults() if symbols else {}
        self.symbols_in_pages = pages is not None and bool(pages.symbol_kinds)
        self.symbols_end_pages = pages is not None and self.symbols_in_pages and pages.symbols_end_pages
        self.draws_rectangles = pages is not None and pages.draws_rectangles

    def prints_symbol(self, code: Code, in_page: bool = False) -> bool:
        pages = self.encoder.pages
        if code.kind not in self.capabilities.symbols or code.hri not in ("none", *self.capabilities.hri):
            return False
        if in_page and (pages is None or code.kind not in pages.symbol_kinds):
            return False
        if self.encoder.symbols is None or not code.demands <= self.encoder.symbols.meets:
            return False
        text = code.data if code.kind in ONE_ROW else code.data.replace("\n", "")
        if _CONTROL.search(text) or not (text.isascii() or code.is_binary or code.kind in _READ_AS_UTF8):
            return False
        return self.encoder.symbol(code) is not None

    def symbol(self, symbol: Symbol) -> int | None:
        encoded = self.encoder.symbol(symbol.code)
        if encoded is None or self.encoder.symbols is None:
            return None
        piece = self.encoder.symbols.place(symbol, encoded.body)
        if piece is None:
            return None
        return sum(map(len, encoded.settings.values())) + len(encoded.data) + self._pieces([piece])

    def symbol_settings(self, code: Code) -> Mapping[str, object]:
        encoded = self.encoder.symbol(code)
        return encoded.settings if encoded else {}

    def raster(self, raster: Raster) -> int | None:
        known = self.encoder.rasters.price(raster.x, planes_of(raster), raster.form or self.raster_forms[0])
        if known is not None:
            return known
        pieces = self.encoder.raster(raster)
        return None if pieces is None else self._pieces(pieces)

    def _pieces(self, pieces: list[Piece]) -> int:
        """With the way to each margin, and back from the last."""
        total = margin = 0
        for piece in pieces:
            total += len(self.encoder.margin(margin, piece.margin)) + len(piece.content)
            margin = piece.margin
        return total + len(self.encoder.margin(margin, 0))

    def defused(self, raster: Raster) -> Raster:
        encoder = self.encoder
        if not encoder.profile.realtime or encoder.raster(raster) is not None:
            return raster
        planes = planes_of(raster)

        def is_stuck(row: int) -> bool:
            alone = [plane.band(row, row + 1) for plane in planes]
            return encoder.rasters.encode(raster.x, alone, self.raster_forms[0]) is None

        moved = [with_dots_moved(encoder.commands.hazards, raster.x, plane, is_stuck) for plane in planes]
        return replace(raster, bitmap=moved[0], red=moved[1] if raster.red else None)

    def page(self, page: Page) -> int | None:
        if self.encoder.pages is None or page.height > self.capabilities.page_height:
            return None
        if not all(map(self._fits_page, page.items)):
            return None
        # The page is planned and written as a job of its own.
        trial = copy_of(page)
        program = Program([trial])
        for plan in (page_order.run, gaps.run, code_pages.run, state.run):
            plan(program, self)
        emitter = Emitter(program, self.encoder)
        try:
            emitter.page(trial)
        except Unsendable:
            return None
        return _length(self.encoder.job.safe(bytes(emitter.out)))

    def _fits_page(self, placed: Placed) -> bool:
        match placed.item:
            case Line(runs=runs):
                return not runs.has_strips
            case Symbol(code=code):
                return self.prints_symbol(code, in_page=True)
            case Raster(red=red):
                return red is None
        return self.draws_rectangles

    def strip(self, bitmap: Bitmap) -> int | None:
        return _length(self.encoder.strip(bitmap))

    def glyph(self, bitmap: Bitmap) -> int | None:
        return _length(self.encoder.glyphs([bitmap]))

    def action(self, action: Action) -> int | None:
        return _length(self.encoder.devices.encode(action))

    def raw(self, raw: Raw) -> int:
        return len(self.encoder.raw(raw))

    def setting(self, name: str, style: Style) -> int | None:
        return _length(self.encoder.text.setting(name, style)) if self.encoder.text else None

    def shortcuts(self, style: Style, thin_underlines: bool) -> Mapping[str, Mapping[str, object]]:
        return self.encoder.text.shortcuts(style, thin_underlines) if self.encoder.text else {}

    def disturbs(self, style: Style, op: Op) -> bool:
        return self.encoder.job.disturbs(style, op)

    def table_change(self, old: Table, new: Table) -> int:
        return len(self.encoder.select(old, new))

    def align(self, alignment: int) -> int | None:
        return _length(self.encoder.text.align(alignment)) if self.encoder.text else None

    def jump(self, x: int) -> int | None:
        return _length(self.encoder.text.jump(x)) if self.encoder.text else None

    def skip(self, distance: int) -> int | None:
        return _length(self.encoder.text.skip(distance)) if self.encoder.text else None

    def tab_stops(self, stops: tuple[int, ...]) -> int | None:
        return _length(self.encoder.tab_stops(stops))

    def spacing(self, rows: int) -> int | None:
        return _length(self.encoder.paper.spacing(rows))

    def feed(self, rows: int, spacing: int, height: int) -> int:
        return len(self.encoder.feed(rows, spacing, height))
