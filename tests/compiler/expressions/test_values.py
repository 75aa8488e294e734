"""A value means the same however it is handed over."""

import datetime as dt
import enum
import itertools
import pickle
import sqlite3
import uuid
from collections import deque
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace
from typing import NamedTuple

import pytest
from evaluating import outcome, refusal, text_of
from hypothesis import given, settings
from hypothesis import strategies as st
from support import error_of, job_of, lines_of

import receiptc

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=25)


class Status(enum.Enum):
    PAID = "paid"


def member(value):
    return enum.Enum("Kind", {"ONE": value}).ONE


def forms_of(number):
    forms = [str(number), number, float(number), member(number), member(str(number)), member(float(number))]
    return forms + [int(number)] * (number == int(number))


NUMBER_FACTS = (
    "[x | money, x | number, x | round(1), x | abs | number, x | int, (x + y) | number, (y - x) | number,"
    " (x * y) | number, (x + '0.50') | money, '%.2f' % x, x == y, x != y, x < y, y >= x, x in [y], y in [x],"
    " x is eq(y), {y: 'A'}[x] | default('-'), {x: 'A'}.get(y, '-'), y in {x: 1}, [x, y] | max | number,"
    " [x, y] | sum | number, [x, y] | unique | length, [x, y] | sort | map('number') | join(' '), [x] == [y],"
    " [{'k': x}, {'k': y}] | groupby('k') | length, [x] | select('>', y) | length] | join('|')"
)
amounts = st.integers(-(10**6), 10**6).map(lambda cents: Decimal(cents) / 100) | st.integers(-9, 9).map(Decimal)


@seeded
@given(amounts, amounts, st.booleans())
def test_a_number_is_the_same_in_every_type(x, y, is_same):
    y = x if is_same else y
    expected = text_of(NUMBER_FACTS, x=x, y=y)
    assert expected.split("|")[10] == str(x == y).lower()
    for form in forms_of(x):
        for other in (y, float(y), member(y)):
            assert text_of(NUMBER_FACTS, x=form, y=other) == expected
    if x != int(x):
        assert {text_of("x", x=form) for form in forms_of(x)} == {str(x)}


@seeded
@given(st.text("abAB 7-é", max_size=5), st.text("abAB 7-é", max_size=2))
def test_text_is_the_same_in_an_enum(x, y):
    facts = (
        "[x, x == y, x in [y], y in x, x | length, x | upper, x[:2], x.strip(), x ~ y, x + '!', not x, x or y,"
        " x is string, {x: 1}[y] | default(0), x | reverse, [x, y] | sort | join] | join('|')"
    )
    for other in (y, x):
        assert (
            text_of(facts, x=member(x), y=other) == text_of(facts, x=x, y=other) == text_of(facts, x=x, y=member(other))
        )


@seeded
@given(st.lists(st.integers(0, 5), max_size=4))
def test_a_list_is_the_same_in_every_type(numbers):
    facts = (
        "[x | length, x | sum, x | join, x | first | default('-'), x | last | default('-'), x[1] | default('-'),"
        " x[1:] | join, 3 in x, x == same, (x + same) | join, (x * 2) | join, 'y' if x else 'n', not x,"
        " (x or [9]) | join,"
        " x | reverse | join, x | sort | join, x | select | join, x | map('abs') | join, x | batch(2) | length,"
        " x | unique | join, deep[0].y | join, deep[0].y | sum] | join('|')"
    )
    texts = {
        text_of(facts, x=form(numbers), same=numbers, deep=form([{"y": form(numbers)}]))
        for form in (list, tuple, iter, deque, lambda entries: (entry for entry in entries))
    }
    assert len(texts) == 1
    assert texts.pop().startswith(f"{len(numbers)}|{sum(numbers)}|")


