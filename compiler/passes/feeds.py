"""Merges each feed into the line or feed before it."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Op, Program


def run(program: Program, costs: Costs) -> None:
    """Adds a feed's rows to the operation before it, unless that costs more."""
    if Feed not in map(type, program.ops):
        return
    ops: list[Op] = []
    for op in program.ops:
        if type(op) is Feed and ops:
            last = ops[-1]
            if type(last) is Line and _merging_pays(last.advance, last.height, op.rows, costs):
                last.advance += op.rows
                continue
            if type(last) is Feed and _merging_pays(last.rows, 0, op.rows, costs):
                last.rows += op.rows
                continue
        ops.append(op)
    program.ops = ops


def _merging_pays(rows: int, height: int, more: int, costs: Costs) -> bool:
    spacing = costs.capabilities.line_spacing
    apart = costs.feed(rows, spacing, height) + costs.feed(more, spacing, 0)
    return costs.feed(rows + more, spacing, height) <= apart
