"""Lets the printer centre or right-align the lines that then land on the very same dots."""

from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Line, Op, Program, Spacing, Symbol
from receiptc.compiler.ir.runs import Runs
from receiptc.compiler.passes.planning import cheapest_states, price
from receiptc.compiler.target import CENTER, LEFT, RIGHT
from receiptc.compiler.text.style import Style

# The alignments that an operation allows, each with what it then costs.
_Options: TypeAlias = tuple[tuple[int, int], ...]
_ONLY_LEFT: _Options = ((LEFT, 0),)


def run(program: Program, costs: Costs) -> None:
    """Sets `Line.align`."""
    if "align" not in costs.capabilities.moves:
        return
    ops: list[Op] = []
    steps: list[_Options] = []
    previous = None
    for op in program.ops:
        options = _ONLY_LEFT
        if type(op) is Line:
            if op.align != LEFT:
                options = ((op.align, 0),)
            elif op.runs.solid_width:
                options = _options(op.runs, costs)
        elif type(op) is Symbol:
            options = ((op.align, 0),)
        elif type(op) in (Feed, Spacing):
            continue
        # A stretch of operations that have no choice is one step.
        if options is not _ONLY_LEFT or previous is not _ONLY_LEFT:
            ops.append(op)
            steps.append(options)
            previous = options
    for op, align in zip(ops, _plan(tuple(steps), costs), strict=True):
        if type(op) is Line:
            op.align = align


@lru_cache(maxsize=64)
def _plan(steps: tuple[_Options, ...], costs: Costs) -> list[int]:
    return cheapest_states(map(dict, steps), LEFT, lambda align: price(costs.align(align)))


@lru_cache(maxsize=1024)
def _options(runs: Runs, costs: Costs) -> _Options:
    x, style = runs[0].x, runs[0].style
    spare = costs.capabilities.width - runs.solid_width
    aligned = [(align, 0) for align, start in ((CENTER, spare // 2), (RIGHT, spare)) if start == x]
    if not aligned:
        return _ONLY_LEFT
    return (LEFT, _indent_cost(x, style, costs)), *aligned


def _indent_cost(x: int, style: Style, costs: Costs) -> int:
    """What it costs to reach `x` without the printer's alignment."""
    cost = x // style.cell[0] if costs.capabilities.on_grid else price(costs.jump(x))
    spaces, rest = divmod(x, style.advance)
    if x == 0 or not (rest or style.shows_blanks):
        return min(cost, spaces)
    return cost
