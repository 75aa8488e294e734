"""Compiles loops, conditions, assignments, definitions and calls into steps."""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

from jinja2 import nodes
from jinja2.runtime import LoopContext

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Evaluate, Expressions, failure
from receiptc.compiler.expressions.state import Expansion, Missing, Scope, new_scope
from receiptc.compiler.expressions.values import describe
from receiptc.compiler.script.step import Step
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.grammar import syntax

CompileBody = Callable[[syntax.Body], Step]


def _evaluated(evaluate: Evaluate, scope: Scope, location: Location) -> Any:
    try:
        return evaluate(scope)
    except Exception as error:
        raise failure(error, location) from error


def _names(target: nodes.Node, location: Location) -> tuple[str, ...]:
    parts = target.items if isinstance(target, nodes.Tuple) else [target]
    names = tuple(part.name for part in parts if isinstance(part, nodes.Name))
    if not names or len(names) < len(parts):
        raise ReceiptError("only plain names can be assigned to", location, "write 'name' or 'first, second'")
    return names


def _bind(scope: Scope, names: tuple[str, ...], value: Any, location: Location) -> None:
    if len(names) == 1:
        scope[names[0]] = value
    elif isinstance(value, list | tuple) and len(value) == len(names):
        scope.update(zip(names, value, strict=True))
    else:
        raise ReceiptError(
            f"cannot unpack this value into {len(names)} names", location, "to loop over a mapping, use .items()"
        )


def compile_loop(loop: syntax.Loop, expressions: Expressions, compile_body: CompileBody) -> Step:
    location = loop.header.location
    with expressions.parsing(loop.header) as parser:
        names = _names(parser.parse_assign_target(extra_end_rules=("name:in",)), location)
        parser.stream.expect("name:in")
        source = expressions.function(parser.parse_tuple(with_condexpr=False), location)
        keep = expressions.function(parser.parse_expression(), location) if parser.stream.skip_if("name:if") else None
    mentions = expressions.loop_mentions
    body = compile_body(loop.body)
    counted = expressions.loop_mentions > mentions
    otherwise = compile_body(loop.otherwise)
    single = names[0] if len(names) == 1 else None

    def collect(scope: Scope, expansion: Expansion) -> list[Any]:
        value = source(scope)
        if not isinstance(value, Iterable):
            raise ReceiptError(f"cannot loop over {describe(value)}", hint="give a list, or write | default([])")
        items = list(islice(value, expansion.limits.loop_steps + 1))
        expansion.take_steps(len(items))
        if keep is None:
            return items
        inner, kept = new_scope((), scope), []
        for item in items:
            _bind(inner, names, item, location)
            if keep(inner):
                kept.append(item)
        return kept

    def run(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        items = _evaluated(lambda scope: collect(scope, expansion), scope, location)
        hidden = {name: scope[name] for name in (*names, "loop") if name in scope}
        counter = LoopContext(items, Missing) if counted else None
        if counter is not None:
            scope["loop"] = counter
        for index, item in enumerate(items):
            if counter is not None:
                next(counter)
            if single:
                scope[single] = item
            else:
                _bind(scope, names, item, location)
            body(scope, look, out, expansion)
            if not index & 31:
                expansion.check_growth(out, location)
        for name in (*names, "loop"):
            scope.pop(name, None)
        scope.update(hidden)
        if not items:
            otherwise(scope, look, out, expansion)

    return run


def compile_choice(choice: syntax.Choice, expressions: Expressions, compile_body: CompileBody) -> Step:
    branches = [(expressions.compile(test), test.location, compile_body(body)) for test, body in choice.branches]
    otherwise = compile_body(choice.otherwise)

    def run(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        for test, location, body in branches:
            try:
                holds = bool(test(scope))
            except Exception as error:
                raise failure(error, location) from error
            if holds:
                return body(scope, look, out, expansion)
        return otherwise(scope, look, out, expansion)

    return run


def compile_assignment(code: syntax.Code, expressions: Expressions) -> Step:
    with expressions.parsing(code) as parser:
        names = _names(parser.parse_assign_target(), code.location)
        parser.stream.expect("assign")
        evaluate = expressions.function(parser.parse_tuple(), code.location)
    return lambda scope, look, out, expansion: _bind(
        scope, names, _evaluated(evaluate, scope, code.location), code.location
    )


class Macro(NamedTuple):
    """Each parameter has its default, or None if it is required."""

    parameters: Mapping[str, Evaluate | None]
    body: Step


def compile_definition(
    definition: syntax.Definition, expressions: Expressions, compile_body: CompileBody
) -> tuple[str, Macro]:
    location = definition.signature.location
    with expressions.parsing(definition.signature) as parser:
        name = parser.stream.expect("name").value
        signature = nodes.Macro(name, [], [], [])
        parser.parse_signature(signature)
        defaults: list[Evaluate | None] = [expressions.function(default, location) for default in signature.defaults]
    defaults[:0] = [None] * (len(signature.args) - len(defaults))
    parameters = {argument.name: default for argument, default in zip(signature.args, defaults, strict=True)}
    return name, Macro(parameters, compile_body(definition.body))


class CallSite:
    """A call, linked to its definition once the whole template has been read."""

    def __init__(self, code: syntax.Code, expressions: Expressions) -> None:
        self.location = location = code.location
        with expressions.parsing(code) as parser:
            self.name = parser.stream.expect("name").value
            positional, named, *starred = parser.parse_call_args()
            if any(starred):
                parser.fail("arguments cannot be unpacked with *")
            self.positional = [expressions.function(argument, location) for argument in positional]
            self.named = {keyword.key: expressions.function(keyword.value, location) for keyword in named}

    def link(self, macros: Mapping[str, Macro]) -> None:
        if self.name not in macros:
            hint = suggest(self.name, macros) or "define it with 'def', or import the file that does"
            raise ReceiptError(f"'{self.name}' is not defined", self.location, hint)
        self.macro = macros[self.name]
        parameters = self.macro.parameters
        given = dict(zip(parameters, self.positional, strict=False))
        faults = [f"has no parameter '{name}'" for name in self.named if name not in parameters]
        faults += [f"is given '{name}' twice" for name in self.named if name in given]
        faults += ["is given too many arguments"] * (len(self.positional) > len(parameters))
        self.given = given | self.named
        self.defaults = {name: default for name, default in parameters.items() if default and name not in self.given}
        faults += [f"needs '{name}'" for name in parameters if name not in self.given and name not in self.defaults]
        if faults:
            raise ReceiptError(
                f"'{self.name}' {faults[0]}", self.location, f"it is {self.name}({', '.join(parameters)})"
            )

    def __call__(self, scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        location = self.location
        inner = new_scope(
            {name: _evaluated(value, scope, location) for name, value in self.given.items()}, expansion.root
        )
        for name, default in self.defaults.items():
            inner[name] = _evaluated(default, inner, location)
        expansion.call_depth += 1
        if expansion.call_depth > expansion.limits.nesting:
            raise expansion.limits.refusal("nesting", f"'{self.name}' is called within calls too deeply", location)
        expansion.steps += 1
        expansion.check_growth(out, location)
        caller = expansion.caller
        expansion.caller = expansion.traced(location)
        self.macro.body(inner, look, out, expansion)
        expansion.caller = caller
        expansion.call_depth -= 1
