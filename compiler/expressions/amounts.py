"""The filters `money`, `round_money` and `number`, which follow the receipt's locale."""

from decimal import Decimal
from functools import cache, lru_cache
from itertools import product
from typing import Any

from receiptc.compiler.expressions.decimals import rounded
from receiptc.compiler.expressions.locales import Locale, Signs, currency_digits, currency_named, locale_named
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import DEFAULT_LOCALE, current
from receiptc.compiler.expressions.values import (
    EXACT,
    NUMERIC,
    Amount,
    Cell,
    JoinedDigits,
    Number,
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
_MOST_USUAL_DIGITS = 3
_BELOW_A_THOUSAND = frozenset(map(str, range(1000)))


@cache
def _fractions(digits: int) -> frozenset[str]:
    """All that can follow the point of an amount, for the numbers of digits that currencies have."""
    if digits > _MOST_USUAL_DIGITS:
        return frozenset()
    return frozenset(map("".join, product("0123456789", repeat=digits)))


class _MoneyFormat:
    """How one currency is written in one locale."""

    def __init__(self, locale_name: str, currency: str, digits: int | None) -> None:
        locale = self._locale = locale_named(locale_name)
        currency = currency_named(currency) if currency else locale.currency
        if not currency:
            raise ReceiptError(f"the locale {locale_name} names no currency", hint='add receipt currency="EUR"')
        if digits is None:
            digits = currency_digits()[currency]
        self._smallest = Decimal((0, (1,), -digits))
        self._with_symbol = locale.signs(currency)
        self._without_symbol = Signs("", ""), Signs(locale.minus_sign, "")
        self._before, self._after = self._with_symbol[0]
        self._has_point = locale.decimal_mark == "."
        self._fractions = _fractions(digits)

    def round(self, value: Any) -> Decimal:
        """An amount with this format's digits, rounded half up. A negative one that rounds to zero loses its sign."""
        number = bounded(value) if type(value) is Decimal else Decimal(_amount_in(value))
        amount = number.quantize(self._smallest, None, EXACT)
        return amount or amount.copy_abs()

    def spell(self, value: Any, symbol: bool) -> str:
        """An amount as it is printed."""
        # Most amounts are below a thousand and already have the currency's digits.
        figures = value if type(value) is str else _as_shown(value)
        whole, point, fraction = figures.partition(".")
        if whole in _BELOW_A_THOUSAND and fraction in self._fractions and (fraction or not point):
            if not self._has_point:
                figures = figures.replace(".", self._locale.decimal_mark)
            return f"{self._before}{figures}{self._after}" if symbol else figures
        amount = self.round(value)
        positive, negative = self._with_symbol if symbol else self._without_symbol
        signs = negative if amount.is_signed() else positive
        whole, _, fraction = _digits_of(amount).partition(".")
        return f"{signs.before}{_figures(whole, fraction, self._locale, self._locale.money_grouping)}{signs.after}"


@lru_cache(maxsize=256)
def _money_format(
    locale: str, receipt_currency: str, receipt_digits: int | None, currency: str, digits: int | None
) -> _MoneyFormat:
    """The format for a filter's arguments under a receipt's settings. This cache owns all formats of money."""
    if digits is None:
        # The receipt's digits are for its own currency: whole Taiwan dollars must not cost US dollars their cents.
        own_currency = receipt_currency or locale_named(locale).currency
        if not currency or currency.upper() == own_currency:
            digits = receipt_digits
    return _MoneyFormat(locale, currency or receipt_currency, digits)


def _as_shown(value: Any) -> str:
    return str(value) if type(value) is Decimal or type(value) is float else ""


def _amount_in(value: Any) -> Number:
    if isinstance(plain(value), bool):
        raise BadValue(value, f"a number is needed here, not {to_text(value)}", "check the data")
    if type(value) is JoinedDigits:
        value = value.calculated
    return to_number(value)


def _digits_of(number: Number) -> str:
    """A number's digits and its point, without a sign or an exponent."""
    digits = str(+number if type(number) is bool else number)
    if "E" in digits or "e" in digits:
        digits = f"{Decimal(number):f}"
    return digits.removeprefix("-")


def _figures(whole: str, fraction: str, locale: Locale, grouping: tuple[int, int]) -> str:
    """Digits with the locale's marks. `grouping` has the size of the last group, and that of the others."""
    size, other_size = grouping
    grouped = ""
    while len(whole) > size:
        grouped = locale.group_mark + whole[-size:] + grouped
        whole = whole[:-size]
        size = other_size
    if fraction:
        return whole + grouped + locale.decimal_mark + fraction
    return whole + grouped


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


def _format_for(currency: Any, digits: Any) -> _MoneyFormat:
    """The format that a filter's arguments ask for."""
    receipt = current.get()
    is_the_receipts = currency == "" and digits is None
    if currency != "":
        currency = _currency_argument(currency)
    if digits is not None:
        digits = _digits_argument(digits)
    money_format = _money_format(receipt.locale, receipt.currency, receipt.digits, currency, digits)
    if is_the_receipts:
        receipt.money_format = money_format
    return money_format


def money(value: Any, currency: Any = "", symbol: Any = True, digits: Any = None) -> str:
    """An amount as the locale writes it, rounded half up."""
    money_format: _MoneyFormat | None = current.get().money_format
    if money_format is None or currency != "" or digits is not None:
        money_format = _format_for(currency, digits)
    return money_format.spell(value, symbol if type(symbol) is bool else is_true(symbol))


def round_money(value: Any, currency: Any = "", digits: Any = None) -> Decimal:
    """The amount that `money` would print, to go on calculating with."""
    money_format: _MoneyFormat | None = current.get().money_format
    if money_format is None or currency != "" or digits is not None:
        money_format = _format_for(currency, digits)
    return money_format.round(value)


def number(value: Any, digits: Any = None) -> str:
    """A number as the locale writes it: with `digits` decimals, or else with as many as it needs."""
    exact = to_number(value) if digits is None else rounded(value, to_whole(digits))
    whole, _, fraction = _digits_of(exact).partition(".")
    if digits is None:
        fraction = fraction.rstrip("0")
    sign = "-" if exact < 0 else ""
    if len(whole) <= 3 and not fraction:
        return sign + whole
    locale = locale_named(current.get().locale)
    return sign + _figures(whole, fraction, locale, locale.number_grouping)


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
