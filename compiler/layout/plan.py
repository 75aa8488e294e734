"""Plans for text that is laid out again and again in one place, as the rows of a loop are."""

from collections.abc import Iterable, Sequence

from receiptc.compiler.document import Look, Side
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Edges, LineForm, Piece, TextLine
from receiptc.compiler.layout.lines import text_line
from receiptc.compiler.layout.text import Field, plain_pieces
from receiptc.compiler.text.amounts import fraction_length, fraction_lengths
from receiptc.compiler.text.codepages import beyond_ascii, distinct
from receiptc.core.errors import Location

_MOST_FORMS = 512


class LinePlan:
    """What all paragraphs or rows of one form share in one place: their fields, and the look of their lines.

    A plan keeps the `LineForm` that it has worked out for each combination of lengths, for the next texts of those
    lengths.
    """

    def __init__(self, fields: Sequence[Field], look: Look, edges: Edges, side: Side = "left") -> None:
        self.fields = fields
        self.look = look
        self.edges = edges
        self.side = side
        has_leaders = bool(look.leader) and len(fields) > 1
        self._is_simple = all(field.styled is not None for field in fields) and not has_leaders
        self._decimal_fields = [field for field in fields if field.slot.fraction is not None]
        self._forms: dict[tuple[int, ...], LineForm] = {}

    def one_line(self, context: Context, texts: Sequence[str], origin: Location) -> TextLine | None:
        """The line that holds all the texts. None unless `plain_pieces` can place them, and there is something."""
        if not (self._is_simple and context.is_plain("".join(texts))):
            return None
        lengths = tuple(map(len, texts))
        for field in self._decimal_fields:
            lengths += (fraction_length("".join(field.texts_in(texts)), context.decimal_mark),)
        form = self._forms.get(lengths)
        if form is None:
            form = self._arrange(context, texts)
            if form is None:
                return None
            if len(self._forms) < _MOST_FORMS:
                self._forms[lengths] = form
        return TextLine(form, origin, texts)

    def known_forms(self, context: Context, rows: Sequence[Sequence[str]]) -> Iterable[LineForm | None]:
        """For the texts of each of many rows, the form that `one_line` has found for their like before, if any.

        Going column by column is several times as quick as asking for each row.
        """
        columns = list(zip(*rows, strict=True))
        not_ascii = "".join([beyond_ascii("".join(column)) for column in columns])
        if not (columns and context.is_plain(distinct(not_ascii))):
            return [None] * len(rows)
        lengths: list[Iterable[int]] = [map(len, column) for column in columns]
        for field in self._decimal_fields:
            figures = ["".join(field.texts_in(texts)) for texts in rows]
            lengths.append(fraction_lengths(figures, context.decimal_mark))
        return map(self._forms.get, zip(*lengths, strict=True))

    def _arrange(self, context: Context, texts: Sequence[str]) -> LineForm | None:
        pieces: list[Piece] = []
        for field in sorted(self.fields, key=lambda field: field.slot.left):
            own = plain_pieces(context, field, texts)
            if own is None:
                return None
            indexes = [index for index, _ in field.styled or () if texts[index]]
            for index, piece in zip(indexes, own, strict=True):
                piece.text = f"{{{index}}}"
            pieces += own
        if not pieces:
            return None
        line = text_line(context, pieces, self.look, self.edges, Location(""))
        assert isinstance(line, TextLine)
        line.form.side = self.side
        return line.form
