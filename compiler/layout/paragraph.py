"""Measures text and breaks it into placed lines, for paragraphs and cells alike."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from receiptc.compiler.document import Align, Look, Paragraph, Side, Span
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Frame, Measure, Piece, Region, TextLine, offset_for
from receiptc.compiler.layout.lines import pieces_of, text_line
from receiptc.compiler.text.amounts import fraction_length, is_amount
from receiptc.compiler.text.breaking import break_lines, hard_lines, least_width
from receiptc.core.errors import Location

_has_digit = re.compile(r"\d").search
# Text this many characters right of its last digit is prose, which a decimal column makes no room for.
_LONGEST_FRACTION = 10


@dataclass(slots=True)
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


class TextMeasure(NamedTuple):
    """A `Measure`, and for a decimal column the room needed on each side of the decimal mark."""

    least: int
    natural: int
    whole: int = 0
    fraction: int = 0


def set_text(context: Context, spans: Sequence[Span], look: Look, slot: Slot, origin: Location) -> list[list[Piece]]:
    """The lines of some text, each placed in the slot."""
    pieces = _plain_line(context, spans, look, slot.left, origin)
    if pieces is not None and (not pieces or pieces[-1].x + pieces[-1].width <= slot.left + slot.width):
        lines = [pieces]
    else:
        lines = []
        for atoms in break_lines(context.atoms(spans, look, origin), slot.width, look.overflow):
            lines.append(pieces_of(atoms, slot.left))
            context.report.check_time()
            context.check_length(len(lines) * min([context.plain.height, *(atom.style.height for atom in atoms[:1])]))
    if slot.side != "left":
        for line in lines:
            _align(context, line, slot)
    return lines


def _plain_line(context: Context, spans: Sequence[Span], look: Look, x: int, origin: Location) -> list[Piece] | None:
    """Layout's one shortcut: a span of the printer's own characters is one piece, and needs no atoms.

    None if there is other text, or a line break.
    """
    if context.reads_right_to_left(look):
        return None
    pieces = []
    for span in spans:
        text = span.text
        style = context.styles.get(span.look) or context.style(span.look, origin)
        if style.traits.face or not context.is_plain(text):
            return None
        if text:
            width = len(text) * style.advance
            pieces.append(Piece(x, width, text, style))
            x += width
    return pieces


def _align(context: Context, line: list[Piece], slot: Slot) -> None:
    """Moves a line from the left of its slot to its place."""
    if not line:
        return
    spare = slot.left + slot.width - line[-1].x - line[-1].width
    offset = offset_for(slot.side, spare)
    offset -= offset % slot.step
    if slot.fraction is not None:
        shortfall = slot.fraction - _fraction_width(line, context.decimal_mark)
        if shortfall > 0:
            offset = max(0, offset - shortfall)
    for piece in line:
        piece.x += offset


def _fraction_width(line: list[Piece], decimal_mark: str) -> int:
    """How much of a line lies right of its units digit."""
    characters = fraction_length("".join([piece.text for piece in line]), decimal_mark)
    width = 0
    for piece in reversed(line):
        taken = min(characters, len(piece.text))
        width += piece.width * taken // len(piece.text)
        characters -= taken
    return width


def measure_text(
    context: Context, spans: Sequence[Span], look: Look, origin: Location, decimal: bool = False
) -> TextMeasure:
    """How wide some text is, and how narrow it may be made. Only with `decimal` are the mark's two sides measured."""
    least = natural = whole = fraction = 0
    for line, line_least in _unbroken_lines(context, spans, look, origin):
        if not line:
            continue
        least = max(least, line_least)
        natural = max(natural, line[-1].x + line[-1].width)
        if decimal:
            line_fraction = _fraction_width(line, context.decimal_mark)
            if line_fraction < _LONGEST_FRACTION * context.cell:
                fraction = max(fraction, line_fraction)
                whole = max(whole, line_least - line_fraction)
    return TextMeasure(least, natural, whole, fraction)


def _unbroken_lines(
    context: Context, spans: Sequence[Span], look: Look, origin: Location
) -> list[tuple[list[Piece], int]]:
    """Each line of a text as it would be in unlimited room, with its least width."""
    pieces = _plain_line(context, spans, look, 0, origin)
    if pieces is not None and len(pieces) == 1:
        piece = pieces[0]
        if not _has_digit(piece.text):
            return [(pieces, piece.style.advance)]
        if is_amount(piece.text):
            return [(pieces, piece.width)]
    return [(pieces_of(atoms, 0), least_width(atoms)) for atoms in hard_lines(context.atoms(spans, look, origin))]


def measure(context: Context, paragraph: Paragraph) -> Measure:
    text = measure_text(context, paragraph.spans, paragraph.look, paragraph.location)
    return context.with_margins(Measure(text.least, text.natural), paragraph.look)


def lay_out(context: Context, paragraph: Paragraph, region: Region) -> Frame:
    look, origin = paragraph.look, paragraph.location
    region = context.inset(region, look)
    side = context.side_in(region, look)
    width = region.width
    if side == "right":
        # Right-aligned text ends where tables do, on the last whole cell.
        width -= width % context.cell
    fills_paper = width == context.metrics.width and region.place == "roll" and not region.flipped
    frame = Frame([])
    for pieces in set_text(context, paragraph.spans, look, Slot(region.left, width, side), origin):
        line = text_line(context, pieces, look, region.edges, origin)
        if fills_paper and isinstance(line, TextLine):
            line.side = side
        frame.add(line)
    return frame
