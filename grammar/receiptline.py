"""Parses ReceiptLine documents into lines of columns."""

import re
from functools import cache
from itertools import groupby
from typing import NamedTuple

from lark import Lark, Token

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import normalize
from receiptc.grammar.lalr import build_parser, parse_in_time

_SHORT_KEYS = {
    "a": "align",
    "b": "border",
    "c": "code",
    "i": "image",
    "o": "option",
    "t": "text",
    "w": "width",
    "x": "command",
    "_": "comment",
}
_MEMBER = re.compile(r"[ \t]*([A-Za-z_]\w*)[ \t]*:[ \t]*([^ \t].*)", re.ASCII)
_LEFT, _CENTER, _RIGHT = 0, 1, 2
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
# The characters that a backslash makes plain, in text and in a property's value.
_SPECIAL_IN_TEXT = '\\|{}-=~_"`^'
_SPECIAL_IN_PROPERTIES = "\\|{};"
_LARGEST_SIZE = 7
_MOST_COLUMNS = 2000


class Stretch(NamedTuple):
    """Text under one set of decorations. `size` is the number of carets."""

    text: str
    underline: bool
    bold: bool
    invert: bool
    size: int


class Column(NamedTuple):
    """Holds text, or `properties`, or a `rule` ("-" or "="), or a `fault`."""

    align: int
    location: Location
    stretches: tuple[Stretch, ...] = ()
    properties: dict[str, str] | None = None
    rule: str = ""
    fault: str = ""


@cache
def _parser() -> Lark:
    """The one parser of this process. It keeps no state, so threads share it."""
    return build_parser("receiptline.lark")


def parse(source: str, name: str, limits: Limits) -> list[list[Column]]:
    """The columns of each line of a document."""
    if len(source) > limits.source_bytes:
        raise limits.refusal("source_bytes", "the document is too large", Location(name))
    source = normalize(source).removesuffix("\n")
    clock = Clock(limits, "the document takes too long to read", Location(name))
    lines: list[list[Column]] = []
    for tree, text in zip(parse_in_time(_parser(), source, clock).children, source.split("\n"), strict=True):
        place = Location(name, len(lines) + 1, 1, text)
        if len(tree.children) > _MOST_COLUMNS:
            raise ReceiptError(f"this line has over {_MOST_COLUMNS:,} columns", place, r"write \| for a plain |")
        clock.check()
        lines.append(_line([column.children for column in tree.children], place))
    return lines


def _starts_blank(tokens: list[Token]) -> bool:
    return bool(tokens) and tokens[0].type == "BLANK"


def _ends_blank(tokens: list[Token]) -> bool:
    return bool(tokens) and tokens[-1].type == "BLANK"


def _line(columns: list[list[Token]], place: Location) -> list[Column]:
    """A column is drawn to the pipe that it touches. The ends of the line count as pipes that it does not touch."""
    first, last = columns[0], columns[-1]
    if _starts_blank(first):
        first.pop(0)
    if _ends_blank(last):
        last.pop()
    if len(columns) > 1:
        blank = Token("BLANK", " ")
        if first and not _ends_blank(first):
            first.insert(0, blank)
        if last and not _starts_blank(last):
            last.append(blank)
        # A pipe at either end of the line has no column outside it.
        if not first:
            columns = columns[1:]
        if not last and len(columns) > 1:
            columns = columns[:-1]
    return [_column(tokens, len(columns) == 1, place) for tokens in columns]


def _column(tokens: list[Token], is_alone: bool, place: Location) -> Column:
    blank_before, blank_after = _starts_blank(tokens), _ends_blank(tokens)
    align = _CENTER
    if blank_before != blank_after:
        align = _RIGHT if blank_before else _LEFT
    if blank_before:
        tokens = tokens[1:]
    if blank_after:
        tokens = tokens[:-1]
    if tokens:
        place = place._replace(column=tokens[0].column or 1)
    if any(token.type in ("PROPERTIES", "BRACE") for token in tokens):
        if len(tokens) > 1 or tokens[0].type == "BRACE":
            return Column(align, place, fault=r"braces only go around properties; write \{ and \} in text")
        if not is_alone:
            return Column(align, place, fault="properties stand alone on their line")
        properties, fault = _properties(tokens[0][1:-1])
        return Column(align, place, properties=properties, fault=fault)
    if is_alone and re.fullmatch(r"-+|=+", "".join(tokens)):
        return Column(align, place, rule=tokens[0][0])
    return Column(align, place, stretches=_stretches(tokens))


def _unescaped(escape: str, special: str) -> str:
    """The character that an escape stands for. An unknown escape stands for nothing."""
    if re.fullmatch(r"\\x[0-9A-Fa-f]{2}", escape):
        return chr(int(escape[2:], 16))
    if escape == r"\n":
        return "\n"
    if len(escape) == 2 and escape[1] in special:
        return escape[1]
    return ""


def _properties(inside: str) -> tuple[dict[str, str], str]:
    """The properties between two braces, and what is wrong with them, if anything."""
    properties = {}
    fault = ""
    for member in re.findall(r"(?:\\.|[^;\\])++", inside):
        if match := _MEMBER.fullmatch(member.rstrip(" \t")):
            key, written = match.groups()
            value = re.sub(r"\\(?:x.{0,2}|.?)", lambda escape: _unescaped(escape[0], _SPECIAL_IN_PROPERTIES), written)
            properties[_SHORT_KEYS.get(key, key)] = value
        elif member.strip():
            fault = f"{member.strip()[:40]!r} is not of the form key: value"
    return properties, fault


def _stretches(tokens: list[Token]) -> tuple[Stretch, ...]:
    stretches = []
    decorations = Stretch("", underline=False, bold=False, invert=False, size=0)
    for is_mark, run in groupby(tokens, key=lambda token: token.type in ("MARK", "SIZE")):
        if is_mark:
            for mark in run:
                decorations = _switched(decorations, mark)
        elif text := "".join(map(_characters, run)):
            stretches.append(decorations._replace(text=text))
    return tuple(stretches)


def _characters(token: Token) -> str:
    if token == r"\n":
        return "\n"
    if token.type == "ESCAPE":
        return _CONTROL.sub("", _unescaped(token, _SPECIAL_IN_TEXT))
    return _CONTROL.sub("", token).replace("~", " ")


def _switched(decorations: Stretch, mark: Token) -> Stretch:
    """Each mark turns its decoration on, or off again."""
    if mark == "_":
        return decorations._replace(underline=not decorations.underline)
    if mark == '"':
        return decorations._replace(bold=not decorations.bold)
    if mark == "`":
        return decorations._replace(invert=not decorations.invert)
    size = min(mark.count("^"), _LARGEST_SIZE)
    return decorations._replace(size=0 if size == decorations.size else size)
