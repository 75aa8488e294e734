"""Drops blanks that print nothing, and turns long stretches of them into gaps."""

import re
from collections.abc import Sequence

from receiptc.compiler.costs import CostModel
from receiptc.compiler.ir import Feed, Line, Op, Program, Run, texts_of

# Shorter stretches cost less as spaces than a move would.
_WORDS = re.compile(r"[^ ](?: {0,4}[^ ])*")


def run(program: Program, costs: CostModel) -> Program:
    if not _has_spare_blanks(program.ops):
        return program
    ops = (_trimmed(op) if type(op) is Line and _has_spare_blanks([op]) else op for op in program.ops)
    return program._replace(ops=tuple(ops))


def _has_spare_blanks(ops: Sequence[Op]) -> bool:
    """A long stretch, or any at either end of a run: the four that join the runs make that a long one too."""
    return " " * 5 in (" " * 4).join(["|", *filter(None, texts_of(ops)), "|"])


def _is_blank(run: Run) -> bool:
    return not (run.style.shows_blanks or run.text.strip(" "))


def _trimmed(line: Line) -> Op:
    if line.align or any(run.art for run in line.runs):
        return line
    if all(map(_is_blank, line.runs)):
        return Feed(line.advance, line.origin)
    # Spaces may set the line's height, or be the only way to a position.
    styles = {run.style for run in line.runs}
    alike = len({(style.cell, style.ascent, style.traits.spacing, style.traits.rotate) for style in styles}) == 1
    last = max(index for index, run in enumerate(line.runs) if not _is_blank(run))
    runs: list[Run] = []
    for index, run in enumerate(line.runs):
        style, text = run.style, run.text
        movable = alike and style.advance % style.cell[0] == 0
        before = index > 0 and line.runs[index - 1].x + line.runs[index - 1].width == run.x
        after = index < last and line.runs[index + 1].x == run.x + run.width
        if style.shows_blanks or run.width != len(text) * style.advance:
            runs.append(run)
        elif _is_blank(run):
            runs += [] if movable and (index > last or len(text) > 4 or not (before and after)) else [run]
        else:
            spans = [list(match.span()) for match in _WORDS.finditer(text)] if movable else [[0, len(text.rstrip(" "))]]
            if before and spans[0][0] <= 4:
                spans[0][0] = 0
            if (after and len(text) - spans[-1][1] <= 4) or (not movable and index < len(line.runs) - 1):
                spans[-1][1] = len(text)
            runs += [
                Run(run.x + start * style.advance, (end - start) * style.advance, text[start:end], style)
                for start, end in spans
            ]
    return line._replace(runs=tuple(runs))
