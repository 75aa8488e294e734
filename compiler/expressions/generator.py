"""Writes the Python source of an expression, with every operation sent through the functions of runtime.py.

The source may set the local variables `owner`, `first` and `text`. It reads each again before anything else runs, so
one expression can stand inside another.
"""

from collections.abc import Iterable, Mapping
from keyword import iskeyword
from typing import Any

from jinja2 import nodes

from receiptc.compiler.expressions import amounts, operators, values
from receiptc.compiler.expressions.predicates import TESTS
from receiptc.compiler.expressions.runtime import SMALL_NUMBERS
from receiptc.compiler.expressions.translations import Translation, alias, variable
from receiptc.core.errors import Location, ReceiptError

_FORMATTING_FILTERS = (amounts.money, amounts.number)
# Text and small whole numbers are nearly all that is printed, so they do without a call.
_AS_TEXT = (
    "text if type(text := {source}) is str "
    "else digits[text] if type(text) is int and 0 <= text < {small} "
    "else to_text(text)"
)


def _is_text(node: nodes.Node) -> bool:
    """Whether the template itself makes this operand text, as in `"+49"` or `euros + "."`."""
    if isinstance(node, nodes.Const) and isinstance(node.value, str):
        return not operators.is_quoted_number(node.value)
    return _is_words(node)


def _is_words(node: nodes.Node) -> bool:
    """Whether this operand is sure to be text, so that a sum with it is too."""
    if isinstance(node, nodes.Const):
        return isinstance(node.value, str) and not values.NUMERIC.fullmatch(node.value)
    return isinstance(node, nodes.Add) and (_is_words(node.left) or _is_words(node.right))


