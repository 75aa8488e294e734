"""What layout takes and gives: a region to fill, and the frame that fills it.

Every x counts from the paper's left edge, in positions. A frame's items follow each other down the paper, so none needs
a y, and a frame can go into another as it is. Only what stands side by side is `Placed`.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from receiptc.compiler.document import Align, Device, Side
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.atoms import Atom
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location
from receiptc.core.lazy_dataclasses import dataclass


class Edge(NamedTuple):
    """An upright line of a border, as the character that draws it."""

    x: int
    character: str


Edges: TypeAlias = tuple[Edge, ...]


class Region(NamedTuple):
    """Where a block may go."""

    left: int
    width: int
    # The alignment of what has none of its own.
    align: Align = "start"
    # The borders that run past everything here. The last two are the sides of the innermost one.
    edges: Edges = ()
    place: Literal["roll", "cell", "page"] = "roll"
    # Whether this is inside something that is upside down. Its x then count from the paper's right edge.
    flipped: bool = False
    # Whether the printer's own symbols are ruled out, since all of this will be one bitmap or is turned.
    draws_symbols: bool = False


class Measure(NamedTuple):
    """The width below which content would suffer, and the width that it would take if it could."""

    least: int = 0
    natural: int = 0


def offset_for(side: Side, spare: int) -> int:
    """How far something stands from the left, if its room has `spare` positions over."""
    if side == "left":
        return 0
    return spare if side == "right" else spare // 2


@dataclass(slots=True)
class Piece:
    """Text in one style, placed on a line. It has an `atom` unless it is one-cell characters of the printer's own."""

    x: int
    width: int
    text: str
    style: Style
    atom: Atom | None = None


@dataclass(slots=True, eq=False)
class LineForm:
    """Pieces from left to right on one baseline. The ink takes `height` rows, and the line `advance`."""

    pieces: list[Piece]
    ascent: int
    height: int
    advance: int
    edges: Edges = ()
    # The style in which the edges reach from the top of the line to its bottom.
    edge_style: Style | None = None
    # Whether the next line has to touch this one, so that a border is unbroken.
    touches_next: bool = False
    # The alignment on the whole paper that gave this line its place, for a printer that cannot move to every x.
    side: Side = "left"


@dataclass(slots=True)
class TextLine:
    """A line of text.

    Where the printer's own characters stand depends only on how many there are, so many lines can share one form.
    Such a line has `texts`, and the pieces of its form name them by their index, as in "{0}".
    """

    form: LineForm
    origin: Location
    texts: Sequence[str] = ()

    @property
    def pieces(self) -> list[Piece]:
        """The pieces with their text filled in."""
        texts = self.texts
        if not texts:
            return self.form.pieces
        return [Piece(each.x, each.width, each.text.format(*texts), each.style) for each in self.form.pieces]

    @property
    def ascent(self) -> int:
        return self.form.ascent

    @property
    def height(self) -> int:
        return self.form.height

    @property
    def advance(self) -> int:
        return self.form.advance

    @property
    def edges(self) -> Edges:
        return self.form.edges


@dataclass(slots=True)
class Blank:
    advance: int
    origin: Location
    edges: Edges = ()
    is_quiet_zone: bool = False


@dataclass(slots=True)
class Dots:
    """A picture. `red` is a second plane of the same size."""

    x: int
    black: Bitmap
    origin: Location
    edges: Edges = ()
    red: Bitmap | None = None

    @property
    def advance(self) -> int:
        return self.black.height


@dataclass(slots=True)
class CodeBox:
    """The room of a barcode or 2D symbol, without its quiet zone."""

    x: int
    width: int
    advance: int
    code: Code
    origin: Location
    edges: Edges
    # Whether it is sized for the printer to draw. Its code then has a caption only if the printer prints that.
    native: bool
    # Whether it is centred on the whole paper.
    centred: bool


@dataclass(slots=True)
class Outline:
    """A rectangle, or a straight line if it is no wider or higher than it is thick. It stands only in a page."""

    x: int
    width: int
    advance: int
    thickness: int
    origin: Location


@dataclass(slots=True)
class DeviceItem:
    """A device statement. Only a cut is known to take paper."""

    device: Device
    side: Side = "left"
    advance: int = 0

    @property
    def origin(self) -> Location:
        return self.device.location


@dataclass(slots=True)
class Flipped:
    """A frame that prints upside down."""

    frame: "Frame"
    origin: Location

    @property
    def advance(self) -> int:
        return self.frame.height


class Placed(NamedTuple):
    """An item with its top at `y`. In a page, x and y count from the corner where `direction` starts."""

    y: int
    item: "Item"
    direction: int = 0


@dataclass(slots=True)
class Beside:
    """The cells of a row that are more than lines of text."""

    parts: list[Placed]
    advance: int
    origin: Location
    edges: Edges = ()


@dataclass(slots=True)
class PageBox:
    """A page. The x of its parts count from its own left edge."""

    x: int
    width: int
    advance: int
    parts: list[Placed]
    origin: Location
    edges: Edges
    # Whether it is sized for the printer's page mode.
    native: bool
    # How many positions along a turned line take one row of paper.
    turn_ratio: float


Item: TypeAlias = TextLine | Blank | Dots | CodeBox | Outline | DeviceItem | Flipped | Beside | PageBox


@dataclass(slots=True)
class Frame:
    """Items from top to bottom. `height` is the sum of their advances."""

    items: list[Item]
    height: int = 0

    @classmethod
    def of(cls, *items: Item) -> "Frame":
        return cls(list(items), sum([item.advance for item in items]))

    def add(self, item: Item) -> None:
        self.items.append(item)
        self.height += item.advance

    def extend(self, other: "Frame") -> None:
        self.items += other.items
        self.height += other.height

    def placed(self, top: int, direction: int = 0) -> Iterator[Placed]:
        """Each item that marks the paper with its own y, and so too the parts of those that stand side by side."""
        for item in self.items:
            if isinstance(item, Beside):
                for y, part, _ in item.parts:
                    yield Placed(top + y, part, direction)
                if item.edges:
                    yield Placed(top, Blank(item.advance, item.origin, item.edges), direction)
            elif not isinstance(item, Blank) or item.edges:
                yield Placed(top, item, direction)
            top += item.advance


def ink_height(item: Item) -> int:
    """The rows that an item marks. A line without borders leaves the rest of its advance blank."""
    if isinstance(item, TextLine) and not item.edges:
        return item.height
    return item.advance
