"""Moves drawers to where they open once, and never both at once. Every job needs this, optimized or not."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Cut, Drawer, Program, rows_of
from receiptc.compiler.target import Capabilities
from receiptc.core.errors import ReceiptError


def run(program: Program, costs: Costs) -> None:
    """Sets `Program.before_copies` and `Program.after_copies`."""
    if costs.capabilities.drawer_pause:
        _keep_apart(program, costs.capabilities)
    if program.copies > 1:
        program.after_copies += [op for op in program.ops if isinstance(op, Drawer)]
        program.ops = [op for op in program.ops if not isinstance(op, Drawer)]


def _keep_apart(program: Program, capabilities: Capabilities) -> None:
    """Drawer 2 opens when its command arrives, and drawer 1 in its turn. Only printing can put time between them."""
    drawers = [op for op in program.ops if isinstance(op, Drawer)]
    second = [drawer for drawer in drawers if drawer.number == 2]
    if not 0 < len(second) < len(drawers):
        return
    program.before_copies.append(second[0])
    program.ops = [op for op in program.ops if not (isinstance(op, Drawer) and op.number == 2)]
    first = next(drawer for drawer in drawers if drawer.number == 1)
    rows = 0
    for op in program.ops:
        if op is first and program.copies == 1:
            break
        rows += capabilities.cut_distance + op.feed if isinstance(op, Cut) else rows_of(op)
    if rows * program.copies < capabilities.drawer_pause:
        lines = -(-capabilities.drawer_pause // capabilities.line_spacing)
        raise ReceiptError(
            f"{capabilities.name} would drive both drawers at once, which it must not",
            first.origin,
            f"print at least {lines} lines before 'drawer 1', or open only one drawer in a job",
        )
