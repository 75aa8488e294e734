"""CODE128: the shortest choice of code sets, and the symbol values."""

import re
from collections.abc import Iterable
from functools import lru_cache

from receiptc.compiler.symbols.checks import FNC1

_START = {"A": 103, "B": 104, "C": 105}
_SWITCH = {"A": 101, "B": 100, "C": 99}
_DIGIT_PAIR = re.compile("[0-9]{2}")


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
    return _plan(data, sets.replace("A", "") if data.isprintable() else sets)


# A symbol is planned to be measured, and again to be spelt.
@lru_cache(maxsize=8)
def _plan(data: str, sets: str) -> list[tuple[str, str]]:
    costs: list[dict[str, int]] = [{} for _ in data] + [dict.fromkeys(sets, 0)]
    best: list[dict[str, str]] = [{} for _ in data]
    for index in reversed(range(len(data))):
        staying = {name: 1 + costs[index + taken][name] for name in sets if (taken := _taken(name, data, index))}
        cheapest = min(staying, key=staying.__getitem__)
        for name in sets:
            stays = name in staying and staying[name] <= staying[cheapest] + 1
            best[index][name] = name if stays else cheapest
            costs[index][name] = staying[name] if stays else staying[cheapest] + 1
    pieces: list[tuple[str, str]] = []
    index, current = 0, min(sets, key=lambda name: (costs[0][name], best[0][name] != name))
    while index < len(data):
        current = best[index][current]
        taken = _taken(current, data, index)
        before = pieces.pop()[1] if pieces and pieces[-1][0] == current else ""
        pieces.append((current, before + data[index : index + taken]))
        index += taken
    return pieces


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
