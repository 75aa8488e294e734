"""Runs bytes through a virtual printer."""

from typing import TYPE_CHECKING

from receiptc.backends import machine_class
from receiptc.backends.profiles import load_profile
from receiptc.core.errors import Diagnostic, ReceiptError, brief, suggest
from receiptc.core.limits import DEFAULT_LIMITS, Limits
from receiptc.template import Job, PathName

if TYPE_CHECKING:
    from PIL.Image import Image

    from receiptc.backends.preview.paper import Paper


def printer_of(job: Job | bytes, printer: PathName | None) -> PathName:
    """The printer that is named, or else the job's own."""
    return job.printer if printer is None and isinstance(job, Job) else printer or ""


def paper_of(job: Job | bytes, printer: PathName | None = None, limits: Limits = DEFAULT_LIMITS) -> "Paper":
    """What a virtual printer makes of a job or of bytes."""
    profile = load_profile(printer_of(job, printer))
    return machine_class(profile)(profile, limits).run(bytes(job))


def diagnostics_of(job: Job | bytes, paper: "Paper") -> list[Diagnostic]:
    """A job's warnings, then the virtual printer's, each at the statement that made its bytes."""
    if not isinstance(job, Job):
        return paper.diagnostics
    notes = [note._replace(location=job._stream.origin_of(note.offset or 0)) for note in paper.diagnostics]
    return [*job.warnings, *notes]


def render(job: Job | bytes, printer: PathName | None = None, *, limits: Limits = DEFAULT_LIMITS) -> "Image":
    """What the bytes print. The image's `info` holds the `text` on it and the printer's `diagnostics`."""
    from receiptc.backends.preview.formats import to_text
    from receiptc.backends.preview.pictures import picture_of

    paper = paper_of(job, printer, limits)
    image = picture_of(paper)
    diagnostics: tuple[Diagnostic, ...] = tuple(paper.diagnostics)
    image.info.update({"text": to_text(paper), "diagnostics": diagnostics})
    return image


def render_file(
    job: Job | bytes, format: str, printer: PathName | None = None, *, limits: Limits = DEFAULT_LIMITS
) -> bytes:
    """The content of a preview file. `format` is "png", "svg", "pdf", "html" or "txt"."""
    from receiptc.backends.preview.formats import FORMATS

    if format not in FORMATS:
        raise ReceiptError(f"a preview has no format {brief(format)}", hint=suggest(str(format), FORMATS))
    return FORMATS[format](paper_of(job, printer, limits))


def wire_seconds(size: int, baud: int) -> float:
    """With a start and a stop bit for each byte."""
    return size * 10 / baud
