"""What layout and lowering keep from one receipt must never show in the next."""

import random

import pytest
from support import bytes_of, lines_of

import receiptc
from receiptc.compiler.layout.kept import kept_for

SOURCE = """
text "{{ rows[0][0] }}" align=center
for r in rows:
  row "{{ r[0] }}" "{{ r[1] }}" "{{ r[2] }}"
  row:
    cell "{{ r[1] }}"
    cell:
      text "{{ r[2] }}"
rule
table columns=[*, 12 center, 9 decimal] border="{{ border }}":
  for r in rows:
    row "{{ r[0] }}" "<b>{{ r[1] }}</b>" "{{ r[2] }}"
"""
# Many have the same length, and differ in where they may break, in their fraction, or in who draws them.
WORDS = ["", "{0}", "{}}", "a b", "1.5", "150", "€ 5", "é\xa0é", "ab ", "שלם", "a\nb", "12.50", "125.0", "Tea for two"]


@pytest.mark.parametrize("printer", ["wincor-th180", "generic-58", "star-sm", "star-tsp100", "star-sp700"])
def test_a_receipt_is_the_same_whatever_came_before(printer):
    chance = random.Random(0)
    template = receiptc.loads(SOURCE)

    def order():
        names = [" ".join(chance.choices(WORDS, k=chance.choice([1, 1, 6]))) for _ in range(5)]
        rows = [[name, *chance.choices(WORDS, k=2)] for name in names]
        return {"rows": rows, "border": chance.choice(["none", "single"])}

    orders = [order() for _ in range(12)]
    in_a_series = [bytes(template.compile(each, printer)) for each in orders * 2]
    alone = []
    for each in orders:
        kept_for.cache_clear()
        alone.append(bytes(template.compile(each, printer)))
    assert in_a_series == alone * 2


def test_braces_in_a_text_print_as_they_are():
    assert lines_of('row "{1} {0}" "{}"')[0].split() == ["{1}", "{0}", "{}"]


def test_a_rule_that_was_drawn_is_still_refused_under_missing_error():
    bytes_of('rule "ő"', "star-tsp100")
    with pytest.raises(receiptc.ReceiptError, match="has no 'ő'"):
        bytes_of('receipt missing=error\nrule "ő"', "star-tsp100")
