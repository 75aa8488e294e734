"""What lowering and the passes may ask of a back end."""

from collections.abc import Hashable, Mapping
from typing import Protocol

from receiptc.compiler.ir.ops import Action, Op, Page, Raster, Raw, Symbol
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import Capabilities, SymbolSupport
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap


class Costs(SymbolSupport, Hashable, Protocol):
    """Prices in bytes. None means that the printer cannot do it, or not safely. No question changes its argument."""

    capabilities: Capabilities
    # Whether a page may hold a `Rectangle`. Otherwise lowering places its bars as rasters.
    draws_rectangles: bool

    # What lowering asks.

    def raster(self, raster: Raster) -> int | None:
        """A bitmap on lines of its own, in the raster's form and without cropping."""

    def defused(self, raster: Raster) -> Raster:
        """The raster with a dot moved wherever no packing avoids a real-time command. It can always be sent."""

    def page(self, page: Page) -> int | None:
        """A whole page with all that is in it, from the plain state and back."""

    def symbol(self, symbol: Symbol) -> int | None:
        """A symbol on lines of its own, with all of its settings."""

    def strip(self, bitmap: Bitmap) -> int | None:
        """A bitmap that stands in a line of text."""

    def glyph(self, bitmap: Bitmap) -> int | None:
        """Defining one download character."""

    def action(self, action: Action) -> int | None:
        """None if the printer lacks the device."""

    def raw(self, raw: Raw) -> int:
        """Raises ReceiptError for a command that the printer lacks, or for arguments out of range."""

    # What the passes ask.

    # The names in `Style.settings` that the printer keeps, in the order to send them.
    settings: tuple[str, ...]
    # The ways to send a bitmap. The first is the one used without optimizing.
    raster_forms: tuple[str, ...]
    # The symbol settings that a reset makes.
    symbol_defaults: Mapping[str, object]
    # Whether a bitmap or symbol may leave a left margin behind.
    uses_margins: bool
    # Whether a symbol in a page costs less when nothing but symbols follows it.
    symbols_end_pages: bool

    def setting(self, name: str, style: Style) -> int | None:
        """One setting of a style, or one of its shortcuts."""

    def shortcuts(self, style: Style, thin_underlines: bool) -> Mapping[str, Mapping[str, object]]:
        """The commands that make several settings at once, each with the settings that it leaves behind.

        `thin_underlines` tells that the job has chosen no other thickness so far.
        """

    def disturbs(self, style: Style, op: Op) -> bool:
        """Whether a style that is still on would change a bitmap, a symbol or an action."""

    def symbol_settings(self, code: Code) -> Mapping[str, object]:
        """The settings that a symbol needs. They last until they are changed."""

    def table_change(self, old: Table, new: Table) -> int:
        """Selecting another code page or national set."""

    def align(self, alignment: int) -> int | None:
        """Setting the printer's alignment."""

    def jump(self, x: int) -> int | None:
        """Moving straight to a position on the line."""

    def skip(self, distance: int) -> int | None:
        """Moving to the right by a distance."""

    def tab_stops(self, stops: tuple[int, ...]) -> int | None:
        """Setting the tab stops."""

    def spacing(self, rows: int) -> int | None:
        """Setting the line spacing."""

    def feed(self, rows: int, spacing: int, height: int) -> int:
        """Moving the paper `rows` under a line `spacing`, and printing a line of `height` rows on the way."""
