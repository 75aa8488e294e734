"""The way from a document to the IR. Each stage can be called alone, and gives a value that can be printed."""

from typing import NamedTuple

from receiptc.compiler.costs import Costs
from receiptc.compiler.document import Document
from receiptc.compiler.ir.ops import Program
from receiptc.compiler.layout.blocks import lay_out
from receiptc.compiler.layout.frame import Frame
from receiptc.compiler.lower.program import lower
from receiptc.compiler.report import Report
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.core.errors import ReceiptError


class Lowered(NamedTuple):
    frame: Frame
    program: Program


def lay_out_and_lower(document: Document, costs: Costs, report: Report) -> Lowered:
    missing = MissingCharacters(document.settings.get("missing", "draw"), costs.capabilities, report)
    try:
        frame = lay_out(document, costs.capabilities, costs, missing, report)
        return Lowered(frame, lower(frame, document, costs, missing, report))
    except RecursionError:
        raise ReceiptError("blocks are nested too deeply", document.location, "flatten the template") from None
