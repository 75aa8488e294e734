"""What layout and passes may ask of a back end."""

from collections.abc import Hashable, Mapping, Sized
from typing import Protocol

from receiptc.compiler.ir import Action, Raster, Raw, Symbol
from receiptc.compiler.profile import Profile
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap


class CostModel(Hashable, Protocol):
    """Each answer's length is its cost in bytes. None means that the printer cannot do it, or not safely."""

    profile: Profile
    # The names in `Style.settings` that the printer has a command for, in the order to send them.
    settings: tuple[str, ...]
    # Whether the firmware picks CODE128 sets itself, so that a symbol has to be measured as set B.
    picks_code_sets: bool
    # Whether symbols obey alignment; otherwise they are printed in an area that the job has to size.
    aligns_symbols: bool
    symbols_in_pages: bool
    draws_rectangles: bool

    def setting(self, name: str, style: Style) -> Sized | None:
        """One trait of `style`, or with the name "modes" the command that sets several."""

    def modes_effect(self, style: Style) -> Mapping[str, object] | None:
        """The traits that the "modes" command for `style` leaves behind."""

    def select(self, old: Table, new: Table) -> Sized: ...

    def align(self, alignment: int) -> Sized: ...

    def absolute(self, x: int) -> Sized: ...

    def tabs(self, stops: tuple[int, ...]) -> Sized | None: ...

    def spacing(self, rows: int) -> Sized | None: ...

    def feed(self, rows: int, spacing: int, height: int) -> Sized:
        """Moving the paper `rows` under a line `spacing`, printing a line of `height` rows on the way."""

    def strip(self, bitmap: Bitmap) -> Sized | None: ...

    def glyphs(self, bitmaps: tuple[Bitmap, ...]) -> Sized | None: ...

    def raster(self, raster: Raster) -> Sized | None: ...

    def raster_forms(self) -> tuple[str, ...]: ...

    def defused(self, raster: Raster) -> Raster:
        """The raster with a dot moved wherever no packing avoids a real-time command."""

    def symbol(self, symbol: Symbol) -> Sized | None: ...

    def action(self, action: Action) -> Sized | None: ...

    def raw(self, raw: Raw) -> Sized:
        """Raises ReceiptError for a command that the printer lacks, or arguments out of range."""
