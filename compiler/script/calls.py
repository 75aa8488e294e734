"""Compiles definitions, and the calls that run them."""

from collections.abc import Mapping
from typing import NamedTuple

from jinja2 import nodes

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Evaluate, Expressions, failure
from receiptc.compiler.expressions.state import Expansion, Scope, new_scope
from receiptc.compiler.script.logic import CompileBody
from receiptc.compiler.script.step import Step
from receiptc.core.errors import ReceiptError, suggest
from receiptc.grammar import syntax


class Macro(NamedTuple):
    """What a `def` defines. Each parameter has its default, or None if it is required."""

    name: str
    parameters: Mapping[str, Evaluate | None]
    body: Step


def compile_definition(definition: syntax.Definition, expressions: Expressions, compile_body: CompileBody) -> Macro:
    location = definition.signature.location
    with expressions.parsing(definition.signature) as parser:
        name = parser.stream.expect("name").value
        signature = nodes.Macro(name, [], [], [])
        parser.parse_signature(signature)
        defaults = [expressions.function(default, location) for default in signature.defaults]
    required: list[Evaluate | None] = [None] * (len(signature.args) - len(defaults))
    names = [argument.name for argument in signature.args]
    parameters = dict(zip(names, [*required, *defaults], strict=True))
    return Macro(name, parameters, compile_body(definition.body))


class CallSite:
    """A call. It may stand before its definition, so it is linked once the whole template has been read."""

    def __init__(self, call: syntax.Call, expressions: Expressions) -> None:
        self.location = call.code.location
        with expressions.parsing(call.code) as parser:
            self.name = parser.stream.expect("name").value
            positional, named, *starred = parser.parse_call_args()
            if any(starred):
                parser.fail("arguments cannot be unpacked with *")
            self._positional = [expressions.function(argument, self.location) for argument in positional]
            self._named = {keyword.key: expressions.function(keyword.value, self.location) for keyword in named}

    def link(self, macros: Mapping[str, Macro]) -> None:
        """Finds the definition, and matches the arguments to its parameters."""
        if self.name not in macros:
            hint = suggest(self.name, macros) or "define it with 'def', or import the file that does"
            raise ReceiptError(f"'{self.name}' is not defined", self.location, hint)
        macro = macros[self.name]
        self._body = macro.body
        self._given = dict(zip(macro.parameters, self._positional, strict=False))
        for name, argument in self._named.items():
            if name not in macro.parameters:
                raise self._mismatch(macro, f"has no parameter '{name}'", suggest(name, macro.parameters))
            if name in self._given:
                raise self._mismatch(macro, f"is given '{name}' twice")
            self._given[name] = argument
        if len(self._positional) > len(macro.parameters):
            raise self._mismatch(macro, "is given too many arguments")
        self._defaults: dict[str, Evaluate] = {}
        for name, default in macro.parameters.items():
            if name in self._given:
                continue
            if default is None:
                raise self._mismatch(macro, f"needs '{name}'")
            self._defaults[name] = default

    def _mismatch(self, macro: Macro, fault: str, suggestion: str = "") -> ReceiptError:
        hint = f"it is {self.name}({', '.join(macro.parameters)})"
        if suggestion.startswith("did"):
            hint = f"{hint}; {suggestion}"
        return ReceiptError(f"'{self.name}' {fault}", self.location, hint)

    def run(self, scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        """The call's step."""
        inner = new_scope((), expansion.root)
        try:
            for name, argument in self._given.items():
                inner[name] = argument(scope)
            for name, default in self._defaults.items():
                inner[name] = default(inner)
        except Exception as error:
            raise failure(error, self.location) from error
        if len(expansion.call_scopes) >= expansion.limits.nesting:
            raise expansion.limits.refusal("nesting", f"'{self.name}' is called within calls too deeply", self.location)
        expansion.steps += 1
        expansion.check_growth(out, self.location)
        caller = expansion.caller
        expansion.caller = expansion.traced(self.location)
        expansion.call_scopes.append(inner)
        self._body(inner, look, out, expansion)
        expansion.call_scopes.pop()
        expansion.caller = caller
