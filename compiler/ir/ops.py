"""The intermediate representation: what goes on paper and where, as plain data without any printer bytes.

Lowering fills the fields that have no default. The passes then change the program in place, and set the fields that
say how the printer gets from one thing to the next. So a program belongs to one compilation, and no operation
may stand in it twice. They compare by identity; to compare their content, compare their `dump`.
"""

from collections.abc import Iterator
from dataclasses import field, replace
from typing import Any, NamedTuple, TypeAlias, TypeVar

from receiptc.compiler.ir.runs import Content, Runs, Span, StyleChange
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import LEFT, Metrics
from receiptc.compiler.text.codepages import UNKNOWN, Table
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location
from receiptc.core.lazy_dataclasses import dataclass

# The codes of download characters: the printable ASCII that no national set changes.
GLYPH_CODES = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz%&'()*+,-./0123456789:;<=>?"


class TableChange(NamedTuple):
    """Selects a code table before the character with the index `at`, in the line's run with the index `run`."""

    run: int
    at: int
    table: Table


@dataclass(slots=True, eq=False)
class Line:
    """Some runs with the content of each, then `advance` rows of paper.

    With `align`, the printer places the line itself. Its runs are then text without gaps.
    """

    runs: Runs
    contents: list[Content]
    height: int
    advance: int
    origin: Location
    align: int = LEFT
    flipped: bool = False
    # Where the colour is a setting of the whole line. A red line may have no advance, and the next prints over it.
    red: bool = False
    tables: tuple[TableChange, ...] = ()

    @property
    def ascent(self) -> int:
        """The rows from the line's top to its baseline."""
        return max(run.style.ascent for run in self.runs)

    def spans(self) -> list[Span]:
        """Each run with its content. `parted` is the way back."""
        pairs = zip(self.runs, self.contents, strict=True)
        return [Span(run.x, run.width, content, run.style) for run, content in pairs]


@dataclass(slots=True, eq=False)
class Raster:
    """A bitmap on lines of its own. `red` is a second plane of the same size."""

    x: int
    bitmap: Bitmap
    origin: Location
    red: Bitmap | None = None
    # One of the back end's ways to send a bitmap. Empty stands for the first.
    form: str = ""


@dataclass(slots=True, eq=False)
class Symbol:
    """A symbol that the printer draws itself, within `height` rows."""

    x: int
    height: int
    code: Code
    origin: Location
    align: int = LEFT
    # The names of the symbol's settings, such as its module, that have to be sent first.
    settings: tuple[str, ...] = ()


@dataclass(slots=True, eq=False)
class Feed:
    """Blank paper."""

    rows: int
    origin: Location


@dataclass(slots=True, eq=False)
class Spacing:
    """Sets how far a line feed moves. Only passes make it: it changes no dot, only what later feeds cost."""

    rows: int
    origin: Location


@dataclass(slots=True, eq=False)
class Setup:
    """Settings that are made between lines, for the next operation. Only passes make it. None changes nothing."""

    origin: Location
    align: int | None = None
    flipped: bool | None = None
    red: bool | None = None
    settings: StyleChange | None = None
    # Takes back the left margin that a bitmap or symbol was placed with.
    clears_margin: bool = False
    # Makes the whole job's settings again, since the template's own commands may have undone them.
    resumes: bool = False


@dataclass(slots=True, eq=False)
class Raw:
    """The template's own command by `name`, or without a name its own bytes."""

    name: str
    arguments: tuple[int | bytes, ...]
    origin: Location


@dataclass(slots=True, eq=False)
class Rectangle:
    """An outline in a page, or a solid bar when it is too small to have an inside."""

    x: int
    width: int
    height: int
    thickness: int

    @property
    def is_solid(self) -> bool:
        """Whether the sides meet."""
        return min(self.width, self.height) <= 2 * self.thickness

    def bars(self) -> list[tuple[int, int, Bitmap]]:
        """The same dots as solid bitmaps, each with its x and its distance from the top."""
        if self.is_solid:
            return [(self.x, 0, Bitmap.solid(self.width, self.height))]
        thick = self.thickness
        across = Bitmap.solid(self.width, thick)
        down = Bitmap.solid(thick, self.height - 2 * thick)
        right = self.x + self.width - thick
        return [(self.x, 0, across), (self.x, thick, down), (right, thick, down), (self.x, self.height - thick, across)]


@dataclass(slots=True, eq=False)
class Placed:
    """An item of a page, with its top at `y`. Only text is ever in a direction other than 0."""

    y: int
    item: Line | Raster | Symbol | Rectangle
    direction: int = 0
    # The way back to the plain style, before an item that is not text.
    settings: StyleChange | None = None


