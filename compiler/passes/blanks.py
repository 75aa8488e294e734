"""Drops blanks that print nothing, and turns long stretches of them into gaps."""

import re
from collections.abc import Sequence

from receiptc.compiler.ir import Feed, Line, Op, Program, Run, texts_of
from receiptc.compiler.ir.old_costs import CostModel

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


def _trimmed(line: Line) -> Op:
    if line.align or line.has_art:
        return line
    inked = [bool(style.shows_blanks or text.strip(" ")) for _, _, text, style, _ in line.runs]
    if not any(inked):
        return Feed(line.advance, line.origin)
    # Spaces may set the line's height, or be the only way to a position.
    alike = len({(style.cell, style.ascent, style.traits.spacing, style.traits.rotate) for style in line.styles}) == 1
    last = len(inked) - 1 - inked[::-1].index(True)
    starts, ends = {x for x, *_ in line.runs[: last + 1]}, {x + width for x, width, *_ in line.runs}
    runs: list[Run] = []
    for index, run in enumerate(line.runs):
        x, width, text, style, _ = run
        step = style.advance
        movable, before, after = alike and step % style.cell[0] == 0, x in ends, x + width in starts
        if style.shows_blanks or width != len(text) * step:
            runs.append(run)
        elif not inked[index]:
            runs += [] if movable and (len(text) > 4 or not (before and after)) else [run]
        else:
            spans = [list(match.span()) for match in _WORDS.finditer(text)] if movable else [[0, len(text.rstrip(" "))]]
            if before and spans[0][0] <= 4:
                spans[0][0] = 0
            if (after and len(text) - spans[-1][1] <= 4) or (not movable and index < len(line.runs) - 1):
                spans[-1][1] = len(text)
            runs += [(x + start * step, (end - start) * step, text[start:end], style, None) for start, end in spans]
    return line._replace(runs=tuple(runs))
