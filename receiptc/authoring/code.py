"""Reads the code of a statement into Jinja's nodes, without compiling it."""

from collections.abc import Callable
from functools import partial, wraps
from typing import NamedTuple, TypeVar

from jinja2 import nodes

from receiptc.compiler.expressions.parsing import parsing
from receiptc.core.limits import Clock
from receiptc.grammar import syntax

Read = TypeVar("Read")
_MOST_KEPT = 1000
_LONGEST_KEPT = 500


class LoopHeader(NamedTuple):
    target: nodes.Node
    source: nodes.Node
    condition: nodes.Node | None


class Signature(NamedTuple):
    """A definition's name, and each parameter with its default."""

    name: str
    parameters: dict[str, nodes.Node | None]


class Invocation(NamedTuple):
    name: str
    positional: list[nodes.Expr]
    named: dict[str, nodes.Expr]


def _kept(read: Callable[["CodeReader", syntax.Code], Read]) -> Callable[["CodeReader", syntax.Code], Read]:
    """Keeps what short code has given, since each question about a draft reads nearly the same code again."""
    known: dict[str, Read] = {}

    @wraps(read)
    def read_once(reader: "CodeReader", code: syntax.Code) -> Read:
        result = known.get(code.source)
        if result is None:
            result = read(reader, code)
            if len(known) >= _MOST_KEPT:
                known.clear()
            if len(code.source) <= _LONGEST_KEPT:
                known[code.source] = result
        return result

    return read_once


class CodeReader:
    """Each method raises the error that the compiler would, if the code cannot be parsed. Results are shared."""

    def __init__(self, clock: Clock) -> None:
        self._parsing = partial(parsing, clock=clock)

    @_kept
    def expression(self, code: syntax.Code) -> nodes.Node:
        with self._parsing(code) as parser:
            return parser.parse_tuple()

    @_kept
    def loop(self, code: syntax.Code) -> LoopHeader:
        with self._parsing(code) as parser:
            target = parser.parse_assign_target(extra_end_rules=("name:in",))
            parser.stream.expect("name:in")
            source = parser.parse_tuple(with_condexpr=False)
            condition = parser.parse_expression() if parser.stream.skip_if("name:if") else None
            return LoopHeader(target, source, condition)

    @_kept
    def assignment(self, code: syntax.Code) -> tuple[nodes.Node, nodes.Node]:
        """The target and the value."""
        with self._parsing(code) as parser:
            target = parser.parse_assign_target()
            parser.stream.expect("assign")
            return target, parser.parse_tuple()

    @_kept
    def signature(self, code: syntax.Code) -> Signature:
        with self._parsing(code) as parser:
            macro = nodes.Macro(parser.stream.expect("name").value, [], [], [])
            parser.parse_signature(macro)
        required: list[nodes.Node | None] = [None] * (len(macro.args) - len(macro.defaults))
        names = [argument.name for argument in macro.args]
        return Signature(macro.name, dict(zip(names, [*required, *macro.defaults], strict=True)))

    @_kept
    def call(self, code: syntax.Code) -> Invocation:
        with self._parsing(code) as parser:
            name = parser.stream.expect("name").value
            positional, named, *_ = parser.parse_call_args()
        return Invocation(name, positional, {keyword.key: keyword.value for keyword in named})

    def own_code(self, node: syntax.Node) -> list[object]:
        """All the code of one statement, without that of its blocks."""
        match node:
            case syntax.Loop():
                return [self.loop(node.header)]
            case syntax.Choice():
                return [self.expression(branch.test) for branch in node.branches]
            case syntax.Assignment():
                return [self.assignment(node.code)]
            case syntax.Definition():
                return [self.signature(node.signature)]
            case syntax.Call():
                return [self.call(node.code)]
        return [self.expression(code) for value in syntax.values_of(node) for code in syntax.fields_of(value)]
