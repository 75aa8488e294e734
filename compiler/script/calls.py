"""Compiles definitions, and the calls that run them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.functions import Line, failure
from receiptc.compiler.expressions.state import Expansion, new_scope
from receiptc.compiler.script.logic import CompileBody
from receiptc.compiler.script.step import Step
from receiptc.compiler.script.writer import Lines, Writer
from receiptc.core.errors import ReceiptError, suggest
from receiptc.grammar import syntax


class Macro(NamedTuple):
    """What a `def` defines. Each parameter has its default as a function of a scope, or None if it is required."""

    name: str
    parameters: Mapping[str, Function | None]
    body: Step


def compile_definition(definition: syntax.Definition, writer: Writer, compile_body: CompileBody) -> Macro:
    code = definition.signature
    signature = writer.expressions.signature(code)
    parameters = {
        name: default and writer.expressions.function(default, code) for name, default in signature.parameters.items()
    }
    return Macro(signature.name, parameters, writer.step(compile_body(definition.body)))


class CallSite:
    """A call. It may stand before its definition, so it is linked once the whole template has been read."""

    def __init__(self, call: syntax.Call, writer: Writer) -> None:
        self.location = call.code.location
        self._invocation = writer.expressions.call(call.code)
        self.name = self._invocation.name
        arguments = [*self._invocation.positional, *self._invocation.named.values()]
        self.lines: Lines = [
            Line(f"{writer.name_for('call', self)}.run(look, out, expansion,"),
            *(writer.expressions.line("{},", argument, call.code) for argument in arguments),
            Line(")"),
        ]

    def link(self, macros: Mapping[str, Macro]) -> None:
        """Finds the definition, and matches the arguments to its parameters."""
        if self.name not in macros:
            # Only a faulty template pays for the tables.
            from receiptc.compiler.script.vocabulary.synonyms import suggest_component

            raise ReceiptError(f"'{self.name}' is not defined", self.location, suggest_component(self.name, macros))
        macro = macros[self.name]
        self._body = macro.body
        given = list(macro.parameters)[: len(self._invocation.positional)]
        for name in self._invocation.named:
            if name not in macro.parameters:
                raise self._mismatch(macro, f"has no parameter '{name}'", suggest(name, macro.parameters))
            if name in given:
                raise self._mismatch(macro, f"is given '{name}' twice")
            given.append(name)
        # The parameter that each argument is for.
        self._numbered = list(enumerate(given))
        if len(self._invocation.positional) > len(macro.parameters):
            raise self._mismatch(macro, "is given too many arguments")
        self._defaults: list[tuple[str, Function]] = []
        for name, default in macro.parameters.items():
            if name in given:
                continue
            if default is None:
                raise self._mismatch(macro, f"needs '{name}'")
            self._defaults.append((name, default))

    def _mismatch(self, macro: Macro, fault: str, suggestion: str = "") -> ReceiptError:
        hint = f"it is {self.name}({', '.join(macro.parameters)})"
        if suggestion.startswith("did"):
            hint = f"{hint}; {suggestion}"
        return ReceiptError(f"'{self.name}' {fault}", self.location, hint)

    def run(self, look: Look, out: list[Node], expansion: Expansion, *arguments: Any) -> None:
        """Runs the definition with the values of the call's arguments."""
        inner = new_scope(expansion.root)
        for index, name in self._numbered:
            inner[name] = arguments[index]
        try:
            for name, default in self._defaults:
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
