"""A template after its logic has run: typed blocks, with nothing measured yet.

Both front ends make these blocks, and layout reads them. Nothing changes a block once it is made. The classes are not
frozen only because frozen ones take three times as long to make.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

from receiptc.core.errors import Location
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.units import Length

# "start" and "end" follow the direction of reading. The sides are physical.
Side: TypeAlias = Literal["left", "center", "right"]
Align: TypeAlias = Side | Literal["start", "end"]
VAlign: TypeAlias = Literal["top", "middle", "bottom"]
BorderStyle: TypeAlias = Literal["none", "single", "double", "dashed", "rounded", "ascii"]


@dataclass(frozen=True, eq=False, slots=True)
class Look:
    """The inherited attributes of text. Looks hash by identity, which is quick."""

    # None leaves the choice to the cell around the text, and outside a cell means "start".
    align: Align | None = None
    # None is the direction of the whole receipt.
    dir: Literal["ltr", "rtl", "auto"] | None = None
    bold: bool = False
    italic: bool = False
    underline: int = 0
    strike: bool = False
    overline: bool = False
    invert: bool = False
    color: str = "black"
    font: str = "normal"
    size: tuple[float, float] | Length = (1, 1)
    spacing: Length | None = None
    line_height: Length | None = None
    margin: tuple[Length, Length] | None = None
    rotate: bool = False
    smooth: bool = False
    overflow: str = "wrap"
    # How far the lines of a paragraph are set in, but for its first.
    indent: Length | None = None
    # The pattern between the cells of a row.
    leader: str = ""

    def reads_right_to_left(self, receipt_does: bool, locale_does: bool) -> bool:
        """Whether text of this look runs from the right, given how the receipt and its locale run."""
        if self.dir is None:
            return receipt_does
        if self.dir == "auto":
            return locale_does
        return self.dir == "rtl"


Changes: TypeAlias = tuple[tuple[str, Any], ...]
PLAIN = Look()


@lru_cache(maxsize=4096)
def restyled(look: Look, changes: Changes) -> Look:
    """A look with some attributes changed. The same change gives the same object, so that looks can serve as keys."""
    return replace(look, **dict(changes)) if changes else look


@dataclass(slots=True)
class Paragraph:
    """Texts that follow each other, each in its own look. Tags part one text from the next."""

    texts: Sequence[str]
    looks: tuple[Look, ...]
    look: Look
    location: Location


@dataclass(slots=True)
class Stack:
    """Blocks from top to bottom."""

    blocks: "Sequence[Node]"
    location: Location


@dataclass(slots=True)
class UpsideDown:
    """Blocks that print turned by 180 degrees, the last one first."""

    blocks: "Sequence[Node]"
    location: Location


class Cell(NamedTuple):
    """A cell without its content, which is a text for each of its `looks`, or else a stack of blocks.

    Without alignments of its own, it takes its column's and its row's.
    """

    looks: tuple[Look, ...]
    look: Look
    span: int = 1
    align: Align | None = None
    valign: VAlign | None = None
    holds_blocks: bool = False


class CellPlace(NamedTuple):
    """A cell's first column, and the index of its first text or of its stack in a row."""

    column: int
    start: int


class RowForm:
    """A row without its content. The rows of a loop share one form, so layout works out their places only once."""

    def __init__(self, cells: tuple[Cell, ...], look: Look, valign: VAlign) -> None:
        self.cells = cells
        self.look = look
        self.valign = valign
        self.places: list[CellPlace] = []
        self.columns = 0
        texts = stacks = 0
        for cell in cells:
            self.places.append(CellPlace(self.columns, stacks if cell.holds_blocks else texts))
            self.columns += cell.span
            texts += len(cell.looks)
            stacks += cell.holds_blocks


@lru_cache(maxsize=1024)
def row_form(cells: tuple[Cell, ...], look: Look, valign: VAlign = "top") -> RowForm:
    """The same arguments give the same object, so that forms can serve as keys."""
    return RowForm(cells, look, valign)


