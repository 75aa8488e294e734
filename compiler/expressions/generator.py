"""Writes the Python source of an expression, with every operation sent through our own functions."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame

from receiptc.compiler.expressions import (
    amounts,
    comparing,
    decimals,
    fields,
    moments,
    operators,
    sandbox,
    texts,
    values,
)
from receiptc.compiler.expressions.state import current
from receiptc.core.errors import Location

_FORMATTING_FILTERS = (amounts.money, amounts.number)


def _mark_place(location: Location) -> None:
    current.get().place = location


def _either(first: Any) -> list[Any]:
    """For `a or b`: a list that holds the first value if that is true, so that Python's `or` can decide on it."""
    return [first] if values.is_true(first) else []


def _both(first: Any) -> list[Any]:
    """For `a and b`: a list that holds the first value if that is false."""
    return [] if values.is_true(first) else [first]


# All that generated source can name, besides its scope and its filters and tests.
RUNTIME: Mapping[str, Any] = {
    "__builtins__": {},
    "type": type,
    "dict": dict,
    "str": str,
    "int": int,
    "Decimal": Decimal,
    "Quoted": operators.Quoted,
    "as_amount": amounts.as_amount,
    "both": _both,
    "calculate": operators.calculate,
    "call_function": sandbox.call_function,
    "call_method": sandbox.call_method,
    "call_now": moments.call_now,
    "compare": comparing.compare,
    "compare_chain": comparing.compare_chain,
    "either": _either,
    "field": fields.get_field,
    "get_slice": fields.get_slice,
    "is_true": values.is_true,
    "join": texts.join,
    "mark_place": _mark_place,
    "negate": decimals.negate,
    "to_number": values.to_number,
    "to_text": values.to_text,
}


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


class Generator(CodeGenerator):
    """Jinja's code generator for one expression. `printed` is the node whose value is only printed, if there is one."""

    printed: nodes.Node | None = None

    def visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> Any:
        frame = args[0]
        match node:
            case nodes.Name():
                self.write(f"scope[{node.name!r}]")
            case nodes.Const(value=float()):
                self.write(f"Decimal({str(node.value)!r})")
            case nodes.Tuple():
                # Lists cannot be hashed, so a vast nested one cannot be made a key.
                self.visit_List(nodes.List(node.items), frame)
            case nodes.Getattr(node=nodes.Name(name=owner), attr=key):
                # This is by far the most common expression, so it does without a call.
                test = f"type(owner := scope[{owner!r}]) is dict and {key!r} in owner"
                self.write(f"(owner[{key!r}] if {test} else field(owner, {key!r}))")
            case nodes.Getattr():
                self._fill(frame, "field({}, {})", node.node, node.attr)
            case nodes.Getitem(arg=nodes.Slice() as part):
                self._fill(frame, "get_slice({}, {}, {}, {})", node.node, part.start, part.stop, part.step)
            case nodes.Getitem():
                self._fill(frame, "field({}, {})", node.node, node.arg)
            case nodes.Neg():
                self._fill(frame, "negate({})", node.node)
            case nodes.Pos():
                self._fill(frame, "to_number({})", node.node)
            case nodes.Not():
                self._fill(frame, "(not is_true({}))", node.node)
            case nodes.Or():
                self._fill(frame, "(either({}) or [{}])[0]", node.left, node.right)
            case nodes.And():
                self._fill(frame, "(both({}) or [{}])[0]", node.left, node.right)
            case nodes.CondExpr():
                self._fill(frame, "({} if is_true({}) else {})", node.expr1, node.test, node.expr2 or "")
            case nodes.BinExpr():
                self._calculation(node, frame)
            case nodes.Concat():
                self._fill(frame, "join({})", nodes.List(node.nodes))
            case nodes.Compare(ops=[operand]):
                self._fill(frame, "compare({}, {}, {})", operand.op, node.expr, operand.expr)
            case nodes.Compare():
                names = tuple(operand.op for operand in node.ops)
                operands = nodes.List([node.expr, *(operand.expr for operand in node.ops)])
                self._fill(frame, "compare_chain({}, *{})", names, operands)
            case nodes.Call():
                self._call(node, frame)
            case nodes.Filter() if node is not self.printed and self._formats(node):
                self.write("as_amount(")
                self.visit_Filter(node, frame)
                self.write(")")
            case _:
                super().visit(node, *args, **kwargs)

    def _formats(self, node: nodes.Filter) -> bool:
        return self.environment.filters[node.name] in _FORMATTING_FILTERS

    def _fill(self, frame: Frame, form: str, *arguments: Any) -> None:
        """Writes `form` with a node's source, or a constant, in place of each {}."""
        start, *followers = form.split("{}")
        self.write(start)
        for argument, follower in zip(arguments, followers, strict=True):
            if isinstance(argument, nodes.Node):
                self.visit(argument, frame)
            else:
                self.write(repr(argument))
            self.write(follower)

    def _calculation(self, node: nodes.BinExpr, frame: Frame) -> None:
        left = "Quoted({})" if _is_text(node.left) else "{}"
        right = "Quoted({})" if _is_text(node.right) else "{}"
        self._fill(frame, f"calculate({{}}, {left}, {right})", node.operator, node.left, node.right)

    def _call(self, node: nodes.Call, frame: Frame) -> None:
        callee = node.node
        if isinstance(callee, nodes.Getattr):
            self._fill(frame, "call_method({}, {}", callee.node, callee.attr)
        elif isinstance(callee, nodes.Name) and callee.name == "now":
            # Only the call is ours, so that a field or a variable of this name keeps its meaning.
            self.write("call_now(*[]")
        else:
            self._fill(frame, "call_function({}", callee)
        self.signature(node, frame)
        self.write(")")
