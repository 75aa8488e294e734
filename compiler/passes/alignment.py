"""Lets the printer centre or right-align the lines that then land on the very same dots."""

from functools import lru_cache
from typing import TypeAlias

from receiptc.compiler.ir import CENTER, LEFT, RIGHT, Feed, Line, Program, Spacing, Symbol, solid_width
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.passes.planning import cheapest_states
from receiptc.compiler.text.style import Style

# The alignments that an operation allows, each with what it then costs.
_Options: TypeAlias = tuple[tuple[int, int], ...]
_ONLY_LEFT: _Options = ((LEFT, 0),)


def run(program: Program, costs: CostModel) -> Program:
    if "align" not in costs.profile.moves:
        return program
    indexes: list[int] = []
    steps: list[_Options] = []
    last = None
    for index, op in enumerate(program.ops):
        if type(op) is Line:
            if op.align:
                options: _Options = ((op.align, 0),)
            elif width := solid_width(op.runs):
                x, _, _, style, _ = op.runs[0]
                options = _options(x, width, style, costs)
            else:
                options = _ONLY_LEFT
        elif type(op) in (Feed, Spacing):
            continue
        else:
            options = ((op.align, 0),) if type(op) is Symbol else _ONLY_LEFT
        if options is not last or options is not _ONLY_LEFT:
            indexes.append(index)
            steps.append(last := options)
    ops = list(program.ops)
    for index, align in zip(indexes, _plan(tuple(steps), costs), strict=True):
        if type(line := ops[index]) is Line and line.align != align:
            ops[index] = Line(line.runs, line.height, line.advance, line.origin, align, line.flipped)
    return program._replace(ops=tuple(ops))


@lru_cache(maxsize=64)
def _plan(steps: tuple[_Options, ...], costs: CostModel) -> list[int]:
    return cheapest_states(map(dict, steps), LEFT, lambda align: len(costs.align(align)))


@lru_cache(maxsize=4096)
def _options(x: int, width: int, style: Style, costs: CostModel) -> _Options:
    spaces, odd = divmod(x, style.advance)
    ways = [x // style.cell[0] if costs.profile.on_grid else len(costs.absolute(x))]
    if not x or not (odd or style.shows_blanks):
        ways.append(spaces)
    spare = costs.profile.width - width
    return (LEFT, min(ways)), *((align, 0) for align, start in ((CENTER, spare // 2), (RIGHT, spare)) if start == x)
