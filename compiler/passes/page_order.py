"""Puts the symbols of a page last, where that saves setting the page's area again after each."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Page, Program, Symbol


def run(program: Program, costs: Costs) -> None:
    """Sorts `Page.items`. Items only ever add dots, so their order does not show."""
    if costs.symbols_end_pages and Page in map(type, program.ops):
        for op in program.ops:
            if type(op) is Page:
                op.items.sort(key=lambda placed: isinstance(placed.item, Symbol))
