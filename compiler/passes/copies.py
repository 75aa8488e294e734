"""Offers a job with copies to the printer's macro memory."""

from receiptc.compiler.ir import Page, Program, Raster, Raw
from receiptc.compiler.ir.old_costs import CostModel


def run(program: Program, costs: CostModel) -> Program:
    # A raster command ends a macro's definition, and the template's own commands may.
    if (
        program.copies == 1
        or not costs.profile.macro_bytes
        or any(isinstance(op, Raster | Page | Raw) for op in program.ops)
    ):
        return program
    return program._replace(as_macro=True)
