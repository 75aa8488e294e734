"""One receipt for each record of a file, streamed through several processes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import ChainMap, deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from ctypes import c_bool
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.core.errors import Diagnostic, ReceiptError, suggest
from receiptc.pipeline.output import file_safe, write_file
from receiptc.pipeline.records import Entry, record_of
from receiptc.template import Template

_CHUNK = 50
_CHUNKS_AHEAD = 2
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_HAS_SIGNAL_MASKS = hasattr(signal, "pthread_sigmask")


class Plan(NamedTuple):
    """`shared` data is what every record gets, unless it has the field itself."""

    template: Template
    printer: str
    records_name: str
    folder: Path
    shared: dict[str, Any]
    name_field: str = ""
    optimize: bool = True
    strict: bool = False


class Outcome(NamedTuple):
    """What became of the entry with this number and line."""

    number: int
    line: int
    diagnostics: tuple[Diagnostic, ...]
    failed: bool


def run_batch(plan: Plan, entries: Iterator[Entry], processes: int) -> Generator[Outcome, None, None]:
    """Outcomes in the order of the file. Only a few chunks are in memory at a time.

    When this is closed or interrupted, each worker finishes the record that it has, and ends.
    """
    if processes == 1:
        yield from (_compile(plan, entry) for entry in entries)
        return
    stopping = multiprocessing.RawValue(c_bool, False)
    pool = ProcessPoolExecutor(processes, initializer=_Worker.start, initargs=(plan, stopping))
    waiting: deque[Future[list[Outcome]]] = deque()
    try:
        while chunk := list(islice(entries, _CHUNK)):
            with _signals_held():
                waiting.append(pool.submit(_Worker.compile_chunk, chunk))
            if len(waiting) > _CHUNKS_AHEAD * processes:
                yield from waiting.popleft().result()
        for future in waiting:
            yield from future.result()
    except BrokenExecutor:
        hint = "if memory ran out, use fewer processes with -j"
        raise ReceiptError("a worker process was ended from outside, so the batch is incomplete", hint=hint) from None
    finally:
        stopping.value = True
        pool.shutdown(cancel_futures=True)


def _compile(plan: Plan, entry: Entry) -> Outcome:
    try:
        record = record_of(entry, plan.records_name)
        stem = f"{entry.number:06}"
        if plan.name_field:
            label = record.get(plan.name_field)
            if not isinstance(label, str | int):
                hint = suggest(plan.name_field, record)
                raise ReceiptError(f"this record has no '{plan.name_field}' to name its file", hint=hint)
            stem += f"-{file_safe(str(label))}"
        data = ChainMap(record, plan.shared)  # type: ignore[arg-type]
        job = plan.template.compile(data, plan.printer, plan.optimize, plan.strict)
        write_file(plan.folder / f"{stem}.bin", bytes(job))
    except ReceiptError as error:
        return Outcome(entry.number, entry.line, (error.diagnostic,), failed=True)
    return Outcome(entry.number, entry.line, job.warnings, failed=False)


@contextmanager
def _signals_held() -> Iterator[None]:
    """Puts off Ctrl-C and SIGTERM. A worker that starts meanwhile inherits that, until it is ready for them."""
    if not _HAS_SIGNAL_MASKS:
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Worker:
    """What runs in a worker process. The process has one plan, so the class itself holds it."""

    plan: Plan
    stopping: c_bool

    @classmethod
    def start(cls, plan: Plan, stopping: c_bool) -> None:
        cls.plan = plan
        cls.stopping = stopping
        threading.Thread(target=cls._end_with_parent, daemon=True).start()
        # A terminal sends Ctrl-C to the workers too, but it is the parent that stops them.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        # Ending by an exception lets a half-written file be removed.
        signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(1))
        if _HAS_SIGNAL_MASKS:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)

    @classmethod
    def compile_chunk(cls, chunk: list[Entry]) -> list[Outcome]:
        try:
            return [_compile(cls.plan, entry) for entry in chunk if not cls.stopping.value]
        except SystemExit:
            # The pool would catch this, and carry on.
            os._exit(1)

    @staticmethod
    def _end_with_parent() -> None:
        """A parent that is killed outright cannot stop its workers."""
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)
