"""Reads the data of ESC/POS's CODE128 and GS1-128 barcodes, in which a brace starts an escape."""

import re
from typing import NamedTuple

from receiptc.backends.preview.plain_code128 import FUNCTION_VALUES, SHIFT_VALUE, START_VALUES, SWITCH_VALUES
from receiptc.compiler.symbols import code128
from receiptc.compiler.symbols.checks import FNC1, check_digit
from receiptc.core.errors import ReceiptError

SET_CHOICES = {b"{A": "A", b"{B": "B", b"{C": "C"}
_FUNCTIONS = (b"{1", b"{2", b"{3", b"{4")
_SHIFT = b"{S"
_SHIFTED_SETS = {"A": "B", "B": "A"}
_BYTES_OF_SETS = {"A": range(96), "B": range(32, 128), "C": range(100)}
_UNIT = re.compile(rb"(?s)\{.?|.")


class Symbol(NamedTuple):
    """The values of a barcode's bars, and the text that is printed with it."""

    values: list[int]
    text: str


def _shown(code: int) -> str:
    """A control code is printed as a space."""
    return chr(max(ord(" "), code))


def read_code128(data: bytes) -> Symbol:
    """The data names its code sets, as in "{Babc{C...". In set C, one byte is two digits."""
    if data[:2] not in SET_CHOICES:
        raise ReceiptError("CODE128 data must start with {A, {B or {C")
    code_set = SET_CHOICES[data[:2]]
    values = [START_VALUES[code_set]]
    text = ""
    previous = b""
    for unit in _UNIT.findall(data, 2):
        active = _SHIFTED_SETS[code_set] if previous == _SHIFT else code_set
        previous = unit
        code = unit[0]
        is_escape = unit.startswith(b"{") and unit != b"{{"
        if unit in SET_CHOICES:
            if SET_CHOICES[unit] != code_set:
                code_set = SET_CHOICES[unit]
                values.append(SWITCH_VALUES[code_set])
        elif unit == _SHIFT and active in _SHIFTED_SETS:
            values.append(SHIFT_VALUE)
        elif unit in _FUNCTIONS[: len(FUNCTION_VALUES[active])]:
            values.append(FUNCTION_VALUES[active][_FUNCTIONS.index(unit)])
        elif is_escape or code not in _BYTES_OF_SETS[active]:
            raise ReceiptError(f"CODE128 set {active} does not have {unit.hex(' ').upper()}")
        elif active == "C":
            values.append(code)
            text += f"{code:02}"
        else:
            values.append(code128.value_of(active, chr(code)))
            text += _shown(code)
    return Symbol(values, text)


def read_gs1_128(data: bytes) -> Symbol:
    """Here the printer picks the code sets. Brackets and spaces are only for the text, and * is a check digit."""
    if not data.isascii():
        raise ReceiptError("GS1-128 data must be ASCII")
    encoded = FNC1
    text = ""
    for unit in _UNIT.findall(data):
        if unit == _FUNCTIONS[0]:
            encoded += FNC1
            continue
        if unit.startswith(b"{") and unit not in (b"{(", b"{)", b"{*", b"{{"):
            raise ReceiptError(f"GS1-128 does not have {unit.hex(' ').upper()}")
        character = chr(unit[-1])
        if unit == b"*":
            digits_before = re.split("[^0-9]", text)[-1]
            character = check_digit(digits_before)
        if unit not in (b"(", b")", b" "):
            encoded += character
        text += _shown(ord(character))
    return Symbol(code128.values(code128.plan(encoded)), text)
