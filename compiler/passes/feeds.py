"""Merges each feed into the line or feed before it."""

from receiptc.compiler.ir import Feed, Line, Op, Program
from receiptc.compiler.ir.old_costs import CostModel


def run(program: Program, costs: CostModel) -> Program:
    if Feed not in map(type, program.ops):
        return program
    spacing = costs.profile.line_spacing
    ops: list[Op] = []
    for op in program.ops:
        if type(op) is Feed and ops and isinstance(last := ops[-1], Line | Feed):
            rows, height = (last.advance, last.height) if isinstance(last, Line) else (last.rows, 0)
            apart = len(costs.feed(rows, spacing, height)) + len(costs.feed(op.rows, spacing, 0))
            if len(costs.feed(rows + op.rows, spacing, height)) <= apart:
                ops[-1] = (
                    last._replace(advance=rows + op.rows)
                    if isinstance(last, Line)
                    else last._replace(rows=rows + op.rows)
                )
                continue
        ops.append(op)
    return program._replace(ops=tuple(ops))
