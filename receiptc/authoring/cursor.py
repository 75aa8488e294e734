"""Tells what kind of word is being written at a position, from the text before it. That text may be half typed."""

import re
from dataclasses import replace
from typing import Literal, NamedTuple

from receiptc.authoring.draft import Draft, Position
from receiptc.authoring.outline import Outline
from receiptc.authoring.shapes import FromData, Value
from receiptc.authoring.survey import PROBE, Survey
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax
from receiptc.grammar.recovery import parse_leniently

Place = Literal["nothing", "keyword", "argument", "value", "string", "tag", "name", "field", "filter", "test"]

_CODE_START = re.compile(r"(?:for|if|elif|set|def)\b|(?=[^\W\d]\w*\()")
_IN_STATEMENT = re.compile(r"""\#.*|\{\{|"|[\w-]+[ \t]*=[ \t]*|[\w*%.+/-]+|\s+|.""")
_IN_STRING = re.compile(r"""\\.|\{\{|"|[^"\\{]+|.""", re.DOTALL)
_IN_CODE = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|["'()\[\]{}#:]""")
_PATH = re.compile(r"[^\W\d]\w*(?:\.\w+|\[[^\[\]]*\])*(?=\.$)")


class Cursor(NamedTuple):
    """The word from the offset `start` to `end`, in the statement `keyword` that starts at the offset `statement`."""

    place: Place
    start: int
    end: int
    word: str
    statement: int
    keyword: str
    # The attribute whose value this is, or the expression whose field it is.
    owner: str = ""
    # The attributes and bare words that the statement has before the cursor, and "" for each other value.
    given: tuple[str, ...] = ()
    # The code before the word, if it is in code.
    code: str = ""
    is_in_list: bool = False


def cursor_at(draft: Draft, position: Position) -> Cursor:
    text, offset = draft.plain.text, draft.offset(position)
    line_start = text.rfind("\n", 0, offset) + 1
    statement = offset - len(text[line_start:offset].lstrip())
    for line in parse_leniently(text, draft.name, draft.limits, draft.clock()).lines:
        if line.start <= offset <= line.end:
            statement = line.start
    start = offset
    while start > statement and (text[start - 1].isalnum() or text[start - 1] == "_"):
        start -= 1
    end = offset + len(_matched(r"\w*", text, offset))
    cursor = Cursor("keyword", start, end, text[start:end], statement, _matched(r"[\w-]*", text, statement))
    before = text[statement:start]
    if not before:
        return cursor._replace(place="nothing") if text.startswith("#", statement, offset) else cursor
    if code := _CODE_START.match(before):
        return _in_code(cursor, before[code.end() :])
    return _in_statement(cursor, before, text)


def _matched(pattern: str, text: str, offset: int) -> str:
    found = re.compile(pattern).match(text, offset)
    return found[0] if found else ""


def _in_statement(cursor: Cursor, before: str, text: str) -> Cursor:
    given: list[str] = []
    attribute = ""
    string_start = None
    is_in_list = False
    position = len(cursor.keyword)
    while position < len(before):
        part = _matched((_IN_STATEMENT if string_start is None else _IN_STRING).pattern, before, position) or "\n"
        position += len(part)
        if part == "{{":
            end, _ = _scan_code(before, position)
            if end is None:
                return _in_code(cursor, before[position:])
            position = end + len("}}")
        if string_start is not None:
            string_start = None if part == '"' else string_start
        elif part.startswith("#"):
            if position == len(before):
                return cursor._replace(place="nothing")
        elif part.rstrip().endswith("="):
            attribute = part.partition("=")[0].strip()
            given.append(attribute)
        elif part in ("[", "]"):
            is_in_list = part == "["
        elif part.isspace():
            attribute = attribute if is_in_list else ""
        elif part == ":":
            return cursor._replace(place="nothing")
        else:
            string_start = position if part == '"' else None
            if not attribute:
                given.append("" if part in ('"', "{{") else part)
    cursor = cursor._replace(owner=attribute, given=tuple(given), is_in_list=is_in_list)
    if string_start is None:
        return cursor._replace(place="value" if attribute else "argument")
    if re.search(r"(?<!\\)</?$", before[-3:]):
        return cursor._replace(place="tag")
    start = cursor.statement + string_start
    whole = _matched(r'[^"\n]*', text, start)
    return cursor._replace(place="string", start=start, end=start + len(whole), word=whole)


def _scan_code(text: str, start: int) -> tuple[int | None, bool]:
    """Where code ends, or None if it goes on. Then also whether the text ends in a string, or after the code."""
    depth = 0
    for found in _IN_CODE.finditer(text, start):
        mark = found[0]
        if mark in ('"', "'", "#") or (mark == ":" and not depth):
            return None, True
        if mark in ("(", "[", "{"):
            depth += 1
        elif mark == "}" and not depth:
            return found.start(), False
        elif mark in (")", "]", "}"):
            depth = max(depth - 1, 0)
    return None, False


def _in_code(cursor: Cursor, code: str) -> Cursor:
    cursor = cursor._replace(code=code)
    tail = code[-200:]
    names_something_new = cursor.keyword == "def" or (cursor.keyword == "for" and not re.search(r"\bin\b", code))
    if _scan_code(code, 0)[1] or names_something_new or cursor.word[:1].isdigit():
        return cursor._replace(place="nothing")
    if tail.endswith("."):
        path = _PATH.search(tail)
        return cursor._replace(place="field", owner=path[0]) if path else cursor._replace(place="nothing")
    if tail.rstrip().endswith("|"):
        return cursor._replace(place="filter")
    if re.search(r"\bis\s+(?:not\s+)?$", tail):
        return cursor._replace(place="test")
    return cursor._replace(place="name")


class Surroundings:
    """The variables and the data that an expression at a cursor can read."""

    def __init__(self, draft: Draft, cursor: Cursor) -> None:
        self._data = draft.data
        self.outline = Outline(replace(draft, text=_with_probe(draft.plain.text, cursor)))
        survey = Survey(self.outline)
        survey.find_probe()
        self._tracer = survey.tracer
        self.variables = self._tracer.variables = survey.at_probe or self._tracer.globals
        self.root: Value = (FromData(self._tracer.root),)

    def value_of(self, path: str) -> Value:
        """What an expression such as `item.discount` may give."""
        try:
            return self._tracer.trace(self.outline.reader.expression(syntax.Code(path, Location(""))))
        except ReceiptError:
            return ()

    def samples(self, origin: FromData) -> list[object]:
        """What the sample data has at a place. For a place in a list, that is a value for each entry."""
        values: list[object] = [] if self._data is None else [self._data]
        for shape in reversed(origin.shape.lineage()[:-1]):
            values = [inner for value in values[:50] for inner in _inside(value, shape.key)]
        return values


def _inside(value: object, key: str | None) -> list[object]:
    if isinstance(value, dict):
        return [inner for name, inner in value.items() if key in (None, name)]
    return value if isinstance(value, list) and key is None else []


def _with_probe(text: str, cursor: Cursor) -> str:
    """The text with the probe in place of the cursor's line, so that a half-typed name is not taken for a field."""
    end = text.find("\n", cursor.end)
    line = text[cursor.statement : end if end >= 0 else len(text)]
    rest = text[cursor.statement + len(line) :]
    before = text[: cursor.statement]
    margin = before.rpartition("\n")[2]
    if cursor.keyword == "for" and (header := re.match(r"(.*\bin\b.*?)\sif\s", cursor.code)):
        return f"{before}for{header[1]}:\n{margin} {PROBE}{rest}"
    return f"{before}{PROBE}{rest}"
