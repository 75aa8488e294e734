"""Lets the printer centre or right-align the lines that then land on the very same dots."""

from receiptc.compiler.costs import CostModel
from receiptc.compiler.ir import CENTER, LEFT, RIGHT, Feed, Line, Program, Spacing, Symbol
from receiptc.compiler.passes.planning import cheapest_states

_ONLY_LEFT = {LEFT: 0}


def run(program: Program, costs: CostModel) -> Program:
    if "align" not in costs.profile.moves:
        return program
    indexes: list[int] = []
    steps: list[dict[int, int]] = []
    for index, op in enumerate(program.ops):
        if type(op) is Line:
            runs = op.runs
            has_gap = len(runs) > 1 and runs[-2].x + runs[-2].width != runs[-1].x
            options = _ONLY_LEFT if has_gap else _options(op, costs)
        elif isinstance(op, Feed | Spacing):
            continue
        else:
            options = {op.align: 0} if isinstance(op, Symbol) else _ONLY_LEFT
        if options is not _ONLY_LEFT or not steps or steps[-1] is not _ONLY_LEFT:
            indexes.append(index)
            steps.append(options)
    ops = list(program.ops)
    for index, align in zip(indexes, cheapest_states(steps, LEFT, lambda align: len(costs.align(align))), strict=True):
        if isinstance(line := ops[index], Line) and line.align != align:
            ops[index] = line._replace(align=align)
    return program._replace(ops=tuple(ops))


def _options(line: Line, costs: CostModel) -> dict[int, int]:
    first, last = line.runs[0], line.runs[-1]
    width = last.x + last.width - first.x
    if line.align:
        return {line.align: 0}
    if width != sum([run.width for run in line.runs]) or any(run.art for run in line.runs):
        return _ONLY_LEFT
    spaces, odd = divmod(first.x, first.style.advance)
    ways = [len(costs.absolute(first.x))] if not costs.profile.on_grid else [first.x // first.style.cell[0]]
    options = {LEFT: min(ways + [spaces] * (not first.x or not (odd or first.style.shows_blanks)))}
    spare = costs.profile.width - width
    return options | {align: 0 for align, x in ((CENTER, spare // 2), (RIGHT, spare)) if x == first.x}
