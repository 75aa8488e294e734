"""The filters `date` and `time`, which follow the receipt's locale and time zone."""

import datetime as dt
import re
from functools import cache, lru_cache
from importlib import import_module
from types import ModuleType
from typing import Any

from receiptc.compiler.expressions.date_patterns import STRFTIME_FIELD, Pattern, read_pattern
from receiptc.compiler.expressions.locales import Locale, locale_named
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import DEFAULT_LOCALE, current
from receiptc.compiler.expressions.values import Moment, as_moment, describe, in_receipt_zone, plain, to_text
from receiptc.core.errors import ReceiptError, brief

_STYLES = ("short", "medium", "long", "full")
_STYLES_WITH_ZONE = ("long", "full")
_ISO_HINT = "write it as in 2026-03-04T15:30"
_PATTERN_HINT = "write short, medium, long, full, or a pattern such as 'dd/MM/yyyy HH:mm', with words in single quotes"
_AMERICAN_FORMS = {"c": "%a %b %e %H:%M:%S %Y", "x": "%m/%d/%y", "X": "%H:%M:%S", "r": "%I:%M:%S %p"}
# What one character of a pattern counts against the limit on strings, since each is slow to fill in.
_PATTERN_WEIGHT = 1000


@cache
def _babel_dates() -> ModuleType:
    """Babel is loaded only when a date is printed. An import statement would cost time at each."""
    return import_module("babel.dates")


def date(value: Any, format: Any = "medium", parse: Any = None) -> str:
    """A date in one of CLDR's styles, or by a CLDR or strftime pattern."""
    moment = _to_moment(value, parse)
    if isinstance(moment, dt.time):
        raise BadValue(value, f"{brief(value)} has no date", _ISO_HINT)
    written = to_text(format)
    if written not in _STYLES:
        return _by_pattern(value, moment, written)
    _warn_of_utc(moment)
    return _day_in_style(moment.toordinal(), written, _gregorian_locale())


@lru_cache(maxsize=64)
def _day_in_style(day: int, style: str, locale: Locale) -> str:
    """Babel is slow, and all the receipts of a day have the same few dates. This cache owns their texts."""
    return locale.printable(_babel_dates().format_date(dt.date.fromordinal(day), style, locale=locale.babel))


def time(value: Any, format: Any = "short", parse: Any = None) -> str:
    """A time of day in one of CLDR's styles, or by a CLDR or strftime pattern."""
    moment = _to_moment(value, parse)
    if not isinstance(moment, (dt.datetime, dt.time)):
        raise BadValue(value, f"{brief(value)} has no time of day", _ISO_HINT)
    written = to_text(format)
    if written not in _STYLES:
        return _by_pattern(value, moment, written)
    if written not in _STYLES_WITH_ZONE:
        _warn_of_utc(moment)
    locale = locale_named(current.get().locale)
    return locale.printable(_babel_dates().format_time(moment, written, locale=locale.babel))


def _to_moment(value: Any, parse: Any) -> Moment:
    """The date or time to print. Under `receipt timezone=`, a date with a time is always in that zone."""
    moment = read_moment(value, parse)
    zone = current.get().timezone
    if zone is None:
        return moment
    if isinstance(moment, dt.datetime) and moment.utcoffset() is None:
        return moment.replace(tzinfo=zone)
    if isinstance(moment, dt.time) and moment.utcoffset() is not None:
        offset = zone.utcoffset(None)
        if offset is None:
            message = f"{brief(value)} has an offset but no date, so its time in {zone} cannot be told"
            raise BadValue(value, message, "give the date too, as in 2026-03-04T15:30Z")
        return dt.datetime.combine(dt.date(2000, 1, 2), moment).astimezone(zone).timetz()
    return moment


def read_moment(value: Any, parse: Any) -> Moment:
    """The date or time that a value stands for, by ISO 8601 or the strptime pattern `parse`."""
    given = plain(value)
    if parse and isinstance(given, str | int):
        return _parsed(value, to_text(parse))
    moment = as_moment(given)
    if moment is not None:
        return moment
    if not isinstance(given, str):
        raise BadValue(value, f"a date or time is needed here, not {describe(value)}", _ISO_HINT)
    cause = "is not a date or time"
    if re.match(r"\s*\d\d?[./-]\d\d?[./-]\d", given):
        cause = "is ambiguous: the day or the month may come first"
    raise BadValue(value, f"{brief(given)} {cause}", f'{_ISO_HINT}, or name its form: | date(parse="%d/%m/%Y")')


def _parsed(value: Any, form: str) -> dt.datetime:
    text = to_text(value).strip()
    current.get().allow(max(len(text), len(form)) * _PATTERN_WEIGHT)
    try:
        moment = dt.datetime.strptime(text, _meant(form).meant if "%" in form else form)
    except (ValueError, re.error):
        hint = 'parse takes a strptime pattern, as in parse="%d/%m/%Y %H:%M"'
        raise BadValue(value, f"{brief(text)} is not of the form {brief(form)}", hint) from None
    if moment.utcoffset() is None and form.endswith(("Z", "UTC", "GMT")) and text.endswith(("Z", "UTC", "GMT")):
        # strptime passes over these names without giving the time an offset.
        moment = moment.replace(tzinfo=dt.UTC)
    return in_receipt_zone(moment)


