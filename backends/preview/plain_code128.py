"""CODE128 on printers that take plain characters and pick the code sets themselves."""

import re

from receiptc.compiler.symbols import code128, linear
from receiptc.core.errors import ReceiptError

# Stand-ins, outside ASCII, for FNC1 to FNC4 and for the choice of set A, B or C.
FUNCTIONS = "\xf1\xf2\xf3\xf4"
SET_CHOICES = "\xf6\xf7\xf8"
_SETS = "ABC"
_UNITS = {"A": "[\x00-_\xf1-\xf4]", "B": "[ -\x7f\xf1-\xf4]", "C": "[0-9]{2}|\xf1"}


def _value(code_set: str, unit: str) -> int:
    if unit in FUNCTIONS:
        return (102, 97, 96, 101 if code_set == "A" else 100)[FUNCTIONS.index(unit)]
    return code128.value_of(code_set, unit)


def bars_and_text(data: str, module: int) -> tuple[str, str]:
    """No manual says when firmware leaves a set of its own accord, so a set lasts for as long as it can."""
    values: list[int] = []
    code_set, rest = "", data
    while rest:
        if code_set and (unit := re.match(_UNITS[code_set], rest)):
            values.append(_value(code_set, unit[0]))
            rest = rest[unit.end() :]
            continue
        if rest[0] in SET_CHOICES:
            chosen, rest = _SETS[SET_CHOICES.index(rest[0])], rest[1:]
        elif rest[0].isascii() or rest[0] in FUNCTIONS:
            chosen = "A" if rest[0] < " " else "B"
        else:
            raise ReceiptError(f"code128 cannot hold byte {ord(rest[0]):02X}h")
        if chosen != code_set:
            values.append(101 - _SETS.index(chosen) if values else 103 + _SETS.index(chosen))
        code_set = chosen
    if len(values) < 2:
        raise ReceiptError("the code128 has no data")
    text = "".join(character if character.isprintable() else " " for character in data if character.isascii())
    return linear.widened(code128.modules(values), module), text
