"""`later` and `now()`. In 2026, Berlin's clocks go forward on 29 March at 2:00, and back on 25 October at 3:00."""

import datetime as dt
import json
import pickle
from zoneinfo import ZoneInfo

import pytest
from evaluating import outcome, refusal, text_of

import receiptc
from receiptc.template import with_now

BERLIN = 'timezone="Europe/Berlin"'
SHOWN = "date('yyyy-MM-dd HH:mm')"
CLOCK = f'receipt {BERLIN}\ntext "{{{{ now() | {SHOWN} }}}}"'


@pytest.fixture(autouse=True)
def no_source_date(monkeypatch):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)


@pytest.mark.parametrize(
    ("start", "amounts", "expected"),
    [
        ("2026-03-28T12:00", "days=1", "2026-03-29 12:00"),
        ("2026-03-28T12:00", "hours=24", "2026-03-29 13:00"),
        ("2026-03-28T11:00Z", "days=1", "2026-03-29 12:00"),
        ("2026-03-28T12:00+01:00", "days=1, hours=1.5", "2026-03-29 13:30"),
        ("2026-03-28T02:30", "days=1", "2026-03-29 03:30"),
        ("2026-03-29T01:45", "minutes='30'", "2026-03-29 03:15"),
        ("2026-03-29T03:15", "minutes=-30", "2026-03-29 01:45"),
        ("2026-10-25T01:30", "hours=2", "2026-10-25 02:30"),
        ("2026-10-25T01:30", "hours=2) | later(hours=1", "2026-10-25 03:30"),
        ("2026-01-31T09:00", "months=1", "2026-02-28 09:00"),
        ("2028-01-31T09:00", "months=1, days=1", "2028-03-01 09:00"),
        ("2026-01-15T09:00", "months=-13", "2024-12-15 09:00"),
        ("28.03.2026 12:00", "hours=24, parse='%d.%m.%Y %H:%M'", "2026-03-29 13:00"),
    ],
)
def test_later_in_a_zone(start, amounts, expected):
    assert text_of(f"t | later({amounts}) | {SHOWN}", BERLIN, t=start) == expected


def test_later_without_a_zone_follows_what_the_time_itself_knows():
    expression = f"t | later(hours=24) | {SHOWN}"
    assert text_of(expression, t="2026-03-28T12:00") == "2026-03-29 12:00"
    assert text_of(expression, t="2026-03-28T12:00+01:00") == "2026-03-29 12:00"
    assert text_of(expression, t=dt.datetime(2026, 3, 28, 12, tzinfo=ZoneInfo("Europe/Berlin"))) == "2026-03-29 13:00"


def test_a_date_stays_a_date_and_a_time_a_time():
    assert text_of("'2026-12-24' | later(days=14)", BERLIN) == "2027-01-07"
    assert text_of("'23:30' | later(hours=1) | time('HH:mm')") == "00:30"
    assert text_of("'2026-03-01T10:00' | later(days=1) > '2026-03-02T09:59'", BERLIN) == "true"


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("'2026-03-04' | later(hours=2)", "no time of day"),
        ("'10:00' | later(days=2)", "no date"),
        ("'2026-03-04' | later(14)", "with its unit"),
        ("'2026-03-04' | later", "with its unit"),
        ("'2026-03-04' | later(weeks=2)", "no unit 'weeks'"),
        ("'2026-03-04' | later(days=1.5)", "whole number"),
        ("'2026-03-04' | later(days=none)", "null"),
        ("'2026-03-04' | later(months=999999)", "outside the years"),
        ("'2026-03-04T10:00' | later(hours=10**30)", "outside the years"),
        ("'04/03/2026' | later(days=1)", "ambiguous"),
        ("now('UTC')", "no arguments"),
    ],
)
def test_misuse(expression, cause):
    assert cause in refusal(expression).message


def test_now_is_the_present_and_only_a_call():
    before = dt.datetime.now(dt.UTC).replace(microsecond=0)
    assert before <= dt.datetime.fromisoformat(text_of("now()", BERLIN)) <= dt.datetime.now(dt.UTC)
    assert text_of("now is defined") == "false"
    assert text_of("now ~ (now().year > 2000)", now="mine ") == "mine true"


def test_now_is_one_moment_for_a_receipt_and_new_for_the_next():
    minutes = iter(range(60))
    template = receiptc.loads('text "{{ now().minute }}-{{ now().minute }}"')
    ticking = with_now(template, lambda: dt.datetime(2026, 1, 1, 0, next(minutes)))
    assert b"0-0" in bytes(ticking.compile(None, "generic-80"))
    assert b"1-1" in bytes(ticking.compile(None, "generic-80"))


def test_the_argument_comes_before_the_environment(monkeypatch):
    template = pickle.loads(pickle.dumps(receiptc.loads(CLOCK)))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert b"1970-01-02 01:00" in bytes(template.compile(None, "generic-80"))
    assert "UTC" in outcome("now() | time")[1][0].message
    summer = dt.datetime(2026, 7, 1, 22, 30, tzinfo=dt.UTC)
    assert b"2026-07-02 00:30" in bytes(template.compile(None, "generic-80", now=summer))
    with pytest.raises(receiptc.ReceiptError, match="now is a str"):
        template.compile(None, "generic-80", now="today")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    assert "SOURCE_DATE_EPOCH" in refusal("now()").message


def test_commands_take_now(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text(CLOCK)
    (tmp_path / "records.jsonl").write_text("{}\n")
    fixed = ("-p", "generic-80", "--now", "2026-03-04T15:30")
    assert b"2026-03-04 15:30" in cli("compile", "a.rcpt", *fixed).out
    assert "2026-03-04 15:30" in cli("compile", "a.rcpt", *fixed, "--emit", "document").text
    assert cli("batch", "a.rcpt", "records.jsonl", *fixed, "-o", "out", "-j", "2").status == 0
    assert b"2026-03-04 15:30" in (tmp_path / "out" / "000001.bin").read_bytes()
    assert cli("compile", "a.rcpt", "-p", "generic-80", "--now", "noon").status == 2


def test_build_needs_a_fixed_moment_and_follows_it(cli, tmp_path, monkeypatch):
    (tmp_path / "a.rcpt").write_text(CLOCK)
    (tmp_path / "b.rcpt").write_text('text "timeless"')
    (tmp_path / "receiptc.toml").write_text('printers = "generic-80"\n[[receipt]]\ntemplate = ["a.rcpt", "b.rcpt"]')

    def summary(*options):
        return cli("build", *options).text.splitlines()[-1]

    assert "--now" in cli("build").err
    assert summary("--now", "2026-03-04T15:30") == "1 built, 1 fresh"
    assert summary("--now", "2026-03-04T15:30") == "2 fresh"
    assert summary() == "1 failed, 1 fresh"
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert summary() == "1 built, 1 fresh"
    first = json.loads((tmp_path / "build" / "manifest.json").read_text())["outputs"][0]
    assert b"1970-01-01 01:00" in (tmp_path / "build" / first["file"]).read_bytes()
