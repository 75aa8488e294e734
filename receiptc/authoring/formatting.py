"""Gives a template its usual form. Only blanks change: no line is joined or broken, and no string is touched."""

import codecs
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from lark import Token

from receiptc.authoring.code import CodeReader
from receiptc.authoring.draft import Draft
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import decode, detect_encoding
from receiptc.grammar import syntax
from receiptc.grammar.lexer import COMMENT, TAB_WIDTH, Lexer
from receiptc.grammar.parser import parse

INDENT = "  "
_BYTE_ORDER_MARK = "\ufeff"
_LINE_END = re.compile(r"\r\n|\r|\n")
_CODE_TOKEN = re.compile(
    r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|\d[\d_]*(?:\.\d[\d_]*)?[eE][-+]\d+|\d\w*(?:\.\d\w*)?|\w+"""
    r"""|\*\*|//|[=!<>]=|\n|\S"""
)
_OPERATOR_WORDS = ("and", "or", "not", "in", "is", "if", "else")
_OPENING = ("(", "[", "{")
_CLOSING = (")", "]", "}")
_SIGNS = ("-", "+", "*", "**")


def format_text(draft: Draft) -> str:
    """The draft's text, formatted. Its line ends and a byte-order mark stay. A syntax error is raised."""
    meaning = _meaning(draft.text, draft.name, draft.limits, draft.clock())
    ends = _LINE_END.findall(draft.text)
    # A last line without an end gets that of the line above it.
    ends.append(ends[-1] if ends else "\n")
    lines = _without_spare_blank_lines(list(_lines(draft)))
    mark = _BYTE_ORDER_MARK if draft.text.startswith(_BYTE_ORDER_MARK) else ""
    formatted = mark + "".join(line.text + ends[line.number] for line in lines)
    if _meaning(formatted, draft.name, draft.limits, draft.clock()) != meaning:
        hint = "this is a fault of receiptc; the file is left as it is"
        raise ReceiptError("formatting would change what this template means", Location(draft.name), hint)
    return formatted


def format_file_content(content: bytes, name: str, limits: Limits) -> bytes:
    """A file's content, formatted, in the encoding that it has."""
    # This raises the usual error for text that is not Unicode.
    decode(content, name)
    encoding = detect_encoding(content).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        # Under a name with its byte order, a codec keeps the mark as a character.
        encoding += "-le" if content.startswith(codecs.BOM_UTF16_LE) else "-be"
    return format_text(Draft(content.decode(encoding), name, limits=limits)).encode(encoding)


def _meaning(text: str, name: str, limits: Limits, clock: Clock) -> list[Any]:
    """All that the compiler takes from a text, apart from places."""
    body = parse(text, name, limits, clock)
    reader = CodeReader(clock)
    return [_without_places(body), [repr(reader.own_code(node)) for node in syntax.walk(body)]]


def _without_places(part: Any) -> Any:
    if isinstance(part, Location | syntax.Code):
        return None
    if isinstance(part, tuple):
        return type(part), [_without_places(inner) for inner in part]
    return part


class _Line(NamedTuple):
    """A formatted line, and the number from 0 of the line that it was."""

    number: int
    text: str
    opens_block: bool = False


def _without_spare_blank_lines(lines: list[_Line]) -> Iterator[_Line]:
    """Keeps one blank line of several, and none at either end of the file or at the start of a block."""
    yield from lines[:1]
    for above, line in pairwise(lines):
        if line.number > above.number + 1 and not above.opens_block:
            yield _Line(above.number + 1, "")
        yield line


def _lines(draft: Draft) -> Iterator[_Line]:
    """The lines that are not blank."""
    # The indentation that each open block has in the draft.
    indents = [0]
    comments: list[Token] = []
    statement: list[Token] = []
    depth = 0
    for token in Lexer(draft.plain, draft.limits).tokens():
        if token.type in ("_INDENT", "_DEDENT"):
            depth += 1 if token.type == "_INDENT" else -1
        elif token.type == COMMENT and not statement:
            comments.append(token)
        elif token.type != "_NEWLINE":
            statement.append(token)
        else:
            yield from _comment_lines(comments, depth, indents, draft)
            indents[depth:] = [_indent_of(statement[0], draft)]
            yield from _statement_lines(statement, depth, draft)
            comments, statement = [], []
    yield from _comment_lines(comments, 0, indents, draft)


