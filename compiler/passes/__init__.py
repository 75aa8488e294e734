"""The optimizer. Each pass changes a program in place, and none changes a dot on paper."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Program
from receiptc.compiler.passes import (
    alignment,
    bitmaps,
    blanks,
    code_pages,
    colors,
    copies,
    drawers,
    feeds,
    gaps,
    line_spacing,
    page_order,
    state,
)


class Pass(NamedTuple):
    """A step of the optimizer."""

    name: str
    run: Callable[[Program, Costs], None]


# These set the fields that the emitter needs, so each has a plain way for a job that goes without it.
_PLANNERS = {
    Pass("gaps", gaps.run): gaps.run_plain,
    Pass("code pages", code_pages.run): code_pages.run_plain,
    Pass("state", state.run): state.run_plain,
}
PASSES = (
    Pass("blanks", blanks.run),
    Pass("bitmaps", bitmaps.run),
    Pass("feeds", feeds.run),
    Pass("line spacing", line_spacing.run),
    Pass("alignment", alignment.run),
    Pass("page order", page_order.run),
    Pass("copies", copies.run),
    *_PLANNERS,
)


def optimize(program: Program, costs: Costs, passes: Sequence[Pass] = PASSES) -> None:
    """Runs the passes, and leaves the program ready to emit: what they have not planned is planned plainly.

    The built-in passes that plan always run last and in their own order, since they need the final operations.
    """
    drawers.run(program, costs)
    colors.run(program, costs)
    for step in passes:
        if step not in _PLANNERS:
            step.run(program, costs)
    for step, run_plain in _PLANNERS.items():
        plan = step.run if step in passes else run_plain
        plan(program, costs)
