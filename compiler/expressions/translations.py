"""What the code in a statement becomes. It is plain data, so that it can be cached."""

from typing import NamedTuple


class Translation(NamedTuple):
    """An expression as Python source, which reads the variables `names` from `scope`."""

    source: str
    names: tuple[str, ...]


class LoopHeader(NamedTuple):
    """`for TARGETS in SOURCE if CONDITION`."""

    targets: tuple[str, ...]
    source: Translation
    condition: Translation | None


class Assignment(NamedTuple):
    """`set TARGETS = VALUE`."""

    targets: tuple[str, ...]
    value: Translation


class Signature(NamedTuple):
    """What follows `def`. Each parameter has its default, or None if it is required."""

    name: str
    parameters: dict[str, Translation | None]


class Invocation(NamedTuple):
    """The call of a definition."""

    name: str
    positional: tuple[Translation, ...]
    named: dict[str, Translation]


def variable(name: str) -> str:
    """Source that reads a variable. A literal never holds a bare tab, so this can be searched for and replaced."""
    return f"scope[\t{name!r}]"


def alias(kind: str, index: int) -> str:
    """The name that source has for a filter or a test, by its index among those of its kind."""
    return f"{kind}{index}"
