"""One receipt for each record of a file, streamed through several processes."""

import io
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeAlias

from receiptc.compiler.expressions.state import new_scope
from receiptc.core.errors import Diagnostic, Location, ReceiptError, suggest
from receiptc.core.limits import Limits
from receiptc.core.source import detect_encoding
from receiptc.pipeline import csv_data
from receiptc.pipeline.data import parse_json
from receiptc.pipeline.output import file_safe, write_file
from receiptc.template import Template

# A record's line, and its JSON text, its CSV row or what is wrong with it.
Entry: TypeAlias = tuple[int, str | csv_data.Record | ReceiptError]
_CHUNK = 50
_CHUNKS_AHEAD = 2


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
    line: int
    diagnostics: tuple[Diagnostic, ...]
    failed: bool


def _lines(text: io.TextIOWrapper, name: str, limits: Limits) -> Iterator[str]:
    try:
        while line := text.readline(limits.data_bytes + 1):
            if len(line) > limits.data_bytes:
                raise limits.refusal("data_bytes", "a line is too long", Location(name))
            yield line
    except UnicodeError:
        raise ReceiptError("the rest of the file is not valid Unicode", Location(name), "save it as UTF-8") from None


def entries(file: "io.BufferedReader | BinaryIO", name: str, limits: Limits) -> Iterator[Entry]:
    reader = file if isinstance(file, io.BufferedReader) else io.BufferedReader(file)  # type: ignore[type-var]
    start = reader.peek(64)[:64]
    encoding = detect_encoding(start)
    text = io.TextIOWrapper(reader, encoding, errors="surrogateescape" if encoding == "utf-8-sig" else "strict")
    suffix = Path(name).suffix.lower()
    try:
        if suffix in (".csv", ".tsv") or (
            suffix not in (".jsonl", ".ndjson", ".json")
            and not start.decode(encoding, "ignore").lstrip().startswith("{")
        ):
            yield from csv_data.records(_lines(text, name, limits), name)
        else:
            yield from ((number, line) for number, line in enumerate(_lines(text, name, limits), 1) if line.strip())
    finally:
        text.detach()


def _record(plan: Plan, line: int, content: str | csv_data.Record | ReceiptError) -> Mapping[str, Any]:
    location = Location(plan.records_name, line)
    if isinstance(content, ReceiptError):
        raise content
    if not isinstance(content, str):
        return content
    if error := csv_data.undecodable(content, location):
        raise error
    record = parse_json(content.rstrip(), plan.records_name, line)
    if not isinstance(record, dict):
        raise ReceiptError("this record has no named fields", location, 'write each line as in {"order": "A-1"}')
    return record


def _compile(plan: Plan, line: int, content: str | csv_data.Record | ReceiptError) -> Outcome:
    try:
        record, stem = _record(plan, line, content), f"{line:06}"
        if plan.name_field:
            if not isinstance(label := record.get(plan.name_field), str | int):
                raise ReceiptError(
                    f"this record has no '{plan.name_field}' to name its file", hint=suggest(plan.name_field, record)
                )
            stem += f"-{file_safe(str(label))}"
        data = new_scope({name: value for name, value in plan.shared.items() if name not in record}, record)
        job = plan.template.compile(data, plan.printer, plan.optimize, plan.strict)
        write_file(plan.folder / f"{stem}.bin", bytes(job))
    except ReceiptError as error:
        return Outcome(line, (error.diagnostic,), True)
    return Outcome(line, job.warnings, False)


_worker_plans: list[Plan] = []


def _compile_chunk(chunk: list[Entry]) -> list[Outcome]:
    return [_compile(_worker_plans[0], *entry) for entry in chunk]


def _start_worker(plan: Plan) -> None:
    _worker_plans.append(plan)


def run_batch(plan: Plan, records: Iterator[Entry], processes: int) -> Iterator[Outcome]:
    """Outcomes in the order of the file. Only a few chunks are in memory at a time."""
    if processes == 1:
        yield from (_compile(plan, *entry) for entry in records)
        return
    waiting: deque[Future[list[Outcome]]] = deque()
    with ProcessPoolExecutor(processes, initializer=_start_worker, initargs=(plan,)) as pool:
        while chunk := list(islice(records, _CHUNK)):
            waiting.append(pool.submit(_compile_chunk, chunk))
            if len(waiting) > _CHUNKS_AHEAD * processes:
                yield from waiting.popleft().result()
        for future in waiting:
            yield from future.result()
