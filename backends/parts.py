"""The parts of an encoder. Each turns one kind of thing into bytes, and keeps no state of the printer.

There is one way to say that a printer cannot do something, or not safely: None. A dialect leaves out a whole part,
or a method answers None. It overrides only what its printers have.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from receiptc.backends.commands.table import is_lacking
from receiptc.compiler.ir import ops
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

if TYPE_CHECKING:
    from receiptc.backends.commands.command_set import CommandSet


class Piece(NamedTuple):
    """Bytes that print on lines of their own, under a left margin. That is 0 in a dialect without `Margins`."""

    content: bytes
    margin: int = 0


class SymbolBytes(NamedTuple):
    """A symbol without its place. Its `settings` last until they are changed, and `body` prints it."""

    settings: Mapping[str, bytes]
    body: bytes
    # What has to be stored before the symbol is placed.
    data: bytes = b""


class Part:
    """Gives each part the profile, `command(name, *arguments)` to encode, and `safe(bytes)` to check for hazards."""

    def __init__(self, commands: "CommandSet") -> None:
        self.commands = commands
        self.profile = commands.profile
        self.command = commands.encode
        self.safe = commands.hazards.safe

    def has(self, name: str, *arguments: int) -> bool:
        """Whether the model has a command of its dialect, or the variant with these first arguments."""
        return not is_lacking(self.profile, name, arguments)


class Job(Part):
    """What surrounds the content of a job."""

    def reset(self) -> bytes:
        """Brings the printer into the state that a program starts from."""
        return self.command("ESC @") + self.resume()

    def resume(self) -> bytes:
        """The settings, beyond those in the IR, that the template's own commands may have undone."""
        return b""

    def start_receipt(self, cut: ops.Cut | None) -> bytes:
        """What has to precede the content that `cut` ends."""
        return b""

    def finish(self, is_cut: bool) -> bytes:
        """Ends the job. `is_cut` tells that nothing was printed after the last cut."""
        return b""

    def macro(self, body: bytes, copies: int) -> bytes | None:
        """Has the printer repeat a job, if that is shorter than sending each copy."""
        return None

    def disturbs(self, style: Style, op: ops.Op) -> bool:
        """Whether a style that is still on would change a bitmap, a symbol or an action."""
        return False


class Paper(Part, ABC):
    """Moving the paper."""

    @abstractmethod
    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        """Moves `rows` under a line `spacing`, and prints a line of `height` rows on the way."""

    def spacing(self, rows: int) -> bytes | None:
        """Sets how far a line feed moves."""
        return None


