"""CSV as spreadsheets save it: any common separator, a title above the header, decimal commas."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from receiptc.compiler.expressions.values import Cell
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import not_unicode

_SEPARATORS = ";\t,|"
_SAMPLE_LINES, _SAMPLE_SIZE = 200, 200_000
_MOST_COLUMNS = 20_000
# With three digits after it, a comma may as well mark thousands.
_DECIMAL_COMMA = re.compile(
    r"[-+]?(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|(?:0|[0-9]{4,}),[0-9]{3}|[0-9]{1,3}(?:[. \xa0][0-9]{3})+,[0-9]+)"
)
_THOUSANDS_POINT = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_THOUSANDS_COMMA = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+\.[0-9]+")
_UNDECODED = re.compile("[\udc80-\udcff]")


def field_name(heading: str) -> str:
    return "_".join(heading.casefold().split())


class Record(Mapping[str, Any]):
    """One row. Its fields are found in any letter case, with _ for a space."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getitem__(self, name: str) -> Any:
        return self._fields[field_name(str(name))]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __dir__(self) -> list[str]:
        return list(self._fields)


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell.strip()]


def _sampled(lines: list[str], separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    return rows


def _header_index(rows: list[list[str]]) -> tuple[int, int] | None:
    """The first row that names nearly every column, and how many rows have its shape."""
    shapes = Counter(len(row) for row in rows if len(_filled(row)) > 1)
    for size, count in shapes.most_common():
        used = len({index for row in rows if len(row) == size for index, cell in enumerate(row) if cell.strip()})
        for index, row in enumerate(rows):
            names = _filled(row)
            if (
                len(row) == size
                and len(names) >= max(2, used - 1)
                and not any(re.fullmatch(r"[-+\d.,:/ ]+", name) for name in names)
            ):
                return index, count
    return None


def _layout(sample: list[str]) -> tuple[str, int]:
    """The separator, and how many rows stand above the header."""
    declared = re.fullmatch(r"sep=([^\s\"]|\t)\s*", sample[0]) if sample else None
    separators = declared[1] if declared else _SEPARATORS
    found = [
        (place[1], separator, place[0])
        for separator in separators
        if (place := _header_index(_sampled(sample, separator)))
    ]
    if found:
        return max(found, key=lambda entry: entry[0])[1:]
    # One column: a comma in it is then no separator.
    return separators[0], next(
        (index for index, line in enumerate(sample) if line.strip() and index >= bool(declared)), 0
    )


def _value(text: str, separator: str, has_decimal_commas: bool) -> Any:
    bare, number = text.strip(), None
    if len(bare) > 200:
        return bare
    if _DECIMAL_COMMA.fullmatch(bare):
        number = re.sub(r"[. \xa0]", "", bare).replace(",", ".")
        if separator != ",":
            return number
    elif _THOUSANDS_COMMA.fullmatch(bare):
        number = bare.replace(",", "")
    elif not (has_decimal_commas and _THOUSANDS_POINT.fullmatch(bare)):
        return {"true": True, "false": False}.get(bare.lower(), bare)
    cell = Cell(bare)
    cell.number = Decimal(number) if number else None
    return cell


def undecodable(text: str, location: Location) -> ReceiptError | None:
    """For text that was read with surrogateescape."""
    if match := _UNDECODED.search(text):
        return not_unicode(UnicodeDecodeError("utf-8", bytes([ord(match[0]) - 0xDC00]), 0, 1, ""), location)
    return None


def _names(header: list[str], location: Location) -> list[str]:
    names = [field_name(heading) for heading in header]
    if error := undecodable("".join(header), location):
        raise error
    for name, count in Counter(filter(None, names)).most_common(1):
        if count > 1:
            raise ReceiptError(f"two columns are named '{name}'", location, "rename one; letter case does not count")
    return names


def _sample(lines: Iterator[str], name: str) -> list[str]:
    sample, size = [], 0
    for line in islice(lines, _SAMPLE_LINES):
        sample.append(line)
        size += len(line)
        if sum(map(line.count, _SEPARATORS)) > _MOST_COLUMNS:
            raise ReceiptError(f"this row has over {_MOST_COLUMNS:,} values", Location(name, len(sample)), "use JSON")
        if size > _SAMPLE_SIZE:
            break
    return sample


def records(lines: Iterable[str], name: str) -> Iterator[tuple[int, Record | ReceiptError]]:
    """Each row with the line on which it starts, or what is wrong with it."""
    lines = iter(lines)
    sample = _sample(lines, name)
    separator, above = _layout(sample)
    commas = separator != "," and any(
        _DECIMAL_COMMA.fullmatch(cell.strip()) for row in _sampled(sample, separator) for cell in row
    )
    names: list[str] = []
    for line, row in islice(_rows(chain(sample, lines), separator), above, None):
        location = Location(name, line)
        if isinstance(row, csv.Error):
            hint = 'close each quote, and write "" for one inside'
            yield line, ReceiptError(f"this row is not valid CSV: {row}", location, hint)
        elif not _filled(row):
            continue
        elif not names:
            names = _names(row, location)
        elif error := undecodable("".join(row), location):
            yield line, error
        elif len(row) < len(_trimmed(names)) or _filled(row[len(names) :]):
            hint = f'put a value that holds a "{separator}" in quotes'
            yield line, ReceiptError(f"this row has {len(row)} values, but the header has {len(names)}", location, hint)
        else:
            yield (
                line,
                Record({key: _value(cell, separator, commas) for key, cell in zip(names, row, strict=False) if key}),
            )


def _rows(lines: Iterator[str], separator: str) -> Iterator[tuple[int, list[str] | csv.Error]]:
    """After a faulty row, the lines that its open quote swallowed are read again."""
    again: deque[str] = deque()
    taken: list[str] = []

    def take() -> str | None:
        line = again.popleft() if again else next(lines, None)
        taken.extend([] if line is None else [line])
        return line

    number = 1
    while True:
        try:
            row = next(csv.reader(iter(take, None), delimiter=separator, skipinitialspace=True, strict=True), None)
            if row is None:
                return
            yield number, row
        except csv.Error as error:
            yield number, error
            again.extendleft(reversed(taken[1:]))
            del taken[1:]
        number += len(taken)
        taken.clear()


def _trimmed(names: list[str]) -> list[str]:
    return names[: max(index for index, name in enumerate(names, 1) if name)]


def all_rows(text: str, name: str, limits: Limits) -> list[Record]:
    rows: list[Record] = []
    clock = Clock(limits, "the CSV takes too long to read; 'receiptc batch' takes any length", Location(name))
    for line, record in records(io.StringIO(text), name):
        clock.check()
        if isinstance(record, ReceiptError):
            raise record
        if len(rows) >= limits.loop_steps:
            raise limits.refusal("loop_steps", "the file has too many rows for one receipt", Location(name, line))
        rows.append(record)
    return rows
