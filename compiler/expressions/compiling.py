"""Gives the Python source of the code in a template's statements. Jinja is loaded only for what the cache lacks."""

from collections.abc import Mapping
from typing import Any

from receiptc.compiler.expressions.filters import FILTERS, Function
from receiptc.compiler.expressions.functions import Functions, Line
from receiptc.compiler.expressions.runtime import runtime
from receiptc.compiler.expressions.translations import Assignment, Invocation, LoopHeader, Signature, Translation
from receiptc.core.cache import Cache
from receiptc.core.limits import Clock
from receiptc.grammar.syntax import Code


class Expressions:
    """The expression compiler of one template."""

    def __init__(self, custom_filters: Mapping[str, Function], clock: Clock, cache: Cache) -> None:
        self._clock = clock
        self._cache = cache
        self._custom_names = tuple(custom_filters)
        self.filters: Mapping[str, Function] = FILTERS
        if custom_filters:
            from receiptc.compiler.expressions.custom import with_custom_filters

            self.filters = with_custom_filters(custom_filters)
        self.functions = Functions(runtime(self.filters), cache)
        # How often `loop` has been named so far. A loop whose body never names it is run without it.
        self.loop_mentions = 0
        # The variables that each file names.
        self.names_by_file: dict[str, set[str]] = {}

    def line(self, form: str, translation: Translation, code: Code) -> Line:
        """The line `form`, with an expression of `code` in place of its last {}."""
        self.names_by_file.setdefault(code.location.file, set()).update(translation.names)
        self.loop_mentions += translation.names.count("loop")
        start, _, end = form.rpartition("{}")
        return Line(f"{start}{translation.source}{end}", code.location)

    def function(self, translation: Translation, code: Code) -> Function:
        """An expression of `code` as a function of a scope."""
        return self.functions.define("scope", [self.line("return {}", translation, code)])

    def value(self, code: Code) -> Translation:
        """An expression's value, as the data has it."""
        translation: Translation = self._read("value", code)
        return translation

    def text(self, code: Code) -> Translation:
        """An expression as it is printed."""
        translation: Translation = self._read("text", code)
        return translation

    def condition(self, code: Code) -> Translation:
        """Whether an expression is true."""
        translation: Translation = self._read("condition", code)
        return translation

    def loop(self, code: Code) -> LoopHeader:
        header: LoopHeader = self._read("loop", code)
        return header

    def assignment(self, code: Code) -> Assignment:
        assignment: Assignment = self._read("assignment", code)
        return assignment

    def signature(self, code: Code) -> Signature:
        signature: Signature = self._read("signature", code)
        return signature

    def call(self, code: Code) -> Invocation:
        invocation: Invocation = self._read("call", code)
        return invocation

    def _read(self, kind: str, code: Code) -> Any:
        def translate() -> Any:
            from receiptc.compiler.expressions.parsing import read

            return read(kind, code, self.filters, self._clock)

        self._clock.check()
        return self._cache.get((kind, code.source, self._custom_names), translate, len(code.source))
