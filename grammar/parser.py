"""Parses `.rcpt` source into a syntax tree."""

import re
from functools import cache
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedInput

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import normalize
from receiptc.grammar import syntax
from receiptc.grammar.indentation import Indentation, IndentationFault
from receiptc.grammar.lalr import build_parser, parse_in_time
from receiptc.grammar.syntax_errors import explain


@cache
def _parser() -> Lark:
    return build_parser("receipt.lark", postlex=Indentation(), maybe_placeholders=False)


def parse(source: str, name: str, limits: Limits, clock: Clock) -> syntax.Body:
    if len(source) > limits.source_bytes:
        raise limits.refusal("source_bytes", "the template is too large", Location(name))
    source = normalize(source)
    builder = _Builder(name, source.split("\n"), limits, clock)
    first = re.search(r"^([ \t]*)[^\s#]", source, re.MULTILINE)
    if first and first[1]:
        place = builder.place(source.count("\n", 0, first.start()) + 1, len(first[1]) + 1)
        raise ReceiptError("the first statement is indented", place, "start it at the left edge")
    try:
        return builder.body(parse_in_time(_parser(), source + "\n", clock).children, 0)
    except IndentationFault as fault:
        raise ReceiptError(
            "this line's indentation matches no block above it",
            builder.place(fault.line, fault.column),
            "line it up with its block, and do not mix tabs with spaces",
        ) from None
    except UnexpectedInput as error:
        raise explain(error, name, builder.lines) from None


class _Builder:
    """Makes syntax nodes from Lark's tree."""

    def __init__(self, name: str, lines: list[str], limits: Limits, clock: Clock) -> None:
        self.clock = clock
        self.name = name
        self.lines = lines
        self.limits = limits

    def place(self, line: int, column: int) -> Location:
        return Location(self.name, line, column, self.lines[line - 1] if line <= len(self.lines) else "")

    def at(self, token: Token, shift: int = 0) -> Location:
        self.clock.check()
        return self.place(token.line or 1, (token.column or 1) + shift)

    def code(self, token: Token) -> syntax.Code:
        source = token[1:-2] if token.type == "FIELD" else str(token)
        start = len(source) - len(source.lstrip()) + (token.type == "FIELD")
        return syntax.Code(source.strip(), self.at(token, start))

    def body(self, trees: list[Any], depth: int) -> syntax.Body:
        if depth > self.limits.nesting:
            token = trees[0]
            while isinstance(token, Tree):
                token = token.children[0]
            raise self.limits.refusal("nesting", "blocks are nested too deeply", self.at(token))
        return tuple(self.node(tree.data, tree.children, depth + 1) for tree in trees)

    def node(self, kind: str, parts: list[Any], depth: int) -> syntax.Node:
        last = parts[-1].data if isinstance(parts[-1], Tree) else None
        otherwise = self.body(parts.pop().children[0].children, depth) if last == "otherwise" else ()
        match kind:
            case "loop":
                return syntax.Loop(self.code(parts[1]), self.body(parts[2].children, depth), otherwise)
            case "choice":
                pairs = (branch.children for branch in parts)
                branches = tuple((self.code(test), self.body(suite.children, depth)) for test, suite in pairs)
                return syntax.Choice(branches, otherwise)
            case "assignment":
                return syntax.Assignment(self.code(parts[0]))
            case "definition":
                return syntax.Definition(self.code(parts[0]), self.body(parts[1].children, depth))
            case "call":
                return syntax.Call(syntax.Code("".join(parts), self.at(parts[0])))
        body = self.body(parts.pop().children, depth) if last == "suite" else ()
        keyword, *arguments = parts
        values = tuple(self.value(tree) for tree in arguments if tree.data != "attribute")
        attributes = tuple(self.attribute(*tree.children) for tree in arguments if tree.data == "attribute")
        return syntax.Statement(str(keyword), values, attributes, body, self.at(keyword))

    def attribute(self, key: Token, value: Any) -> syntax.Attribute:
        return syntax.Attribute(key[:-1].strip(), self.value(value), self.at(key))

    def value(self, tree: Any) -> syntax.Value:
        if tree.data != "list":
            return self.scalar(tree)
        bracket, *entries = tree.children
        return syntax.ListValue(tuple(tuple(map(self.scalar, e.children)) for e in entries), self.at(bracket))

    def scalar(self, tree: Any) -> syntax.Word | syntax.Code | syntax.String:
        first = tree.children[0]
        if tree.data == "word":
            return syntax.Word(str(first), self.at(first))
        if tree.data == "field":
            return self.code(first)
        parts: list[str | syntax.Code | syntax.Tag] = []
        for part in map(self.string_part, tree.children[1:-1]):
            if isinstance(part, str) and parts and isinstance(parts[-1], str):
                parts[-1] += part
            else:
                parts.append(part)
        return syntax.String(tuple(parts), self.at(first))

    def string_part(self, token: Token) -> str | syntax.Code | syntax.Tag:
        match token.type:
            case "FIELD":
                return self.code(token)
            case "TAG":
                name, _, argument = token.strip("</>").partition(" ")
                return syntax.Tag(name, argument.strip(), token[1] == "/", self.at(token))
            case "ESCAPE" if token[1] == "u":
                point = int(token[3:-1], 16)
                if point > 0x10FFFF or 0xD800 <= point <= 0xDFFF:
                    raise ReceiptError(f"{token} is not a Unicode character", self.at(token))
                return chr(point)
            case "ESCAPE":
                return "\n" if token[1] == "n" else token[1]
        return str(token)
