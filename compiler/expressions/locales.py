"""Locales, currencies and time zones by name.

Babel and its data are slow to load. So what it says about numbers is kept on disk, and only dates always need it.
"""

import re
from collections.abc import Mapping
from datetime import tzinfo
from decimal import localcontext
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from receiptc.compiler.expressions.values import EXACT
from receiptc.core.cache import kept, stamp_of
from receiptc.core.errors import ReceiptError, brief, suggest

if TYPE_CHECKING:
    import babel

_LONGEST_NAME = 100
_DIRECTION_MARKS = "\u200e\u200f\u061c"
# Printers lack CLDR's narrow space, minus sign and apostrophe, so plain ones stand in.
_PRINTABLE = str.maketrans("\u202f\u2212\u2019", "\xa0-'")
_WITHOUT_MARKS = str.maketrans("", "", _DIRECTION_MARKS)
_STAMP = stamp_of(["receiptc.compiler.expressions", "babel"])


class Signs(NamedTuple):
    """What stands before and after the figures of an amount."""

    before: str
    after: str


class _Facts(NamedTuple):
    """What CLDR says about a locale. A grouping has the size of the last group of digits, and that of the others."""

    is_right_to_left: bool
    minus_sign: str
    decimal_mark: str
    group_mark: str
    number_grouping: tuple[int, int]
    money_grouping: tuple[int, int]
    currency: str


class Locale:
    """A locale, and the facts about it that filters ask for again and again."""

    def __init__(self, name: str) -> None:
        self.name = name
        identifier, _, keywords = name.partition("@")
        # What follows the @, as in "fa_IR@calendar=persian".
        self.keywords = dict(re.findall(r"(\w+)=([\w-]+)", keywords.lower())) if keywords else {}
        self._identifier = identifier.replace("-", "_")
        facts = kept(f"locale {self._identifier}", _STAMP, self._ask_for_facts)
        self.is_right_to_left = facts.is_right_to_left
        # In a right-to-left locale, this has a mark that keeps it on the left of the figures.
        self.minus_sign = self.printable(facts.minus_sign) if facts.is_right_to_left else "-"
        self.decimal_mark = facts.decimal_mark
        self.group_mark = self.printable(facts.group_mark)
        self.number_grouping = facts.number_grouping
        self.money_grouping = facts.money_grouping
        self._country_currency = facts.currency

    @cached_property
    def babel(self) -> "babel.Locale":
        import babel

        return babel.Locale.parse(self._identifier)

    @property
    def currency(self) -> str:
        """The currency that the name asks for, or else that of its country. It is empty if there is none."""
        if "currency" in self.keywords:
            return currency_named(self.keywords["currency"])
        return self._country_currency

    def printable(self, text: str) -> str:
        """Text from CLDR in characters that printers have. Its direction marks stay only where they matter."""
        if text.isascii():
            return text
        text = text.translate(_PRINTABLE)
        return text if self.is_right_to_left else text.translate(_WITHOUT_MARKS)

    def signs(self, currency: str) -> tuple[Signs, Signs]:
        """The signs of a positive and of a negative amount."""
        topic = f"signs {self._identifier} {currency}"
        return kept(topic, _STAMP, lambda: (self._ask_for_signs(currency, 1), self._ask_for_signs(currency, -1)))

    def _ask_for_facts(self) -> _Facts:
        from babel import UnknownLocaleError, numbers, parse_locale

        try:
            locale = self.babel
        except UnknownLocaleError as error:
            raise ValueError(error) from None
        # Where Babel has no data for a language in a country, it takes another country.
        countries = (parse_locale(self._identifier)[1], locale.territory)
        currencies = [code for country in countries for code in numbers.get_territory_currencies(country or "")]
        return _Facts(
            is_right_to_left=locale.character_order == "right-to-left",
            minus_sign=numbers.get_minus_sign_symbol(locale),
            decimal_mark=numbers.get_decimal_symbol(locale),
            group_mark=numbers.get_group_symbol(locale),
            number_grouping=locale.decimal_formats[None].grouping,
            money_grouping=locale.currency_formats["standard"].grouping,
            currency=currencies[0] if currencies else "",
        )

    def _ask_for_signs(self, currency: str, sample: int) -> Signs:
        from babel.numbers import format_currency

        # Babel calculates in the thread's context, which the host program may have narrowed.
        with localcontext(EXACT):
            text = self.printable(format_currency(sample, currency, locale=self.babel))
        text = text.replace("-", self.minus_sign)
        before, after = re.split(r"1(?:\D0+)?", text, maxsplit=1)
        if len(before) > 2 and before[-3:].isalpha():
            # CLDR parts a code such as KWD from the figures, which Babel leaves undone.
            before += "\xa0"
        return Signs(before, after)


@lru_cache(maxsize=64)
def locale_named(name: str) -> Locale:
    """The locale of a name such as "de_DE". This cache owns all that is known about locales."""
    unknown = ReceiptError(f"unknown locale {brief(name)}", hint='write language and country, as in "de_DE"')
    if len(name) > _LONGEST_NAME:
        raise unknown
    try:
        return Locale(name)
    except (ValueError, OSError):
        raise unknown from None


@cache
def currency_digits() -> Mapping[str, int]:
    """The decimal places of every currency, by its code."""
    return kept("currencies", _STAMP, _ask_for_digits)


def _ask_for_digits() -> dict[str, int]:
    from babel.numbers import get_currency_precision, list_currencies

    return {code: get_currency_precision(code) for code in list_currencies()}


def currency_named(code: str) -> str:
    """A currency's ISO code, in capitals."""
    if len(code) > _LONGEST_NAME or code.upper() not in currency_digits():
        raise ReceiptError(f"unknown currency {brief(code)}", hint='write its ISO 4217 code, as in "EUR"')
    return code.upper()


def timezone_named(name: str) -> tzinfo:
    """The time zone of an IANA name such as "Europe/Berlin"."""
    import zoneinfo

    # "localtime" is a file on some systems, and would make the receipt depend on the machine.
    if len(name) <= _LONGEST_NAME and name != "localtime":
        try:
            return zoneinfo.ZoneInfo(name)
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            pass
    hint = suggest(name, zoneinfo.available_timezones() - {"localtime"})
    if not hint.startswith("did"):
        hint = 'write its IANA name, as in "Europe/Berlin"'
    raise ReceiptError(f"unknown time zone {brief(name)}", hint=hint)
