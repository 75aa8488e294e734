"""Reads the text that `dump` prints, as far as lowering could have made it, so that a fixture can state its input."""

import ast
import re

from receiptc.compiler.ir import ops
from receiptc.compiler.ir.runs import Span, parted
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.style import plain_style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location

_FIELD = re.compile(r"(\w+)(?:=('[^']*'|\([^)]*\)|\S+))?")
_ALIGNMENTS = ("left", "center", "right")


def _literal(text):
    value = ast.literal_eval(text or "True")
    return tuple(value) if isinstance(value, list) else value


def _record(text):
    return {name: _literal(value) for name, value in _FIELD.findall(text[1:-1])}


def _value(name, text, dots, profile):
    if name == "style":
        return plain_style(profile).changed(**_record(text))
    if name == "code":
        return Code(**_record(text))
    if name == "align":
        return _ALIGNMENTS.index(text)
    if text.startswith("<"):
        return Bitmap.from_bits(dots)
    return _literal(text)


def _nodes(lines, profile):
    """The nodes at the indentation of the first line. A line is its number and its text."""
    starts = [index for index, (_, text) in enumerate(lines) if not text.startswith(" ")]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        number, heading = lines[start]
        inner = [(number, text[2:]) for number, text in lines[start + 1 : end]]
        dots = [text[2:].replace(".", "0").replace("#", "1") for _, text in inner if text.startswith("|")]
        kind, _, rest = heading.partition(" ")
        fields = {name: _value(name, text, dots, profile) for name, text in _FIELD.findall(rest)}
        children = [] if dots else list(_nodes(inner, profile))
        if kind == "line":
            fields["runs"], fields["contents"] = parted(children)
        elif kind == "page":
            fields["items"] = children
        elif kind == "placed":
            fields["item"] = children[0]
        elif kind == "program":
            fields["ops"] = []
        if kind not in ("program", "run", "placed", "rectangle"):
            fields["origin"] = Location("<ir>", number)
        make = Span if kind == "run" else getattr(ops, kind.title().replace("_", ""))
        yield make(**fields)


def program_of(text, profile):
    program, *operations = _nodes([line for line in enumerate(text.splitlines(), 1) if line[1].strip()], profile)
    program.ops = operations
    return program
