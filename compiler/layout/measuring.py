"""How wide some text is, and how narrow it may be made."""

from collections.abc import Sequence
from typing import NamedTuple

from receiptc.compiler.document import Look
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.text import fraction_width
from receiptc.compiler.text.amounts import patterns_of
from receiptc.compiler.text.atoms import width_of
from receiptc.compiler.text.breaking import hard_lines, in_visual_order, least_width
from receiptc.compiler.text.codepages import beyond_ascii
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
    return TextMeasure(*map(max, zip(*measures, strict=True)))


def measure_text(
    context: Context, texts: Sequence[str], looks: tuple[Look, ...], look: Look, origin: Location
) -> TextMeasure:
    """The measure of a paragraph or a cell. `look` gives its direction."""
    return measure_texts(context, [[text] for text in texts], looks, look, [origin])


def measure_texts(
    context: Context, columns: Sequence[Sequence[str]], looks: tuple[Look, ...], look: Look, origins: Sequence[Location]
) -> TextMeasure:
    """The measure that holds many cells of one form. `columns` has, for each look, its text in each cell.

    In the printer's own characters one digit is as wide as another, so each pattern is measured once.
    """
    if not looks:
        return TextMeasure()
    patterns = []
    for column, text_look in zip(columns, looks, strict=True):
        joined = "".join(column)
        is_short = len(joined) <= _LONGEST_KEPT * len(column)
        if not (is_short and context.is_plain(beyond_ascii(joined)) and context.fixed_pitch_style(text_look)):
            cells = zip(zip(*columns, strict=True), origins, strict=True)
            return widest([_measured(context, texts, looks, look, origin) for texts, origin in cells])
        patterns.append(patterns_of(column))
    measures = []
    for pattern in set(zip(*patterns, strict=True)):
        key = (pattern, looks, look)
        measure = context.kept.measures.get(key)
        if measure is None:
            measure = context.kept.measures[key] = _measured(context, pattern, looks, look, origins[0])
        measures.append(measure)
    return widest(measures)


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
