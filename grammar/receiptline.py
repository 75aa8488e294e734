"""Parses ReceiptLine documents into lines of columns."""

import re
from functools import cache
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
    return build_parser("receiptline.lark")


def parse(source: str, name: str, limits: Limits) -> list[list[Column]]:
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


def _is_blank(tokens: list[Token], index: int) -> bool:
    return bool(tokens) and tokens[index].type == "BLANK"


def _line(columns: list[list[Token]], place: Location) -> list[Column]:
    """A column is drawn to the pipe that it touches."""
    del columns[0][: _is_blank(columns[0], 0)]
    if _is_blank(columns[-1], -1):
        columns[-1].pop()
    if len(columns) > 1:
        blank = Token("BLANK", " ")
        if columns[0] and not _is_blank(columns[0], -1):
            columns[0].insert(0, blank)
        if columns[-1] and not _is_blank(columns[-1], 0):
            columns[-1].append(blank)
        columns = columns[not columns[0] :]
        columns = columns[:-1] if len(columns) > 1 and not columns[-1] else columns
    return [_column(tokens, len(columns) == 1, place) for tokens in columns]


def _column(tokens: list[Token], alone: bool, place: Location) -> Column:
    before, after = _is_blank(tokens, 0), _is_blank(tokens, -1)
    tokens = tokens[before : len(tokens) - after]
    column = Column(1 + before - after, place._replace(column=tokens[0].column or 1) if tokens else place)
    if any(token.type in ("PROPERTIES", "BRACE") for token in tokens):
        if len(tokens) > 1 or tokens[0].type == "BRACE":
            return column._replace(fault=r"braces only go around properties; write \{ and \} in text")
        return (
            _properties(tokens[0][1:-1], column)
            if alone
            else column._replace(fault="properties stand alone on their line")
        )
    if alone and re.fullmatch(r"-+|=+", "".join(tokens)):
        return column._replace(rule=tokens[0][0])
    return column._replace(stretches=_stretches(tokens))


def _unescaped(escape: str, literal: str) -> str:
    if re.fullmatch(r"\\x[0-9A-Fa-f]{2}", escape):
        return chr(int(escape[2:], 16))
    return "\n" if escape == r"\n" else escape[1] if len(escape) == 2 and escape[1] in literal else ""


def _properties(inside: str, column: Column) -> Column:
    properties, fault = {}, ""
    for member in re.findall(r"(?:\\.|[^;\\])++", inside):
        if match := _MEMBER.fullmatch(member.rstrip(" \t")):
            value = re.sub(r"\\(?:x.{0,2}|.?)", lambda escape: _unescaped(escape[0], "\\|{};"), match[2])
            properties[_SHORT_KEYS.get(match[1], match[1])] = value
        elif member.strip():
            fault = f"{member.strip()[:40]!r} is not of the form key: value"
    return column._replace(properties=properties, fault=fault)


def _stretches(tokens: list[Token]) -> tuple[Stretch, ...]:
    found, state, parts = [], Stretch("", False, False, False, 0), []
    for token in (*tokens, Token("MARK", "_")):
        if token.type == "ESCAPE":
            character = _unescaped(token, '\\|{}-=~_"`^')
            parts.append(character if token == r"\n" or (character >= " " and character != "\x7f") else "")
        elif token.type not in ("MARK", "SIZE"):
            parts.append(re.sub(r"[\x00-\x1f\x7f]", "", token).replace("~", " "))
        else:
            found += [state._replace(text="".join(parts))] * any(parts)
            parts, size = [], min(token.count("^"), _LARGEST_SIZE)
            _, underline, bold, invert, current = state
            size = current if token.type == "MARK" else 0 if size == current else size
            state = Stretch("", underline != (token == "_"), bold != (token == '"'), invert != (token == "`"), size)
    return tuple(found)
