"""Compiles Jinja expressions, once, into plain functions of a scope."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from jinja2 import TemplateSyntaxError, UndefinedError, nodes
from jinja2.compiler import Frame
from jinja2.parser import Parser
from jinja2.runtime import new_context

from receiptc.compiler.expressions.filters import WARNING_FILTERS, Function
from receiptc.compiler.expressions.generator import RUNTIME, Generator
from receiptc.compiler.expressions.sandbox import Sandbox
from receiptc.compiler.expressions.state import Scope
from receiptc.compiler.expressions.values import plain
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.syntax import Code

Evaluate: TypeAlias = Callable[[Scope], Any]

_LONGEST_SOURCE = 20_000
# Text and small whole numbers are nearly all that is printed, so they do without a call.
_AS_TEXT = (
    "text if type(text := {source}) is str "
    "else f'{{text}}' if type(text) is int and 0 <= text < 1000000 "
    "else to_text(text)"
)


def failure(error: Exception, location: Location) -> ReceiptError:
    """Whatever evaluating an expression raised, as an error at its place."""
    if isinstance(error, ReceiptError):
        return error.at(location)
    if isinstance(error, UndefinedError):
        return ReceiptError(str(error), location)
    cause = f"{type(error).__name__}: {str(error)[:200]}"
    return ReceiptError(f"the expression fails: {cause}", location, "check the types of its values")


def failed_part(error: Exception) -> int:
    """For the direct caller of a function from `Expressions.texts`: the index of the part that raised."""
    inner = error.__traceback__ and error.__traceback__.tb_next
    return inner.tb_lineno - 1 if inner else 0


def _too_complex(location: Location | None) -> ReceiptError:
    return ReceiptError("this expression is too long, too deep or malformed", location, "split it up with 'set'")


@contextmanager
def _within_pythons_limits(location: Location | None) -> Iterator[None]:
    try:
        yield
    except (RecursionError, MemoryError, SyntaxError, ValueError, OverflowError):
        raise _too_complex(location) from None


def _unreadable(error: TemplateSyntaxError, code: Code) -> ReceiptError:
    from receiptc.compiler.expressions.spellings import foreign_operator

    if foreign := foreign_operator(code):
        return foreign
    cause = str(error.message).replace("template", "expression").replace("print statement", "expression")
    hint = "expressions are Jinja's, as in item.price | money"
    if any(quote in code.source for quote in CURLY_QUOTES):
        hint = CURLY_QUOTE_HINT
    return ReceiptError(f"cannot read this expression: {cause}", code.location, hint)


def _attribute_value(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return value


class Expressions:
    """The expression compiler of one template."""

    def __init__(self, filters: Mapping[str, Function], clock: Clock) -> None:
        self._clock = clock
        self._environment = Sandbox(filters)
        self._places: list[Location] = []
        self._globals: dict[str, Any] = {
            **RUNTIME,
            "environment": self._environment,
            "context": new_context(self._environment, None, {}),
            "places": self._places,
        }
        # How often `loop` has been named so far. A loop whose body never names it is run without it.
        self.loop_mentions = 0
        # The variables that each file names.
        self.names_by_file: dict[str, set[str]] = {}

    @contextmanager
    def parsing(self, code: Code) -> Iterator[Parser]:
        """Jinja's parser at the start of `code`, all of which the caller has to use up."""
        self._clock.check()
        if len(code.source) > _LONGEST_SOURCE:
            raise _too_complex(code.location)
        try:
            with _within_pythons_limits(code.location):
                parser = Parser(self._environment, code.source, state="variable")
                yield parser
                if not parser.stream.eos:
                    parser.fail(f"unexpected {parser.stream.current.value!r}")
        except TemplateSyntaxError as error:
            raise _unreadable(error, code) from None

    def function(self, node: nodes.Node, location: Location) -> Evaluate:
        """A function for an expression that the caller has parsed. It gives values as the data has them."""
        return self._function_of(self._source(node, location))

    def compile(self, code: Code) -> Evaluate:
        """A function for the value of an attribute. It gives plain values, also inside a list."""
        with self.parsing(code) as parser:
            evaluate = self.function(parser.parse_tuple(), code.location)
        return lambda scope: _attribute_value(evaluate(scope))

    def condition(self, node: nodes.Node, location: Location) -> Evaluate:
        """A function for whether an expression that the caller has parsed is true."""
        return self._function_of(f"is_true({self._source(node, location)})")

    def texts(self, parts: Sequence[str | Code]) -> Callable[[Scope], tuple[str, ...]]:
        """One function for the text of many parts. Each has a line of its own, which `failed_part` goes by."""
        lines = []
        first_location = None
        for part in parts:
            if isinstance(part, str):
                lines.append(f"{part!r},")
                continue
            first_location = first_location or part.location
            with self.parsing(part) as parser:
                source = self._source(parser.parse_tuple(), part.location, is_printed=True)
            lines.append(_AS_TEXT.format(source=source) + ",")
        with _within_pythons_limits(first_location):
            return self._function_of("(" + "\n".join(lines) + ")")

    def _function_of(self, source: str) -> Evaluate:
        function: Evaluate = eval(f"lambda scope: {source}", self._globals)
        return function

    def _source(self, node: nodes.Node, location: Location, is_printed: bool = False) -> str:
        generator = Generator(self._environment, None, None, optimized=False)
        generator.printed = node if is_printed else None
        may_warn = False
        for part in nodes.Output([node]).find_all((nodes.Name, nodes.Filter, nodes.Test, nodes.Call)):
            if isinstance(part, nodes.Name):
                self._note_name(part.name, location)
            elif isinstance(part, nodes.Filter):
                generator.filters[part.name] = self._alias("filter", part.name, self._environment.filters, location)
                may_warn = may_warn or part.name in WARNING_FILTERS
            elif isinstance(part, nodes.Test):
                generator.tests[part.name] = self._alias("test", part.name, self._environment.tests, location)
            else:
                may_warn = True
        generator.visit(node, Frame(nodes.EvalContext(self._environment)))
        source: str = generator.stream.getvalue()  # type: ignore[attr-defined]
        if not may_warn:
            return source
        self._places.append(location)
        return f"(mark_place(places[{len(self._places) - 1}]) or {source})"

    def _note_name(self, name: str, location: Location) -> None:
        self.names_by_file.setdefault(location.file, set()).add(name)
        if name == "loop":
            self.loop_mentions += 1

    def _alias(self, kind: str, name: str, known: Mapping[str, Any], location: Location) -> str:
        """The name that generated source has for a filter or a test."""
        if name not in known:
            from receiptc.compiler.expressions.spellings import suggest_function

            raise ReceiptError(f"unknown {kind} '{name}'", location, suggest_function(name, known))
        alias = f"{kind}_{list(known).index(name)}"
        self._globals[alias] = known[name]
        return alias
