"""The filters that follow the locale: money, number, date and time; and mask."""

import datetime as dt
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from receiptc.compiler.expressions.operators import EXACT, rounded
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.values import describe, to_number, to_text
from receiptc.core.errors import ReceiptError, brief

if TYPE_CHECKING:
    from babel import Locale

_PRINTABLE = str.maketrans(
    {"\u202f": "\xa0", "\u2212": "-", "\u2019": "'", "\u200e": None, "\u200f": None, "\u061c": None}
)
_PLAIN_NUMBERS = (str, Decimal, float)
_DATE_STYLES = ("short", "medium", "long", "full")


@lru_cache(maxsize=64)
def locale_named(name: str) -> "Locale":
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(name.replace("-", "_"))
    except (UnknownLocaleError, ValueError, OSError):
        raise ReceiptError(f"unknown locale {brief(name)}", hint='write language and country, as in "de_DE"') from None


def is_right_to_left(locale: str) -> bool:
    """Whether the locale's script is written from the right."""
    return locale_named(locale).character_order == "right-to-left"


@lru_cache(maxsize=64)
def currency_named(code: str) -> str:
    from babel.core import get_global

    if code.upper() not in get_global("all_currencies"):
        raise ReceiptError(f"unknown currency {brief(code)}", hint='write its ISO 4217 code, as in "EUR"')
    return code.upper()


@lru_cache(maxsize=64)
def decimal_mark(locale: str) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(locale_named(locale))


@lru_cache(maxsize=256)
def _currency(locale: str, currency: str) -> tuple[str, int]:
    """The currency that is meant, by default that of the locale's country, and its digits."""
    from babel import numbers

    for code in [currency] if currency else numbers.get_territory_currencies(locale_named(locale).territory or ""):
        return currency_named(code), numbers.get_currency_precision(currency_named(code))
    raise ReceiptError(f"the locale {locale} names no currency", hint='add receipt currency="EUR"')


def round_money(value: Any, currency: str = "") -> Decimal:
    """The amount that `money` would print, to go on calculating with."""
    expansion = current.get()
    return rounded(value, _currency(expansion.locale, currency or expansion.currency)[1])


@lru_cache(maxsize=256)
def _money_format(locale_name: str, currency: str, symbol: bool) -> Callable[[Any], str]:
    """Asks Babel once for the signs around an amount and the marks inside it."""
    from babel import numbers

    locale = locale_named(locale_name)
    currency, digits = _currency(locale_name, currency)
    step = Decimal((0, (1,), -digits))
    decimal, group = numbers.get_decimal_symbol(locale), numbers.get_group_symbol(locale).translate(_PRINTABLE)
    marks = None if (decimal, group) == (".", ",") else str.maketrans({".": decimal, ",": group})
    lakhs = locale.currency_formats["standard"].grouping == (3, 2)

    def affixes(sign: int) -> tuple[str, str]:
        if not symbol:
            return "-" * (sign < 0), ""
        sample = numbers.format_currency(sign, currency, locale=locale).translate(_PRINTABLE)
        before, after = re.split(r"1(?:\D0+)?", sample, maxsplit=1)
        return before + "\xa0" * (len(before) > 2 and before[-3:].isalpha()), after

    signs = affixes(1), affixes(-1)

    # Most amounts are below a thousand and already have the currency's digits, so they need no arithmetic.
    is_spelt = re.compile("(?!0[0-9])[0-9]{1,3}+" + r"\." * bool(digits) + "[0-9]" * digits).fullmatch

    def spell(value: Any) -> str:
        before, after = signs[0]
        if type(value) not in _PLAIN_NUMBERS or not is_spelt(figures := str(value)):
            if type(value) is bool:
                raise ReceiptError(f"a number is needed here, not {to_text(value)}", hint="check the data")
            amount = Decimal(to_number(value)).quantize(step, ROUND_HALF_UP, EXACT)
            before, after = signs[amount < 0]
            figures = f"{amount.copy_abs():,f}"
            if lakhs:
                figures = re.sub(r"(?<=\d)(?=(?:\d\d)*\d{3}(?:\.|$))", ",", figures.replace(",", ""))
        return f"{before}{figures.translate(marks) if marks else figures}{after}"

    return spell


