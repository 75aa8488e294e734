"""Gives each line one colour, for a head that prints one in each pass. Such a job needs this, optimized or not."""

from dataclasses import replace

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Op, Program
from receiptc.compiler.ir.runs import Span, parted
from receiptc.compiler.target import LEFT


def run(program: Program, costs: Costs) -> None:
    """Sets `Line.red`. A line of both colours becomes a red one that leaves the paper still, and a black one."""
    if not costs.capabilities.color_per_line:
        return
    ops: list[Op] = []
    for op in program.ops:
        if type(op) is not Line:
            ops.append(op)
            continue
        colors = {span.style.traits.red for span in op.spans() if span.is_inked}
        if len(colors) < 2:
            op.red = True in colors
            ops.append(op)
            continue
        ops += [replace(_part_in(op, is_red=True), advance=0), _part_in(op, is_red=False)]
    program.ops = ops


def _part_in(line: Line, is_red: bool) -> Line:
    spans = []
    for span in line.spans():
        if span.style.traits.red == is_red:
            spans.append(span)
        elif line.align != LEFT:
            # The printer places the line by its width, so both passes need all of it.
            blank = span.style.blank
            spans.append(Span(span.x, span.width, " " * (span.width // blank.advance), blank))
    runs, contents = parted(spans)
    return replace(line, runs=runs, contents=contents, red=is_red)
