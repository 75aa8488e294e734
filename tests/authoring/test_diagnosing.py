"""All errors at once, each with its start and end, and no error that only follows from another."""

import json
import random
import re

import pytest
from support import EXAMPLES, ROOT, TH180, error_of

import receiptc
from receiptc.authoring.completion import complete
from receiptc.authoring.diagnosing import diagnose
from receiptc.authoring.draft import Draft
from receiptc.authoring.navigation import definition, hover

DATA = {"a": 1, "b": 2, "shop": {"name": "A"}, "items": [{"name": "Tea", "price": 2, "gift": None}] * 3}


def marked(source, data=DATA, **options):
    """The text of each finding's range."""
    draft = Draft(source, data=data, **options)
    ranges = [finding.range for finding in diagnose(draft, [TH180])]
    return [source[draft.offset(start) : draft.offset(end)] for start, end in ranges]


ALL_AT_ONCE = [
    ('text "a" blod alignn=left size=0', ["blod", "alignn", "0"]),
    ('row "{{ a | mony }}" "{{ b + }}" "<b>c"', ["mony", "b +", "<b>"]),
    ('text "abc\ntxet "b"\nif a\n  text \'c\'', ['text "abc', "txet", "if a", "'c'"]),
    ("if a +:\n  txet\nelif b +:\n  cutt\nelse:\n  fed", ["a +", "txet", "b +", "cutt", "fed"]),
    ('row "{{ x }}" "{{ shop.nmae }}"\ntext "{{ y }}"', ["x", "nmae", "y"]),
    ('for item in items:\n  text "{{ item.cost }}"\n  text "{{ item.gift }}"', ["cost", "item.gift"]),
    ('barcode ean13 "1"\ntext "ok"\nbarcode itf "123"  # odd', ['barcode ean13 "1"', 'barcode itf "123"']),
    ('txet\ntext "{{ x }}"\nqr ""', ["txet", "x", 'qr ""']),
    ("def f(a):\n  rule\nf()\nf(1, b=2)\ng()", ["f()", "b", "g"]),
    ('extends "std/retail_sale"\nblock fotter:\n  super()\n  txet\nrule', ["block fotter:", "txet", "rule"]),
    ('text "\\u{D800}"\ntext "\\q"', ["\\u", "\\q"]),
]
ONLY_THE_CAUSE = [
    ('set x = a +\ntext "{{ x }}"\nset y = x * 2\ntext "{{ y.z }}"', ["x = a +"]),
    ("set x = nothing + 1\nif x:\n  set y = 1\nfor z in y:\n  rule", ["nothing"]),
    ('x = 1\ntext "{{ x }}"', ["x = "]),
    ("def f(a:\n  rule\nf(1)", ["("]),
    ('import "std/retial"\nheader(shop)\ntext "{{ labels.x }}"', ["retial"]),
    ('import "std/retail\nheader(shop)', ['import "std/retail']),
    ("if a\n  rule\nelif b:\n  rule\nelse:\n  rule", ["if a"]),
    ('for item in items\n  text "{{ item.name }}"', ["for item in items"]),
    ("box:\n    rule\n  feed\n    rule", ["feed"]),
    ("if a == 'x' {\n  rule\n}\nfeed", [" {", "}"]),
    ("box:\nfeed", ["feed"]),
    ('set m = {\n  "a": \'x,\n  "b": 2\n}\ntext "{{ m.a }}"', ["'"]),
    ('row span=[1, 1]:\n  cell "a" blod\n  cell "b"', ["blod"]),
]


@pytest.mark.parametrize(("source", "expected"), ALL_AT_ONCE + ONLY_THE_CAUSE)
def test_findings(source, expected):
    data = DATA if "extends" not in source else None
    assert marked(source, data) == expected


