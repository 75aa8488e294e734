"""The characters of borders, and their lines across with the joints in them."""

from collections.abc import Collection
from typing import NamedTuple

from receiptc.compiler.document import PLAIN, BorderStyle
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, Edges, Piece, TextLine
from receiptc.compiler.layout.lines import pieces_of, text_line
from receiptc.compiler.text.atoms import Atom
from receiptc.core.errors import Location


class Border(NamedTuple):
    """The characters of a border. Each row of joints has the left one, one in between, and the right one."""

    across: str
    upright: str
    top: str
    middle: str
    bottom: str


_SINGLE = Border("─", "│", "┌┬┐", "├┼┤", "└┴┘")
_ASCII = Border("-", "|", "+++", "+++", "+++")
_BORDERS = {
    "single": _SINGLE,
    "double": Border("═", "║", "╔╦╗", "╠╬╣", "╚╩╝"),
    "dashed": _SINGLE._replace(across="╌", upright="╎"),
    "rounded": _SINGLE._replace(top="╭┬╮", bottom="╰┴╯"),
    "ascii": _ASCII,
}
# For a printer without box characters.
_ASCII_BORDERS = {"dashed": _ASCII._replace(upright=":"), "rounded": _ASCII._replace(top=".+.", bottom="'+'")}
# A rounded border has the same sides and inner lines as a single one.
_BY_UPRIGHT = {border.upright: border for border in (*_BORDERS.values(), *_ASCII_BORDERS.values())}


def has_character(context: Context, character: str) -> bool:
    """A printer that takes only bitmaps has them all."""
    return not context.metrics.prints_text or context.is_plain(character)


def border_for(context: Context, style: BorderStyle) -> Border | None:
    """The characters that this printer makes a border of."""
    if style == "none":
        return None
    usual = _BORDERS["double" if style == "double" else "single"]
    # A dot-matrix head cannot stretch box characters to join, so it takes the plain ones.
    if context.metrics.coarse or not has_character(context, usual.across):
        return _ASCII_BORDERS.get(style, _ASCII)
    return _BORDERS[style]


def border_with(upright: str) -> Border:
    """The border that has an upright character, for a line across the inside of it."""
    return _BY_UPRIGHT[upright]


def border_pieces(context: Context, border: Border, above: Collection[int], below: Collection[int]) -> list[Piece]:
    """A line across, which joins the upright lines at each x `above` it and `below` it."""
    joints = sorted({*above, *below})
    left, right = joints[0], joints[-1]
    cell, plain = context.cell, context.plain
    characters = [border.across] * ((right - left) // cell + 1)
    for x in joints:
        if x not in above:
            shapes = border.top
        elif x not in below:
            shapes = border.bottom
        else:
            shapes = border.middle
        characters[(x - left) // cell] = shapes[{right: 2, left: 0}.get(x, 1)]
    text = "".join(characters)
    if context.is_plain(text):
        return [Piece(left, len(text) * cell, text, plain)]
    atoms = [Atom("own" if context.is_plain(character) else "narrow", character, plain, cell) for character in text]
    return pieces_of(atoms, left)


def border_line(
    context: Context, border: Border, above: tuple[int, ...], below: tuple[int, ...], edges: Edges, origin: Location
) -> TextLine | Blank:
    """The line of `border_pieces`, inside the `edges` of any borders around it."""
    key = (border, above, below, edges)
    kept: TextLine | None = context.kept.borders.get(key)
    if kept is not None:
        return TextLine(kept.form, origin, kept.texts)
    pieces = border_pieces(context, border, above, below)
    line = text_line(context, pieces, PLAIN, edges, origin, joined=bool(below or edges))
    if isinstance(line, TextLine) and len(pieces) == 1 and pieces[0].atom is None:
        # It is all the printer's own characters, so its form can be shared.
        line.texts = [pieces[0].text]
        pieces[0].text = "{0}"
        context.kept.borders[key] = line
    return line
