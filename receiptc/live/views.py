"""What the page shows for one printer."""

import base64
from bisect import bisect_right
from collections.abc import Mapping
from itertools import islice
from typing import Any

from receiptc.backends.listing import described_tokens
from receiptc.backends.preview.formats import to_png, to_text
from receiptc.backends.preview.paper import Mark
from receiptc.backends.preview.pictures import scale_of
from receiptc.grammar.errors import ReceiptError
from receiptc.live.workspace import Workspace
from receiptc.rendering import paper_of, wire_seconds
from receiptc.template import Job

_MOST_COMMANDS = 30_000
_SHOWN_BYTES = 16


def _origin(mark: Mark, job: Job | bytes) -> dict[str, Any]:
    """The bytes of the whole operation that made a mark, and its place in the source."""
    if isinstance(job, Job) and (location := job._stream.origin_of(mark.start)):
        starts = job._stream.starts
        index = bisect_right(starts, mark.start)
        return {
            "start": starts[index - 1],
            "end": starts[index],
            "file": location.file,
            "line": location.line,
            "source": location.text[:300],
        }
    return {"start": mark.start, "end": mark.end}


def view(workspace: Workspace, texts: Mapping[str, str], printer: str) -> dict[str, Any]:
    try:
        job = workspace.compile(texts, workspace.allowed_printer(printer))
        paper = paper_of(job, printer, workspace.limits)
    except ReceiptError as error:
        return {"printer": printer, "diagnostics": [error.diagnostic.as_json()]}
    content, profile, (across, down) = bytes(job), paper.profile, scale_of(paper.profile)
    notes = [
        note._replace(location=job._stream.origin_of(note.offset or 0)) if isinstance(job, Job) else note
        for note in paper.diagnostics
    ]
    commands = [
        (
            token.offset,
            content[token.offset : min(token.end, token.offset + _SHOWN_BYTES)].hex(" ").upper()
            + " …" * (token.end - token.offset > _SHOWN_BYTES),
            name[:80],
            meaning[:80],
        )
        for token, name, meaning in islice(described_tokens(content, profile), _MOST_COMMANDS)
    ]
    return {
        "printer": printer,
        "diagnostics": [
            diagnostic.as_json() for diagnostic in (*(job.warnings if isinstance(job, Job) else ()), *notes)
        ],
        "png": base64.b64encode(to_png(paper)).decode(),
        "bin": base64.b64encode(content).decode(),
        "text": to_text(paper),
        "bytes": len(content),
        "lengthMm": paper.length_mm,
        "widthMm": profile.width / profile.positions(1),
        "baud": profile.baud,
        "seconds": wire_seconds(len(content), profile.baud),
        "marks": [
            {"box": [m.x * across, m.y * down, m.width * across, m.height * down], **_origin(m, job)}
            for m in paper.marks[:_MOST_COMMANDS]
        ],
        "commands": commands,
    }
