"""The filters `money`, `round_money` and `number`, which follow the receipt's locale."""

import re
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import lru_cache
from typing import Any

from receiptc.compiler.expressions.decimals import rounded
from receiptc.compiler.expressions.locales import currency_named, locale_named
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import DEFAULT_LOCALE, current
from receiptc.compiler.expressions.values import (
    EXACT,
    NUMERIC,
    Amount,
    Cell,
    JoinedDigits,
    as_number,
    bounded,
    is_true,
    plain,
    to_number,
    to_text,
    to_whole,
)
from receiptc.core.errors import ReceiptError

MOST_DIGITS = 18


@dataclass(frozen=True, slots=True)
class _Signs:
    """What stands around the figures of an amount."""

    before: str
    after: str


class _MoneyFormat:
    """How one currency is written in one locale. Babel is asked once, since it is slow."""

    def __init__(self, locale_name: str, currency: str, digits: int | None, symbol: bool) -> None:
        from babel.numbers import get_currency_precision

        self._locale = locale_named(locale_name)
        self.currency = currency_named(currency) if currency else self._locale.currency
        if not self.currency:
            raise ReceiptError(f"the locale {locale_name} names no currency", hint='add receipt currency="EUR"')
        self.digits = get_currency_precision(self.currency) if digits is None else digits
        self._smallest = Decimal((0, (1,), -self.digits))
        self._positive = self._signs(1) if symbol else _Signs("", "")
        self._negative = self._signs(-1) if symbol else _Signs(self._locale.minus_sign, "")
        self._grouping = self._locale.babel.currency_formats["standard"].grouping
        self._decimal_mark = self._locale.decimal_mark
        fraction = rf"\.[0-9]{{{self.digits}}}" if self.digits else ""
        self._needs_no_arithmetic = re.compile(rf"(?!0[0-9])[0-9]{{1,3}}+{fraction}").fullmatch

    def _signs(self, sample: int) -> _Signs:
        from babel.numbers import format_currency

        # Babel calculates in the thread's context, which the host program may have narrowed.
        with localcontext(EXACT):
            text = self._locale.printable(format_currency(sample, self.currency, locale=self._locale.babel))
        text = text.replace("-", self._locale.minus_sign)
        before, after = re.split(r"1(?:\D0+)?", text, maxsplit=1)
        if len(before) > 2 and before[-3:].isalpha():
            # CLDR parts a code such as KWD from the figures, which Babel leaves undone.
            before += "\xa0"
        return _Signs(before, after)

    def round(self, value: Any) -> Decimal:
        """An amount with this format's digits, rounded half up."""
        if type(value) is Decimal:
            return EXACT.plus(EXACT.quantize(bounded(value), self._smallest))
        return _rounded_amount(value, self.digits)

    def spell(self, value: Any) -> str:
        # Most amounts are below a thousand and already have the currency's digits.
        figures = value if type(value) is str else _as_shown(value)
        if self._needs_no_arithmetic(figures):
            if self._decimal_mark != ".":
                figures = figures.replace(".", self._decimal_mark)
            return f"{self._positive.before}{figures}{self._positive.after}"
        amount = self.round(value)
        signs = self._negative if amount < 0 else self._positive
        whole, _, fraction = f"{amount.copy_abs():f}".partition(".")
        return f"{signs.before}{_figures(whole, fraction, self._locale.name, self._grouping)}{signs.after}"


@lru_cache(maxsize=256)
def _money_format(
    locale: str, receipt_currency: str, receipt_digits: int | None, currency: str, digits: int | None, symbol: bool
) -> _MoneyFormat:
    """The format for a filter's arguments under a receipt's settings. This cache owns all formats of money."""
    if digits is None:
        # The receipt's digits are for its own currency: whole Taiwan dollars must not cost US dollars their cents.
        own_currency = receipt_currency or locale_named(locale).currency
        if not currency or currency.upper() == own_currency:
            digits = receipt_digits
    return _MoneyFormat(locale, currency or receipt_currency, digits, symbol)


def _as_shown(value: Any) -> str:
    return str(value) if type(value) is Decimal or type(value) is float else ""


def _rounded_amount(value: Any, digits: int) -> Decimal:
    if isinstance(plain(value), bool):
        raise BadValue(value, f"a number is needed here, not {to_text(value)}", "check the data")
    if isinstance(value, JoinedDigits):
        value = value.calculated
    return rounded(value, digits)


def _figures(whole: str, fraction: str, locale_name: str, grouping: tuple[int, int]) -> str:
    """Digits with the locale's marks. `grouping` has the size of the last group, and that of the others."""
    locale = locale_named(locale_name)
    size, other_size = grouping
    groups = []
    while len(whole) > size:
        groups.append(whole[-size:])
        whole = whole[:-size]
        size = other_size
    grouped = locale.group_mark.join([whole, *reversed(groups)])
    if fraction:
        return grouped + locale.decimal_mark + fraction
    return grouped


def _currency_argument(currency: Any) -> str:
    if as_number(currency) is not None:
        hint = 'write money(digits=0) for the decimals, or money("EUR") for the currency'
        raise BadValue(currency, f"{to_text(currency)} is not a currency", hint)
    return to_text(currency) if is_true(currency) else ""


def _digits_argument(digits: Any) -> int:
    count = to_whole(digits)
    if not 0 <= count <= MOST_DIGITS:
        raise BadValue(digits, f"an amount cannot have {count} decimals", f"give digits from 0 to {MOST_DIGITS}")
    return count


def _format_for(currency: Any, symbol: Any, digits: Any) -> _MoneyFormat:
    """The format that a filter's arguments ask for."""
    if currency != "":
        currency = _currency_argument(currency)
    if digits is not None:
        digits = _digits_argument(digits)
    receipt = current.get()
    return _money_format(receipt.locale, receipt.currency, receipt.digits, currency, digits, is_true(symbol))


def money(value: Any, currency: Any = "", symbol: Any = True, digits: Any = None) -> str:
    """An amount as the locale writes it, rounded half up."""
    if currency != "" or symbol is not True or digits is not None:
        return _format_for(currency, symbol, digits).spell(value)
    receipt = current.get()
    spell = receipt.spell_money
    if spell is None:
        spell = receipt.spell_money = _format_for(currency, symbol, digits).spell
    return spell(value)


def round_money(value: Any, currency: Any = "", digits: Any = None) -> Decimal:
    """The amount that `money` would print, to go on calculating with."""
    return _format_for(currency, False, digits).round(value)


def number(value: Any, digits: Any = None) -> str:
    """A number as the locale writes it: with `digits` decimals, or else with as many as it needs."""
    exact = Decimal(to_number(value)) if digits is None else rounded(value, to_whole(digits))
    whole, _, fraction = f"{exact.copy_abs():f}".partition(".")
    if digits is None:
        fraction = fraction.rstrip("0")
    sign = "-" if exact < 0 else ""
    if len(whole) <= 3 and not fraction:
        return sign + whole
    locale = current.get().locale
    grouping = locale_named(locale).babel.decimal_formats[None].grouping
    return sign + _figures(whole, fraction, locale, grouping)


def as_amount(text: Any) -> Any:
    """Marks what `money` or `number` gave, where the expression goes on to use it."""
    if not isinstance(text, str):
        return text
    locale = current.get().locale
    if locale != DEFAULT_LOCALE and "." in text and NUMERIC.fullmatch(text) and locale_named(locale).group_mark == ".":
        return _GroupedAmount(text)
    return Amount(text)


class _GroupedAmount(Cell, Amount):
    """An amount such as the German 1.234, which would be read back as a much smaller number."""
