"""What the page shows for each printer."""

import base64
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from receiptc.authoring.diagnosing import notes
from receiptc.authoring.draft import Draft
from receiptc.authoring.findings import finding_of
from receiptc.backends.commands.listing import described_tokens
from receiptc.backends.preview.formats import to_png, to_text
from receiptc.backends.preview.paper import Mark
from receiptc.backends.preview.pictures import scale_of
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.live.problems import problem_of
from receiptc.live.workspace import Compiler, Texts, Workspace
from receiptc.rendering import diagnostics_of, paper_of, wire_seconds
from receiptc.template import Job

_MOST_COMMANDS = 30_000
_SHOWN_BYTES = 8
_SHOWN_CHARACTERS = 200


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


def _failure(error: ReceiptError, draft: Draft) -> dict[str, Any]:
    return {"diagnostics": [problem_of(finding_of(error.diagnostic, draft))]}


def _view(workspace: Workspace, compiler: Compiler, draft: Draft, printer: str) -> dict[str, Any]:
    try:
        workspace.check_printer(printer)
        job = compiler(printer)
        paper = paper_of(job, printer, workspace.inputs.limits)
    except ReceiptError as error:
        return _failure(error, draft)
    content, profile = bytes(job), paper.profile
    scale = scale_of(profile)
    return {
        "diagnostics": [problem_of(finding_of(diagnostic, draft)) for diagnostic in diagnostics_of(job, paper)],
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
    """If there is an error, a view has only `diagnostics`, with the first one."""
    draft = Draft("", workspace.name)
    try:
        draft = workspace.draft(texts)
        compiler = workspace.compiler(texts)
        remarks = [problem_of(note) for note in notes(draft)]
        results = [_view(workspace, compiler, draft, printer) | {"notes": remarks} for printer in printers]
    except ReceiptError as error:
        results = [_failure(error, draft)] * len(printers)
    if all("png" in result for result in results):
        workspace.watcher.drop_candidates()
    else:
        workspace.watcher.add_candidates()
    return [{"printer": printer, **result} for printer, result in zip(printers, results, strict=True)]
