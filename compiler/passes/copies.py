"""Offers a job with copies to the printer's macro memory."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Page, Program, Raster, Raw


def run(program: Program, costs: Costs) -> None:
    """Sets `Program.as_macro`."""
    if program.copies > 1 and costs.capabilities.macro_bytes and not program.between_copies:
        # A bitmap ends a macro's definition, and the template's own commands may.
        program.as_macro = not any(isinstance(op, Raster | Page | Raw) for op in program.ops)
