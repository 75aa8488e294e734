"""What the page shows for each printer."""

import base64
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from receiptc.backends.commands.listing import described_tokens
from receiptc.backends.preview.formats import to_png, to_text
from receiptc.backends.preview.paper import Mark
from receiptc.backends.preview.pictures import scale_of
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.live.workspace import Compiler, Texts, Workspace
from receiptc.rendering import diagnostics_of, paper_of, wire_seconds
from receiptc.template import Job

_MOST_COMMANDS = 30_000
_SHOWN_BYTES = 8
_SHOWN_CHARACTERS = 200


def _problem(diagnostic: Diagnostic) -> dict[str, Any]:
    source = diagnostic.location.text if diagnostic.location else ""
    return diagnostic.as_json() | {"source": source[:_SHOWN_CHARACTERS]}


def _mark(mark: Mark, job: Job | bytes, scale: tuple[float, float]) -> dict[str, Any]:
    """A mark's box in pixels. In a job it leads to the bytes of its whole operation, and its place in the source."""
    across, down = scale
    box = [mark.x * across, mark.y * down, mark.width * across, mark.height * down]
    location = job._stream.origin_of(mark.start) if isinstance(job, Job) else None
    if not (isinstance(job, Job) and location):
        return {"box": box, "start": mark.start, "end": mark.end}
    starts = job._stream.starts
    index = bisect_right(starts, mark.start)
    place = {"file": location.file, "line": location.line, "source": location.text[:_SHOWN_CHARACTERS]}
    return {"box": box, "start": starts[index - 1], "end": starts[index], **place}


def _commands(content: bytes, profile: Profile) -> Iterator[tuple[int, str, str, str]]:
    for token, name, meaning in islice(described_tokens(content, profile), _MOST_COMMANDS):
        shown = content[token.offset : min(token.end, token.offset + _SHOWN_BYTES)].hex(" ").upper()
        more = " …" * (token.end - token.offset > _SHOWN_BYTES)
        yield token.offset, shown + more, name[:_SHOWN_CHARACTERS], meaning[:_SHOWN_CHARACTERS]


def _failure(error: ReceiptError) -> dict[str, Any]:
    return {"diagnostics": [_problem(error.diagnostic)]}


def _view(workspace: Workspace, compiler: Compiler, printer: str) -> dict[str, Any]:
    try:
        workspace.check_printer(printer)
        job = compiler(printer)
        paper = paper_of(job, printer, workspace.inputs.limits)
    except ReceiptError as error:
        return _failure(error)
    content, profile = bytes(job), paper.profile
    scale = scale_of(profile)
    return {
        "diagnostics": [_problem(diagnostic) for diagnostic in diagnostics_of(job, paper)],
        "png": base64.b64encode(to_png(paper)).decode(),
        "bin": base64.b64encode(content).decode(),
        "text": to_text(paper),
        "bytes": len(content),
        "lengthMm": paper.length_mm,
        "widthMm": profile.width / profile.positions(1),
        "widthPixels": profile.width * scale[0],
        "baud": profile.baud,
        "seconds": wire_seconds(len(content), profile.baud),
        "marks": [_mark(mark, job, scale) for mark in paper.marks[:_MOST_COMMANDS]],
        "commands": list(_commands(content, profile)),
    }


def views(workspace: Workspace, texts: Texts, printers: Sequence[str]) -> list[dict[str, Any]]:
    """A view has only `diagnostics` if there is an error."""
    try:
        compiler = workspace.compiler(texts)
        results = [_view(workspace, compiler, printer) for printer in printers]
    except ReceiptError as error:
        results = [_failure(error)] * len(printers)
    if all("png" in result for result in results):
        workspace.watcher.drop_candidates()
    else:
        workspace.watcher.add_candidates()
    return [{"printer": printer, **result} for printer, result in zip(printers, results, strict=True)]
