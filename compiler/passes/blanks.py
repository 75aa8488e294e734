"""Drops blanks that print nothing, and turns long stretches of them into gaps."""

import re

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Program, Run
from receiptc.compiler.target import LEFT

# Up to this many blanks cost less as spaces than a jump would.
_SHORT = 4
_LONG_STRETCH = " " * (_SHORT + 1)
_WORDS = re.compile(rf"[^ ](?: {{0,{_SHORT}}}[^ ])*")


def run(program: Program, costs: Costs) -> None:
    """Trims the runs of each line, and replaces a line of nothing but blanks by a feed."""
    ops = program.ops
    texts = [run.content for op in ops if type(op) is Line for run in op.runs if type(run.content) is str]
    if not _has_spare_blanks(texts):
        return
    for index, op in enumerate(ops):
        if type(op) is not Line or op.align != LEFT:
            continue
        texts = [run.content for run in op.runs if type(run.content) is str]
        if len(texts) == len(op.runs) and _has_spare_blanks(texts):
            if any(run.is_inked for run in op.runs):
                op.runs = _trimmed(op.runs)
            else:
                ops[index] = Feed(op.advance, op.origin)


def _has_spare_blanks(texts: list[str]) -> bool:
    """Whether there is a long stretch, or a blank at either end of a run. Joining makes that a long stretch too."""
    return _LONG_STRETCH in (" " * _SHORT).join(["|", *texts, "|"])


def _trimmed(runs: list[Run]) -> list[Run]:
    # In a line of mixed sizes, spaces may set the line's height, or be the only way to a position.
    sizes = {(run.style.cell, run.style.ascent, run.style.traits.spacing, run.style.traits.rotate) for run in runs}
    last_inked = max(index for index, run in enumerate(runs) if run.is_inked)
    starts = {run.x for run in runs[: last_inked + 1]}
    ends = {run.x + run.width for run in runs}
    trimmed: list[Run] = []
    for run in runs:
        text, style = run.content, run.style
        assert isinstance(text, str)
        if style.shows_blanks or run.width != len(text) * style.advance:
            trimmed.append(run)
        elif len(sizes) == 1 and style.advance % style.cell[0] == 0:
            spans = _spans_to_keep(text, follows=run.x in ends, is_followed=run.x + run.width in starts)
            trimmed += [_part(run, text, start, end) for start, end in spans]
        elif run is runs[-1] and run.is_inked:
            trimmed.append(_part(run, text, 0, len(text.rstrip(" "))))
        else:
            trimmed.append(run)
    return trimmed


def _spans_to_keep(text: str, follows: bool, is_followed: bool) -> list[tuple[int, int]]:
    """Where the words are, with the few blanks that lead from the run before or to the next one."""
    spans = [match.span() for match in _WORDS.finditer(text)]
    if not spans:
        is_bridge = follows and is_followed and len(text) <= _SHORT
        return [(0, len(text))] if is_bridge else []
    if follows and spans[0][0] <= _SHORT:
        spans[0] = 0, spans[0][1]
    if is_followed and len(text) - spans[-1][1] <= _SHORT:
        spans[-1] = spans[-1][0], len(text)
    return spans


def _part(run: Run, text: str, start: int, end: int) -> Run:
    advance = run.style.advance
    return Run(run.x + start * advance, (end - start) * advance, text[start:end], run.style)
