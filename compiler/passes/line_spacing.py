"""Changes the line spacing where that lets enough lines end in a plain line feed."""

from collections import Counter

from receiptc.compiler.ir import Feed, Line, Op, Program, Spacing
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.passes.planning import cheapest_states

_CANDIDATES = 3


def run(program: Program, costs: CostModel) -> Program:
    usual = costs.profile.line_spacing
    odd = [op.advance for op in program.ops if type(op) is Line and op.advance != usual]
    if len(odd) < 2:
        return program
    common = [rows for rows, count in Counter(odd).most_common(_CANDIDATES) if count > 1]
    # Under no spacing at all, each line feeds its own height.
    spacings = [rows for rows in (*common, 0) if common and costs.spacing(rows) is not None]
    if not spacings:
        return program

    def options(op: Op) -> dict[int, int]:
        if isinstance(op, Line | Feed):
            rows, height = (op.advance, op.height) if isinstance(op, Line) else (op.rows, 0)
            return {spacing: len(costs.feed(rows, spacing, height)) for spacing in (usual, *spacings)}
        return {usual: 0}

    plan = cheapest_states(map(options, program.ops), usual, lambda spacing: len(costs.spacing(spacing) or ()))
    ops: list[Op] = []
    for op, before, spacing in zip(program.ops, (usual, *plan), plan, strict=False):
        ops += (Spacing(spacing, op.origin), op) if spacing != before else (op,)
    return program._replace(ops=tuple(ops))
