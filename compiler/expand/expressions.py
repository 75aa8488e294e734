"""Compiles Jinja expressions, once, into plain functions of a scope."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeAlias

from jinja2 import TemplateSyntaxError, UndefinedError, nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.parser import Parser
from jinja2.runtime import new_context

from receiptc.compiler.expand import operators, sandbox
from receiptc.compiler.expand.filters import Function
from receiptc.compiler.expand.state import Scope
from receiptc.compiler.expand.values import to_number
from receiptc.grammar.errors import Location, ReceiptError, suggest
from receiptc.grammar.source import CURLY_QUOTE_HINT, CURLY_QUOTES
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

    def __init__(self, filters: Mapping[str, Function]) -> None:
        self.environment = sandbox.Sandbox(filters)
        # How often `loop` has been named so far; a loop whose body never does is run without it.
        self.loop_mentions = 0
        self.names: dict[str, Any] = {
            "__builtins__": {},
            "environment": self.environment,
            "context": new_context(self.environment, None, {}),
            "Decimal": Decimal,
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
        try:
            if len(code.source) > _MAX_SOURCE:
                raise RecursionError
            parser = Parser(self.environment, code.source, state="variable")
            yield parser
            if not parser.stream.eos:
                parser.fail(f"unexpected {parser.stream.current.value!r}")
        except TemplateSyntaxError as error:
            curly = any(quote in code.source for quote in CURLY_QUOTES)
            cause = str(error.message).replace("template", "expression").replace("print statement", "expression")
            hint = CURLY_QUOTE_HINT if curly else "expressions are Jinja's, as in item.price | money"
            raise ReceiptError(f"cannot read this expression: {cause}", code.location, hint) from None
        except (RecursionError, MemoryError, SyntaxError, ValueError, OverflowError):
            raise ReceiptError(
                "this expression is too long, too deep or malformed", code.location, "split it up with 'set'"
            ) from None

    def compile(self, code: Code) -> Evaluate:
        with self.parsing(code) as parser:
            return self.function(parser.parse_tuple(), code.location)

    def function(self, node: nodes.Node, location: Location) -> Evaluate:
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
        source = generator.stream.getvalue()  # type: ignore[attr-defined]
        function: Evaluate = eval(f"lambda scope: {source}", self.names)
        return function
