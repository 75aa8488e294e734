"""Breaks text into lines and places them in a slot, for paragraphs and cells alike."""

from collections.abc import Sequence

from receiptc.compiler.document import Align, Look, Side
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Piece
from receiptc.compiler.layout.lines import pieces_of
from receiptc.compiler.text.amounts import fraction_length
from receiptc.compiler.text.atoms import Atom, width_of
from receiptc.compiler.text.breaking import break_lines
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location
from receiptc.core.lazy_dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Slot:
    """The room for some text, and where in it a line stands."""

    left: int
    width: int
    side: Side
    # The alignment as it was written, for content with a direction of its own.
    align: Align = "start"
    # In a decimal column, the room right of the units digit.
    fraction: int | None = None
    # A centred line starts a whole number of these from the left.
    step: int = 1


@dataclass(frozen=True, slots=True)
class Field:
    """A paragraph or a cell in its slot. It has some of its statement's texts, from `start` on, one for each look."""

    slot: Slot
    look: Look
    looks: tuple[Look, ...]
    start: int
    # The index and the style of each text. None if even the printer's own characters would need atoms.
    styled: tuple[tuple[int, Style], ...] | None

    @classmethod
    def of(cls, context: Context, slot: Slot, look: Look, looks: tuple[Look, ...], start: int = 0) -> "Field":
        styles = [context.fixed_pitch_style(text_look) for text_look in looks]
        styled = tuple((index, style) for index, style in enumerate(styles, start) if style)
        is_simple = len(styled) == len(looks) and not context.reads_right_to_left(look)
        return cls(slot, look, looks, start, styled if is_simple else None)

    def texts_in(self, texts: Sequence[str]) -> Sequence[str]:
        return texts[self.start : self.start + len(self.looks)]


def plain_pieces(context: Context, field: Field, texts: Sequence[str]) -> list[Piece] | None:
    """Layout's one shortcut: a text of the printer's own characters that fits is one piece, and needs no atoms.

    None if the field's texts do not fit on one line.
    """
    slot = field.slot
    pieces = []
    x = slot.left
    for index, style in field.styled or ():
        text = texts[index]
        if text:
            width = len(text) * style.advance
            pieces.append(Piece(x, width, text, style))
            x += width
    spare = slot.left + slot.width - x
    if spare < 0:
        return None
    if slot.side != "left":
        _align(context, pieces, slot, spare)
    return pieces


def set_text(context: Context, field: Field, texts: Sequence[str], origin: Location) -> list[list[Piece]]:
    """The lines of a field, each placed in its slot."""
    own_texts, slot = field.texts_in(texts), field.slot
    if field.styled is not None:
        pieces = plain_pieces(context, field, texts)
        if pieces and not context.is_plain("".join(own_texts)):
            pieces = _with_drawn_cells(context, pieces)
        if pieces is not None:
            return [pieces]
    lines = []
    rows = 0
    atoms = context.atoms(own_texts, field.looks, field.look, origin)
    starts_at_left = not context.reads_right_to_left(field.look)
    for line, indent in break_lines(atoms, slot.width, field.look.overflow, context.indent(field.look, slot.width)):
        pieces = pieces_of(line, slot.left + (indent if starts_at_left else 0))
        if slot.side != "left":
            _align(context, pieces, slot, slot.width - indent - width_of(line))
        lines.append(pieces)
        rows += pieces[0].style.height if pieces else 1
        context.check_length(rows)
        context.report.check_time()
    return lines


def _with_drawn_cells(context: Context, pieces: list[Piece]) -> list[Piece] | None:
    """A sign that the printer lacks is a piece of its own, in its cell. None if anything takes other room than that."""
    parted = []
    for piece in pieces:
        atoms = context.cell_atoms(piece.text, piece.style)
        if atoms is None:
            return None
        parted += pieces_of(atoms, piece.x)
    return parted


def _align(context: Context, line: list[Piece], slot: Slot, spare: int) -> None:
    """Moves a line from the left of its slot to the centre or the right."""
    offset = spare
    if slot.fraction is not None:
        # A figure stands at the right, less what its fraction is shorter than the column's.
        shortfall = slot.fraction - fraction_width(line, context.decimal_mark)
        if shortfall > 0:
            offset = max(0, spare - shortfall)
    elif slot.side == "center":
        offset = spare // 2 // slot.step * slot.step
    for piece in line:
        piece.x += offset


def fraction_width(line: Sequence[Piece | Atom], decimal_mark: str) -> int:
    """How much of a line lies right of its units digit."""
    characters = fraction_length("".join([part.text for part in line]), decimal_mark)
    width = 0
    for part in reversed(line):
        if characters <= len(part.text):
            return width + part.width * characters // (len(part.text) or 1)
        width += part.width
        characters -= len(part.text)
    return width