def _warn_of_utc(moment: Moment) -> None:
    expansion = current.get()
    if expansion.timezone is not None or expansion.has_warned_of_utc or not isinstance(moment, (dt.datetime, dt.time)):
        return
    if moment.utcoffset() == dt.timedelta(0) and moment.tzname() in ("UTC", "Z", "+00:00", None):
        expansion.has_warned_of_utc = True
        expansion.warn(
            "a time in UTC is printed as it is, and may not be the shop's time or day",
            'name the shop\'s zone, as in receipt timezone="Europe/Berlin", or "UTC" if that is meant; '
            "the library takes it as the field timezone",
        )


def _gregorian_locale() -> Locale:
    locale = locale_named(current.get().locale)
    calendar = locale.keywords.get("calendar", "gregorian")
    if calendar not in ("gregorian", "gregory", "iso8601"):
        raise ReceiptError(
            f"the locale {locale.name} asks for the {calendar} calendar, but dates are printed only in the Gregorian",
            hint="pass the date as text in the data, or leave the calendar out of the locale",
        )
    return locale


def _meant(written: str) -> Pattern:
    expansion = current.get()
    expansion.allow(len(written) * _PATTERN_WEIGHT)
    pattern = read_pattern(written)
    if pattern.meant != written:
        expansion.warn(
            f"the pattern {brief(written)} has letters that mean something else here, "
            f"so it is taken as {brief(pattern.meant)}",
            f"write {pattern.meant!r}",
        )
    return pattern


def _by_pattern(value: Any, moment: Moment, written: str) -> str:
    pattern = _meant(written)
    if pattern.is_word:
        current.get().warn(f"{brief(written)} is not a style, so its letters are read as a pattern", _PATTERN_HINT)
    if pattern.lacks_half_day:
        # The hours stay as they are written, since another filter may print AM or PM beside them.
        message = f"the pattern {brief(written)} counts the hours to 12, but shows neither AM nor PM"
        current.get().warn(message, "write HH for 24 hours, or add the letter a for AM and PM")
    if pattern.needs_date and isinstance(moment, dt.time):
        raise BadValue(value, f"{brief(value)} has no date, which the pattern {brief(written)} asks for", _ISO_HINT)
    if pattern.needs_time and not isinstance(moment, dt.datetime | dt.time):
        message = f"{brief(value)} has no time of day, which the pattern {brief(written)} asks for"
        raise BadValue(value, message, _ISO_HINT)
    if not pattern.shows_zone:
        _warn_of_utc(moment)
    locale = _gregorian_locale() if pattern.needs_date else locale_named(current.get().locale)
    if pattern.is_strftime:
        return _by_strftime(moment, pattern.meant, locale)
    return _by_cldr(moment, pattern.meant, locale)


def _by_cldr(moment: Moment, pattern: str, locale: Locale) -> str:
    from babel.dates import format_date, format_datetime, format_time

    try:
        if isinstance(moment, dt.datetime):
            return locale.printable(format_datetime(moment, pattern, locale=locale.babel))
        if isinstance(moment, dt.time):
            return locale.printable(format_time(moment, pattern, locale=locale.babel))
        return locale.printable(format_date(moment, pattern, locale=locale.babel))
    except (ValueError, LookupError, AttributeError, TypeError, NotImplementedError):
        raise ReceiptError(f"{brief(pattern)} is not a pattern for this date or time", hint=_PATTERN_HINT) from None


def _by_strftime(moment: Moment, pattern: str, locale: Locale) -> str:
    """Names come from the receipt's locale. The C library would take them from the host program's."""
    if re.search(r"%[-_^#]*\d", pattern):
        raise ReceiptError(f"{brief(pattern)} has a field width, which is not portable", hint="leave the number out")
    has_day = bool(re.search(r"%-?[de]", pattern))

    def fill(field: re.Match[str]) -> str:
        words = _strftime_words(moment, field["letter"], has_day, locale)
        if words is not None:
            return words.upper() if "^" in field["flags"] else words
        if field["flags"] == "-":
            # Windows lacks this flag, which drops the padding.
            return re.sub(r"^[0 ]+(?=\d)", "", moment.strftime("%" + field["letter"]))
        return moment.strftime(field[0])

    return STRFTIME_FIELD.sub(fill, pattern)


def _strftime_words(moment: Moment, letter: str, has_day: bool, locale: Locale) -> str | None:
    """A strftime field that depends on the language, or None for any other."""
    if letter in "cxX" and locale.name != DEFAULT_LOCALE:
        parts = []
        if letter != "X":
            parts.append(date(moment, "short"))
        if letter != "x" and isinstance(moment, dt.datetime | dt.time):
            parts.append(time(moment, "medium"))
        return " ".join(parts)
    if letter in _AMERICAN_FORMS:
        return _by_strftime(moment, _AMERICAN_FORMS[letter], locale)
    # Some languages inflect a month's name beside a day.
    month = "M" if has_day else "L"
    cldr_fields = {"A": "EEEE", "a": "EEE", "B": month * 4, "b": month * 3, "h": month * 3}
    if isinstance(moment, dt.datetime | dt.time):
        cldr_fields["p"] = "a"
    if letter not in cldr_fields:
        return None
    if locale.babel.language == "en":
        # strftime has "Sep" and "PM" in every kind of English, where CLDR also has "Sept" and "pm".
        locale = locale_named(DEFAULT_LOCALE)
    return _by_cldr(moment, cldr_fields[letter], locale)
