"""A process that compiles and draws receipts for the server.

It reads the settings and then one task after another from standard input, and answers each on standard output. Each
message is a pickle after its length. It ends with its input, and so with the server, however that ends.
"""

import contextlib
import os
import pickle
import struct
import sys
from typing import IO, Any, NamedTuple

from receiptc.backends.profiles import load_profile
from receiptc.compiler.script.files import LIBRARY_PREFIX, library_folder
from receiptc.core.errors import Diagnostic, ReceiptError
from receiptc.core.limits import one_clock
from receiptc.core.source import decode
from receiptc.pipeline.data import parse_data
from receiptc.rendering import diagnostics_of, paper_of
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.templates import Templates
from receiptc.template import Job

LENGTH = struct.Struct("!I")
_BODY = "<body>"


class Task(NamedTuple):
    """With a `template`, `body` is JSON data; without one it is a job's bytes. A `form` asks for a preview."""

    printer: str
    body: bytes
    template: str | None = None
    form: str | None = None


class Product(NamedTuple):
    """The bytes or the preview that a task asked for."""

    content: bytes
    warnings: list[dict[str, Any]]


def packed(message: object) -> bytes:
    content = pickle.dumps(message)
    return LENGTH.pack(len(content)) + content


class _Workshop:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._templates = Templates(settings)

    def answer(self, task: Task) -> Product | Refusal:
        try:
            load_profile(task.printer)
        except ReceiptError as error:
            return Refusal.of(400, self._for_callers(error.diagnostic))
        try:
            with one_clock():
                return self._make(task)
        except ReceiptError as error:
            return Refusal.of(422, self._for_callers(error.diagnostic))
        except Refusal as refusal:
            return refusal

    def _make(self, task: Task) -> Product:
        limits = self._settings.limits
        job: Job | bytes = task.body
        warnings: list[Diagnostic] = []
        if task.template is not None:
            data = parse_data(decode(task.body, _BODY), _BODY, limits) if task.body else {}
            job = self._templates.compile(task.template, data, task.printer)
            warnings = list(job.warnings)
        content = bytes(job)
        if task.form:
            from receiptc.backends.preview.formats import FORMATS

            paper = paper_of(job, task.printer, limits)
            content, warnings = FORMATS[task.form](paper), diagnostics_of(job, paper)
        return Product(content, [self._for_callers(warning).as_json() for warning in warnings])

    def _for_callers(self, diagnostic: Diagnostic) -> Diagnostic:
        """Callers know a file by its name in the folder or the library, not by its place on this machine."""
        location = diagnostic.location
        if location:
            location = location._replace(file=self._without_roots(location.file))
        message, hint = self._without_roots(diagnostic.message), self._without_roots(diagnostic.hint)
        return diagnostic._replace(message=message, location=location, hint=hint)

    def _without_roots(self, text: str) -> str:
        folder = os.path.realpath(self._settings.folder)
        return text.replace(f"{library_folder()}{os.sep}", LIBRARY_PREFIX).replace(folder + os.sep, "")


def _receive(source: IO[bytes]) -> Any:
    """The next message, or None when the server has gone."""
    header = source.read(LENGTH.size)
    if len(header) < LENGTH.size:
        return None
    (length,) = LENGTH.unpack(header)
    content = source.read(length)
    return pickle.loads(content) if len(content) == length else None


def main() -> None:
    # A library that prints must not write into the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with contextlib.suppress(BrokenPipeError, KeyboardInterrupt), answers:
        workshop = _Workshop(_receive(sys.stdin.buffer))
        answer: object = "ready"
        while True:
            answers.write(packed(answer))
            answers.flush()
            task = _receive(sys.stdin.buffer)
            if task is None:
                return
            answer = workshop.answer(task)
