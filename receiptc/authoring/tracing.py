"""Follows the data through expressions, and notes in its shape how each part is used."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from jinja2 import nodes

from receiptc.authoring.shapes import SAMPLE_KEY, FromData, Kind, Made, Shape, Value, any_of, merged, unsure

_DEFAULTING = ("default", "d", "optional")
_TAKES: Mapping[str, Kind] = {
    **dict.fromkeys(("money", "round_money", "number", "abs", "round", "int", "float"), "number"),
    **dict.fromkeys(("date", "time", "later"), "date"),
    **dict.fromkeys(("upper", "lower", "title", "capitalize", "trim", "center", "truncate", "replace"), "text"),
    **dict.fromkeys(("mask", "urlencode", "wordcount", "format", "string"), "text"),
}
_KEEP_ENTRIES = ("list", "sort", "reverse", "unique")
_CHOOSE_ENTRIES = ("select", "reject", "selectattr", "rejectattr")
_PICK_ONE = ("first", "last", "min", "max")
_LIST_FILTERS = (*_KEEP_ENTRIES, *_CHOOSE_ENTRIES, *_PICK_ONE, "map", "sum", "join", "groupby", "batch", "slice")
# Where a filter takes the name of a field among its arguments, besides as `attribute=`.
_FIELD_ARGUMENT = {"sum": 0, "groupby": 0, "selectattr": 0, "rejectattr": 0, "join": 1}
_KIND_TESTS = ("string", "number", "integer", "float", "boolean", "mapping", "sequence", "iterable")
_NUMBER_TESTS = ("odd", "even", "divisibleby")
_DATE_METHODS = ("strftime", "isoformat", "weekday", "isoweekday", "date", "time")


def _constant(node: nodes.Node | None) -> Any:
    return node.value if isinstance(node, nodes.Const) else None


def _argument(node: nodes.Filter, name: str, position: int | None) -> nodes.Node | None:
    """The argument of a filter that is given by its name, or at its position if it has one."""
    if position is not None and position < len(node.args):
        return node.args[position]
    return next((keyword.value for keyword in node.kwargs if keyword.key == name), None)


class Tracer:
    """Holds the variables and the conditions at one point of a template. `root` is the shape of all the data."""

    def __init__(self) -> None:
        self.root = Shape(kinds={"record"})
        self.globals: dict[str, Value] = {"printer": (Made(builtin="printer"),)}
        # The variables of the call that is running, or else the global ones.
        self.variables = self.globals
        # What must hold for this point to be reached: that a place in the data is there, or for None anything else.
        self._conditions: list[Shape | None] = []

    @contextmanager
    def only_if(self, condition: Value = ()) -> Iterator[None]:
        """What is inside runs only if the value `condition` is there, or by default only in some cases."""
        places = [origin.shape for origin in condition if isinstance(origin, FromData)]
        self._conditions.append(places[0] if len(places) == 1 else None)
        try:
            yield
        finally:
            self._conditions.pop()

    def use(self, value: Value, kind: Kind | None = None, example: Any = None) -> None:
        """Notes that a value is needed here, as a thing of some kind."""
        for origin in value:
            if not isinstance(origin, FromData):
                continue
            shape = origin.shape
            if kind:
                shape.kinds.add(kind)
            if shape.example is None:
                shape.example = example
            holders = shape.lineage()[1:]
            if origin.is_sure and not origin.has_default and all(place in holders for place in self._conditions):
                shape.is_required = True

    def field(self, value: Value, key: str | int) -> Value:
        """The value of a field, or of an entry by its number."""
        self.use(value, "record" if isinstance(key, str) else None)
        found: list[Value] = []
        for origin in value:
            if isinstance(origin, Made):
                found.append(origin.fields.get(key, origin.entries if isinstance(key, int) else ()))
            elif isinstance(key, str):
                found.append((FromData(origin.shape.child(key), is_sure=origin.is_sure),))
            else:
                found.append(unsure(self.entries((origin,))))
        return merged(found)

    def entries(self, value: Value, kind: Kind = "list") -> Value:
        """The value of any entry of a list or a mapping."""
        self.use(value, kind)
        return merged(
            origin.entries if isinstance(origin, Made) else (FromData(origin.shape.child(None), False, origin.is_sure),)
            for origin in value
        )

    def bind(self, target: nodes.Node, value: Value) -> None:
        """Gives one name the value, or several names its entries."""
        if isinstance(target, nodes.Name):
            self.variables[target.name] = value
        elif isinstance(target, nodes.Tuple):
            for index, name in enumerate(target.items):
                self.bind(name, self.field(value, index))

    def condition(self, node: nodes.Node) -> Value:
        """Follows a condition, and gives the value whose being there it asks about, if that is all that it does."""
        if isinstance(node, nodes.Test) and node.name == "defined":
            return self.trace(node.node)
        value = self.trace(node)
        self.use(value)
        _guess(value, True)
        return value

    def needed(self, node: nodes.Node | None, kind: Kind | None = None) -> Value:
        """Follows an expression whose value is used."""
        value = self.trace(node)
        self.use(value, kind)
        return value

    def handed_on(self, node: nodes.Node) -> Value:
        """As `trace`, for an argument or an entry of a list."""
        text = _constant(node)
        return (Made(text=text),) if isinstance(text, str) else self.trace(node)

    def trace(self, node: nodes.Node | None) -> Value:
        """What an expression may give. A missing value can be handed on, so this alone does not need it."""
        match node:
            case nodes.Name(name=name):
                return self._name(name)
            case nodes.Getattr():
                return self.field(self.trace(node.node), node.attr)
            case nodes.Getitem():
                return self._item(self.trace(node.node), node.arg)
            case nodes.Filter():
                return self._filter(node)
            case nodes.Call():
                return self._call(node)
            case nodes.List() | nodes.Tuple():
                entries = [self.handed_on(entry) for entry in node.items]
                return (Made(dict(enumerate(entries)), unsure(merged(entries))),)
            case nodes.Dict():
                fields = {_constant(pair.key): self.trace(pair.value) for pair in node.items}
                return (Made(fields, unsure(merged(fields.values()))),)
            case nodes.CondExpr():
                with self.only_if(self.condition(node.test)):
                    chosen = self.trace(node.expr1)
                with self.only_if():
                    return any_of(chosen, self.trace(node.expr2))
            case nodes.And() | nodes.Or():
                left = self.condition(node.left)
                with self.only_if(left if isinstance(node, nodes.And) else ()):
                    return any_of(left, self.trace(node.right))
            case nodes.Add():
                return self._sum(node)
            case nodes.Node():
                self._calculation(node)
        return ()

    def _name(self, name: str) -> Value:
        if name in self.variables:
            return self.variables[name]
        if name in self.globals:
            return self.globals[name]
        return (FromData(self.root.child(name)),)

    def _item(self, owner: Value, argument: nodes.Node) -> Value:
        if isinstance(argument, nodes.Slice):
            self._calculation(argument)
            self.use(owner)
            return unsure(owner)
        key = _constant(argument)
        if isinstance(key, str | int):
            return self.field(owner, key)
        keys = self.needed(argument)
        names = [key.text for key in keys if isinstance(key, Made) and key.text is not None]
        if names and len(names) == len(keys):
            return unsure(merged(self.field(owner, name) for name in names))
        own_keys = (key for origin in owner if isinstance(origin, Made) for key in origin.fields)
        self.use(keys, None, next(own_keys, None))
        is_position = isinstance(argument, nodes.Neg | nodes.Sub | nodes.Add | nodes.Getattr) and any(
            name.name == "loop" for name in argument.find_all(nodes.Name)
        )
        if is_position or isinstance(argument, nodes.Neg):
            return unsure(self.entries(owner))
        _guess(keys, SAMPLE_KEY)
        return unsure(self.entries(owner, "mapping"))

    def _sum(self, node: nodes.Add) -> Value:
        """`+` adds numbers, and joins texts or lists. One side may show which."""
        sides = merged([self.needed(node.left), self.needed(node.right)])
        if any(isinstance(origin, Made) and origin.text is None for origin in sides):
            return (Made(entries=unsure(self.entries(sides))),)
        has_text = any(isinstance(_constant(part), str) for part in node.find_all(nodes.Const))
        self.use(sides, "text" if has_text else "number")
        return ()

    def _calculation(self, node: nodes.Node) -> None:
        """Follows the operands of something whose result is new."""
        if isinstance(node, nodes.Test):
            subject = self.trace(node.node)
            if node.name in _NUMBER_TESTS:
                self.use(subject, "number")
            for origin in subject:
                if isinstance(origin, FromData) and node.name in _KIND_TESTS:
                    origin.shape.is_any_kind = True
            for argument in node.args:
                self.needed(argument)
        elif isinstance(node, nodes.Compare):
            self._comparison(node)
        else:
            kind: Kind | None = None if isinstance(node, nodes.Not) else "number"
            is_pattern = isinstance(node, nodes.Mod) and isinstance(_constant(node.left), str)
            for part in node.iter_child_nodes():
                self.needed(part, "text" if isinstance(node, nodes.Concat) or is_pattern else kind)

    def _comparison(self, node: nodes.Compare) -> None:
        operands = [node.expr, *(operand.expr for operand in node.ops)]
        operator = node.ops[0].op
        is_ordered = operator in ("lt", "lteq", "gt", "gteq")
        has_number = any(isinstance(_constant(operand), int | float) for operand in operands)
        kind: Kind | None = "number" if is_ordered and has_number else None
        left, right, *_ = [self.needed(operand, kind) for operand in operands]
        if operator == "eq":
            _guess(left, _constant(operands[1]))
        elif operator in ("in", "notin"):
            _guess(right, [_constant(node.expr) or 1])

    def _arguments(self, node: nodes.Call | nodes.Filter) -> list[Value]:
        return [self.trace(argument) for argument in (*node.args, *(keyword.value for keyword in node.kwargs))]

    def _call(self, node: nodes.Call) -> Value:
        callee = node.node
        arguments = self._arguments(node)
        if not isinstance(callee, nodes.Getattr):
            name = callee.name if isinstance(callee, nodes.Name) else ""
            self.use(merged(arguments), "number" if name == "range" else None)
            return ()
        owner = self.trace(callee.node)
        match callee.attr:
            case "get" if node.args:
                return merged([_with_default(self._item(owner, node.args[0]), None), *map(unsure, arguments[1:])])
            case "items":
                return self._pairs(owner)
            case "values" | "keys":
                entries = self.entries(owner, "mapping")
                return (Made(entries=entries if callee.attr == "values" else ()),)
        self.use(owner, "date" if callee.attr in _DATE_METHODS else "text")
        self.use(merged(arguments))
        return ()

    def _pairs(self, mapping: Value) -> Value:
        return (Made(entries=(Made({0: (), 1: self.entries(mapping, "mapping")}),)),)

    def _filter(self, node: nodes.Filter) -> Value:
        subject = self.trace(node.node)
        arguments = self._arguments(node)
        if node.name in _DEFAULTING:
            default = _constant(node.args[0]) if node.args else None
            return merged([_with_default(subject, default), *map(unsure, arguments[:1])])
        self.use(merged(arguments))
        if node.name == "expect":
            return subject
        if node.name == "in_language":
            if not arguments:
                self.use(_with_default((FromData(self.root.child("language")),), None), "text", "en")
            return _with_default(subject, None)
        if node.name == "sum_by":
            return self._sums_by(node, subject)
        if node.name in ("items", "dictsort"):
            return self._pairs(subject)
        if node.name in _LIST_FILTERS:
            return self._list_filter(node, subject)
        self.use(subject, _TAKES.get(node.name))
        if node.name in ("length", "count"):
            _guess(subject, [1])
        return ()

    def _picked(self, entries: Value, argument: nodes.Node | None) -> Value:
        """The field of each entry that a filter's argument names, as in "price" or "tax.rate"."""
        path = _constant(argument)
        if isinstance(path, str | int):
            for key in str(path).partition(",")[0].split("."):
                entries = self.field(entries, int(key) if key.isdecimal() else key)
        return entries

    def _sums_by(self, node: nodes.Filter, subject: Value) -> Value:
        entries = self.entries(subject)
        keys = self._picked(entries, _argument(node, "key", 0))
        with self.only_if(() if _argument(node, "default", 3) else entries):
            self.use(keys)
        with self.only_if(entries):
            for factor in filter(None, (_argument(node, "field", 1), _argument(node, "times", 2))):
                self.use(self._picked(entries, factor), "number")
        return (Made(entries=(Made({0: unsure(keys), 1: ()}),)),)

    def _list_filter(self, node: nodes.Filter, subject: Value) -> Value:
        name = node.name
        # These take null for an empty list.
        entries = self.entries(unsure(subject) if name in (*_CHOOSE_ENTRIES, "map") else subject)
        picked = self._picked(entries, _argument(node, "attribute", _FIELD_ARGUMENT.get(name)))
        with self.only_if(() if _argument(node, "default", 1 if name == "groupby" else None) else entries):
            self.use(picked, {"sum": _TAKES["money"], "join": _TAKES["string"]}.get(name))
        if name == "map" and node.args:
            self.use(entries, _TAKES.get(_constant(node.args[0])))
            return (Made(),)
        if name == "map":
            return (Made(entries=picked),)
        if name in _KEEP_ENTRIES:
            return (Made(entries=entries),)
        if name in _CHOOSE_ENTRIES:
            return (Made(entries=unsure(entries)),)
        group = (Made(entries=entries),)
        if name == "groupby":
            return (Made(entries=(Made({0: picked, "grouper": picked, 1: group, "list": group}),)),)
        if name in ("batch", "slice"):
            return (Made(entries=group),)
        return unsure(entries) if name in _PICK_ONE else ()


def _guess(value: Value, likely: Any) -> None:
    for origin in value:
        if isinstance(origin, FromData) and origin.shape.guess is None:
            origin.shape.guess = likely


def _with_default(value: Value, default: Any) -> Value:
    for origin in value:
        if isinstance(origin, FromData) and origin.shape.default is None:
            origin.shape.default = default
    return tuple(origin._replace(has_default=True) if isinstance(origin, FromData) else origin for origin in value)
