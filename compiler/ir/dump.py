"""Prints a program as text for people: an operation a line, without the fields that have their default."""

import re
from collections.abc import Iterator
from dataclasses import MISSING, dataclass, fields
from typing import Any

from receiptc.compiler.ir.ops import Line, Page, Placed, Program, TableChange
from receiptc.compiler.ir.runs import Content, Move, StyleChange
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.codepages import DOUBLE_BYTE, UNKNOWN, Table
from receiptc.compiler.text.style import Style, Traits
from receiptc.core.bitmap import Bitmap

_ALIGNMENTS = ("left", "center", "right")
_TABLE_NUMBERS = {UNKNOWN: "unknown", DOUBLE_BYTE: "double-byte"}
# These fields are shown on lines of their own, or not at all.
_LEFT_OUT = ("origin", "ops", "runs", "contents", "items", "item", "before_copies", "between_copies", "after_copies")
# A bitmap up to this size is drawn under its operation.
_WIDEST_DRAWN, _TALLEST_DRAWN = 64, 24
_DOTS = str.maketrans({"0": ".", "1": "#"})


@dataclass
class _Run:
    """A run as it is shown, with all that its line holds for it."""

    x: int
    width: int
    content: Content
    style: Style
    move: Move | None = None
    settings: StyleChange | None = None
    tables: tuple[TableChange, ...] = ()

    @classmethod
    def of(cls, line: Line, index: int) -> "_Run":
        run = line.runs[index]
        tables = tuple(change for change in line.tables if change.run == index)
        return cls(run.x, run.width, line.contents[index], run.style, run.move, run.settings, tables)


def dump(program: Program) -> str:
    """The program as lines of text. The format may change from one release to the next."""
    lines = [_heading(program)]
    for op in program.before_copies:
        lines.append(f"first {_heading(op)}")
    for each in program.ops:
        lines += _lines(each)
    for op in program.between_copies:
        lines.append(f"between {_heading(op)}")
    for op in program.after_copies:
        lines.append(f"last {_heading(op)}")
    return "".join(f"{line}\n" for line in lines)


def _lines(node: Any) -> Iterator[str]:
    yield _heading(node)
    for field in fields(node):
        value = getattr(node, field.name)
        if isinstance(value, Bitmap) and value.width <= _WIDEST_DRAWN and value.height <= _TALLEST_DRAWN:
            yield from (f"  | {row.translate(_DOTS)}" for row in value.bits())
    for child in _children(node):
        yield from (f"  {line}" for line in _lines(child))


def _children(node: object) -> list[Any]:
    match node:
        case Line():
            return [_Run.of(node, index) for index in range(len(node.runs))]
        case Page():
            return node.items
        case Placed():
            return [node.item]
    return []


def _heading(node: Any) -> str:
    words = [re.sub("(?<=.)(?=[A-Z])", "_", type(node).__name__.lstrip("_")).lower()]
    for field in fields(node):
        value = getattr(node, field.name)
        is_default = field.default is not MISSING and value == field.default
        is_shown_with_runs = isinstance(node, Line) and field.name == "tables"
        if field.name in _LEFT_OUT or is_default or is_shown_with_runs:
            continue
        shown = _ALIGNMENTS[value] if field.name == "align" else _shown(value)
        words.append(f"{field.name}={shown}")
    return " ".join(words)


def _shown(value: object) -> str:
    match value:
        case Style():
            return f"({_changed_fields(value.traits, Traits._field_defaults)})"
        case Move() | Code():
            return f"({_changed_fields(value, value._field_defaults)})"
        case StyleChange():
            return f"({' '.join(value.names)})"
        case TableChange():
            return f"{value.at}:{_shown(value.table)}"
        case Table():
            page, national = (_TABLE_NUMBERS.get(number, number) for number in value)
            return f"(page={page} national={national})"
        case Bitmap():
            return f"<{value.width}x{value.height}>"
        case float():
            # Styles are shared, so whether a size is 2 or 2.0 depends on which was asked for first.
            return f"{value:g}"
        case tuple():
            return f"[{','.join(map(_shown, value))}]"
    return repr(value)


def _changed_fields(record: Traits | Move | Code, defaults: dict[str, Any]) -> str:
    words = []
    for name, value in record._asdict().items():
        if value is True:
            words.append(name)
        elif name not in defaults or value != defaults[name]:
            words.append(f"{name}={_shown(value)}")
    return " ".join(words)
