"""Turns the blanks that start a line into the grammar's indent and dedent tokens."""

from collections.abc import Iterator

from lark import Token
from lark.lark import PostLex


class IndentationFault(Exception):
    def __init__(self, line: int, column: int) -> None:
        self.line = line
        self.column = column


class Indentation(PostLex):
    """Keeps no state between calls, unlike Lark's own indenter, so threads can share one parser."""

    always_accept = ("_NEWLINE",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        levels = [0]
        in_list = False
        for token in stream:
            if token.type in ("OPEN", "_CLOSE"):
                in_list = token.type == "OPEN"
            if token.type != "_NEWLINE":
                yield token
            elif not in_list:
                yield token
                blanks = token.rpartition("\n")[2]
                depth = len(blanks.expandtabs(8))
                place = {"line": token.end_line, "column": len(blanks) + 1}
                if depth > levels[-1]:
                    levels.append(depth)
                    yield Token("_INDENT", blanks, **place)
                while depth < levels[-1]:
                    levels.pop()
                    yield Token("_DEDENT", blanks, **place)
                if depth != levels[-1]:
                    raise IndentationFault(token.end_line or 0, len(blanks) + 1)
