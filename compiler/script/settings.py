"""The attributes of the `receipt` statement."""

from collections.abc import Mapping
from datetime import tzinfo
from typing import Any

from receiptc.compiler.expressions.amounts import MOST_DIGITS
from receiptc.compiler.expressions.locales import currency_named, locale_named, timezone_named
from receiptc.compiler.script import conversions
from receiptc.compiler.script.conversions import Conversion, choice, flag, whole


def _locale(value: Any) -> str:
    return locale_named(conversions.text(value)).name


def _currency(value: Any) -> str:
    return currency_named(conversions.text(value))


def _timezone(value: Any) -> tzinfo:
    if isinstance(value, tzinfo):
        return value
    return timezone_named(conversions.text(value))


SETTINGS: Mapping[str, Conversion] = {
    "locale": _locale,
    "currency": _currency,
    "digits": whole(0, MOST_DIGITS),
    "timezone": _timezone,
    "dir": choice("ltr", "rtl", "auto"),
    "missing": choice("draw", "transliterate", "error"),
    "copies": whole(1, 255),
    "one_way": flag,
    "upside_down": flag,
}
