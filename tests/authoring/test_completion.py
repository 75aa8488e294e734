"""Completion, help and definitions, on text that is half typed."""

import runpy
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, TH180, bytes_of, lines_of

from receiptc.authoring.completion import complete
from receiptc.authoring.draft import Draft, Position
from receiptc.authoring.navigation import definition, hover
from receiptc.backends.profiles import load_profile
from receiptc.compiler.expressions import filters
from receiptc.compiler.script.script import printer_facts
from receiptc.compiler.script.vocabulary import FORMS, LOOK, expressions, synonyms
from receiptc.compiler.script.vocabulary.logic import LOGIC
from receiptc.grammar.syntax import LOGIC_KEYWORDS

EXACTLY = [
    ('text "a" align=¦', "left center right start end"),
    ('text "a" color="r¦"', "black red"),
    ("cut ¦", "partial full feed"),
    ("cut full feed=2 ¦", ""),
    ("table columns=[*,\n  9 ¦", "auto left center right start end decimal"),
    ('text "{{ shop.¦', "name address"),
    ('text "{{ shop.address.c¦ }}" bold', "city"),
    ("for item in items:\n  if item.¦", "name price extras note"),
    ('for item in items\n  text "{{ item.¦', "name price extras note"),
    ("for item in items | sort if item.¦", "name price extras note"),
    ('for item in items:\n  for e in item.extras:\n    text "{{ e.¦ }}"', "label"),
    ("set first = items[0]\nif first.¦", "name price extras note"),
    ('def show(place):\n  text "{{ place.¦ }}"\nshow(shop.address)', "city"),
    ('set made = {"a": 1, "b": shop}\nif made.b.¦', "name address"),
    ('text "{{ guest.phone }}"\nif guest.¦', "phone"),
    ('text "a <¦', "b i s u inv red small size"),
    ('text "a ¦"', ""),
    ('text "a" # ¦', ""),
    ("# te¦", ""),
    ("if a == 'b¦", ""),
    ("for ¦", ""),
    ("if a:¦", ""),
]
AMONG = [
    ("¦", "text for import", "bold"),
    ('import "std/items"\nbox:\n  ite¦', "item_lines() text", "header()"),
    ('qr "a" ec=H ¦', "module align", "ec bold"),
    ('text "{{ a }}" bold ¦', "size underline", "bold ec"),
    ("barcode ¦", "ean13 qr", ""),
    ('barcode ean13 "1" ¦', "hri", "ean13"),
    ('text "{{ a | ¦', "money optional", "shop"),
    ("if a is not ¦", "defined odd", "money"),
    ("set total = 0\nfor item in items:\n  feed {{ ¦", "total item loop shop items printer range", "money"),
    ("for item in items:\n  rule\nfeed {{ ite¦", "items", "item loop ite"),
    ("def f(label, value=1):\n  feed {{ ¦", "label value shop", ""),
    ("def f(label):\n  rule\nf(¦", "label= shop", ""),
    ("for item in items:\n  if loop.¦", "index last", ""),
    ('import "¦', "std/retail cafe.rcpt", "logo.png"),
    ('image "¦"', "logo.png", "cafe.rcpt std/retail"),
    ('image "../¦"', "", "../docs/"),
    ('extends "std/retail_sale"\nblock ¦', "header footer", ""),
]


def labels(draft, position):
    return [item.label for item in complete(draft, position).items]


@pytest.mark.parametrize(("source", "expected"), EXACTLY)
def test_exactly_these_are_offered(at, source, expected):
    assert labels(*at(source)) == expected.split()


@pytest.mark.parametrize(("source", "wanted", "unwanted"), AMONG)
def test_these_are_among_the_offers(at, source, wanted, unwanted):
    offered = set(labels(*at(source)))
    assert set(wanted.split()) <= offered
    assert not set(unwanted.split()) & offered


