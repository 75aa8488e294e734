"""CODE128 as printers read it: the values that are no characters, and data that leaves the code sets open."""

import re

from receiptc.compiler.symbols import code128, linear
from receiptc.core.errors import ReceiptError

# The values of FNC1 to FNC4 in each code set. Set C has only FNC1.
FUNCTION_VALUES = {"A": (102, 97, 96, 101), "B": (102, 97, 96, 100), "C": (102,)}
# The value that takes the next character from the other one of sets A and B.
SHIFT_VALUE = 98
START_VALUES = {"A": 103, "B": 104, "C": 105}
SWITCH_VALUES = {"A": 101, "B": 100, "C": 99}

# Stand-ins, outside ASCII, for FNC1 to FNC4 and for the choice of set A, B or C.
FUNCTIONS = "\xf1\xf2\xf3\xf4"
SET_CHOICES = "\xf6\xf7\xf8"
_CHOSEN_SETS = dict(zip(SET_CHOICES, "ABC", strict=True))
_UNITS = {"A": "[\x00-_\xf1-\xf4]", "B": "[ -\x7f\xf1-\xf4]", "C": "[0-9]{2}|\xf1"}


def _value(code_set: str, unit: str) -> int:
    if unit in FUNCTIONS:
        return FUNCTION_VALUES[code_set][FUNCTIONS.index(unit)]
    return code128.value_of(code_set, unit)


def _set_for(character: str) -> str:
    if not character.isascii() and character not in FUNCTIONS:
        raise ReceiptError(f"code128 cannot hold byte {ord(character):02X}h")
    return "A" if character < " " else "B"


def bars_and_text(data: str, module: int) -> tuple[str, str]:
    """No manual says when firmware leaves a set of its own accord, so a set lasts for as long as it can."""
    values: list[int] = []
    code_set = ""
    rest = data
    while rest:
        if code_set and (unit := re.match(_UNITS[code_set], rest)):
            values.append(_value(code_set, unit[0]))
            rest = rest[unit.end() :]
            continue
        if rest[0] in SET_CHOICES:
            chosen = _CHOSEN_SETS[rest[0]]
            rest = rest[1:]
        else:
            chosen = _set_for(rest[0])
        if chosen != code_set:
            values.append(SWITCH_VALUES[chosen] if values else START_VALUES[chosen])
        code_set = chosen
    if len(values) < 2:
        raise ReceiptError("the code128 has no data")
    text = "".join(character if character.isprintable() else " " for character in data if character.isascii())
    return linear.widened(code128.modules(values), module), text
