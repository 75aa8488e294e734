"""Compiles loops, conditions and assignments into lines of Python."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

from receiptc.compiler.document import Node
from receiptc.compiler.expressions.counter import LoopContext
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.lists import entries_of, is_list
from receiptc.compiler.expressions.missing import BadValue, Undefined
from receiptc.compiler.expressions.state import Expansion, Scope, new_scope
from receiptc.compiler.expressions.translations import variable
from receiptc.compiler.expressions.values import describe, plain
from receiptc.compiler.script.writer import Lines, Writer, indented
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

CompileBody: TypeAlias = Callable[[syntax.Body], Lines]

_ITEMS_BETWEEN_CHECKS = 32
_SEQUENCES = (list, tuple, str, range)
# To Python, each `elif` lies inside the one before, and it cannot compile thousands of them.
_MOST_BRANCHES = 50


def _bind(names: tuple[str, ...], scope: Scope, value: Any) -> None:
    """Gives one name the value, or several names its entries."""
    if len(names) == 1:
        scope[names[0]] = value
        return
    entries = entries_of(value) if is_list(value) else ()
    if len(entries) != len(names):
        hint = "to loop over a mapping, use .items()"
        raise ReceiptError(f"cannot unpack this value into {len(names)} names", hint=hint)
    for index, name in enumerate(names):
        scope[name] = entries[index]


def _binding(names: tuple[str, ...], value: str, writer: Writer) -> str:
    """Source that does what `_bind` does."""
    writer.bindings.update(names)
    if len(names) == 1:
        return f"scope[{names[0]!r}] = {value}"
    return f"{writer.name_for('bind', partial(_bind, names))}(scope, {value})"


def _to_loop_over(value: Any) -> Sequence[Any]:
    iterable = plain(value)
    if isinstance(iterable, _SEQUENCES):
        return iterable
    if not isinstance(iterable, Iterable) or isinstance(iterable, Undefined):
        raise BadValue(value, f"cannot loop over {describe(value)}", "give a list, or write | default([])")
    return entries_of(iterable)


class _Loop:
    """What the lines of `for NAMES in SOURCE if CONDITION:` call on."""

    def __init__(
        self, names: tuple[str, ...], condition: Function | None, is_counted: bool, location: Location
    ) -> None:
        self._names = names
        self._own_variables = (*names, "loop")
        self._condition = condition
        self._is_counted = is_counted
        self._location = location

    def items(self, source: Any, scope: Scope, expansion: Expansion) -> Sequence[Any]:
        """The entries of the source that meet the condition."""
        items = source if type(source) is list else _to_loop_over(source)
        expansion.take_steps(len(items))
        if self._condition is None:
            return items
        inner = new_scope(scope)
        # An error in the condition has to find the item, as it would in a call.
        expansion.call_scopes.append(inner)
        kept = []
        for item in items:
            _bind(self._names, inner, item)
            if self._condition(inner):
                kept.append(item)
            expansion.report.check_time()
        expansion.call_scopes.pop()
        return kept

    def turns(self, items: Sequence[Any], scope: Scope, out: list[Node], expansion: Expansion) -> Iterator[Any]:
        """Gives each item in turn. After the last, the variables that the loop has hidden come back."""
        hidden = {}
        for name in self._own_variables:
            if name in scope:
                hidden[name] = scope[name]
        counter = None
        if self._is_counted:
            counter = scope["loop"] = LoopContext(items)
        for start in range(0, len(items), _ITEMS_BETWEEN_CHECKS):
            for item in items[start : start + _ITEMS_BETWEEN_CHECKS]:
                if counter is not None:
                    counter.index0 += 1
                yield item
            expansion.check_growth(out, self._location)
        for name in self._own_variables:
            scope.pop(name, None)
        if hidden:
            scope.update(hidden)


def compile_loop(loop: syntax.Loop, writer: Writer, compile_body: CompileBody) -> Lines:
    """A `for` with its `else`."""
    expressions, code = writer.expressions, loop.header
    header = expressions.loop(code)
    source = expressions.line("source = {}", header.source, code)
    condition = header.condition and expressions.function(header.condition, code)
    target = header.targets[0]
    mentions_before, bindings_before = expressions.loop_mentions, writer.bindings[target]
    body = compile_body(loop.body)
    keeps_its_item = header.targets == (target,) and target != "loop" and writer.bindings[target] == bindings_before
    is_counted = expressions.loop_mentions > mentions_before
    otherwise = compile_body(loop.otherwise)
    name = writer.name_for("loop", _Loop(header.targets, condition, is_counted, code.location))
    item = f"item_of_{name}"
    body = writer.block(body)
    if keeps_its_item:
        # A local variable is quicker to read than the scope, which other functions and messages still go by.
        body = [line._replace(text=line.text.replace(variable(target), item)) for line in body]
    turns = [
        Line(f"for {item} in {name}.turns(items, scope, out, expansion):"),
        Line(_binding(header.targets, item, writer), code.location, depth=1),
        *body,
    ]
    items = Line(f"items = {name}.items(source, scope, expansion)", code.location)
    return [source, items, Line("if items:"), *indented(turns), *_otherwise(otherwise, writer)]


def compile_choice(choice: syntax.Choice, writer: Writer, compile_body: CompileBody) -> Lines:
    """An `if` with its `elif` and `else`."""
    expressions = writer.expressions
    branches: list[Lines] = []
    for number, branch in enumerate(choice.branches):
        form = "elif {}:" if number % _MOST_BRANCHES else "if {}:"
        test = expressions.line(form, expressions.condition(branch.test), branch.test)
        branches.append([test, *writer.block(compile_body(branch.body))])
    lines = compile_body(choice.otherwise)
    for start in reversed(range(0, len(branches), _MOST_BRANCHES)):
        chain = [line for branch_lines in branches[start : start + _MOST_BRANCHES] for line in branch_lines]
        lines = writer.sequence([chain + _otherwise(lines, writer)])
    return lines


def _otherwise(lines: Lines, writer: Writer) -> Lines:
    if not lines:
        return []
    return [Line("else:"), *writer.block(lines)]


def compile_assignment(assignment: syntax.Assignment, writer: Writer) -> Lines:
    """A `set`."""
    targets, value = writer.expressions.assignment(assignment.code)
    return [writer.expressions.line(_binding(targets, "{}", writer), value, assignment.code)]
