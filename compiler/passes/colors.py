"""Gives each line one colour, for a head that prints one in each pass. Such a job needs this, optimized or not."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Line, Op, Program, Run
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
        colors = {run.style.traits.red for run in op.runs if run.is_inked}
        if len(colors) < 2:
            op.red = True in colors
            ops.append(op)
            continue
        ops.append(Line(_runs_in(op, is_red=True), op.height, 0, op.origin, op.align, op.flipped, red=True))
        ops.append(Line(_runs_in(op, is_red=False), op.height, op.advance, op.origin, op.align, op.flipped))
    program.ops = ops


def _runs_in(line: Line, is_red: bool) -> list[Run]:
    runs = []
    for run in line.runs:
        if run.style.traits.red == is_red:
            runs.append(run)
        elif line.align != LEFT:
            # The printer places the line by its width, so both passes need all of it.
            blank = run.style.blank
            runs.append(Run(run.x, run.width, " " * (run.width // blank.advance), blank))
    return runs