class Text(Part, ABC):
    """The printer's own characters, and their place on a line."""

    # The names in `Style.settings` that the printer keeps, in the order to send them.
    settings: tuple[str, ...] = ()

    @abstractmethod
    def setting(self, name: str, style: Style) -> bytes | None:
        """One setting of a style, or one of its shortcuts."""

    def shortcuts(self, style: Style, thin_underlines: bool) -> Mapping[str, Mapping[str, object]]:
        """The commands that make several settings at once, each with the settings that it leaves behind."""
        return {}

    @abstractmethod
    def select_page(self, old: int, new: int) -> bytes:
        """Changes the code page."""

    def select(self, old: Table, new: Table) -> bytes:
        """Changes the code page and the national set, where they differ."""
        encoded = b""
        if new.page != old.page:
            encoded += self.select_page(old.page, new.page)
        if new.national != old.national and self.profile.national_sets:
            encoded += self.command("ESC R", new.national)
        return encoded

    def align(self, alignment: int) -> bytes | None:
        """Has the printer align the lines that follow."""
        return None

    def flip(self, flipped: bool) -> bytes | None:
        """Turns the lines that follow upside down, or back."""
        return None

    def color(self, is_red: bool) -> bytes | None:
        """Sets the colour of the lines that follow, on a printer with `color_per_line`."""
        return None

    def jump(self, x: int) -> bytes | None:
        """Moves straight to a position on the line."""
        return None

    def skip(self, distance: int) -> bytes | None:
        """Moves to the right by a distance."""
        return None

    def tab(self) -> bytes:
        """Moves to the next tab stop."""
        return self.command("HT")

    def tab_stops(self, stops: tuple[int, ...]) -> bytes | None:
        """Sets the tab stops, which lie on cells of the normal font."""
        columns = [stop // self.profile.cell[0] for stop in stops]
        if max(columns) >= min(256, self.profile.columns):
            return None
        return self.safe(self.command("ESC D", bytes(columns)))

    def strip(self, bitmap: Bitmap) -> bytes | None:
        """A bitmap that stands in the line like a character."""
        return None

    def glyphs(self, first: int, bitmaps: Sequence[Bitmap]) -> bytes | None:
        """Defines download characters with neighbouring codes, from the code `first` on."""
        return None


class Rasters(Part, ABC):
    """Bitmaps on lines of their own."""

    @property
    def forms(self) -> tuple[str, ...]:
        """The ways to send a bitmap. The first is the one used without optimizing."""
        return self.profile.image_forms

    @abstractmethod
    def encode(self, x: int, planes: Sequence[Bitmap], form: str) -> list[Piece] | None:
        """The black plane, and the red one if there are two."""

    def price(self, x: int, planes: Sequence[Bitmap], form: str) -> int | None:
        """The length of `encode`, if it can be worked out without encoding."""
        return None

    def feeds_exactly(self, form: str, height: int) -> bool:
        """Whether a bitmap is sure to move the paper by its height and no further."""
        return True


class Margins(Part, ABC):
    """The left margin, in a dialect that places bitmaps and symbols with it."""

    @abstractmethod
    def change(self, old: int, new: int) -> bytes:
        """Moves the margin, and leaves the print area open up to the right edge."""


class Symbols(Part, ABC):
    """The barcodes and 2D symbols that the printer draws itself. `SymbolSupport` explains the flags."""

    # Those of `Code.demands` that `encode` obeys, or answers with None. A symbol with any other is drawn.
    meets: frozenset[str] = frozenset()
    picks_code_sets = False
    aligns_symbols = True

    @abstractmethod
    def defaults(self) -> Mapping[str, bytes]:
        """The settings that a reset makes."""

    @abstractmethod
    def encode(self, code: Code) -> SymbolBytes | None:
        """None where the printer would not make exactly this symbol."""

    @abstractmethod
    def place(self, symbol: ops.Symbol, body: bytes) -> Piece | None:
        """A symbol's body at its place, on lines of its own."""


class Pages(Part, ABC):
    """Page mode. `Costs` explains the flags."""

    draws_rectangles = False
    symbols_end_pages = False

    @property
    def symbol_kinds(self) -> tuple[str, ...]:
        """The kinds of symbol that can stand in a page."""
        return ()

    @abstractmethod
    def open(self, page: ops.Page) -> bytes:
        """Enters page mode, and sets the page's area."""

    @abstractmethod
    def close(self, page: ops.Page) -> bytes:
        """Prints the page, and leaves page mode."""

    @abstractmethod
    def direction(self, direction: int) -> bytes:
        """Sets the direction of the text that follows."""

    @abstractmethod
    def baseline(self, row: int, style: Style) -> bytes:
        """Moves to where text of a style stands on this baseline."""

    @abstractmethod
    def raster(self, y: int, raster: ops.Raster) -> bytes | None:
        """A bitmap with its top at `y`."""

    def symbol(self, page: ops.Page, x: int, y: int, body: bytes) -> bytes | None:
        """A symbol's body with its top left corner at a place in a page."""
        return None

    def after_symbols(self, page: ops.Page) -> bytes:
        """What has to stand between a symbol and an item of another kind."""
        return b""

    def rectangle(self, y: int, rectangle: ops.Rectangle) -> bytes | None:
        """An outline or a bar with its top at `y`."""
        return None


class Devices(Part, ABC):
    """The cutter, the drawers and the other devices."""

    def __init__(self, commands: "CommandSet", paper: Paper) -> None:
        super().__init__(commands)
        self.paper = paper

    @abstractmethod
    def encode(self, action: ops.Action) -> bytes | None:
        """None if the printer lacks the device."""

    def feed(self, rows: int) -> bytes:
        """Blank paper. Actions always find the usual line spacing."""
        return self.paper.feed(rows, self.profile.line_spacing, 0) if rows else b""
