"""TOML, with its errors at their place."""

import re
import tomllib
from collections.abc import Callable
from typing import Any

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES, locate

_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_PLACE = re.compile(r" \(at line (?P<line>\d+), column (?P<column>\d+)\)")
# The reader's time grows with the square of a dotted key's depth.
_DEEP_KEY = re.compile(rf"(?m)(?:^|[\[{{,])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{100}}")


def parse_toml(text: str, name: str, fraction: Callable[[str], Any]) -> dict[str, Any]:
    """The tables of the file `name`. `fraction` makes a value from the text of a number with a decimal point."""
    too_much = ReceiptError("the file is nested too deeply, or has a number that is too long", Location(name))
    if _DEEP_KEY.search(text):
        raise too_much
    try:
        return tomllib.loads(text, parse_float=fraction)
    except tomllib.TOMLDecodeError as error:
        raise _invalid(str(error), text, name) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise too_much from None


def _invalid(complaint: str, text: str, name: str) -> ReceiptError:
    location = Location(name)
    if place := _PLACE.search(complaint):
        location = locate(name, text, int(place["line"]), int(place["column"]))
        complaint = complaint.replace(place[0], "")
    return ReceiptError(f"this is not valid TOML: {complaint}", location, _hint(location.text))


def _hint(line: str) -> str:
    if any(quote in line for quote in CURLY_QUOTES):
        return CURLY_QUOTE_HINT
    if re.search(r"[=\[,]\s*0\d", line):
        return 'put digits with a leading zero in quotes, as in code = "0123"'
    if re.search(r"=\s*-?\d+,\d", line):
        return "write numbers with a decimal point and no grouping, as in 1234.50"
    return 'TOML lines read: name = "text", count = 2, or flag = true'
