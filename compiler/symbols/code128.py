"""CODE128: the shortest choice of code sets, and the symbol values."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from receiptc.compiler.symbols.checks import FNC1

_START = {"A": 103, "B": 104, "C": 105}
_SWITCH = {"A": 101, "B": 100, "C": 99}
_DIGIT_PAIR = re.compile("[0-9]{2}")
# One character stands in for all that the same sets have: control codes, digits, small letters and the rest.
_STAND_INS = "\0" * 32 + "A" * 16 + "0" * 10 + "A" * 38 + "a" * 32
_VALUE_MODULES = 11
# The check value and the stop pattern.
_ENDING_MODULES = 24


class _Layout(NamedTuple):
    """The code set, the start and the end of each piece, and how many symbol values they take."""

    pieces: list[tuple[str, int, int]]
    value_count: int


def _taken(code_set: str, data: str, index: int) -> int:
    """How many characters one symbol value of a set takes at `index`."""
    character = data[index]
    if character == FNC1:
        return 1
    if code_set == "C":
        return 2 if _DIGIT_PAIR.match(data, index) else 0
    return int(character < "`" if code_set == "A" else character >= " ")


def plan(data: str, sets: str = "BCA") -> list[tuple[str, str]]:
    """The data in pieces, each with its code set, so that the symbol is as short as can be."""
    return [(code_set, data[start:end]) for code_set, start, end in _layout(data, sets).pieces]


def module_count(data: str, sets: str = "BCA") -> int:
    """The width of the symbol that `plan` gives."""
    return _VALUE_MODULES * _layout(data, sets).value_count + _ENDING_MODULES


def _layout(data: str, sets: str) -> _Layout:
    return _shortest_layout(data.translate(_STAND_INS), sets.replace("A", "") if data.isprintable() else sets)


# A shop's numbers differ in their digits and letters, but hardly in where those stand.
@lru_cache(maxsize=64)
def _shortest_layout(data: str, sets: str) -> _Layout:
    costs: list[dict[str, int]] = [{} for _ in data] + [dict.fromkeys(sets, 0)]
    best: list[dict[str, str]] = [{} for _ in data]
    for index in reversed(range(len(data))):
        staying = {name: 1 + costs[index + taken][name] for name in sets if (taken := _taken(name, data, index))}
        cheapest = min(staying, key=staying.__getitem__)
        for name in sets:
            stays = name in staying and staying[name] <= staying[cheapest] + 1
            best[index][name] = name if stays else cheapest
            costs[index][name] = staying[name] if stays else staying[cheapest] + 1
    pieces: list[tuple[str, int, int]] = []
    index, current = 0, min(sets, key=lambda name: (costs[0][name], best[0][name] != name))
    value_count = 0
    while index < len(data):
        current = best[index][current]
        start = pieces.pop()[1] if pieces and pieces[-1][0] == current else index
        index += _taken(current, data, index)
        pieces.append((current, start, index))
        value_count += 1
    # Each piece opens with a value that selects its set.
    return _Layout(pieces, value_count + len(pieces))


def value_of(code_set: str, unit: str) -> int:
    """The value of one character, or in set C of one digit pair."""
    if unit == FNC1:
        return 102
    return int(unit) if code_set == "C" else (ord(unit) - 32) % 96


def units(code_set: str, text: str) -> list[str]:
    """The characters of a piece, or in set C its pairs of digits."""
    return re.findall(f"{FNC1}|.." if code_set == "C" else "(?s).", text)


def values(pieces: Iterable[tuple[str, str]]) -> list[int]:
    """From the start value to the last of the data."""
    found: list[int] = []
    for code_set, text in pieces:
        found.append((_SWITCH if found else _START)[code_set])
        found += [value_of(code_set, unit) for unit in units(code_set, text)]
    return found


def modules(symbol_values: list[int]) -> str:
    """The bars of some values, with the check value and the stop pattern."""
    from barcode.charsets.code128 import CODES, STOP

    check = sum(value * (place or 1) for place, value in enumerate(symbol_values)) % 103
    return "".join(CODES[value] for value in (*symbol_values, check)) + str(STOP) + "11"
