"""The syntax tree of a template."""

from typing import NamedTuple, TypeAlias

from receiptc.core.errors import Location


class Code(NamedTuple):
    """Jinja source: the inside of `{{ }}`, or what follows `for`, `if`, `set` or `def`."""

    source: str
    location: Location


class Word(NamedTuple):
    text: str
    location: Location


class Tag(NamedTuple):
    name: str
    argument: str
    closing: bool
    location: Location


class String(NamedTuple):
    parts: tuple[str | Code | Tag, ...]
    location: Location


class ListValue(NamedTuple):
    entries: tuple[tuple[Word | Code | String, ...], ...]
    location: Location


Value: TypeAlias = Word | Code | String | ListValue


class Attribute(NamedTuple):
    name: str
    value: Value
    location: Location


class Statement(NamedTuple):
    keyword: str
    values: tuple[Value, ...]
    attributes: tuple[Attribute, ...]
    body: "Body"
    location: Location


class Loop(NamedTuple):
    header: Code
    body: "Body"
    otherwise: "Body"


class Choice(NamedTuple):
    branches: tuple[tuple[Code, "Body"], ...]
    otherwise: "Body"


class Assignment(NamedTuple):
    code: Code


class Definition(NamedTuple):
    signature: Code
    body: "Body"


class Call(NamedTuple):
    code: Code


Node: TypeAlias = Statement | Loop | Choice | Assignment | Definition | Call
Body: TypeAlias = tuple[Node, ...]
