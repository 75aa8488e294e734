"""The stages of one compilation, for people who want to see why a receipt looks or costs as it does."""

from functools import cached_property
from typing import Any

from receiptc.backends import costs_for
from receiptc.backends.profiles import load_profile
from receiptc.compiler import passes
from receiptc.compiler.dump import dump_document, dump_frame
from receiptc.compiler.ir.dump import dump
from receiptc.compiler.stages import Lowered, lay_out_and_lower
from receiptc.template import PathName, Template


class Inspection:
    """Later stages run only when they are asked for, so a document can be seen even if its layout fails."""

    def __init__(self, template: Template, data: Any, printer: PathName) -> None:
        self._profile = load_profile(printer)
        self.report = template._report()
        self.document = template._front_end.expand(data, self._profile, self.report)

    @cached_property
    def lowered(self) -> Lowered:
        return lay_out_and_lower(self.document, costs_for(self._profile), self.report)

    def text_of(self, stage: str, optimize: bool) -> str:
        """`stage` is "document", "frame" or "ir"."""
        if stage == "document":
            return dump_document(self.document)
        if stage == "frame":
            return dump_frame(self.lowered.frame)
        program = self.lowered.program
        passes.optimize(program, costs_for(self._profile), passes.PASSES if optimize else ())
        return dump(program)
