"""Compiles Jinja expressions, once, into plain functions of a scope."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeAlias

from jinja2 import TemplateSyntaxError, UndefinedError, nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.parser import Parser
from jinja2.runtime import new_context

from receiptc.compiler.expressions import operators, sandbox
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.state import Scope
from receiptc.compiler.expressions.values import to_number, to_text
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.limits import Clock
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.syntax import Code

Evaluate: TypeAlias = Callable[[Scope], Any]
_MAX_SOURCE = 20_000


def failure(error: Exception, location: Location) -> ReceiptError:
    """Whatever evaluating an expression raised, as an error at its place."""
    if isinstance(error, ReceiptError):
        return error.at(location)
    if isinstance(error, UndefinedError):
        message, _, hint = str(error).partition("\n")
        return ReceiptError(message, location, hint)
    return ReceiptError(
        f"the expression fails: {type(error).__name__}: {str(error)[:200]}", location, "check the types of its values"
    )


def failed_part(error: Exception) -> int:
    """For the direct caller of a function from `Expressions.texts`: the index of the part that raised."""
    inner = error.__traceback__ and error.__traceback__.tb_next
    return inner.tb_lineno - 1 if inner else 0


@contextmanager
def _bounded(location: Location | None) -> Iterator[None]:
    try:
        yield
    except (RecursionError, MemoryError, SyntaxError, ValueError, OverflowError):
        message = "this expression is too long, too deep or malformed"
        raise ReceiptError(message, location, "split it up with 'set'") from None


class _Generator(CodeGenerator):
    """Jinja's code generator, with names read from a scope and operations sent through our guards."""

    def call(self, function: str, frame: Frame, *arguments: Any) -> None:
        self.write(f"{function}(")
        for argument in arguments:
            if isinstance(argument, nodes.Node):
                self.visit(argument, frame)
            else:
                self.write(repr(argument))
            self.write(", ")
        self.write(")")

    def visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> Any:
        frame = args[0]
        match node:
            case nodes.Name():
                self.write(f"scope[{node.name!r}]")
            case nodes.Const(value=float()):
                self.write(f"Decimal({str(node.value)!r})")
            case nodes.Tuple():
                # Lists cannot be hashed, so a vast nested one cannot be made a key.
                self.visit_List(nodes.List(node.items), frame)
            case nodes.Getattr(node=nodes.Name(name=owner), attr=key):
                # By far the most common expression, so it does without a call.
                test = f"type(owner := scope[{owner!r}]) is dict and {key!r} in owner"
                self.write(f"(owner[{key!r}] if {test} else field(owner, {key!r}))")
            case nodes.Getattr():
                self.call("field", frame, node.node, node.attr)
            case nodes.Getitem() if not isinstance(node.arg, nodes.Slice):
                self.call("field", frame, node.node, node.arg)
            case nodes.Neg():
                self.call("negate", frame, node.node)
            case nodes.Pos():
                self.call("to_number", frame, node.node)
            case nodes.BinExpr() if node.operator not in ("and", "or"):
                quoted = any(
                    isinstance(side, nodes.Const) and isinstance(side.value, str) for side in (node.left, node.right)
                )
                self.call("calculate", frame, node.operator, node.left, node.right, quoted)
            case nodes.Compare():
                names = tuple(operand.op for operand in node.ops)
                self.call("compare", frame, names, node.expr, *(operand.expr for operand in node.ops))
            case nodes.Call():
                self.call_out(node, frame)
            case _:
                super().visit(node, *args, **kwargs)

    def call_out(self, node: nodes.Call, frame: Frame) -> None:
        callee = node.node
        self.write("call_method(" if isinstance(callee, nodes.Getattr) else "call_function(")
        self.visit(callee.node if isinstance(callee, nodes.Getattr) else callee, frame)
        self.write(f", {callee.attr!r}" if isinstance(callee, nodes.Getattr) else "")
        self.signature(node, frame)
        self.write(")")


