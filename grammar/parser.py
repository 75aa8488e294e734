"""Parses `.rcpt` source into a syntax tree."""

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from typing import Any

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedToken

from receiptc.core.errors import Location
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import normalize
from receiptc.grammar import syntax
from receiptc.grammar.lalr import build_parser
from receiptc.grammar.lexer import COMMENT, Lexer, code_point_of
from receiptc.grammar.source_text import SourceText
from receiptc.grammar.syntax_errors import explain


@cache
def _parser() -> Lark:
    """The one parser of this process. It keeps no state, so threads share it."""
    return build_parser("receipt.lark", lexer="basic", maybe_placeholders=False)


def parse(text: str, name: str, limits: Limits, clock: Clock) -> syntax.Body:
    """The statements of a template. `name` is what its locations call the file."""
    source = source_text(text, name, limits)
    return parse_tokens(Lexer(source, limits).tokens(), source, clock)


def source_text(text: str, name: str, limits: Limits) -> SourceText:
    """A template's text as the lexer takes it."""
    if len(text) > limits.source_bytes:
        raise limits.refusal("source_bytes", "the template is too large", Location(name))
    return SourceText(normalize(text), name)


def parse_tokens(tokens: Iterable[Token], source: SourceText, clock: Clock) -> syntax.Body:
    """The statements that some tokens make."""
    parser = _parser().parse_interactive("")
    end = Token("$END", "", start_pos=len(source.text.rstrip()))
    try:
        for token in tokens:
            if token.type != COMMENT:
                parser.feed_token(token)
            clock.check()
        tree = parser.feed_token(end)
    except UnexpectedToken as error:
        raise explain(error.token, parser.accepts(), source) from None  # type: ignore[no-untyped-call]
    return _Builder(source, clock).body(tree)


class _Builder:
    """Makes syntax nodes from Lark's tree, whose children are as the rules of receipt.lark list them."""

    def __init__(self, source: SourceText, clock: Clock) -> None:
        self._source = source
        self._clock = clock

    def body(self, tree: Tree[Any]) -> syntax.Body:
        return tuple(self._node(child) for child in tree.children)

    def _location(self, token: Token, shift: int = 0) -> Location:
        self._clock.check()
        return self._source.location((token.start_pos or 0) + shift)

    def _node(self, tree: Any) -> syntax.Node:
        parts = list(tree.children)
        otherwise: syntax.Body = ()
        if _is_rule(parts[-1], "otherwise"):
            _, suite = parts.pop().children
            otherwise = self.body(suite)
        match tree.data, parts:
            case "loop", [keyword, header, suite]:
                return syntax.Loop(self._code(header), self.body(suite), otherwise, self._location(keyword))
            case "choice", _:
                branches = tuple(self._branch(*branch.children) for branch in parts)
                return syntax.Choice(branches, otherwise, branches[0].location)
            case "assignment", [keyword, code]:
                return syntax.Assignment(self._code(code), self._location(keyword))
            case "definition", [keyword, signature, suite]:
                return syntax.Definition(self._code(signature), self.body(suite), self._location(keyword))
            case "call", [code]:
                return syntax.Call(self._code(code), self._location(code))
        return self._statement(*parts)

    def _branch(self, keyword: Token, test: Token, suite: Tree[Any]) -> syntax.Branch:
        return syntax.Branch(self._code(test), self.body(suite), self._location(keyword))

    def _statement(self, keyword: Token, *parts: Any) -> syntax.Statement:
        values = []
        attributes = []
        body: syntax.Body = ()
        for part in parts:
            if part.data == "suite":
                body = self.body(part)
            elif part.data == "attribute":
                key, value = part.children
                name = key.removesuffix("=").strip()
                attributes.append(syntax.Attribute(name, self._value(value), self._location(key)))
            else:
                values.append(self._value(part))
        return syntax.Statement(str(keyword), tuple(values), tuple(attributes), body, self._location(keyword))

    def _code(self, token: Token) -> syntax.Code:
        """The location of code is that of its first character, after any braces and blanks."""
        braces = len("{{") if token.type == "FIELD" else 0
        source = token[braces : len(token) - braces]
        blanks = len(source) - len(source.lstrip())
        return syntax.Code(source.strip(), self._location(token, braces + blanks))

    def _value(self, tree: Any) -> syntax.Value:
        if tree.data != "list":
            return self._scalar(tree)
        bracket, *entries = tree.children
        words = tuple(tuple(map(self._scalar, entry.children)) for entry in entries)
        return syntax.ListValue(words, self._location(bracket))

    def _scalar(self, tree: Any) -> syntax.Word | syntax.Code | syntax.String:
        first, *others = tree.children
        if tree.data == "word":
            return syntax.Word(str(first), self._location(first))
        if tree.data == "field":
            return self._code(first)
        parts: list[str | syntax.Code | syntax.Tag] = []
        for is_text, tokens in groupby(others, key=lambda token: token.type in ("CHARACTERS", "ESCAPE")):
            if is_text:
                parts.append("".join(map(self._characters, tokens)))
            else:
                parts += map(self._field_or_tag, tokens)
        return syntax.String(tuple(parts), self._location(first))

    def _field_or_tag(self, token: Token) -> syntax.Code | syntax.Tag:
        if token.type == "FIELD":
            return self._code(token)
        name, _, argument = token.strip("</>").partition(" ")
        return syntax.Tag(name, argument.strip(), token.startswith("</"), self._location(token))

    def _characters(self, token: Token) -> str:
        if token.type == "CHARACTERS":
            return str(token)
        if token == r"\n":
            return "\n"
        if not token.startswith(r"\u"):
            return token.removeprefix("\\")
        return chr(code_point_of(token))


def _is_rule(part: Any, name: str) -> bool:
    return isinstance(part, Tree) and part.data == name
