"""Changes the line spacing where that lets enough lines end in a plain line feed."""

from collections import Counter
from itertools import groupby

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Op, Program, Spacing
from receiptc.compiler.passes.planning import cheapest_states, price

_MOST_CANDIDATES = 3


def run(program: Program, costs: Costs) -> None:
    """Inserts `Spacing` operations. All but lines and feeds get the usual spacing."""
    usual = costs.capabilities.line_spacing
    candidates = _candidates(program, costs)
    if not candidates:
        return
    # Within a stretch of operations that move the paper alike, a change of spacing gains nothing.
    stretches = [(motion, list(ops)) for motion, ops in groupby(program.ops, _motion)]
    steps = []
    for motion, ops in stretches:
        if motion is None:
            steps.append({usual: 0})
        else:
            rows, height = motion
            steps.append({spacing: len(ops) * costs.feed(rows, spacing, height) for spacing in (usual, *candidates)})
    plan = cheapest_states(steps, usual, lambda spacing: price(costs.spacing(spacing)))
    program.ops = []
    current = usual
    for (_, ops), spacing in zip(stretches, plan, strict=True):
        if spacing != current:
            program.ops.append(Spacing(spacing, ops[0].origin))
            current = spacing
        program.ops += ops


def _candidates(program: Program, costs: Costs) -> list[int]:
    usual = costs.capabilities.line_spacing
    unusual = [op.advance for op in program.ops if type(op) is Line and op.advance != usual]
    if len(set(unusual)) == len(unusual):
        return []
    repeated = [rows for rows, count in Counter(unusual).most_common(_MOST_CANDIDATES) if count > 1]
    # Under no spacing at all, some printers feed each line by its own height.
    return [rows for rows in (*repeated, 0) if costs.spacing(rows) is not None]


def _motion(op: Op) -> tuple[int, int] | None:
    """The rows that a line or feed moves, and the height that it prints on the way."""
    if type(op) is Line:
        return op.advance, op.height
    if type(op) is Feed:
        return op.rows, 0
    return None
