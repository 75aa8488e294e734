"""The intermediate representation: what goes on paper and where, without any printer bytes."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from receiptc.compiler.ir import ops
from receiptc.compiler.symbols.code import Code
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


def solid_width(runs: Sequence[Run]) -> int:
    """The width of text that has no gap in it, and else 0."""
    start = position = runs[0][0]
    for x, width, _, _, art in runs:
        if x != position or art:
            return 0
        position += width
    return position - start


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


def typed_action(action: Action) -> ops.Action:
    values, origin = action.values, action.origin
    match action.kind:
        case "cut":
            return ops.Cut(values[0], bool(values[1]), origin)
        case "drawer":
            return ops.Drawer(values[0], values[1] or None, origin)
        case "beep":
            return ops.Beep(values[0], values[1] or None, origin)
        case "logo":
            return ops.Logo(values[0], values[1], origin)
        case "mark":
            return ops.FindMark(values[0] if values else None, origin)
        case "panel":
            return ops.Panel(bool(values[0]), origin)
        case "form":
            return ops.Form(
                values[0] or None, values[1] or None, None if values[2] < 0 else values[2], values[3:], origin
            )
        case "validate":
            return ops.Validate(action.text, origin)
        case "vtab":
            return ops.VerticalTab(origin)
        case "formfeed":
            return ops.FormFeed(origin)
    return ops.OneWay(origin)


def converted(op: Any) -> Any:
    """An operation in the IR that the passes take."""
    if type(op) is Line:
        runs = [ops.Run(x, width, art or text, style) for x, width, text, style, art in op.runs]
        return ops.Line(runs, op.height, op.advance, op.origin, op.align, op.flipped)
    if type(op) is Action:
        return typed_action(op)
    if type(op) is Page:
        items = [ops.Placed(y, converted(item), direction) for y, item, direction in op.items]
        return ops.Page(op.x, op.width, op.height, items, op.origin)
    return getattr(ops, type(op).__name__)(*op)
