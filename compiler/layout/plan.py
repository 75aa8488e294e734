"""Plans for text that is laid out again and again in one place, as the rows of a loop are."""

from collections.abc import Sequence
from typing import TypeAlias

from receiptc.compiler.document import Look, Side
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edges, Piece, TextLine
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.layout.text import Field, plain_pieces
from receiptc.compiler.text.amounts import fraction_length
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location

# The index of a text, its x, its width and its style. It is a plain tuple because that unpacks three times as fast.
_Place: TypeAlias = tuple[int, int, int, Style]
_MOST_ARRANGEMENTS = 512


class LinePlan:
    """What all paragraphs or rows of one form share in one place: their fields, and the look of their lines.

    Where the printer's own characters stand depends only on how many there are. So a plan keeps the arrangement that
    it has worked out for each combination of lengths, and fills it with the next texts of those lengths.
    """

    def __init__(self, fields: Sequence[Field], look: Look, edges: Edges, side: Side = "left") -> None:
        self.fields = fields
        self.look = look
        self.edges = edges
        self.side = side
        has_leaders = bool(look.leader) and len(fields) > 1
        self._is_simple = all(field.styled is not None for field in fields) and not has_leaders
        self._decimal_fields = [field for field in fields if field.slot.fraction is not None]
        self._arrangements: dict[tuple[int, ...], tuple[list[_Place], TextLine]] = {}

    def one_line(self, context: Context, texts: Sequence[str], origin: Location) -> TextLine | None:
        """The line that holds all the texts. None unless `plain_pieces` can place them, and there is something."""
        if not (self._is_simple and context.is_plain("".join(texts))):
            return None
        lengths = tuple(map(len, texts))
        for field in self._decimal_fields:
            lengths += (fraction_length("".join(field.texts_in(texts)), context.decimal_mark),)
        arrangement = self._arrangements.get(lengths) or self._arrange(context, texts, lengths)
        if arrangement is None:
            return None
        places, like = arrangement
        pieces = []
        for index, x, width, style in places:
            pieces.append(Piece(x, width, texts[index], style))
        return TextLine(
            pieces,
            like.ascent,
            like.height,
            like.advance,
            origin,
            like.edges,
            like.edge_style,
            like.touches_next,
            self.side,
        )

    def _arrange(
        self, context: Context, texts: Sequence[str], lengths: tuple[int, ...]
    ) -> tuple[list[_Place], TextLine] | None:
        """The places of some texts, and an empty line with the measures of theirs."""
        places: list[_Place] = []
        pieces: list[Piece] = []
        for field in sorted(self.fields, key=lambda field: field.slot.left):
            own = plain_pieces(context, field, texts)
            if own is None:
                return None
            indexes = [index for index, _ in field.styled or () if texts[index]]
            places += [(index, piece.x, piece.width, piece.style) for index, piece in zip(indexes, own, strict=True)]
            pieces += own
        if not pieces:
            return None
        line = text_line(context, pieces, self.look, self.edges, Location(""))
        assert isinstance(line, TextLine)
        line.pieces = []
        if len(self._arrangements) < _MOST_ARRANGEMENTS:
            self._arrangements[lengths] = places, line
        return places, line
