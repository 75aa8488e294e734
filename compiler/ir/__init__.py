"""The intermediate representation: what goes on paper and where, without any printer bytes."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeAlias

from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.codepages import Table
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location

LEFT, CENTER, RIGHT = 0, 1, 2
# The codes of download characters: the printable ASCII that no national set changes.
GLYPH_CODES = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
GLYPH_CODES += GLYPH_CODES.lower() + "%&'()*+,-./0123456789:;<=>?"


# Its x, its width, its text and its style; or in place of text, a small bitmap that stands in the line.
# A plain tuple, since runs are many, and named ones take four times as long to make and read.
Run: TypeAlias = tuple[int, int, str, Style, Bitmap | None]


class Line(NamedTuple):
    """Runs from left to right, then `advance` rows of paper. With `align`, the printer places them."""

    runs: tuple[Run, ...]
    height: int
    advance: int
    origin: Location
    align: int = LEFT
    flipped: bool = False

    @property
    def styles(self) -> list[Style]:
        return [style for _, _, _, style, _ in self.runs]

    @property
    def ascent(self) -> int:
        return max(style.ascent for style in self.styles)

    @property
    def has_art(self) -> bool:
        return any(art for *_, art in self.runs)

    @property
    def has_downloads(self) -> bool:
        return any(style.traits.download for style in self.styles)


class Raster(NamedTuple):
    """A bitmap on lines of its own. `red` is a second plane of the same size; `form` names a command."""

    x: int
    bitmap: Bitmap
    origin: Location
    red: Bitmap | None = None
    form: str = ""


class Symbol(NamedTuple):
    """A symbol that the printer draws itself, within `height` rows."""

    x: int
    height: int
    code: Code
    origin: Location
    align: int = LEFT


class Feed(NamedTuple):
    rows: int
    origin: Location


class Spacing(NamedTuple):
    """Sets how far a line feed moves. It changes no dot, only what later feeds cost."""

    rows: int
    origin: Location


class Action(NamedTuple):
    kind: str
    values: tuple[int, ...]
    origin: Location
    text: str = ""


class Raw(NamedTuple):
    """The template's own command by `name`, or without a name its own bytes."""

    name: str
    arguments: tuple[int | bytes, ...]
    origin: Location


class Rectangle(NamedTuple):
    """A frame, or a straight line when it is no wider or higher than it is thick."""

    x: int
    width: int
    height: int
    thickness: int

    def bars(self) -> list[tuple[int, int, Bitmap]]:
        x, width, height, thick = self
        if min(width, height) <= 2 * thick:
            return [(x, 0, Bitmap.solid(width, height))]
        across, down = Bitmap.solid(width, thick), Bitmap.solid(thick, height - 2 * thick)
        return [(x, 0, across), (x, thick, down), (x + width - thick, thick, down), (x, height - thick, across)]


class Placed(NamedTuple):
    """An item of a page, with its top at `y`. Only text is ever in a direction other than 0."""

    y: int
    item: Line | Raster | Symbol | Rectangle
    direction: int = 0


class Page(NamedTuple):
    x: int
    width: int
    height: int
    items: tuple[Placed, ...]
    origin: Location


Op: TypeAlias = Line | Raster | Symbol | Feed | Spacing | Action | Raw | Page


class Move(NamedTuple):
    """Crosses a gap with tabs, then spaces set in `style`."""

    tabs: int
    spaces: int
    style: Style


# From and to which position, and the styles before (none at the start of a line) and after.
Gap: TypeAlias = tuple[int, int, Style | None, Style]


# Plans that are asked one case at a time. Equal plans hash alike, so that a back end can keep their answers.
class Restyles(Hashable, Protocol):
    def __call__(self, old: Style, new: Style, /) -> tuple[str, ...]: ...


class Moves(Hashable, Protocol):
    def __call__(self, gap: Gap, /) -> Move | None: ...


class Program(NamedTuple):
    """Operations, and the plans that passes make for them. Without a plan, the plainest spelling is used."""

    ops: tuple[Op, ...]
    styles: frozenset[Style] = frozenset()
    glyphs: tuple[Bitmap, ...] = ()
    copies: int = 1
    # The settings to send for each change of style; None sends all of them every time.
    restyles: Restyles | None = None
    # The next table to select whenever the current one lacks a character.
    tables: tuple[Table, ...] | None = None
    tab_stops: tuple[int, ...] = ()
    moves: Moves | None = None
    as_macro: bool = False


def solid_width(runs: Sequence[Run]) -> int:
    """The width of text that has no gap in it, and else 0."""
    start = position = runs[0][0]
    for x, width, _, _, art in runs:
        if x != position or art:
            return 0
        position += width
    return position - start


def lines_of(op: Op) -> Iterator[Line]:
    if isinstance(op, Line):
        yield op
    elif isinstance(op, Page):
        yield from (placed.item for placed in op.items if isinstance(placed.item, Line))


def texts_of(ops: Iterable[Op]) -> list[str]:
    """The text of every run outside pages."""
    return [text for op in ops if type(op) is Line for _, _, text, _, _ in op.runs]


def rows_of(op: Op) -> int:
    """How far an operation moves the paper, as far as the compiler knows."""
    match op:
        case Line():
            return op.advance
        case Feed():
            return op.rows
        case Raster():
            return op.bitmap.height
        case Symbol() | Page():
            return op.height
    return 0