class Generator:
    """Translates the expressions that stand at `location`."""

    def __init__(self, filters: Mapping[str, Any], location: Location) -> None:
        self._filters = filters
        self.location = location

    def value(self, node: nodes.Node) -> Translation:
        """The value of an expression, as the data has it."""
        return self._translation(node, self._source(node))

    def condition(self, node: nodes.Node) -> Translation:
        """Whether an expression is true."""
        return self._translation(node, self._truth(node))

    def text(self, node: nodes.Node) -> Translation:
        """An expression as it is printed."""
        if isinstance(node, nodes.Filter) and self._formats(node):
            return self._translation(node, self._filtered(node))
        return self._translation(node, _AS_TEXT.format(source=self._source(node), small=SMALL_NUMBERS))

    def _translation(self, node: nodes.Node, source: str) -> Translation:
        # What Python cannot compile has to fail here, where its place is known.
        compile(source, "<expression>", "eval")
        names = tuple(name.name for name in nodes.Output([node]).find_all(nodes.Name))
        return Translation(source, names)

    def _source(self, node: nodes.Node | None) -> str:
        source = self._source
        match node:
            case None:
                return "None"
            case nodes.Name():
                return variable(node.name)
            case nodes.Const(value=float()):
                return f"Decimal({str(node.value)!r})"
            case nodes.Const():
                return repr(node.value)
            case nodes.List() | nodes.Tuple():
                # Lists cannot be hashed, so a vast nested one cannot be made a key.
                return f"[{self._sources(node.items)}]"
            case nodes.Dict():
                return "{" + ", ".join(f"{source(pair.key)}: {source(pair.value)}" for pair in node.items) + "}"
            case nodes.Getattr(node=nodes.Name(), attr=key):
                # This is by far the most common expression, so it does without a call.
                test = f"type(owner := {source(node.node)}) is dict and {key!r} in owner"
                return f"(owner[{key!r}] if {test} else field(owner, {key!r}))"
            case nodes.Getattr():
                return f"field({source(node.node)}, {node.attr!r})"
            case nodes.Getitem(arg=nodes.Slice() as part):
                return f"get_slice({self._sources([node.node, part.start, part.stop, part.step])})"
            case nodes.Getitem():
                return f"field({source(node.node)}, {source(node.arg)})"
            case nodes.Neg():
                return f"negate({source(node.node)})"
            case nodes.Pos():
                return f"to_number({source(node.node)})"
            case nodes.Not():
                return f"(not {self._truth(node.node)})"
            case nodes.Or():
                return f"(first if is_true(first := {source(node.left)}) else {source(node.right)})"
            case nodes.And():
                return f"(first if not is_true(first := {source(node.left)}) else {source(node.right)})"
            case nodes.CondExpr():
                otherwise = node.expr2 or nodes.Const("")
                return f"({source(node.expr1)} if {self._truth(node.test)} else {source(otherwise)})"
            case nodes.BinExpr():
                return f"calculate({node.operator!r}, {self._operand(node.left)}, {self._operand(node.right)})"
            case nodes.Concat():
                return f"join([{self._sources(node.nodes)}])"
            case nodes.Compare(ops=[operand]):
                return f"compare({operand.op!r}, {source(node.expr)}, {source(operand.expr)})"
            case nodes.Compare():
                names = tuple(operand.op for operand in node.ops)
                operands = [node.expr, *(operand.expr for operand in node.ops)]
                return f"compare_chain({names!r}, {self._sources(operands)})"
            case nodes.Call():
                return self._call(node)
            case nodes.Filter() if self._formats(node):
                return f"as_amount({self._filtered(node)})"
            case nodes.Filter():
                return self._filtered(node)
            case nodes.Test():
                return self._applied(self._alias("test", node.name, TESTS), [source(node.node)], node)
        raise SyntaxError(f"{type(node).__name__} cannot stand here")

    def _sources(self, parts: Iterable[nodes.Node | None]) -> str:
        return ", ".join(map(self._source, parts))

    def _truth(self, node: nodes.Node) -> str:
        """Source that gives True or False."""
        match node:
            case nodes.Or() | nodes.And():
                return f"({self._truth(node.left)} {node.operator} {self._truth(node.right)})"
            case nodes.Not() | nodes.Compare() | nodes.Test():
                return self._source(node)
        return f"is_true({self._source(node)})"

    def _operand(self, node: nodes.Node) -> str:
        if _is_text(node):
            return f"Quoted({self._source(node)})"
        return self._source(node)

    def _formats(self, node: nodes.Filter) -> bool:
        return self._filters.get(node.name) in _FORMATTING_FILTERS

    def _filtered(self, node: nodes.Filter) -> str:
        return self._applied(self._alias("filter", node.name, self._filters), [self._source(node.node)], node)

    def _call(self, node: nodes.Call) -> str:
        callee = node.node
        if isinstance(callee, nodes.Getattr):
            return self._applied("call_method", [self._source(callee.node), repr(callee.attr)], node)
        if isinstance(callee, nodes.Name) and callee.name == "now":
            # Only the call is ours, so that a field or a variable of this name keeps its meaning.
            return self._applied("call_now", [], node)
        return self._applied("call_function", [self._source(callee)], node)

    def _applied(self, function: str, leading: list[str], node: nodes.Call | nodes.Filter | nodes.Test) -> str:
        """A call of `function` with some leading arguments, and then those that the template has written."""
        arguments = [*leading, *map(self._source, node.args)]
        if node.dyn_args:
            arguments.append(f"*{self._source(node.dyn_args)}")
        for named in node.kwargs:
            name, value = str(named.key), self._source(named.value)
            arguments.append(f"**{{{name!r}: {value}}}" if iskeyword(name) else f"{name}={value}")
        if node.dyn_kwargs:
            arguments.append(f"**{self._source(node.dyn_kwargs)}")
        return f"{function}({', '.join(arguments)})"

    def _alias(self, kind: str, name: str, known: Mapping[str, Any]) -> str:
        if name not in known:
            from receiptc.compiler.expressions.spellings import suggest_function

            raise ReceiptError(f"unknown {kind} '{name}'", self.location, suggest_function(name, known))
        return alias(kind, list(known).index(name))
