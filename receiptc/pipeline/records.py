"""Reads the records of a batch one at a time, from JSON Lines, a JSON list or CSV."""

import io
import re
from collections.abc import Generator, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.core.source import detect_encoding
from receiptc.pipeline import csv_data
from receiptc.pipeline.data import parse_json

_PEEKED_BYTES = 4096
_BLOCK_CHARACTERS = 1 << 14
_LIST_START = re.compile(r"\s*\[\s*(\{|\]|\Z)")
_OBJECT_OVER_LINES = re.compile(r"\s*\{[ \t\r]*\n")
_PUNCTUATION = re.compile(r'\\.|["\[\]{},]', re.DOTALL)


class Entry(NamedTuple):
    """A record that is not parsed yet. Its `content` is JSON text, a CSV row, or what is wrong with it.

    `number` names its output. That is its line, or in a JSON list its position, since a list may be all on one line.
    """

    number: int
    line: int
    content: str | csv_data.Record | ReceiptError


def entries(file: "io.BufferedReader | BinaryIO", name: str, limits: Limits) -> Generator[Entry, None, None]:
    """The records of a file. Its format follows from the ending of its name, or else from how it starts."""
    reader = file if isinstance(file, io.BufferedReader) else io.BufferedReader(file)  # type: ignore[type-var]
    first_bytes = reader.peek(_PEEKED_BYTES)[:_PEEKED_BYTES]
    encoding = detect_encoding(first_bytes)
    start = first_bytes.decode(encoding, "ignore")
    suffix = Path(name).suffix.lower()
    looks_like_json = start.lstrip().startswith("{") or _LIST_START.match(start)
    is_json = suffix in (".jsonl", ".ndjson", ".json") or (suffix not in (".csv", ".tsv") and looks_like_json)

    # A bad byte in UTF-8 costs only its own record.
    text = io.TextIOWrapper(reader, encoding, errors="surrogateescape" if encoding == "utf-8-sig" else "strict")
    try:
        if not is_json:
            for line, row in csv_data.records(_lines(text, name, limits), name):
                yield Entry(line, line, row)
        elif _LIST_START.match(start) or (suffix == ".json" and start.lstrip().startswith("[")):
            yield from _list_entries(text, name, limits)
        elif _OBJECT_OVER_LINES.match(start):
            hint = "put the records into a list at the top, as in [{...}, {...}], or write each on one line"
            raise ReceiptError("this is a JSON object over several lines, not a list of records", Location(name), hint)
        else:
            for line, content in enumerate(_lines(text, name, limits), 1):
                if content.strip():
                    yield Entry(line, line, content)
    except UnicodeError:
        raise ReceiptError("the rest of the file is not valid Unicode", Location(name), "save it as UTF-8") from None
    finally:
        text.detach()


def record_of(entry: Entry, name: str) -> Mapping[str, Any]:
    """The fields of an entry from the file `name`."""
    content, location = entry.content, Location(name, entry.line)
    if isinstance(content, ReceiptError):
        raise content
    if not isinstance(content, str):
        return content
    if error := csv_data.undecodable(content, location):
        raise error
    record = parse_json(content.rstrip(), name, entry.line)
    if not isinstance(record, dict):
        raise ReceiptError("this record has no named fields", location, 'write each record as in {"order": "A-1"}')
    return record


def _lines(text: io.TextIOWrapper, name: str, limits: Limits) -> Iterator[str]:
    while line := text.readline(limits.data_bytes + 1):
        if len(line) > limits.data_bytes:
            raise limits.refusal("data_bytes", "a line is too long", Location(name))
        yield line


def _blocks(text: io.TextIOWrapper) -> Iterator[str]:
    """The text in pieces, none of which ends between a backslash and the character that it escapes."""
    while block := text.read(_BLOCK_CHARACTERS):
        backslashes = len(block) - len(block.rstrip("\\"))
        yield block + text.read(backslashes % 2)


def _list_pieces(text: io.TextIOWrapper, name: str, limits: Limits) -> Iterator[tuple[str, str]]:
    """Cuts a list at its own brackets and commas. Gives each piece with the sign that ends it; the last has none."""
    depth, in_string, piece = 0, False, ""
    for block in _blocks(text):
        start = 0
        for found in _PUNCTUATION.finditer(block):
            sign = found[0]
            if sign == '"':
                in_string = not in_string
            if in_string:
                continue
            if (depth, sign) in ((0, "["), (1, ","), (1, "]")):
                yield piece + block[start : found.start()], sign
                piece, start = "", found.end()
            if sign in ("[", "{"):
                depth += 1
            elif sign in ("]", "}"):
                depth -= 1
        piece += block[start:]
        if len(piece) > limits.data_bytes:
            raise limits.refusal("data_bytes", "a record is too long", Location(name))
    yield piece, ""


def _list_entries(text: io.TextIOWrapper, name: str, limits: Limits) -> Iterator[Entry]:
    """The items of a JSON list, which is never in memory whole."""
    line, number, is_closed = 1, 0, False
    for piece, sign in _list_pieces(text, name, limits):
        content = piece.lstrip()
        first_line = line + piece.count("\n", 0, len(piece) - len(content))
        line += piece.count("\n")
        if is_closed and not content and not sign:
            return
        if is_closed or not sign:
            what = "there is more after the end of the list" if is_closed else "the list is not closed"
            error = ReceiptError(f"{what}, so the rest is not read", Location(name, first_line), "check the JSON here")
            yield Entry(number + 1, first_line, error)
            return
        is_closed = sign == "]"
        if content or sign == ",":
            number += 1
            yield Entry(number, first_line, content)
