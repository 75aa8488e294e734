"""Cuts a template into the tokens of receipt.lark, one statement at a time.

Each token has its `start_pos` and `end_pos`. Comments are tokens too, of a type that the parser passes over.
"""

import re
from collections.abc import Iterator

from lark import Token

from receiptc.core.limits import Limits
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.source_text import SourceText
from receiptc.grammar.syntax import LOGIC_KEYWORDS
from receiptc.grammar.syntax_errors import FIRST_IS_INDENTED, MATCHES_NO_BLOCK, foreign_spelling

COMMENT = "COMMENT"
# A character that starts no token. The parser refuses it, and knows best what was expected there.
STRAY = "STRAY"

TAB_WIDTH = 8
_LAST_CODE_POINT = 0x10FFFF
_SURROGATES = range(0xD800, 0xE000)
_BRACKETS_ALWAYS_ALLOWED = 8
_BLANKS = re.compile(r"[ \t\xa0]*")
_COMMENT = re.compile(r"#[^\n]*")
_LOGIC_KEYWORD = re.compile(rf"(?:{'|'.join(LOGIC_KEYWORDS)})\b")
_BRACED_BLOCK = re.compile(r"(?:if|elif|for|def)\b.*\{[ \t]*\n")
_CALLEE = re.compile(r"[^\W\d]\w*+(?=\()")
_KEYWORD = re.compile(r"[^\W\d][\w-]*")
_IN_STATEMENT = re.compile(
    r"""(?P<KEY>[^\W\d][\w-]*+[ \t]*+=)
      | (?P<WORD>[\w*%.+/-]+)
      | (?P<OPEN>\[) | (?P<_COMMA>,) | (?P<_CLOSE>\]) | (?P<_COLON>:)
      | (?P<STRAY>.)""",
    re.VERBOSE,
)
_IN_STRING = re.compile(
    r"""(?P<TAG></?(?:b|i|s|u|inv|red|small|size(?:[ ][^<>"\n]*+)?)>)
      | (?P<ESCAPE>\\(?:u\{[0-9A-Fa-f]{1,6}\}|[n"\\<{]))
      | (?P<CHARACTERS>[^"\\<{\n]+|<|\{(?!\{))
      | (?P<_END_QUOTE>")""",
    re.VERBOSE,
)
# All that matters in an expression for finding its end: a whole string, or one of these marks.
_IN_CODE = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|["'()\[\]{}:#\n]""")
_OPENING = ("(", "[", "{")
_CLOSING = (")", "]", "}")
_QUOTES = ('"', "'")


def code_point_of(escape: str) -> int:
    r"""The number in an escape such as `\u{20AC}`."""
    return int(escape[len(r"\u{") : -1], 16)


def _is_character(code_point: int) -> bool:
    return code_point <= _LAST_CODE_POINT and code_point not in _SURROGATES


class _NeverClosed(Exception):
    """A quote or a bracket in an expression stays open."""

    def __init__(self, offset: int) -> None:
        self.offset = offset