@dataclass(slots=True)
class Row:
    """Cells side by side, with the texts and the stacks of all of them. Outside a grid, a row is a grid of its own."""

    form: RowForm
    texts: Sequence[str]
    location: Location
    stacks: Sequence[Stack] = ()


class Column(NamedTuple):
    """`width` may also have the unit "*" or "auto"."""

    width: Length
    align: Align = "start"
    decimal: bool = False


@dataclass(slots=True)
class Grid:
    """A table. Its rows share the columns, and any other member spans them all. `gap` is in characters."""

    members: "Sequence[Node]"
    look: Look
    location: Location
    columns: tuple[Column, ...] = ()
    border: BorderStyle = "none"
    gap: int = 1
    # Whether there is a rule between each two rows.
    rules: bool = False


@dataclass(slots=True)
class Box:
    blocks: "Sequence[Node]"
    look: Look
    location: Location
    border: BorderStyle = "single"
    padding: int = 1
    width: Length | None = None


@dataclass(slots=True)
class Rule:
    """A line across. `style` is a name or a pattern; without one, the rule joins the border around it."""

    look: Look
    location: Location
    style: str | None = None
    title: Paragraph | None = None


@dataclass(slots=True)
class Space:
    """Blank paper. A bare `length` counts lines."""

    location: Location
    length: Length = Length(1)


@dataclass(slots=True)
class Graphic:
    """An image or a symbol. `receiptc.compiler.graphics` has the kinds."""

    look: Look
    location: Location


@dataclass(slots=True)
class Canvas:
    """A page, whose parts are placed freely. `direction` counts quarter turns against the clock."""

    parts: "Sequence[Node]"
    look: Look
    location: Location
    width: Length | None = None
    height: Length | None = None
    direction: int = 0


@dataclass(slots=True)
class At:
    """Blocks at a point of a canvas."""

    blocks: "Sequence[Node]"
    look: Look
    location: Location
    x: Length
    y: Length
    width: Length | None = None
    direction: int | None = None


@dataclass(slots=True)
class Stroke:
    """A straight line on a canvas."""

    location: Location
    x1: Length
    y1: Length
    x2: Length
    y2: Length
    thickness: Length | None = None


@dataclass(slots=True)
class Rect:
    """A rectangle on a canvas."""

    location: Location
    x: Length
    y: Length
    width: Length
    height: Length
    thickness: Length | None = None
    fill: bool = False


@dataclass(slots=True)
class CellStatement:
    """A cell on its way to the row around it."""

    cell: Cell
    texts: Sequence[str]
    location: Location
    stack: Stack | None = None


class FixedCell(NamedTuple):
    """A cell whose place is given, in positions."""

    left: int
    width: int
    align: Side
    texts: Sequence[str]
    looks: Sequence[Look]


@dataclass(slots=True)
class FixedRow:
    """A ReceiptLine row: its columns are placed already, and its text breaks at any character."""

    cells: Sequence[FixedCell]
    location: Location
    wrap: bool
    uprights: tuple[int, ...]


@dataclass(slots=True)
class FixedBorder:
    """A ReceiptLine border line, which joins the upright lines at each x `above` and `below` it."""

    above: tuple[int, ...]
    below: tuple[int, ...]
    location: Location


@dataclass(slots=True)
class Lenient:
    """A block that is left out with a warning if it is faulty, as ReceiptLine demands."""

    block: "Node"
    location: Location


@dataclass(slots=True)
class Device:
    """What the printer does besides printing. `receiptc.compiler.devices` has the kinds."""

    location: Location


Block: TypeAlias = (
    Paragraph
    | Stack
    | UpsideDown
    | Row
    | Grid
    | Box
    | Rule
    | Space
    | Graphic
    | Canvas
    | Device
    | FixedRow
    | FixedBorder
    | Lenient
)
# What a statement makes: a block, or a part that belongs directly in a canvas or a row.
Node: TypeAlias = Block | At | Stroke | Rect | CellStatement


class Document(NamedTuple):
    nodes: tuple[Node, ...]
    # The attributes of the `receipt` statement.
    settings: Mapping[str, Any]
    location: Location
    decimal_mark: str = "."
