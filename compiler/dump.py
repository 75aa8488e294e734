"""Prints a document or a frame as indented text, for people. The format is not stable."""

from collections.abc import Iterator, Sequence
from dataclasses import MISSING, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from receiptc.compiler.document import PLAIN, Document, FixedCell, Look, Paragraph, Row
from receiptc.compiler.layout.frame import Edge, Frame, LineForm, Piece, Placed, TextLine
from receiptc.compiler.text.style import Style, Traits
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, brief
from receiptc.core.units import Length

_INDENT = "  "
# What a reader can tell from the other fields.
_LEFT_OUT = frozenset({"ascent", "find", "edge_style", "touches_next", "texts", "looks", "holds_blocks"})
# The attributes of a look that concern a whole block, and not each text in it.
_OF_BLOCKS = ("align", "dir", "margin", "line_height", "overflow", "indent", "leader")


def dump_document(document: Document) -> str:
    """Each block on a line, with the fields that differ from their defaults, and under it the blocks that it holds."""
    settings = [f"{name}={_shown(value)}" for name, value in document.settings.items() if value]
    lines = [" ".join(["Document", *settings])]
    for node in document.nodes:
        lines += _lines(node, 1)
    return "\n".join(lines) + "\n"


def dump_frame(frame: Frame) -> str:
    """Each item on a line, after the row at which it starts."""
    return "\n".join(_lines(frame, 0)) + "\n"


def _lines(node: Any, depth: int, prefix: str = "") -> Iterator[str]:
    indent = _INDENT * depth + prefix
    if isinstance(node, Placed):
        turned = f"direction={node.direction} " if node.direction else ""
        yield from _lines(node.item, depth, f"y={node.y} {turned}")
    elif isinstance(node, Frame):
        yield f"{indent}Frame height={node.height}"
        y = 0
        for item in node.items:
            yield from _lines(Placed(y, item), depth + 1)
            y += item.advance
    elif isinstance(node, Row):
        yield from _row_lines(node, depth)
    elif isinstance(node, Paragraph | FixedCell):
        yield from _record_lines(node, depth, indent)
        yield from _text_lines(node.texts, node.looks, depth + 1)
    elif isinstance(node, TextLine):
        heading, *pieces = _record_lines(replace(node.form, pieces=node.pieces), depth, indent)
        yield heading.replace("LineForm", "TextLine", 1) + _place(node.origin)
        yield from pieces
    elif isinstance(node, Piece):
        kind = [node.atom.kind] if node.atom else []
        yield indent + " ".join([f"x={node.x} width={node.width} {node.text!r}", *_traits(node.style), *kind])
    else:
        yield from _record_lines(node, depth, indent)


def _row_lines(row: Row, depth: int) -> Iterator[str]:
    form = row.form
    valign = [] if form.valign == "top" else [f"valign={form.valign}"]
    yield _INDENT * depth + " ".join(["Row", *valign, *_block_attributes(form.look)]) + _place(row.location)
    for cell, place in zip(form.cells, form.places, strict=True):
        yield from _record_lines(cell._replace(look=PLAIN), depth + 1, _INDENT * (depth + 1))
        if cell.holds_blocks:
            for block in row.stacks[place.start].blocks:
                yield from _lines(block, depth + 2)
        else:
            yield from _text_lines(row.texts[place.start :], cell.looks, depth + 2)


def _text_lines(texts: Sequence[str], looks: Sequence[Look], depth: int) -> Iterator[str]:
    for text, look in zip(texts, looks, strict=False):
        attributes = [word for word in _changed_fields(look) if not word.startswith(_OF_BLOCKS)]
        yield _INDENT * depth + " ".join([repr(text), *attributes])


def _block_attributes(look: Look) -> list[str]:
    return [word for word in _changed_fields(look) if word.startswith(_OF_BLOCKS)]


def _place(location: Location) -> str:
    return f"  # {Path(location.file).name}:{location.line}"


def _record_lines(node: Any, depth: int, indent: str) -> Iterator[str]:
    words = [type(node).__name__]
    children: list[Any] = []
    place = ""
    for name, value in _set_fields(node):
        if isinstance(value, Location):
            place = _place(value)
        elif isinstance(value, Look):
            words += _block_attributes(value)
        elif name in _LEFT_OUT:
            continue
        elif is_dataclass(value):
            children.append(value)
        elif _holds_nodes(value):
            children += value
        elif value not in ([], ()) and not (name == "height" and _is_full(node)):
            words.append(f"{name}={_shown(value)}")
    yield indent + " ".join(words) + place
    for child in children:
        yield from _lines(child, depth + 1)


def _is_full(node: Any) -> bool:
    return isinstance(node, LineForm) and node.height == node.advance


def _holds_nodes(value: Any) -> bool:
    if not isinstance(value, list | tuple) or not value:
        return False
    first = value[0]
    return is_dataclass(first) or isinstance(first, Placed | FixedCell)


def _set_fields(node: Any) -> Iterator[tuple[str, Any]]:
    """The fields of a dataclass or a named tuple that do not have their default."""
    if is_dataclass(node):
        defaults = {field.name: field.default for field in fields(node)}
    else:
        defaults = {name: node._field_defaults.get(name, MISSING) for name in node._fields}
    for name, default in defaults.items():
        value = getattr(node, name)
        if default is MISSING or value != default:
            yield name, value


def _changed_fields(record: Look | Traits) -> list[str]:
    if record is PLAIN:
        return []
    return [name if value is True else f"{name}={_shown(value)}" for name, value in _set_fields(record)]


def _traits(style: Style) -> list[str]:
    return _changed_fields(style.traits._replace(face=Path(style.traits.face.partition("\0")[0]).name))


def _shown(value: Any) -> str:
    if isinstance(value, Length):
        return "auto" if value.unit == "auto" else f"{value.amount:g}{value.unit}"
    if isinstance(value, Bitmap):
        return f"{value.width}x{value.height}"
    if isinstance(value, Edge):
        return f"{value.character}{value.x}"
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, Path):
        return value.name
    if hasattr(value, "_field_defaults"):
        return "(" + " ".join(f"{name}={_shown(part)}" for name, part in _set_fields(value)) + ")"
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return "[" + ", ".join(map(_shown, value)) + "]"
    if isinstance(value, str) and value.isidentifier():
        return value
    return brief(value)
