"""Compiles loops, conditions and assignments into steps."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from jinja2 import Undefined, nodes
from jinja2.runtime import LoopContext

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Evaluate, Expressions, failure
from receiptc.compiler.expressions.lists import entries_of, is_list
from receiptc.compiler.expressions.missing import BadValue, Missing
from receiptc.compiler.expressions.state import Expansion, Scope, new_scope
from receiptc.compiler.expressions.values import describe, plain
from receiptc.compiler.script.step import Step
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

CompileBody: TypeAlias = Callable[[syntax.Body], Step]

_ITEMS_BETWEEN_CHECKS = 32
_SEQUENCES = (list, tuple, str, range)


def _target_names(target: nodes.Node, location: Location) -> tuple[str, ...]:
    parts = target.items if isinstance(target, nodes.Tuple) else [target]
    names = tuple(part.name for part in parts if isinstance(part, nodes.Name))
    if not names or len(names) < len(parts):
        raise ReceiptError("only plain names can be assigned to", location, "write 'name' or 'first, second'")
    return names


def _bind(scope: Scope, names: tuple[str, ...], value: Any, location: Location) -> None:
    """Gives one name the value, or several names its entries."""
    if len(names) == 1:
        scope[names[0]] = value
        return
    try:
        entries = entries_of(value) if is_list(value) else ()
    except Exception as error:
        raise failure(error, location) from error
    if len(entries) != len(names):
        hint = "to loop over a mapping, use .items()"
        raise ReceiptError(f"cannot unpack this value into {len(names)} names", location, hint)
    scope.update(zip(names, entries, strict=True))


def _to_loop_over(value: Any) -> Sequence[Any]:
    iterable = plain(value)
    if isinstance(iterable, _SEQUENCES):
        return iterable
    if not isinstance(iterable, Iterable) or isinstance(iterable, Undefined):
        raise BadValue(value, f"cannot loop over {describe(value)}", "give a list, or write | default([])")
    return entries_of(iterable)


class _Loop:
    """The step of `for NAMES in SOURCE if CONDITION:`."""

    def __init__(self, loop: syntax.Loop, expressions: Expressions, compile_body: CompileBody) -> None:
        self._location = loop.header.location
        self._condition: Evaluate | None = None
        with expressions.parsing(loop.header) as parser:
            self._names = _target_names(parser.parse_assign_target(extra_end_rules=("name:in",)), self._location)
            parser.stream.expect("name:in")
            self._source = expressions.function(parser.parse_tuple(with_condexpr=False), self._location)
            if parser.stream.skip_if("name:if"):
                self._condition = expressions.condition(parser.parse_expression(), self._location)
        mentions_before = expressions.loop_mentions
        self._body = compile_body(loop.body)
        self._needs_counter = expressions.loop_mentions > mentions_before
        self._otherwise = compile_body(loop.otherwise)
        self._own_variables = (*self._names, "loop")

    def run(self, scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        try:
            items = self._items(scope, expansion)
        except Exception as error:
            raise failure(error, self._location) from error
        if not items:
            self._otherwise(scope, look, out, expansion)
            return
        hidden = {name: scope[name] for name in self._own_variables if name in scope}
        counter = None
        if self._needs_counter:
            counter = scope["loop"] = LoopContext(items, Missing)
        names, body = self._names, self._body
        only_name = names[0] if len(names) == 1 else None
        for start in range(0, len(items), _ITEMS_BETWEEN_CHECKS):
            for item in items[start : start + _ITEMS_BETWEEN_CHECKS]:
                if counter is not None:
                    next(counter)
                if only_name:
                    scope[only_name] = item
                else:
                    _bind(scope, names, item, self._location)
                body(scope, look, out, expansion)
            expansion.check_growth(out, self._location)
        for name in self._own_variables:
            scope.pop(name, None)
        scope.update(hidden)

    def _items(self, scope: Scope, expansion: Expansion) -> Sequence[Any]:
        items = _to_loop_over(self._source(scope))
        expansion.take_steps(len(items))
        if self._condition is None:
            return items
        inner = new_scope((), scope)
        # An error in the condition has to find the item, as it would in a call.
        expansion.call_scopes.append(inner)
        kept = []
        for item in items:
            _bind(inner, self._names, item, self._location)
            if self._condition(inner):
                kept.append(item)
            expansion.report.check_time()
        expansion.call_scopes.pop()
        return kept


def compile_loop(loop: syntax.Loop, expressions: Expressions, compile_body: CompileBody) -> Step:
    """The step of a `for` with its `else`."""
    return _Loop(loop, expressions, compile_body).run


class _Branch(NamedTuple):
    holds: Evaluate
    location: Location
    body: Step


def compile_choice(choice: syntax.Choice, expressions: Expressions, compile_body: CompileBody) -> Step:
    """The step of an `if` with its `elif` and `else`."""
    branches = []
    for branch in choice.branches:
        location = branch.test.location
        with expressions.parsing(branch.test) as parser:
            holds = expressions.condition(parser.parse_tuple(), location)
        branches.append(_Branch(holds, location, compile_body(branch.body)))
    otherwise = compile_body(choice.otherwise)

    def choose(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        for holds, location, body in branches:
            try:
                is_chosen = holds(scope)
            except Exception as error:
                raise failure(error, location) from error
            if is_chosen:
                body(scope, look, out, expansion)
                return
        otherwise(scope, look, out, expansion)

    return choose


def compile_assignment(assignment: syntax.Assignment, expressions: Expressions) -> Step:
    """The step of a `set`."""
    location = assignment.code.location
    with expressions.parsing(assignment.code) as parser:
        names = _target_names(parser.parse_assign_target(), location)
        parser.stream.expect("assign")
        evaluate = expressions.function(parser.parse_tuple(), location)

    def assign(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        try:
            value = evaluate(scope)
        except Exception as error:
            raise failure(error, location) from error
        _bind(scope, names, value, location)

    return assign