@dataclass(slots=True, eq=False)
class Page:
    """An area in the printer's page mode. Its items' positions count from its corner, and its runs are all text."""

    x: int
    width: int
    height: int
    items: list[Placed]
    origin: Location
    # The way back to the plain style, after the last item.
    settings: StyleChange | None = None


@dataclass(slots=True, eq=False)
class Cut:
    """Moves the print past the blade and `feed` rows further, and cuts if there is a cutter."""

    feed: int
    full: bool
    origin: Location


@dataclass(slots=True, eq=False)
class Drawer:
    """Opens a cash drawer. `pulse` is in milliseconds; None takes the usual one."""

    number: int
    pulse: int | None
    origin: Location


@dataclass(slots=True, eq=False)
class Beep:
    """Sounds the buzzer. A `pattern` of None takes the usual one."""

    times: int
    pattern: int | None
    origin: Location


@dataclass(slots=True, eq=False)
class Logo:
    """Prints a logo that is stored in the printer."""

    number: int
    align: int
    origin: Location
    # The factors of its width and its height, each 1 or 2.
    scale: tuple[int, int] = (1, 1)


@dataclass(slots=True, eq=False)
class FindMark:
    """Feeds to the next black mark, and `distance` rows further. None keeps the printer's own distance."""

    distance: int | None
    origin: Location


@dataclass(slots=True, eq=False)
class Form:
    """Sets up continuous forms: their length in lines or inches, bottom margin and vertical tabs. None keeps one."""

    lines: int | None
    inches: int | None
    bottom: int | None
    tabs: tuple[int, ...]
    origin: Location


@dataclass(slots=True, eq=False)
class VerticalTab:
    """Feeds to the form's next vertical tab."""

    origin: Location


@dataclass(slots=True, eq=False)
class FormFeed:
    """Feeds to the top of the next form."""

    origin: Location


@dataclass(slots=True, eq=False)
class Validate:
    """Prints one line of ASCII on a slip. No command may stand in that line, so its `table` is selected before."""

    text: str
    origin: Location
    table: Table | None = None


@dataclass(slots=True, eq=False)
class Panel:
    """Locks or unlocks the printer's buttons."""

    locked: bool
    origin: Location


@dataclass(slots=True, eq=False)
class OneWay:
    """Makes a dot-matrix head print in one direction only."""

    origin: Location


@dataclass(slots=True, eq=False)
class Density:
    """Makes this job's print darker by some steps of about 10%, or lighter if they are negative."""

    steps: int
    origin: Location


@dataclass(slots=True, eq=False)
class Speed:
    """Sets this job's top speed to one of `SPEEDS`."""

    speed: str
    origin: Location


@dataclass(slots=True, eq=False)
class Pause:
    """Has the printer wait."""

    seconds: int
    origin: Location


_PaperAction: TypeAlias = Cut | Logo | FindMark | Form | VerticalTab | FormFeed | Validate
Action: TypeAlias = _PaperAction | Drawer | Beep | Panel | OneWay | Density | Speed | Pause
Op: TypeAlias = Line | Raster | Symbol | Feed | Spacing | Setup | Raw | Page | Action


@dataclass(slots=True, eq=False)
class Program:
    """One job. `glyphs` are its download characters, in the order of `GLYPH_CODES`."""

    ops: list[Op]
    glyphs: tuple[Bitmap, ...] = ()
    copies: int = 1
    tab_stops: tuple[int, ...] = ()
    # Whether the copies may be made by the printer's macro, if they fit into it.
    as_macro: bool = False
    # What is done once, before the first copy and after the last.
    before_copies: list[Action] = field(default_factory=list)
    after_copies: list[Action] = field(default_factory=list)
    between_copies: list[Action] = field(default_factory=list)


def joined_text(lines: list[Line], between: str) -> str:
    """The text of all the runs of some lines, without their strips."""
    contents: list[Any] = []
    for line in lines:
        contents += line.contents
    try:
        return between.join(contents)
    except TypeError:
        return between.join([content for content in contents if type(content) is str])


_Part = TypeVar("_Part", bound=Op | Rectangle)


def copy_of(op: _Part) -> _Part:
    """A copy that passes may change without touching the original."""
    copy = replace(op)
    if isinstance(copy, Line):
        copy.contents = list(copy.contents)
    elif isinstance(copy, Page):
        copy.items = [replace(placed, item=copy_of(placed.item)) for placed in copy.items]
    return copy


def lines_of(op: Op) -> Iterator[Line]:
    """The operation itself if it is a line, or the lines of a page."""
    if isinstance(op, Line):
        yield op
    elif isinstance(op, Page):
        for placed in op.items:
            if isinstance(placed.item, Line):
                yield placed.item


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


def table_after_raw(metrics: Metrics) -> Table:
    """What is known about the code table after the template's own commands: nothing."""
    return Table(UNKNOWN, UNKNOWN if metrics.national_sets else 0)