class Expressions:
    """The expression compiler of one template."""

    def __init__(self, filters: Mapping[str, Function], clock: Clock) -> None:
        self.clock = clock
        self.environment = sandbox.Sandbox(filters)
        # How often `loop` has been named so far; a loop whose body never does is run without it.
        self.loop_mentions = 0
        self.names: dict[str, Any] = {
            "__builtins__": {},
            "environment": self.environment,
            "context": new_context(self.environment, None, {}),
            "type": type,
            "dict": dict,
            "str": str,
            "int": int,
            "Decimal": Decimal,
            "to_text": to_text,
            "field": sandbox.get_field,
            "call_method": sandbox.call_method,
            "call_function": sandbox.call_function,
            "calculate": operators.calculate,
            "compare": operators.compare_chain,
            "negate": operators.negate,
            "to_number": to_number,
            "str_join": operators.join,
            "cond_expr_undefined": lambda _: "",
        }

    @contextmanager
    def parsing(self, code: Code) -> Iterator[Parser]:
        """A parser at the start of `code`, all of which the caller has to use up."""
        self.clock.check()
        try:
            with _bounded(code.location):
                if len(code.source) > _MAX_SOURCE:
                    raise OverflowError
                parser = Parser(self.environment, code.source, state="variable")
                yield parser
                if not parser.stream.eos:
                    parser.fail(f"unexpected {parser.stream.current.value!r}")
        except TemplateSyntaxError as error:
            curly = any(quote in code.source for quote in CURLY_QUOTES)
            cause = str(error.message).replace("template", "expression").replace("print statement", "expression")
            hint = CURLY_QUOTE_HINT if curly else "expressions are Jinja's, as in item.price | money"
            raise ReceiptError(f"cannot read this expression: {cause}", code.location, hint) from None

    def compile(self, code: Code) -> Evaluate:
        with self.parsing(code) as parser:
            return self.function(parser.parse_tuple(), code.location)

    def texts(self, parts: Sequence[str | Code]) -> Callable[[Scope], tuple[str, ...]]:
        """One function for the text of many parts. Each has a line of its own, which `failed_part` goes by."""
        lines = []
        for part in parts:
            if isinstance(part, str):
                lines.append(f"{part!r},")
                continue
            with self.parsing(part) as parser:
                source = self.source(parser.parse_tuple(), part.location)
                small = "type(text) is int and 0 <= text < 1000000"
                lines.append(f"text if type(text := {source}) is str else f'{{text}}' if {small} else to_text(text),")
        with _bounded(next((part.location for part in parts if isinstance(part, Code)), None)):
            return self.evaluated("(" + "\n".join(lines) + ")")

    def function(self, node: nodes.Node, location: Location) -> Evaluate:
        return self.evaluated(self.source(node, location))

    def evaluated(self, source: str) -> Evaluate:
        function: Evaluate = eval(f"lambda scope: {source}", self.names)
        return function

    def source(self, node: nodes.Node, location: Location) -> str:
        generator = _Generator(self.environment, None, None, optimized=False)
        for part in nodes.Output([node]).find_all((nodes.Filter, nodes.Test, nodes.Name)):
            if isinstance(part, nodes.Name):
                self.loop_mentions += part.name == "loop"
                continue
            assert isinstance(part, nodes.Filter | nodes.Test)
            is_filter = isinstance(part, nodes.Filter)
            kind, known = ("filter", self.environment.filters) if is_filter else ("test", self.environment.tests)
            if part.name not in known:
                raise ReceiptError(f"unknown {kind} '{part.name}'", location, suggest(part.name, known))
            alias = f"{kind}_{list(known).index(part.name)}"
            (generator.filters if is_filter else generator.tests)[part.name] = alias
            self.names[alias] = known[part.name]
        generator.visit(node, Frame(nodes.EvalContext(self.environment)))
        return str(generator.stream.getvalue())  # type: ignore[attr-defined]
