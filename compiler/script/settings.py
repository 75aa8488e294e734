"""The attributes of the `receipt` statement."""

from collections.abc import Mapping
from typing import Any

from receiptc.compiler.expressions.formats import currency_named, locale_named
from receiptc.compiler.script import conversions as to
from receiptc.compiler.script.conversions import Conversion, choice, flag, whole


def _locale(value: Any) -> str:
    locale_named(to.text(value))
    return to.text(value)


SETTINGS: Mapping[str, Conversion] = {
    "locale": _locale,
    "currency": lambda value: currency_named(to.text(value)),
    "dir": choice("ltr", "rtl", "auto"),
    "missing": choice("draw", "transliterate", "error"),
    "copies": whole(1, 255),
    "one_way": flag,
    "upside_down": flag,
}
