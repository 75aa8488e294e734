"""Parses a template that may have faults, and finds all of them.

Each statement is first read alone. Its indentation is then checked against the statements above it. What the parser
gets in the end is always valid, because a faulty statement is replaced by one with the keyword BROKEN.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lark import Token

from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits
from receiptc.grammar import syntax, syntax_errors
from receiptc.grammar.lexer import COMMENT, TAB_WIDTH, Lexer
from receiptc.grammar.parser import parse_tokens, source_text
from receiptc.grammar.source_text import SourceText

# The keyword of a statement that could not be read. Its one value is a word that holds its text.
BROKEN = "?"

_NEXT_STATEMENT = re.compile(r"^(?P<blanks>[ \t\xa0]*+)(?P<first_line>[^#\n].*)", re.MULTILINE)
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"')
# What may stand directly above each of these.
_CONTINUES = {"ELIF": ("IF", "ELIF"), "ELSE": ("IF", "ELIF", "FOR")}


class Line(NamedTuple):
    """One statement without its block, from the offset `start` to `end`. In brackets it may take several lines.

    Of a statement with an `error`, only the first token is kept.
    """

    start: int
    end: int
    indent: int
    tokens: list[Token]
    error: ReceiptError | None

    @property
    def ends_with_colon(self) -> bool:
        return len(self.tokens) > 1 and self.tokens[-2].type == "_COLON"


class Parsed(NamedTuple):
    """All that can be read of a template, and what is wrong with the rest."""

    body: syntax.Body
    errors: list[ReceiptError]
    lines: list[Line]


def parse_leniently(text: str, name: str, limits: Limits, clock: Clock) -> Parsed:
    """As `parse`, but only input that passes a limit raises an error."""
    source = source_text(text, name, limits)
    lines = list(_lines(source, limits, clock))
    blocks = _Blocks(source, limits)
    body = parse_tokens(blocks.tokens(lines), source, clock)
    return Parsed(body, blocks.errors, lines)


def _lines(source: SourceText, limits: Limits, clock: Clock) -> Iterator[Line]:
    lexer = Lexer(source, limits)
    position = 0
    while found := _NEXT_STATEMENT.search(source.text, position):
        clock.check()
        start = found.start("first_line")
        tokens: list[Token] = []
        try:
            parse_tokens(_standing_alone(lexer.statement_at(start), tokens), source, clock)
            line = Line(start, tokens[-1].start_pos or 0, _indent_of(found), tokens, None)
        except ReceiptError as error:
            line = Line(start, _end_of_broken(source.text, found), _indent_of(found), tokens[:1], error)
        yield line
        position = line.end


def _indent_of(found: re.Match[str]) -> int:
    return len(found["blanks"].expandtabs(TAB_WIDTH))


def _token(kind: str, offset: int, text: str = "") -> Token:
    return Token(kind, text, start_pos=offset, end_pos=offset)


def _filler(offset: int) -> list[Token]:
    """A block for a statement that has none."""
    return [_token("_INDENT", offset), *_stand_in(BROKEN, offset, opens_block=False), _token("_DEDENT", offset)]


def _stand_in(text: str, offset: int, opens_block: bool) -> list[Token]:
    colon = [_token("_COLON", offset)] if opens_block else []
    return [_token("KEYWORD", offset, BROKEN), _token("WORD", offset, text), *colon, _token("_NEWLINE", offset)]


def _standing_alone(tokens: Iterator[Token], kept: list[Token]) -> Iterator[Token]:
    """A statement's tokens, with what it needs around it to be a whole template. `kept` gets its own tokens."""
    for token in tokens:
        if not kept and token.type in _CONTINUES:
            yield from (_token("IF", 0), _token("CODE", 0), _token("_COLON", 0), _token("_NEWLINE", 0), *_filler(0))
        if token.type != COMMENT:
            kept.append(token)
            yield token
    if len(kept) > 1 and kept[-2].type == "_COLON":
        yield from _filler(0)


