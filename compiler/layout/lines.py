"""Gives placed text its line: the baseline, the height, and the distance to the next line."""

from collections.abc import Sequence
from itertools import zip_longest

from receiptc.compiler.document import Look
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, Edges, Frame, LineForm, Piece, TextLine
from receiptc.compiler.lengths import down
from receiptc.compiler.text.atoms import Atom
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location


def pieces_of(atoms: Sequence[Atom], x: int) -> list[Piece]:
    """Atoms placed from `x` on. Neighbours that the printer has, in one style, become one piece."""
    pieces: list[Piece] = []
    for atom in atoms:
        if not atom.width:
            continue
        if not atom.is_own:
            pieces.append(Piece(x, atom.width, atom.text, atom.style, atom))
        elif pieces and pieces[-1].atom is None and pieces[-1].style is atom.style:
            pieces[-1].text += atom.text
            pieces[-1].width += atom.width
        else:
            pieces.append(Piece(x, atom.width, atom.text, atom.style))
        x += atom.width
    return pieces


def text_line(
    context: Context, pieces: list[Piece], look: Look, edges: Edges, origin: Location, joined: bool = False
) -> TextLine | Blank:
    """The line that holds some pieces. A `joined` line is part of a border, which goes on in the next line."""
    metrics = context.metrics
    if not pieces and not edges:
        return Blank(_advance(context, context.style(look, origin).height, look), origin)
    ascent = descent = 0
    for piece in pieces:
        style = piece.style
        above = style.ascent if piece.atom is None else piece.atom.ascent
        if above > ascent:
            ascent = above
        if style.descent > descent:
            descent = style.descent
    edge_style = _edge_style(context, pieces) if edges else None
    if edge_style is not None:
        ascent = max(ascent, edge_style.ascent)
        descent = max(descent, edge_style.descent)
    height = ascent + descent
    # A dot-matrix head cannot make its border characters join, so there the lines keep their distance.
    touches_next = (joined or (bool(edges) and look.line_height is None)) and not metrics.coarse
    advance = height if touches_next else _advance(context, height, look)
    return TextLine(LineForm(pieces, ascent, height, advance, edges, edge_style, touches_next), origin)


def side_by_side(
    context: Context, cells: Sequence[Sequence[list[Piece]]], look: Look, edges: Edges, origin: Location
) -> Frame:
    """The lines of some cells, from left to right: their first lines as one line, then their second, and so on."""
    frame = Frame([])
    for parts in zip_longest(*cells):
        pieces: list[Piece] = []
        for part in parts:
            if part:
                pieces += part
        frame.add(text_line(context, pieces, look, edges, origin))
    return frame


def _advance(context: Context, height: int, look: Look) -> int:
    metrics = context.metrics
    spacing = metrics.line_spacing
    if look.line_height is not None:
        return max(height, down(metrics, look.line_height, spacing))
    if not metrics.feeds_tall_lines:
        height += spacing - metrics.cell[1]
    return height if height > spacing else spacing


def _edge_style(context: Context, pieces: list[Piece]) -> Style | None:
    """The style whose characters are as tall as the line. None if the text is drawn, as the edges then are."""
    style = context.plain
    if pieces and context.metrics.font_per_line:
        style = pieces[0].style.blank
    tallest = 0
    for piece in pieces:
        if not piece.style.native:
            return None
        if piece.style.height > tallest:
            tallest = piece.style.height
    if tallest > style.height:
        return style.changed(size=(1, -(-tallest // style.height)))
    return style
