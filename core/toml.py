"""TOML, with its errors at their place."""

import re
import tomllib
from collections.abc import Callable
from typing import Any

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES, locate

# The reader's time grows with the square of a dotted key's depth.
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_DEEP_KEY = re.compile(rf"(?m)(?:^|[\[{{,])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{100}}")


def parse_toml(text: str, name: str, fraction: Callable[[str], Any]) -> dict[str, Any]:
    try:
        if _DEEP_KEY.search(text):
            raise RecursionError
        return tomllib.loads(text, parse_float=fraction)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column (\d+)\)", str(error))
        location = locate(name, text, int(place[1]), int(place[2])) if place else Location(name)
        if any(quote in location.text for quote in CURLY_QUOTES):
            hint = CURLY_QUOTE_HINT
        elif re.search(r"[=\[,]\s*0\d", location.text):
            hint = 'put digits with a leading zero in quotes, as in code = "0123"'
        elif re.search(r"=\s*-?\d+,\d", location.text):
            hint = "write numbers with a decimal point and no grouping, as in 1234.50"
        else:
            hint = 'TOML lines read: name = "text", count = 2, or flag = true'
        raise ReceiptError(
            f"this is not valid TOML: {str(error).replace(place[0] if place else '?', '')}", location, hint
        ) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise ReceiptError("the file is nested too deeply, or has a number that is too long", Location(name)) from None
