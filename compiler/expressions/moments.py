"""The function `now()`, and the filter `later`, which calculates with dates and times."""

import datetime as dt
import os
import re
from typing import Any, TypeVar

from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.state import current
from receiptc.compiler.expressions.times import read_moment
from receiptc.compiler.expressions.values import EXACT, Moment, in_receipt_zone, to_number, to_whole
from receiptc.core.errors import ReceiptError, brief

Day = TypeVar("Day", bound=dt.date)

_LATER_HINT = "name months, days, hours or minutes, as in later(days=14)"
_ANY_DAY = dt.date(2000, 1, 1)


def source_date() -> dt.datetime | None:
    """The moment that SOURCE_DATE_EPOCH fixes for reproducible builds, if it is set."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH", "")
    if not seconds:
        return None
    if not re.fullmatch(r"[0-9]{1,11}", seconds):
        hint = "set it to the whole seconds since 1970, as 'date +%s' gives them"
        raise ReceiptError(f"SOURCE_DATE_EPOCH is {brief(seconds)}, which is no time", hint=hint)
    return dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(seconds=int(seconds))


def _machine_time() -> dt.datetime:
    # A bare offset would not know of the next clock change, so this takes the machine's zone.
    from babel.localtime import LOCALTZ

    return dt.datetime.now(LOCALTZ).replace(microsecond=0)


def call_now(*arguments: Any, **named: Any) -> dt.datetime:
    """The moment of the receipt. The first call settles it, so that all calls agree."""
    if arguments or named:
        raise ReceiptError("now() takes no arguments", hint='name the zone with receipt timezone="Europe/Berlin"')
    report = current.get().report
    if report.now is None:
        report.now = source_date() or _machine_time()
    elif not isinstance(report.now, dt.datetime):
        report.now = report.now()
    return in_receipt_zone(report.now)


def later(value: Any, *unnamed: Any, parse: Any = None, **amounts: Any) -> Moment:
    """A date or time so much later. `months` and `days` keep the time of day; `hours` and `minutes` elapse."""
    if unnamed or not amounts:
        raise ReceiptError("'later' needs an amount with its unit", hint=_LATER_HINT)
    months = to_whole(amounts.pop("months", 0))
    days = to_whole(amounts.pop("days", 0))
    hours = to_number(amounts.pop("hours", 0))
    minutes = to_number(amounts.pop("minutes", 0))
    for unit in amounts:
        raise ReceiptError(f"'later' has no unit {brief(unit)}", hint=_LATER_HINT)
    moment = read_moment(value, parse)
    try:
        elapsed = dt.timedelta(seconds=round(EXACT.fma(hours, 3600, EXACT.multiply(minutes, 60))))
        if isinstance(moment, dt.datetime):
            return _later_in_zone(moment, months, days, elapsed)
        if isinstance(moment, dt.date):
            if elapsed:
                message = f"{brief(value)} has no time of day to add hours or minutes to"
                raise BadValue(value, message, "give the time too, as in 2026-03-04T15:30")
            return _on_later_day(moment, months, days)
        if months or days:
            message = f"{brief(value)} has no date to add days or months to"
            raise BadValue(value, message, "give the date too, as in 2026-03-04T15:30")
        return (dt.datetime.combine(_ANY_DAY, moment) + elapsed).timetz()
    except (OverflowError, ValueError):
        raise ReceiptError("this date lies outside the years 1 to 9999", hint="check what 'later' is given") from None


def _on_later_day(start: Day, months: int, days: int) -> Day:
    """The same time of day on another date. A day that the month lacks becomes its last."""
    from calendar import monthrange

    years, month_index = divmod(start.month - 1 + months, 12)
    year, month = start.year + years, month_index + 1
    day = min(start.day, monthrange(year, month)[1])
    return start.replace(year=year, month=month, day=day) + dt.timedelta(days=days)


def _later_in_zone(start: dt.datetime, months: int, days: int, elapsed: dt.timedelta) -> dt.datetime:
    """A time without an offset is one on the clocks of the receipt's zone, and its result has no offset either."""
    zone = start.tzinfo or current.get().timezone
    if zone is None:
        return _on_later_day(start, months, days) + elapsed
    moment = start.replace(tzinfo=zone)
    if months or days:
        on_the_clock = _on_later_day(start.replace(tzinfo=None), months, days)
        # A zone of pytz stands for one offset, and has to be asked for that of another day.
        localize = getattr(zone, "localize", None)
        moment = localize(on_the_clock) if localize else on_the_clock.replace(tzinfo=zone)
    # Python adds to the clock's reading, which is right only in UTC. The way back also moves a skipped time forward.
    moment = (moment.astimezone(dt.UTC) + elapsed).astimezone(zone)
    return moment if start.tzinfo else moment.replace(tzinfo=None)
