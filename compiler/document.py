"""A template after its logic has run: typed blocks, with nothing measured yet.

Both front ends make these blocks, and layout reads them. Nothing changes a block once it is made. The classes are not
frozen only because frozen ones take three times as long to make.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

from receiptc.core.errors import Location
from receiptc.core.units import Length

# "start" and "end" follow the direction of reading. The sides are physical.
Side: TypeAlias = Literal["left", "center", "right"]
Align: TypeAlias = Side | Literal["start", "end"]
VAlign: TypeAlias = Literal["top", "middle", "bottom"]
BorderStyle: TypeAlias = Literal["none", "single", "double", "ascii"]


@dataclass(frozen=True, eq=False, slots=True)
class Look:
    """The inherited attributes of text. Looks hash by identity, which is quick."""

    # None leaves the choice to the cell around the text, and outside a cell means "start".
    align: Align | None = None
    # None is the direction of the whole receipt.
    dir: Literal["ltr", "rtl", "auto"] | None = None
    bold: bool = False
    underline: int = 0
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
class Span:
    """A stretch of text in one look."""

    text: str
    look: Look


@dataclass(slots=True)
class Paragraph:
    spans: Sequence[Span]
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


@dataclass(slots=True)
class Cell:
    """Text, or any blocks, in `span` columns. Without alignments of its own it takes its column's and its row's."""

    content: list[Span] | Stack
    look: Look
    span: int = 1
    align: Align | None = None
    valign: VAlign | None = None


@dataclass(slots=True)
class Row:
    """Cells side by side. Outside a grid, a row is a grid of its own."""

    cells: Sequence[Cell]
    look: Look
    location: Location
    valign: VAlign = "top"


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
    columns: Sequence[Column] = ()
    border: BorderStyle = "none"
    gap: int = 1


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


@dataclass(slots=True)
class Space:
    """Blank paper. A bare `length` counts lines."""

    location: Location
    length: Length = Length(1)  # noqa: RUF009


@dataclass(slots=True)
class Picture:
    """`source` is a path, a data URI, a file's bytes or a Pillow image."""

    source: Any
    look: Look
    location: Location
    width: Length | None = None
    height: Length | None = None
    dither: str = "auto"
    threshold: int | None = None
    colors: int = 1


@dataclass(slots=True)
class Barcode:
    """A barcode or 2D symbol. What is None is chosen by layout."""

    data: str
    look: Look
    location: Location
    type: str = "qr"
    module: Length | None = None
    height: Length | None = None
    hri: str | None = None
    ec: str = ""
    columns: int = 0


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
    location: Location


class FixedCell(NamedTuple):
    """A cell whose place is given, in positions."""

    left: int
    width: int
    align: Side
    spans: Sequence[Span]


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
    | Picture
    | Barcode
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
