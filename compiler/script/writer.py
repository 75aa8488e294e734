"""Puts the lines of Python that statements are compiled to together into functions.

Logic, `text` and `row` are written out as lines. Any other statement is a step, which one line calls. All lines can use
a step's parameters: `scope`, `look`, `out` and `expansion`.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeAlias

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Expressions
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.step import Step
from receiptc.core.errors import Location

Lines: TypeAlias = list[Line]

_PARAMETERS = "scope, look, out, expansion"
# Python allows only 20 loops inside each other, and cannot be interrupted while it compiles a function.
# So what is deeper or longer than this becomes a function of its own.
_DEEPEST = 10
_MOST_CHARACTERS = 30_000


class Writer:
    """Writes the functions of one template."""

    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self._functions = expressions.functions
        # How many of the statements so far give each variable a value.
        self.bindings: Counter[str] = Counter()

    def name_for(self, kind: str, value: Any) -> str:
        """A new name under which lines can reach an object."""
        return self._functions.name_for(kind, value)

    def traced(self, location: Location) -> str:
        """Source for a statement's location, with the calls that have led to it."""
        place = self.name_for("place", location)
        return f"{place} if expansion.caller is None else expansion.traced({place})"

    def step(self, lines: Lines) -> Step:
        """The step that runs the lines of some whole statements."""
        if not lines:
            return _do_nothing
        return self._functions.define(_PARAMETERS, lines)

    def call_of(self, step: Step) -> Lines:
        """The line that runs a step."""
        return [Line(f"{self.name_for('step', step)}({_PARAMETERS})")]

    def block(self, lines: Lines) -> Lines:
        """Some whole statements, to stand under a line that ends in a colon."""
        if any(line.depth >= _DEEPEST for line in lines):
            lines = self.call_of(self.step(lines))
        return indented(lines or [Line("pass")])

    def sequence(self, statements: Iterable[Lines]) -> Lines:
        """The lines of some statements, one after the other."""
        calls: Lines = []
        waiting: Lines = []
        characters = 0
        for lines in statements:
            waiting += lines
            characters += sum(len(line.text) for line in lines)
            if characters > _MOST_CHARACTERS:
                calls += self.call_of(self.step(waiting))
                waiting, characters = [], 0
        return calls + waiting


def indented(lines: Lines) -> Lines:
    return [Line(text, place, depth + 1) for text, place, depth in lines]


def _do_nothing(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
    pass