@pytest.mark.parametrize(
    ("expression", "x", "expected"),
    [
        ("(x + '0.50') | money", "12", "$12.50"),
        ("(x + '5') | money", "12", "$17.00"),
        ("('3.50' * x) | money", 2, "$7.00"),
        ("('3' * x) | money", 2, "$6.00"),
        ("(x + '.' + x) | money", "12", "$12.12"),
        ("'-' * x", 3, "---"),
        ("'-' * x", "3", "---"),
        ("x * 3", "=", "==="),
        ("'0' * 3 + x", "12", "00012"),
        ("'+49' + x", "170", "+49170"),
        ("'400638' + x", "133393", "400638133393"),
        ("('20' + x) | int", "26", "2026"),
        ("'Total ' + x | money", 3, "Total $3.00"),
        ("x + ' x ' + 3 | money", "2", "2 x $3.00"),
        ("x + 3 | money", "Sum ", "Sum $3.00"),
        ("x == 'paid'", Status.PAID, "true"),
        ("x.name", Status.PAID, "PAID"),
        ("x['paid'] ~ x.paid", {Status.PAID: 1}, "11"),
        ("x in [7.7]", 7.7, "true"),
        ("{7.7: 'A'}[x]", 7.7, "A"),
        ("x[7.7] ~ x['7.7'] ~ x[19]", {7.7: "A", "19": "B"}, "AAB"),
        ("7.7 in x", {7.7}, "true"),
        ("x == '7'", "007", "false"),
        ("x | money", Fraction(1, 8), "$0.13"),
        ("x == '00000000-0000-0000-0000-000000000001'", uuid.UUID(int=1), "true"),
        ("x == '2026-03-04' and x < '2026-03-04T10:00'", dt.date(2026, 3, 4), "true"),
        ("x < '2026-03-14T20:00-08:00'", "2026-03-15T02:30Z", "true"),
        ("x[-4:]", 41111234, "1234"),
        ("x | dictsort | map('first') | join(' ')", {"19": 1, "7": 2}, "7 19"),
        ("x | round(2)", "-0.001", "0.00"),
    ],
)
def test_value(expression, x, expected):
    assert text_of(expression, x=x) == expected


@pytest.mark.parametrize("qty", [2, "2", 2.0, Decimal(2)])
@pytest.mark.parametrize("locale", ["en_US", "de_DE"])
@pytest.mark.parametrize("form", ["{} * 3.5 | money", "3.5 | money * {}", "{} + 3.5 | money", "{} > 3.5 | money"])
def test_an_amount_that_is_already_text_shows_the_brackets(qty, locale, form):
    assert "(qty * price) | money" in refusal(form.format("qty"), f"locale={locale}", qty=qty).hint


@pytest.mark.parametrize(
    ("expression", "x"),
    [
        ("x * 2", "$3.50"),
        ("x * 2", "3.50 EUR"),
        ("x + x", "$3.50"),
        ("1 | money + 2 | money", None),
        ("(x + '5') * 2", "12"),
        ("2 * 1234 | number", None),
        ("x | sort | join", ["9,50", "10,50"]),
        ("x > 5", "many"),
        ("x | money(0)", 5),
    ],
)
def test_what_would_print_nonsense_is_refused(expression, x):
    error = refusal(expression, "locale=de_DE", x=x)
    assert "Error" not in error.message
    assert error.hint


@pytest.mark.parametrize(
    ("settings", "expression", "expected"),
    [
        ("locale=zh_TW", "45 | money(digits=0)", "$45"),
        ("locale=zh_TW digits=0", "1044.5 | money ~ ' ' ~ 44.5 | round_money", "$1,045 45"),
        ("locale=zh_TW digits=0", "1.5 | money('USD')", "US$1.50"),
        ("digits=0", "1.459 | money(digits=3)", "$1.459"),
        ('locale="en_US@currency=EUR"', "1 | money", "€1.00"),
        ("locale=ar_SA", "-4.6 | money", "\u200f\u200e-4.60 ر.س.\u200f"),
        ("locale=ar_SA", "-4.6 | money(symbol=false)", "\u200e-4.60"),
    ],
)
def test_money(settings, expression, expected):
    assert text_of(expression, settings) == expected


