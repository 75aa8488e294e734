"""Changes the line spacing where that lets enough lines end in a plain line feed."""

from collections import Counter
from functools import lru_cache
from itertools import groupby
from typing import TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Op, Program, Spacing
from receiptc.compiler.passes.planning import cheapest_states, price

_MOST_CANDIDATES = 3
# The rows that a line or feed moves, and the height that it prints on the way. None for any other operation.
_Motion: TypeAlias = tuple[int, int] | None
# Each motion, with the number of operations in a row that have it.
_Stretches: TypeAlias = tuple[tuple[_Motion, int], ...]


def run(program: Program, costs: Costs) -> None:
    """Inserts `Spacing` operations. All but lines and feeds get the usual spacing."""
    current = costs.capabilities.line_spacing
    unusual = [op.advance for op in program.ops if type(op) is Line and op.advance != current]
    if len(set(unusual)) == len(unusual):
        return
    # Within a stretch of operations that move the paper alike, a change of spacing gains nothing.
    stretches = [(motion, list(ops)) for motion, ops in groupby(program.ops, _motion)]
    plan = _plan(tuple([(motion, len(ops)) for motion, ops in stretches]), costs)
    program.ops = []
    for (_, ops), spacing in zip(stretches, plan, strict=True):
        if spacing != current:
            program.ops.append(Spacing(spacing, ops[0].origin))
            current = spacing
        program.ops += ops


@lru_cache(maxsize=64)
def _plan(stretches: _Stretches, costs: Costs) -> list[int]:
    """A spacing for each stretch."""
    usual = costs.capabilities.line_spacing
    switches = {spacing: price(costs.spacing(spacing)) for spacing in (usual, *_candidates(stretches, costs))}
    steps = []
    for motion, count in stretches:
        if motion is None:
            steps.append({usual: 0})
        else:
            rows, height = motion
            steps.append({spacing: count * costs.feed(rows, spacing, height) for spacing in switches})
    return cheapest_states(steps, usual, switches.__getitem__)


def _candidates(stretches: _Stretches, costs: Costs) -> list[int]:
    advances: Counter[int] = Counter()
    for motion, count in stretches:
        rows, height = motion or (0, 0)
        # Only a line has a height.
        if height and rows != costs.capabilities.line_spacing:
            advances[rows] += count
    repeated = [rows for rows, count in advances.most_common(_MOST_CANDIDATES) if count > 1]
    # Under no spacing at all, some printers feed each line by its own height.
    return [rows for rows in (*repeated, 0) if costs.spacing(rows) is not None]


def _motion(op: Op) -> _Motion:
    if type(op) is Line:
        return op.advance, op.height
    if type(op) is Feed:
        return op.rows, 0
    return None
