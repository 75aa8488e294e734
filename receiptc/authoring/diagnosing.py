"""Finds all that is wrong with a draft: in its text, with its data, and on each printer."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from receiptc.authoring.draft import Draft
from receiptc.authoring.findings import Finding, finding_of, lacks_colon
from receiptc.authoring.foreign_markup import markup_notes
from receiptc.backends import costs_for
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.document import Document, Node
from receiptc.compiler.picture_file import is_picture_file
from receiptc.compiler.report import Report
from receiptc.compiler.script.checker import Checker, Faults
from receiptc.compiler.script.script import Script
from receiptc.compiler.stages import lay_out_and_lower
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.core.limits import LimitError, one_clock
from receiptc.grammar.recovery import parse_leniently
from receiptc.grammar.syntax_errors import NO_BLOCK_IS_OPEN
from receiptc.rendering import diagnostics_of, paper_of
from receiptc.template import RECEIPTLINE_SUFFIX, Template

DEFAULT_PRINTERS = ("epson-tm-t20",)


def diagnose(draft: Draft, printers: Sequence[str] = DEFAULT_PRINTERS, optimize: bool = True) -> list[Finding]:
    """Every error, warning and note, in the order of the text. Each comes once, with the printers that it holds for.

    If the draft has no data, the names that data would have to give are passed over.
    """
    trial = _Trial(draft, optimize)
    found: dict[Diagnostic, list[str]] = {}
    for printer in printers:
        for diagnostic in trial.on(printer):
            found.setdefault(diagnostic, []).append(printer)
    findings = [finding_of(diagnostic, draft, tuple(where)) for diagnostic, where in found.items()]
    findings += [note._replace(printers=tuple(printers)) for note in notes(draft)]
    findings.sort(key=lambda finding: finding.range.start)
    return findings[:1] + [finding for above, finding in pairwise(findings) if not _is_block_of(above, finding)]


def _is_block_of(above: Finding, finding: Finding) -> bool:
    """Whether a line is only wrongly indented because the statement above it lacks its colon."""
    return lacks_colon(above.diagnostic) and finding.diagnostic.message == NO_BLOCK_IS_OPEN[0]


def _is_other_language(draft: Draft) -> bool:
    """Whether it is a ReceiptLine document or a picture, of which only the first error is found."""
    return draft.name.lower().endswith(RECEIPTLINE_SUFFIX) or is_picture_file(draft.name)


def notes(draft: Draft) -> list[Finding]:
    """What is worth a look without being wrong. This compiles nothing."""
    if _is_other_language(draft):
        return []
    try:
        return list(markup_notes(draft, parse_leniently(draft.text, draft.name, draft.limits, draft.clock()).lines))
    except LimitError:
        return []


class _Trial:
    """Compiles a draft as usual. Only where that fails does it take the slower way that goes on after an error."""

    def __init__(self, draft: Draft, optimize: bool) -> None:
        self._draft = draft
        self._optimize = optimize
        self._faults = Faults(lacks_data=draft.data is None)
        self._lenient: Script | None = None
        self._static_errors: list[ReceiptError] = []
        self._template: Template | ReceiptError
        try:
            self._template = Template(draft.source)
        except ReceiptError as error:
            self._template = error

    def on(self, printer: str) -> list[Diagnostic]:
        first = self._template
        if isinstance(first, Template):
            try:
                job = first.compile(self._draft.data, printer, self._optimize, now=self._draft.now)
                return list(dict.fromkeys(diagnostics_of(job, paper_of(job, limits=self._draft.limits))))
            except ReceiptError as error:
                first = error
        if isinstance(first, LimitError) or _is_other_language(self._draft):
            return [first.diagnostic]
        found: list[Diagnostic] = []
        try:
            with one_clock():
                # What was found before a limit is passed still counts.
                for diagnostic in self._going_on(printer):
                    found.append(diagnostic)
        except ReceiptError as error:
            found += [fault.diagnostic for fault in (*self._faults.take(), error)]
        has_errors = any(diagnostic.severity == "error" for diagnostic in found)
        if not has_errors and not self._faults.excused:
            found.append(first.diagnostic)
        return list(dict.fromkeys(found))

    def _going_on(self, printer: str) -> Iterator[Diagnostic]:
        if self._lenient is None:
            self._lenient = Script(self._draft.source, partial(Checker, self._faults))
            self._static_errors = self._faults.take()
        yield from (error.diagnostic for error in self._static_errors)
        if self._faults.lacks_file:
            return
        profile, report = load_profile(printer), Report(self._draft.limits, self._draft.now)
        document = self._lenient.expand(self._draft.data, profile, report)
        yield from (error.diagnostic for error in self._faults.take())
        yield from _layout_errors(document, profile, report)
        yield from report.warnings


def _layout_error(document: Document, nodes: Sequence[Node], profile: Profile, report: Report) -> Diagnostic | None:
    try:
        lay_out_and_lower(document._replace(nodes=tuple(nodes)), costs_for(profile), report)
    except LimitError:
        raise
    except ReceiptError as error:
        return error.diagnostic
    return None


def _layout_errors(document: Document, profile: Profile, report: Report) -> Iterator[Diagnostic]:
    """Layout stops at its first error. So the blocks that give that error alone are left out, and it starts again."""
    error = _layout_error(document, document.nodes, profile, report)
    if error is None:
        return
    unheeded = Report(report.limits)
    alone = [(node, _layout_error(document, [node], profile, unheeded)) for node in document.nodes]
    while error:
        yield error
        others = [(node, own) for node, own in alone if not own or own.location != error.location]
        if len(others) == len(alone):
            return
        alone = others
        error = _layout_error(document, [node for node, _ in alone], profile, report)
