"""Lowers a line of text. The lines that share a form are lowered once, and then only filled with their texts."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from receiptc.compiler.ir.ops import Line, Op, Run
from receiptc.compiler.layout.frame import TextLine
from receiptc.compiler.lower import native
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.text.style import Style

# A run's x and width, what makes its text from the line's, and its style. A plain tuple unpacks three times as fast.
_RunPattern: TypeAlias = tuple[int, int, Callable[..., str], Style]


class _Pattern(NamedTuple):
    """A line of the IR without its text."""

    runs: list[_RunPattern]
    line: Line


def lower_line(job: Job, line: TextLine, mode: Mode) -> list[Op]:
    texts = line.texts
    if not texts:
        return native.lower_line(job, line, mode)
    key = (line.form, mode)
    try:
        pattern = job.line_patterns[key]
    except KeyError:
        pattern = job.line_patterns[key] = _pattern(job, line, mode)
    if pattern is None:
        return native.lower_line(job, line, mode)
    runs = []
    for x, width, fill, style in pattern.runs:
        runs.append(Run(x, width, fill(*texts).replace("\xa0", " "), style))
    like = pattern.line
    return [Line(runs, like.height, like.advance, line.origin, like.align, like.flipped)]


def _pattern(job: Job, line: TextLine, mode: Mode) -> _Pattern | None:
    """None if some of the line is drawn, since that depends on its characters and on the rest of the job."""
    form = line.form
    has_own_edges = all(edge.character in job.own_characters for edge in form.edges)
    if not (has_own_edges and all(piece.style.native for piece in form.pieces)):
        return None
    unfilled = native.as_line(job, TextLine(form, line.origin), mode)
    if unfilled is None or unfilled.advance != form.advance:
        return None
    return _Pattern([(run.x, run.width, str(run.content).format, run.style) for run in unfilled.runs], unfilled)