def _end_of_broken(text: str, first: re.Match[str]) -> int:
    """Where a faulty statement seems to end. While its brackets are open, deeper lines belong to it."""
    last = first
    open_brackets = 0
    while True:
        marks = _QUOTED.sub("", last["first_line"]).partition("#")[0].rstrip()
        open_brackets += sum(map(marks.count, "([{")) - sum(map(marks.count, ")]}"))
        starts_block = marks.endswith(":") or (marks.endswith("{") and not marks.startswith("set") and last is first)
        following = _NEXT_STATEMENT.search(text, last.end())
        if open_brackets <= 0 or starts_block or not following:
            return last.end()
        if _indent_of(following) <= _indent_of(first) and following["first_line"][0] not in ")]}":
            return last.end()
        last = following


@dataclass
class _Level:
    """An indentation that is in use. One that is itself a fault is no block for the parser."""

    indent: int
    is_block: bool = True
    # The type of the first token of its latest statement, or BROKEN.
    latest: str = ""


class _Blocks:
    """Puts statements into blocks by their indentation."""

    def __init__(self, source: SourceText, limits: Limits) -> None:
        self.errors: list[ReceiptError] = []
        self._source = source
        self._limits = limits
        self._levels = [_Level(0)]
        self._was_misplaced = False

    def tokens(self, lines: list[Line]) -> Iterator[Token]:
        """Tokens that the parser is sure to take."""
        end = len(self._source.text.rstrip())
        after_last = Line(end, end, 0, [], None)
        if lines and lines[0].indent:
            self._levels.append(_Level(lines[0].indent, is_block=False))
            if self._source.text[: lines[0].start].rpartition("\n")[2].strip("\xa0"):
                self._note(lines[0], syntax_errors.FIRST_IS_INDENTED)
            else:
                lines = [lines[0]._replace(indent=0), *lines[1:]]
                self._levels.pop()
        for line, following in zip(lines, [*lines[1:], after_last], strict=False):
            is_deeper = following.indent > line.indent
            opens_block = is_deeper if line.error else line.ends_with_colon
            yield from self._statement(line, opens_block)
            if opens_block and is_deeper:
                yield from self._open(following)
                continue
            if opens_block:
                yield from _filler(line.start)
            yield from self._move_to(following, lacks_block=opens_block)

    def _note(self, line: Line, cause: tuple[str, str]) -> None:
        self.errors.append(self._source.error(line.start, *cause))

    def _statement(self, line: Line, opens_block: bool) -> list[Token]:
        block = next(level for level in reversed(self._levels) if level.is_block)
        kind = line.tokens[0].type if line.tokens else BROKEN
        if kind in _CONTINUES and block.latest not in _CONTINUES[kind]:
            if block.latest != BROKEN and not self._was_misplaced:
                self._note(line, syntax_errors.without_if(line.tokens[0]))
            kind = BROKEN
        if line.error:
            self.errors.append(line.error)
            kind = BROKEN
        block.latest = kind
        if kind == BROKEN:
            return _stand_in(self._source.text[line.start : line.end], line.start, opens_block)
        return line.tokens

    def _open(self, line: Line) -> Iterator[Token]:
        if len(self._levels) > self._limits.nesting:
            raise self._limits.refusal("nesting", "blocks are nested too deeply", self._source.location(line.start))
        self._levels.append(_Level(line.indent))
        self._was_misplaced = False
        yield _token("_INDENT", line.start)

    def _move_to(self, line: Line, lacks_block: bool) -> Iterator[Token]:
        """Closes the blocks that end above a line which starts no block."""
        is_deeper = line.indent > self._levels[-1].indent
        while line.indent < self._levels[-1].indent:
            if self._levels.pop().is_block:
                yield _token("_DEDENT", line.start)
        is_misplaced = line.indent != self._levels[-1].indent
        if lacks_block:
            self._note(line, syntax_errors.BLOCK_IS_MISSING)
        elif is_misplaced and not self._was_misplaced:
            # The line after a misplaced one may only be going back to where it was.
            self._note(line, syntax_errors.NO_BLOCK_IS_OPEN if is_deeper else syntax_errors.MATCHES_NO_BLOCK)
        if is_misplaced:
            self._levels.append(_Level(line.indent, is_block=False))
        self._was_misplaced = is_misplaced
