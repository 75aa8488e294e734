"""The records that describe a statement, and its values and attributes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from receiptc.compiler.script import conversions
from receiptc.compiler.script.conversions import Conversion


class Word(NamedTuple):
    """A value or an attribute. `choices` are values to offer, and a flag may be written without any."""

    conversion: Conversion
    help: str
    choices: tuple[str, ...] = ()
    is_flag: bool = False
    # Whether it is text for the paper, which may have tags and which its statement works out itself.
    is_printed: bool = False


class Form(NamedTuple):
    """A statement. `values` are given in order, the first `required` of them always.

    `inherits` names the attributes of a look that it takes, and `block` says that it needs a block.
    """

    example: str
    help: str
    values: Mapping[str, Word] = {}
    required: int = 0
    attributes: Mapping[str, Word] = {}
    inherits: tuple[str, ...] = ()
    block: bool = False


def flag(help: str, conversion: Conversion = conversions.flag) -> Word:
    return Word(conversion, help, ("true", "false"), is_flag=True)


def one_of(help: str, *names: str, **meanings: Any) -> Word:
    """Each of `names` stands for itself, and each of `meanings` for its value."""
    return Word(conversions.choice(*names, **meanings), help, (*names, *meanings))


def whole(help: str, least: int, most: int) -> Word:
    return Word(conversions.whole(least, most), help)


def length(help: str) -> Word:
    return Word(conversions.length, help)
