"""The optimizer. Each pass is a pure function from program to program, and none changes a dot on paper."""

from collections.abc import Callable

from receiptc.compiler.ir import Program
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.compiler.passes import alignment, bitmaps, blanks, code_pages, copies, feeds, gaps, line_spacing, state

PASSES: tuple[tuple[str, Callable[[Program, CostModel], Program]], ...] = (
    ("state", state.run),
    ("code pages", code_pages.run),
    ("blanks", blanks.run),
    ("bitmaps", bitmaps.run),
    ("feeds", feeds.run),
    ("line spacing", line_spacing.run),
    ("alignment", alignment.run),
    ("gaps", gaps.run),
    ("copies", copies.run),
)


def optimize(program: Program, costs: CostModel) -> Program:
    for _, run in PASSES:
        program = run(program, costs)
    return program