def _indent_of(token: Token, draft: Draft) -> int:
    location = draft.plain.location(token.start_pos or 0)
    return len(location.text[: location.column - 1].expandtabs(TAB_WIDTH))


def _line_of(token: Token, draft: Draft) -> int:
    return draft.position(token.start_pos or 0).line


def _comment_lines(comments: list[Token], depth: int, indents: list[int], draft: Draft) -> Iterator[_Line]:
    """Comments line up with the statement below, which is at `depth`, unless they end a deeper block above."""
    for comment in comments:
        indent = _indent_of(comment, draft)
        own_depth = sum(indent >= block for block in indents[1:])
        yield _Line(_line_of(comment, draft), INDENT * max(depth, own_depth) + comment.rstrip(" \t"))


def _statement_lines(tokens: list[Token], depth: int, draft: Draft) -> Iterator[_Line]:
    """A statement's line, and those in which its brackets go on."""
    margin = INDENT * depth
    text = margin
    is_in_string = is_in_list = False
    for before, token in zip([None, *tokens], tokens, strict=False):
        if before is not None:
            breaks = draft.plain.text.count("\n", before.end_pos, token.start_pos)
            if breaks:
                text += "\n" * breaks + margin + ("" if token.type == "_CLOSE" else INDENT)
            elif not is_in_string:
                text += _gap(before, token)
        text += _spelling(token, margin + INDENT * is_in_list)
        if token.type in ("QUOTE", "_END_QUOTE"):
            is_in_string = token.type == "QUOTE"
        elif token.type in ("OPEN", "_CLOSE"):
            is_in_list = token.type == "OPEN"
    *upper, last = enumerate(text.split("\n"), _line_of(tokens[0], draft))
    yield from (_Line(number, line) for number, line in upper if line.strip())
    yield _Line(*last, opens_block=any(token.type == "_COLON" for token in tokens))


def _gap(before: Token, token: Token) -> str:
    if token.type == COMMENT:
        return "  "
    if before.type in ("KEY", "OPEN") or token.type in ("_COMMA", "_CLOSE", "_COLON"):
        return ""
    return " "


def _spelling(token: Token, margin: str) -> str:
    match token.type:
        case "KEY":
            return token.removesuffix("=").rstrip() + "="
        case "FIELD":
            return "{{ " + _code(token[2:-2], margin) + " }}"
        case "CODE" | "CALL":
            return _code(token, margin)
        case "COMMENT":
            return token.rstrip(" \t")
    return str(token)


def _code(source: str, margin: str) -> str:
    """An expression with the usual blanks. Its further lines are set in by the lines that have opened brackets."""
    text = ""
    # Each open bracket, with the indentation of its line.
    brackets: list[tuple[str, str]] = []
    before = ""
    follows_value = is_sign = False
    line_margin = margin
    for word in _CODE_TOKEN.findall(source.strip()):
        if word == "\n":
            text += word
            continue
        bracket, bracket_margin = brackets[-1] if brackets else ("", margin)
        if text.endswith("\n"):
            line_margin = bracket_margin + ("" if word in _CLOSING else INDENT)
            text += line_margin
        elif text and not is_sign and _needs_blank(before, word, bracket, follows_value):
            text += " "
        text += word
        if word in _OPENING:
            brackets.append((word, line_margin))
        elif word in _CLOSING:
            del brackets[-1:]
        is_sign = word in _SIGNS and not follows_value
        is_operand = word[0].isalnum() or word[0] in "_'\""
        follows_value = word in _CLOSING or (is_operand and (word not in _OPERATOR_WORDS or before == "."))
        before = word
    return text


def _needs_blank(before: str, word: str, bracket: str, follows_value: bool) -> bool:
    if before in (*_OPENING, ".") or word in (*_CLOSING, ",", ":", "."):
        return False
    if before == ":":
        return bracket != "["
    if "=" in (before, word):
        return not bracket
    return not (word in ("(", "[") and follows_value)
