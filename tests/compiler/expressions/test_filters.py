import datetime
import decimal

import pytest
from support import error_of, lines_of


def shown(expression, settings="", **data):
    return "\n".join(lines_of(f'receipt {settings}\ntext "{{{{ {expression} }}}}"', "epson-tm-t20", data))


@pytest.mark.parametrize(
    ("settings", "expression", "expected"),
    [
        ("", "(2.30 * 0.95) | money", "$2.19"),
        ("", "'2.675' | money", "$2.68"),
        ("", "-1234.5 | money", "-$1,234.50"),
        ("", "-0.001 | money", "$0.00"),
        ("", "5 | money(symbol=false)", "5.00"),
        ("", "5 | money('GBP')", "£5.00"),
        ('locale="de_DE"', "1234.5 | money", "1.234,50 €"),
        ('locale="fr_FR" currency="EUR"', "1234.5 | money", "1 234,50 €"),
        ('locale="en_US" currency="JPY"', "1989.5 | money", "¥1,990"),
        ('locale="en_US" currency="KWD"', "1.2345 | money", "KWD 1.235"),
        ('locale="en_IN"', "1234567 | money(symbol=false)", "12,34,567.00"),
        ('locale="de_DE"', "1234.5 | number", "1.234,5"),
        ("", "0.125 | number(2)", "0.13"),
        ("", "(1.005 | round_money) * 2", "2.02"),
        ("", "2.5 | round", "3"),
        ("", "'%.2f' | format(2.675)", "2.68"),
        ("", "['1.10', 2.2] | sum", "3.30"),
        ("", "['10', '9'] | sort | join('<')", "9<10"),
        ("", "7 // 2 ~ ' ' ~ 1 / 4", "3 0.25"),
        ("", "'2026-03-04' | date", "Mar 4, 2026"),
        ('locale="de_DE"', "'2026-03-04T15:30' | date('short')", "04.03.26"),
        ("", "'2026-03-04T15:30' | date('%d/%m %H:%M')", "04/03 15:30"),
        ("", "'04/03/2026' | date('yyyy-MM-dd', parse='%d/%m/%Y')", "2026-03-04"),
        ("", "'2026-03-04T15:30' | time", "3:30 PM"),
        ("", "'4111 1111 1111 1234' | mask", "**** **** **** 1234"),
        ("", "nothing | default('-')", "-"),
        ("", "none | default('-')", "-"),
    ],
)
def test_expression(settings, expression, expected):
    assert shown(expression, settings) == expected


def test_floats_in_data_are_the_decimals_that_they_show():
    assert shown("(price * 0.95) | money", price=2.30) == "$2.19"
    assert shown("a + b == 0.3", a=0.1, b=0.2) == "true"


def test_the_hosts_decimal_context_does_not_matter():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_DOWN):
        assert shown("(1234.56 * 3 / 2 - 1) | money") == "$1,850.84"


def test_date_objects():
    assert shown("day | date('long')", day=datetime.date(2026, 3, 4)) == "March 4, 2026"


@pytest.mark.parametrize(
    ("expression", "value", "cause"),
    [
        ("x", None, "null"),
        ("x | money", None, "null"),
        ("x | money", "", "empty"),
        ("x | upper", None, "null"),
        ("'No. ' ~ x", None, "null"),
        ("[1, x] | join", None, "null"),
        ("[1, x] | sum", None, "null"),
        ("'%s' % x", None, "null"),
        ("x | money", "1,234", "ambiguous"),
        ("x * 2", "1,234", "ambiguous"),
        ("x | money", "ten", "a number is needed"),
        ("x | money", float("nan"), "not a number"),
        ("x | money", True, "a number is needed"),
        ("x | date", "03/04/2026", "day or the month"),
        ("x", [1], "cannot be printed"),
        ("1 / x", 0, "division by zero"),
    ],
)
def test_doubtful_values_are_errors(expression, value, cause):
    error = error_of(f'text "{{{{ {expression} }}}}"', data={"x": value})
    assert cause in error.message
    assert error.hint
    assert error.location[1:3] == (1, 10)