def test_a_cursor_can_be_read_again_and_again():
    database = sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    items = database.execute("select 'Tea' as name, 2.5 as price union select 'Zest', 1")
    source = (
        "text {{ items | own }}\nfor item in items:\n  text {{ item.name }}\ntext {{ items | sum('price') | money }}"
    )
    lines = lines_of(source, data={"items": items}, filters={"own": lambda rows: sum(1 for _ in rows)})
    database.close()
    assert lines == ["2", "Tea", "Zest", "$3.50"]


def test_a_generator_cannot_be_compiled_twice():
    items = (number for number in [1])
    assert text_of("x | sum", x=items) == "1"
    assert "used up" in refusal("x | sum", x=items).message


def test_custom_filters_get_the_programs_own_types():
    filters = {"kind": lambda value: type(value).__name__}
    assert lines_of("text {{ a | kind }} {{ b | kind }}", data={"a": 1.5, "b": Status.PAID}, filters=filters) == [
        "float Status"
    ]


def test_attributes_take_enums_and_iterators():
    source = "table columns={{ columns }} align={{ side }}:\n  row 1 2"
    given_data = {"columns": iter([member(3), 4.0]), "side": member("right")}
    assert bytes(job_of(source, data=given_data)) == bytes(job_of(source, data={"columns": [3, 4], "side": "right"}))


def test_a_named_tuple_is_data():
    class Sale(NamedTuple):
        total: int

    assert lines_of("text {{ total }}", data=Sale(5)) == ["5"]


def test_a_method_is_said_not_to_be_called():
    class Relation:
        def all(self):
            return [1]

    order = SimpleNamespace(lines=Relation())
    error = error_of("for line in o.lines.all:\n  feed", data={"o": order})
    assert "do not call methods" in error.message
    assert "list" in error.hint
    assert "do not call methods" in outcome("o.lines.all | default(0)", o=order)[1][0].message


@pytest.mark.parametrize(
    ("expression", "make", "limit"),
    [
        ("x | sum", itertools.count, "loop_steps"),
        ("x | length", lambda: ({"note": "a" * 10**6} for _ in itertools.count()), "total_text"),
        ("x | money", lambda: "1." + "1" * 10**6, "number_digits"),
        ("x", lambda: Decimal("1e999999999"), "number_digits"),
        ("x | money", lambda: Fraction(10**5000, 3), "number_digits"),
        ("x ** 9999", lambda: 10**90, "number_digits"),
        ("1 | round(x)", lambda: 10**12, "number_digits"),
        ("x | mask", lambda: "1" * 2 * 10**6, "string_length"),
        ("'2026-03-04' | date(x)", lambda: "y " * 1000, "string_length"),
    ],
)
def test_vast_values_are_refused(expression, make, limit):
    with pytest.raises(receiptc.ReceiptError, match=f"limit {limit}"):
        job_of(f"text {{{{ {expression} }}}}", data={"x": make()}, limits=receiptc.Limits(loop_steps=1000))


@pytest.mark.parametrize("record", [dict, SimpleNamespace])
@pytest.mark.parametrize(
    "source",
    [
        "for item in items:\n  text {{ (item.qty | default(1) * item.price) | money }}",
        "def show(value):\n  text {{ value | money }}\nfor item in items:\n  show(item.price)",
        "for item in items if item.price > 0:\n  feed",
        "text {{ items | sum(attribute='price') }}",
    ],
)
def test_an_error_names_the_path_in_the_data(record, source):
    items = [record(qty=None, price=price) for price in (1, 2, None, None)]
    error = error_of(source, data=record(note=None, items=iter(items)))
    assert "items[2].price" in pickle.loads(pickle.dumps(error)).message
