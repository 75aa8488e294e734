"""Templates, and the jobs that they compile to."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from receiptc.backends import costs_for
from receiptc.backends.emit import Stream, emit
from receiptc.backends.profiles import load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.document import Document
from receiptc.compiler.ir.ops import Program, copy_of
from receiptc.compiler.passes import PASSES, Pass, optimize
from receiptc.compiler.picture_file import PictureFile, is_picture_file
from receiptc.compiler.report import Now, Report
from receiptc.compiler.script.script import Script, Source
from receiptc.compiler.stages import lay_out_and_lower
from receiptc.core.collector import uncollected
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS, Limits
from receiptc.core.source import read_text, unreadable

PathName: TypeAlias = str | os.PathLike[str]
RECEIPTLINE_SUFFIX = ".receipt"


class _FrontEnd(Protocol):
    files: tuple[Path, ...]

    def expand(self, data: Any, profile: Profile, report: Report) -> Document: ...


class Job:
    """The bytes of one receipt for one printer: `bytes(job)`."""

    def __init__(self, stream: Stream, printer: str, warnings: Iterable[Diagnostic], files: Iterable[Path]) -> None:
        self._stream = stream
        self.printer = printer
        self.warnings = tuple(warnings)
        # The images, fonts and templates that went into it.
        self.files = tuple(files)

    def __bytes__(self) -> bytes:
        return self._stream.content

    def __len__(self) -> int:
        return len(self._stream.content)

    def __repr__(self) -> str:
        return f"<Job of {len(self):,} bytes for {self.printer}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (Stream(bytes(self), (), ()), self.printer, self.warnings, self.files)


class Template:
    """Made by `load` or `loads`. It can be shared between threads, and pickled for worker processes."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._now: Now = None
        self._front_end: _FrontEnd
        if source.path and is_picture_file(source.name):
            self._front_end = PictureFile(source)
        elif source.name.lower().endswith(RECEIPTLINE_SUFFIX):
            from receiptc.compiler.receiptline.script import ReceiptLineScript

            self._front_end = ReceiptLineScript(source)
        else:
            self._front_end = Script(source)
        self._files = (*filter(None, [source.path]), *self._front_end.files)

    def __reduce__(self) -> tuple[Any, ...]:
        return Template, (self._source,), {"_now": self._now}

    def compile(
        self,
        data: Any = None,
        printer: PathName = "",
        optimize: bool = True,
        strict: bool = False,
        *,
        now: datetime | None = None,
    ) -> Job:
        """With `strict`, the first warning is raised as an error. `now` is what the template's `now()` gives."""
        if now is not None and not isinstance(now, datetime):
            raise ReceiptError(f"now is a {type(now).__name__}", hint="give a datetime.datetime")
        profile, report = load_profile(printer), self._report(now)
        # This runs the host program's filters and objects, which may well make cycles.
        document = self._front_end.expand(data, profile, report)
        stream = uncollected(_stream_of, document, profile, PASSES if optimize else (), report, strict)
        return Job(stream, os.fspath(printer), report.warnings, (*self._files, *report.files))

    def _report(self, now: Now = None) -> Report:
        return Report(self._source.limits, now or self._now)

    def _lowered(self, data: Any, printer: PathName) -> tuple[Profile, Report, Program]:
        profile, report = load_profile(printer), self._report()
        document = self._front_end.expand(data, profile, report)
        return profile, report, lay_out_and_lower(document, costs_for(profile), report).program


def with_now(template: Template, now: Now) -> Template:
    """The same template with `now()` settled, for commands that hand it on to be compiled."""
    if now is None:
        return template
    # Copying the usual way would go through pickling, and so read the source again.
    settled = object.__new__(Template)
    vars(settled).update(vars(template), _now=now)
    return settled


def _stream_of(document: Document, profile: Profile, passes: Sequence[Pass], report: Report, strict: bool) -> Stream:
    program = lay_out_and_lower(document, costs_for(profile), report).program
    if strict and report.warnings:
        message, location, hint, *_ = next(iter(report.warnings))
        raise ReceiptError(message, location, hint)
    return _emitted(program, profile, passes, report.limits)


def _emitted(program: Program, profile: Profile, passes: Sequence[Pass], limits: Limits) -> Stream:
    costs = costs_for(profile)
    optimize(program, costs, passes)
    return emit(program, costs.encoder, limits)


def compile_with(passes: Sequence[Pass], template: Template, data: Any, printer: PathName) -> bytes:
    """A job's bytes under other passes than the usual ones, for work on the optimizer."""
    profile, report, program = template._lowered(data, printer)
    return _emitted(program, profile, passes, report.limits).content


def sizes_by_pass(template: Template, data: Any, printer: PathName) -> list[tuple[str, int]]:
    """The job's size before any pass, and after each."""
    profile, report, program = template._lowered(data, printer)
    sizes = []
    for count, name in enumerate(["unoptimized", *(step.name for step in PASSES)]):
        # Passes change a program, so each trial gets a copy.
        trial = Program([copy_of(op) for op in program.ops], program.glyphs, program.copies)
        sizes.append((name, len(_emitted(trial, profile, PASSES[:count], report.limits).content)))
    return sizes


def _folders(search_paths: Iterable[PathName]) -> tuple[Path, ...]:
    paths = [search_paths] if isinstance(search_paths, str | os.PathLike) else search_paths
    return tuple(Path(os.path.abspath(path)) for path in paths)


def _check_readable(path: Path) -> None:
    try:
        path.open("rb").close()
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None


def load(
    path: PathName,
    *,
    filters: Mapping[str, Callable[..., Any]] | None = None,
    search_paths: Iterable[PathName] = (),
    limits: Limits = DEFAULT_LIMITS,
) -> Template:
    """Reads a `.rcpt` template, or a ReceiptLine document if the name ends in `.receipt`.

    A picture or a PDF, known by its ending, gives a template that prints it as wide as the paper and cuts.
    """
    place = Path(os.path.abspath(path))
    if is_picture_file(os.fspath(path)):
        # It is read for each job, but a wrong name is told at once.
        _check_readable(Path(path))
        text = ""
    else:
        text = read_text(Path(path), limits)
    folders = _folders(search_paths)
    source = Source(text, os.fspath(path), place.resolve(), place.parent, folders, dict(filters or {}), limits)
    return Template(source._replace(is_cached=True))


def loads(
    source: str,
    *,
    name: str = "<template>",
    folder: PathName = ".",
    filters: Mapping[str, Callable[..., Any]] | None = None,
    search_paths: Iterable[PathName] = (),
    limits: Limits = DEFAULT_LIMITS,
) -> Template:
    """Reads a template from a string, as if it were the file `name` in `folder`."""
    return Template(
        Source(source, name, None, Path(os.path.abspath(folder)), _folders(search_paths), dict(filters or {}), limits)
    )
