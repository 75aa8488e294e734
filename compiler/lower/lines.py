"""Lowers a line of text. The lines that share a form are lowered once, and then only filled with their texts."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Op
from receiptc.compiler.ir.runs import Content, Runs
from receiptc.compiler.layout.frame import TextLine
from receiptc.compiler.lower import native
from receiptc.compiler.lower.job import Job, Mode, one_by_one
from receiptc.core.lazy_dataclasses import dataclass
from receiptc.core.memo import Bounded

# Makes the contents of a line's runs from its texts.
_Fill: TypeAlias = Callable[[Sequence[str]], list[Content]]

_lower_alone = one_by_one(native.lower_line)


@dataclass(frozen=True, slots=True)
class _Pattern:
    """A line of the IR without its text."""

    runs: Runs
    fill: _Fill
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
        contents = pattern.fill(line.texts)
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
    fill = _fill_for(*unfilled.contents)
    return _Pattern(unfilled.runs, fill, unfilled.height, unfilled.advance, unfilled.align, unfilled.flipped)


@lru_cache(maxsize=256)
def _fill_for(*contents: str) -> _Fill:
    """Compiles contents such as "│{0} {1}│" into f-strings. `str.format` would read them again for each line.

    They hold only indexes, spaces and a border's characters, so no data is ever compiled.
    """
    strings = [content.replace("{", "{texts[").replace("}", "]}") for content in contents]
    entries = [f"f{string!r}.replace(NO_BREAK_SPACE, ' ')" for string in strings]
    fill: _Fill = eval(f"lambda texts: [{', '.join(entries)}]", {"NO_BREAK_SPACE": "\xa0"})
    return fill
