"""Dots, or any pattern, that lead the eye from one cell of a row to the next."""

from collections.abc import Sequence
from itertools import pairwise

from receiptc.compiler.document import Look
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edges, Piece
from receiptc.compiler.layout.patterns import pattern_pieces, pattern_width
from receiptc.core.errors import Location

# Fewer than this many characters would read as punctuation.
_SHORTEST = 2


def with_leaders(
    context: Context, cells: Sequence[list[Piece]], look: Look, edges: Edges, origin: Location
) -> list[Piece]:
    """One line of some cells, from left to right, with the look's leader between each two that have text."""
    filled = [cell for cell in cells if cell]
    pieces = list(filled[0]) if filled else []
    # A blank at each end keeps a dot from reading as part of an amount.
    space = context.style(look, origin).advance
    for before, after in pairwise(filled):
        start = before[-1].x + before[-1].width + space
        end = after[0].x - space
        for x in sorted(edge.x for edge in edges if start - space <= edge.x < end + space):
            pieces += _leader(context, look, start, x, origin)
            start = x + context.cell
        pieces += _leader(context, look, start, end, origin)
        pieces += after
    return pieces


def _leader(context: Context, look: Look, start: int, end: int, origin: Location) -> list[Piece]:
    step = pattern_width(context, look.leader, look, origin)
    # The patterns of all rows stand under each other.
    start += -start % step
    count = (end - start) // step
    if count * len(look.leader) < _SHORTEST:
        return []
    return pattern_pieces(context, look.leader * count, look, start, origin)
