"""Recognises amounts in printed text. Part of an amount reads as another amount, so none is ever broken or clipped."""

import re
import unicodedata
from collections.abc import Sequence

_AMOUNT = re.compile(r"[-+(]?(?P<before>[^\d]{0,5}?)(?P<figures>\d(?:[\d.,'\xa0 ]{0,40}\d)?)(?P<after>[^\d]{0,6})")
_CURRENCY_WORDS = "円元원"
_MOST_BARE_DIGITS = 9
# Longer text is prose, and is not searched for a decimal mark.
_LONGEST_FIGURE = 200
_LAST_NUMBER = re.compile(r"(\d+)\D*$")
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"000000000")


def is_amount(text: str) -> bool:
    match = _AMOUNT.fullmatch(text)
    if not match:
        return False
    signs = match["before"] + match["after"]
    for sign in signs:
        if unicodedata.category(sign) == "Sc" or sign == "\xa0" or sign in _CURRENCY_WORDS:
            return True
    word = signs.strip(" -)%")
    is_currency_code = len(word) == 3 and word.isupper()
    if word and not is_currency_code:
        return False
    figures = match["figures"]
    if len(figures) <= _MOST_BARE_DIGITS:
        return True
    # A long row of bare digits is a reference number, which may be broken.
    return not figures.replace(" ", "").isdigit() and "  " not in figures


def fraction_length(text: str, decimal_mark: str) -> int:
    """How many characters of a figure lie right of its units digit."""
    last_number = _LAST_NUMBER.search(text) if len(text) < _LONGEST_FIGURE else None
    if last_number is None:
        return 0
    start, end = last_number.span(1)
    if text.endswith(decimal_mark, 0, start):
        return len(text) - start + len(decimal_mark)
    return len(text) - end


def patterns_of(texts: Sequence[str]) -> list[str]:
    """The texts with every digit as 0. A column of prices has only a few patterns, such as 0.00."""
    return "\0".join(texts).encode().translate(_DIGITS_AS_ZERO).decode().split("\0")


def fraction_lengths(texts: Sequence[str], decimal_mark: str) -> list[int]:
    """The `fraction_length` of each of some texts."""
    patterns = patterns_of(texts)
    lengths = {pattern: fraction_length(pattern, decimal_mark) for pattern in set(patterns)}
    return [lengths[pattern] for pattern in patterns]