MISTAKES = [
    ('qrcode "x"', 'qr "x"'),
    ('print "x"', 'text "x"'),
    ("hr", "rule"),
    ('ean13 "400638133393"', 'barcode ean13 "400638133393"'),
    ('qr "x" level=H', 'qr "x" ec=H'),
    ('text "x" center', 'text "x" align=center'),
    ('text "x" align="centre"', 'text "x" align="center"'),
    ('text "a: b" size: 2', 'text "a: b" size=2'),
    ('table columns=[*, 5 rihgt]:\n  row "a" "b"', 'table columns=[*, 5 right]:\n  row "a" "b"'),
    ("set a += 1", "set a = a + 1"),
    ("set a *= b + 1  # why", "set a = a * (b + 1)  # why"),
    ("a -= 1", "set a = a - 1"),
    ("a++", "set a = a + 1"),
    ("c = 1", "set c = 1"),
    ("let c = 1", "set c = 1"),
    ("if a&&b:\n  rule", "if a and b:\n  rule"),
    ("if a || b:\n  rule", "if a or b:\n  rule"),
    ("if !a:\n  rule", "if not a:\n  rule"),
    ("if a = 1:\n  rule", "if a == 1:\n  rule"),
    ("if a === 1:\n  rule", "if a == 1:\n  rule"),
    ("if a <> 1:\n  rule", "if a != 1:\n  rule"),
    ("if a | round(precision=1) = 1:\n  rule", "if a | round(precision=1) == 1:\n  rule"),
    ("set c = 1 if a = '&&' else 2", "set c = 1 if a == '&&' else 2"),
    ("if a == null:\n  rule", "if a == none:\n  rule"),
    ("if a is null:\n  rule", "if a is none:\n  rule"),
    ("if a  # why\n  rule", "if a:  # why\n  rule"),
    ("if a {\n  rule", "if a:\n  rule"),
    ("if a:\n  rule\nelse if b:\n  rule", "if a:\n  rule\nelif b:\n  rule"),
    ("for item of items:\n  rule", "for item in items:\n  rule"),
    ("// why", "# why"),
    ('text "{{ a | currency }}"', 'text "{{ a | money }}"'),
    ('text "{{ shop["nmae"] }}"', 'text "{{ shop["name"] }}"'),
    ('import "std/retial"', 'import "std/retail.rcpt"'),
    ("def f(label):\n  rule\nf(lable=1)", "def f(label):\n  rule\nf(label=1)"),
    ("def f():\n  rule\nf", "def f():\n  rule\nf()"),
    ("{% for item in items %}\n  rule", "for item in items:\n  rule"),
    ("{%- set c = 1 -%}", "set c = 1"),
    ("if a:\n  rule\n{% endif %}", "if a:\n  rule\n"),
    ("if a:\n  rule\nend", "if a:\n  rule\n"),
    ("box padding=1\n  rule", "box padding=1:\n  rule"),
    ("def f:\n  rule", "def f():\n  rule"),
    ("text \"{{ '2026-03-04' | date('DD/MM/YYYY') }}\"", "text \"{{ '2026-03-04' | date('dd/MM/yyyy') }}\""),
    ("text Thank you 4 coming bold", 'text "Thank you 4 coming" bold'),
    ('row "a", "b"', 'row "a" "b"'),
    ('text "a" size=2,bold', 'text "a" size=2 bold'),
    ("cut;  # why", "cut  # why"),
    ('text "{{ shop.name | replace: "A", "B" | upper }}"', 'text "{{ shop.name | replace("A", "B") | upper }}"'),
    ('text "Hi {shop.name}"', 'text "Hi {{ shop.name }}"'),
    ('qr "https://example.com/${shop.name}"', 'qr "https://example.com/{{ shop.name }}"'),
    ('text "a<br/>b"', 'text "a\\nb"'),
    ('text "a &amp; b"', 'text "a & b"'),
    ('text "a&nbsp;b"', 'text "a\\u{A0}b"'),
]


@pytest.mark.parametrize(("wrong", "right"), MISTAKES)
def test_a_quick_fix_gives_the_right_spelling(wrong, right):
    draft = Draft(wrong, data=DATA)
    [finding] = diagnose(draft, [TH180])
    [(_, ((start, end), text))] = finding.fixes
    assert wrong[: draft.offset(start)] + text + wrong[draft.offset(end) :] == right
    assert marked(right) == []


def test_a_misspelling_in_the_data_has_no_fix_in_the_template():
    [finding] = diagnose(Draft('text "a" align={{ centr }}', data={"centr": "centre"}), [TH180])
    assert "did you mean 'center'" in finding.diagnostic.hint
    assert not finding.fixes


