"""Errors, warnings and notes as the page gets them."""

from collections.abc import Sequence
from typing import Any

from receiptc.authoring.diagnosing import diagnose
from receiptc.authoring.findings import Finding, finding_of
from receiptc.core.errors import ReceiptError, callers_of
from receiptc.live.requests import range_as_json
from receiptc.live.workspace import Texts, Workspace

_SHOWN_CHARACTERS = 200


def problem_of(finding: Finding) -> dict[str, Any]:
    """`call` is the statement of the source that leads to a fault in another file."""
    location = finding.diagnostic.location
    is_called = bool(callers_of(location)) and finding.range != finding.extent
    fixes = [{"title": fix.title, "text": fix.edit.text, **range_as_json(fix.edit.range)} for fix in finding.fixes]
    return finding.as_json() | {
        "severity": finding.severity,
        "source": location.text[:_SHOWN_CHARACTERS] if location else "",
        "call": range_as_json(finding.range) if is_called else None,
        "fixes": fixes,
    }


def all_problems(workspace: Workspace, texts: Texts, printers: Sequence[str]) -> list[dict[str, Any]]:
    """All that is wrong with a template and its data. Drawing the paper stops at the first error, which is quicker."""
    for printer in printers:
        workspace.check_printer(printer)
    findings = []
    try:
        draft = workspace.draft(texts, workspace.data(texts))
    except ReceiptError as error:
        draft = workspace.draft(texts)
        findings.append(finding_of(error.diagnostic, draft, tuple(printers)))
    for finding in diagnose(draft, printers, workspace.inputs.optimize):
        fails = workspace.inputs.strict and finding.severity == "warning"
        findings.append(finding._replace(severity="error") if fails else finding)
    return [problem_of(finding) for finding in findings]
