"""A template after expansion: content and attributes, with no logic left and nothing measured yet."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from receiptc.core.errors import Location
from receiptc.core.units import Length


@dataclass(frozen=True, eq=False, slots=True)
class Look:
    """The inherited text attributes. Looks hash by identity, which is quick."""

    align: int = 0
    bold: bool = False
    underline: int = 0
    overline: bool = False
    invert: bool = False
    color: str = "black"
    font: str = "normal"
    size: tuple[float, float] | Length = (1, 1)
    spacing: Length | None = None
    line_height: Length | None = None
    margin: tuple[Length, Length] | None = None
    rotate: bool = False
    smooth: bool = False
    overflow: str = "wrap"


Changes: TypeAlias = tuple[tuple[str, Any], ...]
PLAIN = Look()


@lru_cache(maxsize=4096)
def restyled(look: Look, changes: Changes) -> Look:
    return replace(look, **dict(changes)) if changes else look


Spans: TypeAlias = tuple[tuple[str, Look], ...]


class Text(NamedTuple):
    spans: Spans
    look: Look
    location: Location


class Cell(NamedTuple):
    spans: Spans
    span: int = 1
    align: int | None = None
    overflow: str = "wrap"


class Row(NamedTuple):
    """A cell that is a string has the row's look, and its column's alignment."""

    cells: tuple[str | Cell, ...]
    look: Look
    location: Location


class Column(NamedTuple):
    """`width` may also have the unit "*" or "auto"."""

    width: Length
    align: int = 0
    decimal: bool = False


class Element(NamedTuple):
    """Any other statement, with its values and attributes by name."""

    keyword: str
    options: Mapping[str, Any]
    look: Look
    location: Location
    children: "tuple[Node, ...]" = ()


Node: TypeAlias = Text | Row | Element


class Document(NamedTuple):
    nodes: tuple[Node, ...]
    # The attributes of the `receipt` statement.
    settings: Mapping[str, Any]
    location: Location
    decimal_mark: str = "."
