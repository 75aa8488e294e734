"""What is known of a template's values without any data: where they may come from, and how they are used."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["record", "mapping", "list", "number", "date", "text"]

# The one key that a mapping has in made-up data.
SAMPLE_KEY = "key"
# A record that refers to itself through a loop would otherwise grow without end.
_DEEPEST = 12
_MOST_ORIGINS = 24


@dataclass(eq=False)
class Shape:
    """One place in the data, such as `items[].price`. The `key` of the entries of a list or a mapping is None."""

    parent: "Shape | None" = None
    key: str | None = None
    fields: dict[str, "Shape"] = field(default_factory=dict)
    entry: "Shape | None" = None
    kinds: set[Kind] = field(default_factory=set)
    # Whether the template fails without it, whenever its parent is there.
    is_required: bool = False
    # Whether the template asks what kind it is, and so takes several.
    is_any_kind: bool = False
    # The constant that stands in for it, and a value that its use is sure to take.
    default: Any = None
    example: Any = None
    # A likely value, for when no use has shown its kind.
    guess: Any = None

    def lineage(self) -> list["Shape"]:
        """This place and those that hold it, the data as a whole last."""
        return [self, *(self.parent.lineage() if self.parent else ())]

    def path(self) -> str:
        """The way to this place, as in `items[].price`."""
        steps = ("[]" if place.key is None else f".{place.key}" for place in reversed(self.lineage()[:-1]))
        return "".join(steps).removeprefix(".")

    def child(self, key: str | None) -> "Shape":
        """The field `key`, or for None any entry."""
        if len(self.lineage()) > _DEEPEST:
            return Shape(self, key)
        if key is not None:
            return self.fields.setdefault(key, Shape(self, key))
        self.entry = self.entry or Shape(self, None)
        return self.entry


class FromData(NamedTuple):
    """A value at a place in the data.

    `has_default` says that something stands in for it if it is missing. `is_sure` is false where a variable holds
    this value only in some cases.
    """

    shape: Shape
    has_default: bool = False
    is_sure: bool = True


@dataclass(eq=False)
class Made:
    """A record or a list that the template makes itself. `builtin` names it if it is `loop` or `printer`.

    A quoted text is one too where it is handed on, since it may later name a field, as in `record[name]`.
    """

    fields: dict[str | int, "Value"] = field(default_factory=dict)
    entries: "Value" = ()
    builtin: str = ""
    text: str | None = None


# Everything that an expression may give. It is empty for most constants, and for the result of a calculation.
Value: TypeAlias = tuple[FromData | Made, ...]


def unsure(value: Value) -> Value:
    return tuple(origin._replace(is_sure=False) if isinstance(origin, FromData) else origin for origin in value)


def merged(values: Iterable[Value]) -> Value:
    """The origins of all the values, each once."""
    return tuple(dict.fromkeys(origin for value in values for origin in value))[:_MOST_ORIGINS]


def any_of(*values: Value) -> Value:
    """The value of something that is only one of these, depending on the data."""
    if all(value == values[0] for value in values):
        return values[0]
    return merged(map(unsure, values))