def money(value: Any, currency: str = "", symbol: bool = True) -> str:
    expansion = current.get()
    return _money_format(expansion.locale, currency or expansion.currency, symbol)(value)


def number(value: Any, digits: int | None = None) -> str:
    from babel.numbers import format_decimal

    amount = Decimal(to_number(value)) if digits is None else rounded(value, digits)
    whole, _, fraction = f"{amount.copy_abs():f}".partition(".")
    fraction = fraction.rstrip("0") if digits is None else fraction
    locale = current.get().locale
    if len(whole) > 3:
        grouped = format_decimal(10**12, locale=locale_named(locale)).translate(_PRINTABLE)
        first, second = (len(part) for part in re.split(r"\D", grouped)[:-3:-1])
        mark = grouped[-first - 1]
        whole = re.sub(rf"(?<=\d)(?=(?:\d{{{second}}})*\d{{{first}}}$)", mark, whole)
    return "-" * (amount < 0) + whole + (decimal_mark(locale) + fraction if fraction else "")


def _moment(value: Any, pattern: str | None) -> Any:
    if isinstance(value, dt.date | dt.time):
        return value
    if not isinstance(value, str):
        raise ReceiptError(
            f"a date or time is needed here, not {describe(value)}", hint="write it as in 2026-03-04T15:30"
        )
    text = value.strip()
    if pattern:
        return dt.datetime.strptime(text, pattern)
    try:
        if re.match(r"\d\d?:", text):
            return dt.time.fromisoformat(text if text[2] == ":" else "0" + text)
        return dt.datetime.fromisoformat(text) if len(text) > 10 else dt.date.fromisoformat(text)
    except ValueError:
        either_way = re.match(r"\d\d?[./-]\d\d?[./-]\d", text)
        cause = "is ambiguous: the day or the month may come first" if either_way else "is not a date or time"
        hint = 'write it as in 2026-03-04T15:30, or name its form: | date(parse="%d/%m/%Y")'
        raise ReceiptError(f"{brief(value)} {cause}", hint=hint) from None


def _spell_moment(moment: Any, pattern: str, speller: Callable[..., str]) -> str:
    current.get().allow(len(pattern) * 1000)
    if "%" in pattern:
        if re.search(r"%[-_^#]*\d", pattern):
            raise ReceiptError(
                f"{brief(pattern)} has a field width, which is not portable", hint="leave the number out"
            )
        return str(moment.strftime(pattern))
    return speller(moment, pattern, locale=locale_named(current.get().locale)).translate(_PRINTABLE)


def date(value: Any, format: str = "medium", parse: str | None = None) -> str:
    from babel.dates import format_date, format_datetime

    moment = _moment(value, parse)
    if isinstance(moment, dt.time):
        raise ReceiptError(f"{brief(value)} has no date", hint="write it as in 2026-03-04T15:30")
    with_time = isinstance(moment, dt.datetime) and format not in _DATE_STYLES
    return _spell_moment(moment, format, format_datetime if with_time else format_date)


def time(value: Any, format: str = "short", parse: str | None = None) -> str:
    from babel.dates import format_time

    moment = _moment(value, parse)
    if not isinstance(moment, dt.datetime | dt.time):
        raise ReceiptError(f"{brief(value)} has no time of day", hint="write it as in 2026-03-04T15:30")
    return _spell_moment(moment, format, format_time)


def mask(value: Any, keep: int = 4, character: str = "*") -> str:
    """Hides all letters and digits but the last `keep`."""
    text = to_text(value)
    places = [index for index, shown in enumerate(text) if shown.isalnum()]
    first_shown = len(text) if keep <= 0 or not places else places[-keep:][0]
    return "".join(character[:1] if shown.isalnum() else shown for shown in text[:first_shown]) + text[first_shown:]
