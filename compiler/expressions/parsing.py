"""Reads the code in a statement with Jinja's parser, and has each expression in it translated."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from jinja2 import Environment, TemplateSyntaxError, nodes
from jinja2.parser import Parser

from receiptc.compiler.expressions.functions import BEYOND_PYTHON, too_complex
from receiptc.compiler.expressions.generator import Generator
from receiptc.compiler.expressions.translations import Assignment, Invocation, LoopHeader, Signature, Translation
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Clock
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.syntax import Code

_LONGEST_SOURCE = 20_000
_environment = cache(Environment)


@contextmanager
def parsing(code: Code, clock: Clock) -> Iterator[Parser]:
    """Jinja's parser at the start of `code`, all of which the caller has to use up."""
    clock.check()
    if len(code.source) > _LONGEST_SOURCE:
        raise too_complex(code.location)
    try:
        parser = Parser(_environment(), code.source, state="variable")
        yield parser
        if not parser.stream.eos:
            parser.fail(f"unexpected {parser.stream.current.value!r}")
    except TemplateSyntaxError as error:
        raise _unreadable(error, code) from None
    except BEYOND_PYTHON:
        raise too_complex(code.location) from None


def _unreadable(error: TemplateSyntaxError, code: Code) -> ReceiptError:
    from receiptc.compiler.expressions.spellings import foreign_operator

    if foreign := foreign_operator(code):
        return foreign
    cause = str(error.message).replace("template", "expression").replace("print statement", "expression")
    hint = "expressions are Jinja's, as in item.price | money"
    if any(quote in code.source for quote in CURLY_QUOTES):
        hint = CURLY_QUOTE_HINT
    return ReceiptError(f"cannot read this expression: {cause}", code.location, hint)


def read(kind: str, code: Code, filters: Mapping[str, Any], clock: Clock) -> Any:
    """The translation of some code, whose `kind` is one of `_READERS`."""
    with parsing(code, clock) as parser:
        return _READERS[kind](parser, Generator(filters, code.location))


def _value(parser: Parser, generator: Generator) -> Translation:
    return generator.value(parser.parse_tuple())


def _text(parser: Parser, generator: Generator) -> Translation:
    return generator.text(parser.parse_tuple())


def _condition(parser: Parser, generator: Generator) -> Translation:
    return generator.condition(parser.parse_tuple())


def _loop(parser: Parser, generator: Generator) -> LoopHeader:
    targets = _names(parser.parse_assign_target(extra_end_rules=("name:in",)), generator.location)
    parser.stream.expect("name:in")
    source = generator.value(parser.parse_tuple(with_condexpr=False))
    if parser.stream.skip_if("name:if"):
        return LoopHeader(targets, source, generator.condition(parser.parse_expression()))
    return LoopHeader(targets, source, None)


def _assignment(parser: Parser, generator: Generator) -> Assignment:
    targets = _names(parser.parse_assign_target(), generator.location)
    parser.stream.expect("assign")
    return Assignment(targets, generator.value(parser.parse_tuple()))


def _names(target: nodes.Node, location: Location) -> tuple[str, ...]:
    parts = target.items if isinstance(target, nodes.Tuple) else [target]
    names = tuple(part.name for part in parts if isinstance(part, nodes.Name))
    if not names or len(names) < len(parts):
        raise ReceiptError("only plain names can be assigned to", location, "write 'name' or 'first, second'")
    return names


def _signature(parser: Parser, generator: Generator) -> Signature:
    macro = nodes.Macro(parser.stream.expect("name").value, [], [], [])
    parser.parse_signature(macro)
    defaults = [generator.value(default) for default in macro.defaults]
    required: list[Translation | None] = [None] * (len(macro.args) - len(defaults))
    names = [argument.name for argument in macro.args]
    return Signature(macro.name, dict(zip(names, [*required, *defaults], strict=True)))


def _call(parser: Parser, generator: Generator) -> Invocation:
    name = parser.stream.expect("name").value
    positional, named, *starred = parser.parse_call_args()
    if any(starred):
        parser.fail("arguments cannot be unpacked with *")
    return Invocation(
        name,
        tuple(generator.value(argument) for argument in positional),
        {keyword.key: generator.value(keyword.value) for keyword in named},
    )


_READERS: Mapping[str, Callable[[Parser, Generator], Any]] = {
    "value": _value,
    "text": _text,
    "condition": _condition,
    "loop": _loop,
    "assignment": _assignment,
    "signature": _signature,
    "call": _call,
}
