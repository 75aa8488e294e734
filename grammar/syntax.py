"""The syntax tree of a template. Every node has the `location` at which it starts."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from receiptc.core.errors import Location

LOGIC_KEYWORDS = ("for", "if", "elif", "else", "set", "def")


class Code(NamedTuple):
    """Jinja source: the inside of `{{ }}`, a call, or what follows `for`, `if`, `set` or `def`."""

    source: str
    location: Location


class Word(NamedTuple):
    """A value without quotes, such as `bold` or `12mm`."""

    text: str
    location: Location


class Tag(NamedTuple):
    """A style's start or end in a string, such as `<size 2>` or `</b>`."""

    name: str
    argument: str
    closing: bool
    location: Location


class String(NamedTuple):
    """A value in double quotes. Its escapes are resolved."""

    parts: tuple[str | Code | Tag, ...]
    location: Location


class ListValue(NamedTuple):
    """A value in square brackets. An entry may have several words, as in `[10 right, *]`."""

    entries: tuple[tuple[Word | Code | String, ...], ...]
    location: Location


Value: TypeAlias = Word | Code | String | ListValue


class Attribute(NamedTuple):
    """`name=value`."""

    name: str
    value: Value
    location: Location


class Statement(NamedTuple):
    """Any statement that is not logic. The grammar does not know which keywords exist."""

    keyword: str
    values: tuple[Value, ...]
    attributes: tuple[Attribute, ...]
    body: "Body"
    location: Location


class Loop(NamedTuple):
    """`for`, with the block of its `else`."""

    header: Code
    body: "Body"
    otherwise: "Body"
    location: Location


class Branch(NamedTuple):
    """`if` or `elif`."""

    test: Code
    body: "Body"
    location: Location


class Choice(NamedTuple):
    """An `if`, every `elif` after it, and the block of their `else`."""

    branches: tuple[Branch, ...]
    otherwise: "Body"
    location: Location


class Assignment(NamedTuple):
    """`set`."""

    code: Code
    location: Location


class Definition(NamedTuple):
    """`def`."""

    signature: Code
    body: "Body"
    location: Location


class Call(NamedTuple):
    """A call of a definition."""

    code: Code
    location: Location


Node: TypeAlias = Statement | Loop | Choice | Assignment | Definition | Call
Body: TypeAlias = tuple[Node, ...]


def blocks_of(node: Node) -> list[Body]:
    """The blocks that stand directly under a statement."""
    match node:
        case Loop():
            return [node.body, node.otherwise]
        case Choice():
            return [*(branch.body for branch in node.branches), node.otherwise]
        case Statement() | Definition():
            return [node.body]
    return []


def walk(body: Body) -> Iterator[Node]:
    """Every statement, at any depth, in the order of the text."""
    for node in body:
        yield node
        for block in blocks_of(node):
            yield from walk(block)


def values_of(statement: Statement) -> list[Value]:
    """A statement's values, and those of its attributes."""
    return [*statement.values, *(attribute.value for attribute in statement.attributes)]


def fields_of(value: Value) -> list[Code]:
    """Each `{{ }}` in a value."""
    match value:
        case Code():
            return [value]
        case String():
            return [part for part in value.parts if isinstance(part, Code)]
        case ListValue():
            return [code for entry in value.entries for word in entry for code in fields_of(word)]
    return []
