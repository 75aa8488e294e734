"""Lowers a line of text. The lines that share a form are lowered once, and then only filled with their texts."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Op, joined_text
from receiptc.compiler.ir.runs import Runs
from receiptc.compiler.layout.frame import TextLine
from receiptc.compiler.lower import native
from receiptc.compiler.lower.job import Job, Mode, one_by_one
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Bounded

_lower_alone = one_by_one(native.lower_line)


@dataclass(frozen=True, slots=True)
class _Pattern:
    """A line of the IR without its text."""

    runs: Runs
    # Makes the contents of the runs from a line's texts, each on a line of its own.
    fill: Callable[..., str]
    height: int
    advance: int
    align: int
    flipped: bool


def lower_lines(job: Job, lines: Iterable[TextLine], mode: Mode) -> list[Op]:
    ops: list[Op] = []
    patterns = _patterns(job.costs, mode)
    for line in lines:
        pattern = patterns.get(line.form)
        if pattern is None:
            if line.texts and line.form not in patterns:
                pattern = patterns[line.form] = _pattern(job, line, mode)
            if pattern is None:
                ops += _lower_alone(job, [line], mode)
                continue
        contents: list[Any] = pattern.fill(*line.texts).replace("\xa0", " ").split("\n")
        ops.append(
            Line(pattern.runs, contents, pattern.height, pattern.advance, line.origin, pattern.align, pattern.flipped)
        )
    return ops


@lru_cache(maxsize=64)
def _patterns(costs: Costs, mode: Mode) -> Bounded:
    """The pattern of each form that has been seen. They hold no text."""
    return Bounded()


def _pattern(job: Job, line: TextLine, mode: Mode) -> _Pattern | None:
    """None if some of the line is drawn, since that depends on its characters and on the rest of the job."""
    form = line.form
    has_own_edges = all(edge.character in job.own_characters for edge in form.edges)
    if not (has_own_edges and all(piece.style.native for piece in form.pieces)):
        return None
    unfilled = native.as_line(job, TextLine(form, line.origin), mode)
    if unfilled is None or unfilled.advance != form.advance:
        return None
    fill = joined_text([unfilled], "\n").format
    return _Pattern(unfilled.runs, fill, unfilled.height, unfilled.advance, unfilled.align, unfilled.flipped)