class Lexer:
    """Reads one text: all of it once, or single statements."""

    def __init__(self, source: SourceText, limits: Limits) -> None:
        self._source = source
        self._text = source.text + "\n"
        self._limits = limits
        self._most_brackets = max(limits.nesting, _BRACKETS_ALWAYS_ALLOWED)
        self._position = 0
        # The indentation of each block that is open.
        self._indents = [0]

    def tokens(self) -> Iterator[Token]:
        """The tokens, made as they are asked for, so that the first fault in the text is the one reported."""
        is_first = True
        while self._position < len(self._text):
            line_start = self._position
            yield from self._blanks_and_comment()
            if self._at("\n"):
                self._position += 1
                continue
            blanks = self._text[line_start : self._position]
            if is_first and blanks.strip("\xa0"):
                raise self._source.error(self._position, *FIRST_IS_INDENTED)
            if not is_first:
                yield from self._indentation(len(blanks.expandtabs(TAB_WIDTH)))
            is_first = False
            yield from self.statement_at(self._position)
        self._position = len(self._source.text.rstrip())
        yield from self._indentation(0)

    def statement_at(self, offset: int) -> Iterator[Token]:
        """The tokens of the one statement that starts at `offset`, whatever stands before it."""
        self._position = offset
        try:
            yield from self._statement()
        except _NeverClosed as fault:
            self._refuse_braced_block(offset)
            message = f"this {self._text[fault.offset]} is never closed"
            raise self._source.error(fault.offset, message, "close it") from None

    def _at(self, start: str) -> bool:
        return self._text.startswith(start, self._position)

    def _take(self, kind: str, end: int) -> Token:
        """The token from here to `end`, where reading goes on."""
        start, self._position = self._position, end
        return Token(kind, self._text[start:end], start_pos=start, end_pos=end)

    def _blanks_and_comment(self) -> Iterator[Token]:
        blanks = _BLANKS.match(self._text, self._position)
        assert blanks
        self._position = blanks.end()
        if comment := _COMMENT.match(self._text, self._position):
            yield self._take(COMMENT, comment.end())

    def _indentation(self, indent: int) -> Iterator[Token]:
        if indent > self._indents[-1]:
            if len(self._indents) > self._limits.nesting:
                place = self._source.location(self._position)
                raise self._limits.refusal("nesting", "blocks are nested too deeply", place)
            self._indents.append(indent)
            yield self._take("_INDENT", self._position)
        while indent < self._indents[-1]:
            self._indents.pop()
            yield self._take("_DEDENT", self._position)
        if indent != self._indents[-1]:
            raise self._source.error(self._position, *MATCHES_NO_BLOCK)

    def _statement(self) -> Iterator[Token]:
        """The tokens up to a statement's line end. Inside brackets, a statement goes on in the next line."""
        if keyword := _LOGIC_KEYWORD.match(self._text, self._position):
            yield self._take(keyword[0].upper(), keyword.end())
            yield from self._blanks_and_comment()
            if keyword[0] != "else":
                end = self._end_of_code(self._position, ends_at=":#\n")
                if end > self._position:
                    yield self._take("CODE", end)
                if not self._at(":"):
                    self._refuse_braced_block(keyword.start())
        elif callee := _CALLEE.match(self._text, self._position):
            yield self._take("CALL", self._end_of_arguments(callee.end()))
        elif keyword := _KEYWORD.match(self._text, self._position):
            yield self._take("KEYWORD", keyword.end())
        yield from self._rest_of_statement()

    def _refuse_braced_block(self, start: int) -> None:
        """For a statement that has no colon: the brace of `if paid {` would else be blamed on some later line."""
        if _BRACED_BLOCK.match(self._text, start) and (error := foreign_spelling(self._source.location(start))):
            raise error

    def _rest_of_statement(self) -> Iterator[Token]:
        list_start = None
        while True:
            yield from self._blanks_and_comment()
            if self._at("\n") and list_start is None:
                yield self._take("_NEWLINE", self._position + 1)
                return
            if self._at("\n"):
                self._position += 1
                if list_start is not None and self._position == len(self._text):
                    hint = "separate entries with commas and end the list with ']'"
                    raise self._source.error(list_start, "this list is never closed", hint)
            elif self._at('"'):
                yield from self._string()
            elif self._at("{{"):
                yield self._field()
            else:
                found = _IN_STATEMENT.match(self._text, self._position)
                assert found and found.lastgroup
                if found.lastgroup == "OPEN":
                    list_start = self._position
                elif found.lastgroup == "_CLOSE":
                    list_start = None
                yield self._take(found.lastgroup, found.end())

    def _string(self) -> Iterator[Token]:
        yield self._take("QUOTE", self._position + 1)
        while True:
            if found := _IN_STRING.match(self._text, self._position):
                assert found.lastgroup
                if found[0].startswith(r"\u") and not _is_character(code_point_of(found[0])):
                    raise self._source.error(self._position, f"{found[0]} is not a Unicode character")
                yield self._take(found.lastgroup, found.end())
                if found.lastgroup == "_END_QUOTE":
                    return
            elif self._at("{{"):
                yield self._field()
            elif self._at("\\"):
                escape = self._text[self._position : self._position + 2].rstrip("\n")
                hint = r"write \\ for a backslash; the escapes are \n \" \\ \< \{ and \u{20AC}"
                raise self._source.error(self._position, f"unknown escape '{escape}'", hint)
            else:
                hint = 'end it with " on the same line'
                if any(quote in self._source.location(self._position).text for quote in CURLY_QUOTES):
                    hint = CURLY_QUOTE_HINT
                raise self._source.error(self._position, "this string is never closed", hint)

    def _field(self) -> Token:
        try:
            end = self._end_of_code(self._position + len("{{"), ends_at="\n")
            is_closed = self._text.startswith("}}", end)
        except _NeverClosed:
            is_closed = False
        if not is_closed:
            hint = "end it with '}}', and check the quotes and brackets inside"
            raise self._source.error(self._position, "this '{{' is never closed", hint)
        return self._take("FIELD", end + len("}}"))

    def _end_of_arguments(self, opening: int) -> int:
        """The offset after the bracket that closes the one at `opening`."""
        end = self._end_of_code(opening + 1, ends_at="")
        if end == len(self._text):
            raise _NeverClosed(opening)
        return end + 1

    def _end_of_code(self, start: int, ends_at: str) -> int:
        """Where an expression ends: at one of `ends_at` outside its brackets, or at a bracket that is not its own."""
        open_brackets: list[int] = []
        for found in _IN_CODE.finditer(self._text, start):
            mark, offset = found[0], found.start()
            if mark in _QUOTES:
                raise _NeverClosed(offset)
            if mark in _OPENING:
                open_brackets.append(offset)
                if len(open_brackets) > self._most_brackets:
                    place = self._source.location(offset)
                    raise self._limits.refusal("nesting", "brackets are nested too deeply", place)
            elif mark in _CLOSING and open_brackets:
                open_brackets.pop()
            elif not open_brackets and (mark in _CLOSING or mark in ends_at):
                return offset
        if open_brackets:
            raise _NeverClosed(open_brackets[0])
        return len(self._text)
