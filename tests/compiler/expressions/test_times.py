"""Dates and times: patterns, languages and zones."""

import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from evaluating import outcome, refusal, text_of

import receiptc

LOS_ANGELES = 'timezone="America/Los_Angeles"'
EVE = "2026-12-31T15:04:09"


@pytest.mark.parametrize(
    ("written", "meant", "expected"),
    [
        ("DD/MM/YYYY", "dd/MM/yyyy", "31/12/2026"),
        ("dd/mm/yyyy", "dd/MM/yyyy", "31/12/2026"),
        ("d/m/Y", "d/M/y", "31/12/2026"),
        ("yyyy-mm-dd HH:MM:SS", "yyyy-MM-dd HH:mm:ss", "2026-12-31 15:04:09"),
        ("HH:MM", "HH:mm", "15:04"),
        ("H:i", "H:mm", "15:04"),
        ("j/n/Y", "d/M/y", "31/12/2026"),
        ("l, F j, Y g:i A", "EEEE, MMMM d, y h:mm a", "Thursday, December 31, 2026 3:04 PM"),
        ("D j.m.Y G:i", "EEE d.M.y H:mm", "Thu 31.12.2026 15:04"),
        ("HH24:MI:SS", "HH:mm:ss", "15:04:09"),
        ("YYYY-MM-DD HH:mm:ss", "yyyy-MM-dd HH:mm:ss", "2026-12-31 15:04:09"),
        ("dd/MM/yyyy hh:mm tt", "dd/MM/yyyy hh:mm a", "31/12/2026 03:04 PM"),
        ("h:mm A", "h:mm a", "3:04 PM"),
        ("dddd, mmm D", "EEEE, MMM d", "Thursday, Dec 31"),
        ("%d/%M/%Y %H:%m", "%d/%m/%Y %H:%M", "31/12/2026 15:04"),
    ],
)
@pytest.mark.parametrize("name", ["date", "time"])
def test_a_pattern_of_another_language_warns(name, written, meant, expected):
    text, [warning] = outcome(f"x | {name}('{written}')", x=EVE)
    assert text == expected == text_of(f"x | {name}('{meant}')", x=EVE)
    assert meant in warning.hint
    assert warning.location.line == 2


def test_twelve_hours_beside_a_date_warn_but_stay_as_written():
    text, [warning] = outcome("x | date('dd/MM/yyyy hh:mm') ~ ' ' ~ x | time('a')", x=EVE)
    assert text == "31/12/2026 03:04 PM"
    assert "neither AM nor PM" in warning.message
    assert "HH" in warning.hint


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("d MMM 'hh' HH:mm", "31 Dec hh 15:04"),
        ("yyDDD", "26365"),
        ("YYYY-'W'ww", "2027-W01"),
        ("mm:ss", "04:09"),
        ("hh:mm", "03:04"),
        ("dd.MM. hh:mm a", "31.12. 03:04 PM"),
        ("yyyyMMddTHHmm", "20261231T1504"),
        ("HH:mm dd.MM.", "15:04 31.12."),
        ("yyyyMMddHHmmss", "20261231150409"),
        ("d MMM 'DD' H'h'mm", "31 Dec DD 15h04"),
        ("%H:%M/%d %-m %%", "15:04/31 12 %"),
        ("%c", "Thu Dec 31 15:04:09 2026"),
    ],
)
def test_an_unusual_pattern_that_is_right_is_left_alone(pattern, expected):
    assert text_of("x | date(pattern)", x=EVE, pattern=pattern) == expected


@pytest.mark.parametrize(
    ("locale", "pattern", "expected"),
    [
        ("de_DE", "%A %B", "Montag September"),
        ("de_DE", "%x", "14.09.26"),
        ("pl_PL", "%d %B", "14 września"),
        ("pl_PL", "%B", "wrzesień"),
        ("en_GB", "%b %p", "Sep PM"),
    ],
)
def test_strftime_follows_the_locale(locale, pattern, expected):
    assert text_of("x | date(pattern)", f"locale={locale}", x="2026-09-14T15:00", pattern=pattern) == expected


@pytest.mark.parametrize(
    "value",
    [
        "2026-03-15T02:30:00Z",
        "2026-03-15T03:30+01:00",
        dt.datetime(2026, 3, 15, 2, 30, tzinfo=dt.UTC),
        "2026-03-14T19:30",
    ],
)
def test_times_are_in_the_receipts_zone(value):
    expression = "[x | date, x | time('%H:%M %Z'), x < '2026-03-15'] | join(' ')"
    assert text_of(expression, LOS_ANGELES, x=value) == "Mar 14, 2026 19:30 PDT true"


def test_the_fields_of_a_time_are_in_the_receipts_zone():
    moment = dt.datetime(2026, 3, 15, 2, 30, tzinfo=dt.UTC)
    assert text_of("x.hour ~ ' ' ~ x.date() ~ ' ' ~ x.strftime('%d')", LOS_ANGELES, x=moment) == "19 2026-03-14 14"


@pytest.mark.parametrize(
    ("expression", "value", "warns"),
    [
        ("x | date ~ x | time", "2026-03-15T02:30Z", True),
        ("[x] | map('time') | join", "2026-03-15T02:30+00:00", True),
        ("x | time(parse='%Y-%m-%dT%H:%MZ')", "2026-03-15T02:30Z", True),
        ("x | time('%H:%M UTC')", "2026-03-15T02:30Z", False),
        ("x | time('long')", "2026-03-15T02:30Z", False),
        ("x | time", "2026-03-15T02:30+01:00", False),
        ("x | time", dt.datetime(2026, 1, 1, tzinfo=ZoneInfo("Europe/London")), False),
    ],
)
def test_utc_without_a_zone_warns(expression, value, warns):
    assert ["UTC" in warning.message for warning in outcome(expression, x=value)[1]] == [True] * warns
    assert not outcome(expression, "timezone=UTC", x=value)[1]


@pytest.mark.parametrize(
    ("settings", "expression", "said"),
    [
        ('locale="fa_IR@calendar=persian"', "'2026-03-04' | date", "persian calendar"),
        ('locale="fa_IR@calendar=persian"', "'2026-03-04' | date('%Y')", "persian calendar"),
        ("", "'2026-03-04' | date('d MMM HH:mm')", "no time of day"),
        ("", "'15:30' | time('%d %H')", "no date"),
        ("", "'4 March' | date(parse='%d/%m')", "not of the form"),
        (LOS_ANGELES, "'02:30Z' | time", "no date"),
        ('timezone="Europe/Berlim"', "1", "'Europe/Berlin'"),
        ('timezone="../zone"', "1", "unknown time zone"),
    ],
)
def test_refusal(settings, expression, said):
    assert said in str(refusal(expression, settings))


def test_a_time_that_was_never_set_is_a_clear_error():
    template = receiptc.loads('receipt timezone="America/Denver"\ntext "{{ sold | date }}"')
    with pytest.raises(receiptc.ReceiptError, match=r"0001-01-01.* outside the calendar"):
        template.compile({"sold": "0001-01-01T00:00:00Z"}, "generic-58")


@pytest.mark.parametrize("word", ["iso", "ISO8601", "iso-8601", "Short", "default", "time"])
def test_a_style_that_does_not_exist_warns(word):
    _, warnings = outcome(f"x | date('{word}')", x=EVE)
    assert any("is not a style" in warning.message for warning in warnings)
