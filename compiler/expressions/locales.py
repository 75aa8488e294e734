"""Locales, currencies and time zones by name. Babel is imported only when one is asked for."""

import re
from datetime import tzinfo
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from receiptc.core.errors import ReceiptError, brief, suggest

if TYPE_CHECKING:
    pass

_LONGEST_NAME = 100
_DIRECTION_MARKS = "\u200e\u200f\u061c"
# Printers lack CLDR's narrow space, minus sign and apostrophe, so plain ones stand in.
_PRINTABLE = str.maketrans("\u202f\u2212\u2019", "\xa0-'")
_WITHOUT_MARKS = str.maketrans("", "", _DIRECTION_MARKS)


class Locale:
    """A locale, and the facts about it that filters ask for again and again."""

    def __init__(self, name: str) -> None:
        import babel

        self.name = name
        identifier, _, keywords = name.partition("@")
        # What follows the @, as in "fa_IR@calendar=persian".
        self.keywords = dict(re.findall(r"(\w+)=([\w-]+)", keywords.lower()))
        self._identifier = identifier.replace("-", "_")
        self.babel: babel.Locale = babel.Locale.parse(self._identifier)

    def printable(self, text: str) -> str:
        """Text from CLDR in characters that printers have. Its direction marks stay only where they matter."""
        text = text.translate(_PRINTABLE)
        return text if self.is_right_to_left else text.translate(_WITHOUT_MARKS)

    @cached_property
    def minus_sign(self) -> str:
        """In a right-to-left locale, this has a mark that keeps it on the left of the figures."""
        from babel.numbers import get_minus_sign_symbol

        return self.printable(get_minus_sign_symbol(self.babel)) if self.is_right_to_left else "-"

    @cached_property
    def is_right_to_left(self) -> bool:
        return self.babel.character_order == "right-to-left"

    @cached_property
    def decimal_mark(self) -> str:
        from babel.numbers import get_decimal_symbol

        return get_decimal_symbol(self.babel)

    @cached_property
    def group_mark(self) -> str:
        from babel.numbers import get_group_symbol

        return self.printable(get_group_symbol(self.babel))

    @cached_property
    def currency(self) -> str:
        """The currency that the name asks for, or else that of its country. It is empty if there is none."""
        from babel.core import parse_locale
        from babel.numbers import get_territory_currencies

        if "currency" in self.keywords:
            return currency_named(self.keywords["currency"])
        # Where Babel has no data for a language in a country, it takes another country.
        written_country = parse_locale(self._identifier)[1]
        for country in (written_country, self.babel.territory):
            for code in get_territory_currencies(country or ""):
                return code
        return ""


@lru_cache(maxsize=64)
def locale_named(name: str) -> Locale:
    """The locale of a name such as "de_DE". This cache owns all that is known about locales."""
    from babel import UnknownLocaleError

    unknown = ReceiptError(f"unknown locale {brief(name)}", hint='write language and country, as in "de_DE"')
    if len(name) > _LONGEST_NAME:
        raise unknown
    try:
        return Locale(name)
    except (UnknownLocaleError, ValueError, OSError):
        raise unknown from None


def currency_named(code: str) -> str:
    """A currency's ISO code, in capitals."""
    from babel.core import get_global

    if len(code) > _LONGEST_NAME or code.upper() not in get_global("all_currencies"):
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