@pytest.mark.parametrize(
    ("source", "label", "result"),
    [
        ('text "a" ali¦', "align", 'text "a" align='),
        ('import "std/fi¦"', "std/fiscal/tse", 'import "std/fiscal/tse"'),
        ('text "a" al¦i=left', "align", 'text "a" align=left'),
        ('text "<b>a</¦"', "b", 'text "<b>a</b>"'),
        ('import "std/re¦"', "std/retail", 'import "std/retail"'),
    ],
)
def test_a_completion_replaces_the_word(at, source, label, result):
    draft, position = at(source)
    (start, end), items = complete(draft, position)
    [text] = [item.text for item in items if item.label == label]
    assert draft.text[: start.column] + text + draft.text[end.column :] == result


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ('te¦xt "a"', FORMS["text"].help),
        ("fo¦r a in b:", LOGIC["for"].help),
        ('text "a" si¦ze=2', LOOK["size"].help),
        ('text "a" align=ce¦nter', LOOK["align"].help),
        ('text "<in¦v>a</inv>"', "White on black"),
        ("if a is o¦dd:", "odd number"),
        ("if printer.cut¦ter:", "has a cutter"),
        ('for item in items:\n  text "{{ item.na¦me }}"', '"Tea"'),
        ("# Says hello.\ndef greet(name):\n  rule\ngre¦et(1)", "Says hello."),
        ('import "std/hea¦der"', "header(shop)"),
    ],
)
def test_hover(at, source, words):
    assert words in hover(*at(source)).help


@pytest.mark.parametrize(
    ("source", "file", "line"),
    [
        ("gre¦et()\ndef greet():\n  rule", "draft.rcpt", "def greet():"),
        ('import "std/retail"\nhea¦der(shop)', "header.rcpt", "def header(shop)"),
        (
            'extends "std/retail_sale"\ndef header(shop):\n  rule\nblock end:\n  hea¦der(shop)',
            "draft.rcpt",
            "def header",
        ),
        ('extends "std/retail_sale"\nblock foo¦ter:\n  rule', "retail_sale.rcpt", "block footer:"),
        ('extends "std/retail_sale"\nblock footer:\n  su¦per()', "retail_sale.rcpt", "block footer:"),
        ('include "std/sums"\nfeed {{ su¦ms.total }}', "sums.rcpt", "set sums = "),
        ('include "te¦a"', "tea.rcpt", ""),
        ('image "lo¦go.png"', "logo.png", ""),
        ("set a = 1\nfor a in b:\n  rule\nfeed {{ ¦a }}", "draft.rcpt", "set a = 1"),
    ],
)
def test_definition(at, source, file, line):
    found = definition(*at(source))
    assert Path(found.file).name == file
    assert found.line.startswith(line)


def test_own_variables_and_the_data_come_before_those_of_the_library(at):
    offered = labels(*at('set mine = 1\ninclude "std/sums"\nfeed {{ ¦ }}'))
    assert offered.index("mine") < offered.index("shop") < offered.index("sums_due")


def test_a_file_outside_the_folder_is_not_reached(at):
    assert (EXAMPLES.parent / "README.md").exists()
    assert definition(*at('include "../READ¦ME.md"')) is None
    assert hover(*at('include "../READ¦ME.md"')) is None


def test_columns_in_code_units():
    draft = Draft('\r\ntext "😀é" bold')
    assert draft.to_units(Position(1, 8)) == (1, 9)
    assert draft.to_units(Position(1, 8), "utf-8") == (1, 12)
    assert [draft.from_units(Position(1, units)).column for units in (6, 7, 8, 99)] == [6, 6, 7, 14]


def test_every_word_has_help():
    assert set(expressions.FILTERS) == set(filters.FILTERS)
    terms = {**expressions.FILTERS, **expressions.TESTS, **expressions.FUNCTIONS}
    assert [name for name, term in terms.items() if not term.help] == []
    assert set(LOGIC_KEYWORDS) < set(LOGIC)
    assert set(expressions.RECORD_FIELDS["printer"]) == set(printer_facts(load_profile(TH180)))
    assert set(synonyms.STATEMENTS) <= {*FORMS, *LOGIC}


def test_the_tags_and_the_fields_of_a_loop_exist():
    for tag in expressions.TAGS.values():
        assert b"<" not in bytes_of(f'text "{tag.usage}"')
    for name, term in expressions.RECORD_FIELDS["loop"].items():
        written = name if term.usage == name else f"{name}(1)"
        assert lines_of(f'for a in [1, 2, 3]:\n  if a == 2:\n    text "{{{{ loop.{written} }}}}"')


def test_the_reference_is_current():
    page = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["page"]()
    assert page == (ROOT / "docs" / "reference.md").read_text(encoding="utf-8"), "run docs/make_reference.py"
