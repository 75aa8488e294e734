"""Drops blanks that print nothing, and turns long stretches of them into gaps."""

import re

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Program, joined_text
from receiptc.compiler.ir.runs import Span, parted
from receiptc.compiler.target import LEFT

# Up to this many blanks cost less as spaces than a jump would.
_SHORT = 4
_LONG_STRETCH = " " * (_SHORT + 1)
_WORDS = re.compile(rf"[^ ](?: {{0,{_SHORT}}}[^ ])*")


def run(program: Program, costs: Costs) -> None:
    """Trims the runs of each line, and replaces a line of nothing but blanks by a feed."""
    ops = program.ops
    if not _has_spare_blanks([op for op in ops if type(op) is Line]):
        return
    for index, op in enumerate(ops):
        if type(op) is not Line or op.align != LEFT:
            continue
        if not op.runs.has_strips and _has_spare_blanks([op]):
            spans = op.spans()
            if any(span.is_inked for span in spans):
                op.runs, op.contents = parted(_trimmed(spans))
            else:
                ops[index] = Feed(op.advance, op.origin)


def _has_spare_blanks(lines: list[Line]) -> bool:
    """Whether there is a long stretch, or a blank at either end of a run. Joining makes that a long stretch too."""
    short = " " * _SHORT
    return _LONG_STRETCH in f"{short}{joined_text(lines, short)}{short}"


def _trimmed(spans: list[Span]) -> list[Span]:
    # In a line of mixed sizes, spaces may set the line's height, or be the only way to a position.
    styles = {span.style for span in spans}
    sizes = {(style.cell, style.ascent, style.traits.spacing, style.traits.rotate) for style in styles}
    last_inked = max(index for index, span in enumerate(spans) if span.is_inked)
    starts = {span.x for span in spans[: last_inked + 1]}
    ends = {span.x + span.width for span in spans}
    trimmed: list[Span] = []
    for span in spans:
        text, style = span.content, span.style
        assert isinstance(text, str)
        if style.shows_blanks or span.width != len(text) * style.advance:
            trimmed.append(span)
        elif len(sizes) == 1 and style.advance % style.cell[0] == 0:
            extents = _extents_to_keep(text, follows=span.x in ends, is_followed=span.x + span.width in starts)
            trimmed += [_part(span, text, start, end) for start, end in extents]
        elif span is spans[-1] and span.is_inked:
            trimmed.append(_part(span, text, 0, len(text.rstrip(" "))))
        else:
            trimmed.append(span)
    return trimmed


def _extents_to_keep(text: str, follows: bool, is_followed: bool) -> list[tuple[int, int]]:
    """Where the words are, with the few blanks that lead from the span before or to the next one."""
    extents = [match.span() for match in _WORDS.finditer(text)]
    if not extents:
        is_bridge = follows and is_followed and len(text) <= _SHORT
        return [(0, len(text))] if is_bridge else []
    if follows and extents[0][0] <= _SHORT:
        extents[0] = 0, extents[0][1]
    if is_followed and len(text) - extents[-1][1] <= _SHORT:
        extents[-1] = extents[-1][0], len(text)
    return extents


def _part(span: Span, text: str, start: int, end: int) -> Span:
    advance = span.style.advance
    return Span(span.x + start * advance, (end - start) * advance, text[start:end], span.style)