@pytest.mark.parametrize(
    ("source", "data", "hint"),
    [
        ('text "{{ items[0].price }}"', {"items": [{"prize": 1}]}, "the data has 'prize' at items[0].prize"),
        ('text "{{ price }}"', {"prize": 1}, "the data has 'prize' at its top"),
        ('text "{{ price }}"', {"items": [{"price": 1}]}, "the data has 'price' at items[0].price"),
        ("for item in items:\n  if item.note:\n    rule", DATA, "write item.note | optional"),
        ("if coupon:\n  rule", DATA, "write coupon | optional"),
        (
            'if x.y is defined:\n  text "{{ x.y }}"',
            {"x": {"y": None}},
            "'if x.y | optional:' (null passes 'is defined')",
        ),
        ('text "{{ len(items) }}"', DATA, "value | length"),
        ('text "{{ items.length }}"', DATA, "items | length"),
        ('text "{{ shop.name.toUpperCase() }}"', DATA, "shop.name | upper"),
        ('text "{{ now | date }}"', DATA, "write now()"),
        (r'text "C:\path"', DATA, r"write \\ for a backslash"),
        ("while a:\n  rule", DATA, "range(3)"),
        ("set c", DATA, "set c = 0"),
        ('text "{{ }}"', DATA, "between the braces"),
        ("for i in 5:\n  rule", DATA, "range(5)"),
        ('text "{{ customer.name | optional }}"', DATA, "put this under 'if customer | optional:'"),
        ('text "{{ items.name }}"', DATA, "loop over the list"),
        ('text "{{ a.percent }}"', DATA, '{"percent": ...}'),
        ('for p in paid:\n  text "{{ p.method }}"', {"paid": {"method": "Cash"}}, "put that record in a list"),
        ("line", DATA, "write 'rule'"),
        ("cut()", DATA, "'cut' is a statement"),
        ('print("a")', DATA, "'text' is a statement"),
        ('text "{{ a ? 1 : 2 }}"', DATA, "'yes' if paid else 'no'"),
        ("if a:\n  rule\nendif", DATA, "ends where its indentation does"),
        ('text "a" + b', DATA, '"Total: {{ total }}"'),
    ],
)
def test_the_hint_has_the_remedy(source, data, hint):
    assert hint in error_of(source, data=data).hint


@pytest.mark.parametrize("shop", [{}, {"name": None}, {"nmae": "A"}])
def test_a_hint_never_asks_for_a_change_in_the_library(shop):
    hint = error_of('import "std/header"\nheader(shop)', data={"shop": shop}).hint.partition("\n")[0]
    assert not re.search("optional|here", hint)


def test_without_data_only_the_names_are_passed_over():
    source = 'for item in items:\n  text "{{ item.name }}" blod\ntext "{{ shop.name }}"\nbarcode ean13 "1"'
    assert marked(source, None) == ["blod", 'barcode ean13 "1"']
    assert marked('text "{{ shop.name }}"', None) == []


def test_a_fault_in_another_file_is_shown_at_the_line_that_leads_there(tmp_path):
    (tmp_path / "part.rcpt").write_text('txet\ndef f(x):\n  text "{{ x.y }}"')
    draft = Draft('rule\ninclude "part"\nf(shop)', str(tmp_path / "a.rcpt"), DATA)
    findings = diagnose(draft, [TH180])
    assert [(finding.range.start.line, finding.extent.start.line) for finding in findings] == [(1, 0), (2, 2)]
    assert "part.rcpt:1:1: unknown statement" in findings[0].message(draft)
    assert not findings[0].fixes


@pytest.mark.parametrize(
    "text",
    [
        "a < b > c",
        "\\<br>",
        "<i>a</i>",
        "R&D; AT&T;",
        "<none>",
        "{{ '<br>' }}",
        "<size 2>a</size>",
        "\\{name}",
        "{B}",
        "{1}",
    ],
)
def test_what_is_not_html_gets_no_note(text):
    assert marked(f'text "{text}"') == []


def test_a_field_in_the_string_of_an_expression_gets_a_note():
    source = 'set c = "No. {{ a }}"\nset d = {"k": {"j": 1}}\ndef f(x):\n  rule\nf("{{ b }}")'
    assert marked(source) == ["{{ a }}", "{{ b }}"]


def test_damaged_templates_are_answered_and_loading_raises_one_of_their_errors():
    chance = random.Random(15)
    paths = [EXAMPLES / "cafe.rcpt", EXAMPLES / "label.rcpt", ROOT / "stdlib_templates" / "sums.rcpt"]
    pieces = [*"\"'()[]{}:#=|.<\\\n\t 😀\0\r", "{{", "}}", "\n  ", "else:", "if ", "", "", ""]
    data = json.loads((EXAMPLES / "cafe.json").read_text(encoding="utf-8"))
    refused = 0
    for _ in range(60):
        text = chance.choice(paths).read_text(encoding="utf-8")[:1100]
        for _ in range(chance.randint(1, 4)):
            place = chance.randrange(len(text))
            text = text[:place] + chance.choice(pieces) + text[place + chance.choice([0, 1, 9]) :]
        draft = Draft(text, "a.rcpt", data, EXAMPLES)
        findings = diagnose(draft, [TH180])
        assert all(finding.range.start <= finding.range.end for finding in findings)
        for answer in (complete, hover, definition):
            answer(draft, draft.position(min(place, len(draft.plain.text))))
        try:
            receiptc.loads(text, name="a.rcpt", folder=EXAMPLES)
        except receiptc.ReceiptError as error:
            refused += 1
            assert error.location in [finding.diagnostic.location for finding in findings], text
    assert refused > 30
