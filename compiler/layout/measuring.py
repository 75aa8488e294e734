"""How wide some text is, and how narrow it may be made."""

from collections.abc import Sequence
from typing import NamedTuple

from receiptc.compiler.document import Look
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.text import fraction_width
from receiptc.compiler.text.amounts import patterns_of
from receiptc.compiler.text.atoms import width_of
from receiptc.compiler.text.breaking import hard_lines, in_visual_order, least_width
from receiptc.core.errors import Location

# Text this many characters right of its last digit is prose, which a decimal column makes no room for.
_LONGEST_FRACTION = 10
_LONGEST_KEPT = 200


class TextMeasure(NamedTuple):
    """A `Measure`, and the room that a decimal column needs on each side of the decimal mark."""

    least: int = 0
    natural: int = 0
    whole: int = 0
    fraction: int = 0


def widest(measures: Sequence[TextMeasure]) -> TextMeasure:
    """The measure that holds each of some others."""
    if len(measures) == 1:
        return measures[0]
    least = natural = whole = fraction = 0
    # This runs for every cell, and comparing is several times as fast as max().
    for measure in measures:
        if measure.least > least:
            least = measure.least
        if measure.natural > natural:
            natural = measure.natural
        if measure.whole > whole:
            whole = measure.whole
        if measure.fraction > fraction:
            fraction = measure.fraction
    return TextMeasure(least, natural, whole, fraction)


def measure_text(
    context: Context, texts: Sequence[str], looks: tuple[Look, ...], look: Look, origin: Location
) -> TextMeasure:
    """The measure of a paragraph or a cell. `look` gives its direction."""
    if not looks:
        return TextMeasure()
    if not can_be_kept(context, texts, looks):
        return _measured(context, texts, looks, look, origin)
    key = (*patterns_of(texts), looks, look)
    measure: TextMeasure | None = context.kept.measures.get(key)
    if measure is None:
        measure = context.kept.measures[key] = _measured(context, texts, looks, look, origin)
    return measure


def can_be_kept(context: Context, texts: Sequence[str], looks: Sequence[Look]) -> bool:
    """In the printer's own characters one digit is as wide as another, so a measure holds for all of one pattern."""
    joined = "".join(texts)
    return len(joined) <= _LONGEST_KEPT and context.is_plain(joined) and all(map(context.fixed_pitch_style, looks))


def _measured(
    context: Context, texts: Sequence[str], looks: tuple[Look, ...], look: Look, origin: Location
) -> TextMeasure:
    context.report.check_time()
    measures = []
    for line in hard_lines(context.atoms(texts, looks, look, origin)):
        least = least_width(line)
        if look.indent and line:
            least = max(least, min(width_of(line), least + context.indent(look, 0)))
        fraction = fraction_width(in_visual_order(line), context.decimal_mark)
        if fraction < _LONGEST_FRACTION * context.cell:
            measures.append(TextMeasure(least, width_of(line), least - fraction, fraction))
        else:
            measures.append(TextMeasure(least, width_of(line)))
    return widest(measures)
