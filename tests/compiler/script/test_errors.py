"""Bad input gets its place, its cause and a way out."""

import pytest
from support import TH180, error_of

CASES = [
    ('text "a"\ntxet "b"', (2, 1), "unknown statement 'txet'", "'text'"),
    ('text "a" blod', (1, 10), "no attribute 'blod'", "'bold'"),
    ('text "a" alignn=left', (1, 10), "no attribute 'alignn'", "'align'"),
    ('text "a" align=centre', (1, 16), "not a valid align", "'center'"),
    ('text "a" center', (1, 10), "no attribute 'center'", "align=center"),
    ('text "a" size=0', (1, 15), "not a valid size", "2x1"),
    ('text "a" size=2 size=3', (1, 17), "twice", "remove"),
    ('text "{{ totl }}"', (1, 10), "'totl' is not defined", "'total'"),
    ('text "{{ shop.nmae }}"', (1, 10), "no field 'nmae'", "'name'"),
    ('text "{{ total | mony }}"', (1, 10), "unknown filter 'mony'", "'money'"),
    ('text "{{ total + }}"', (1, 10), "cannot read this expression", "Jinja"),
    ('text "{{ total"', (1, 7), "never closed", "}}"),
    ('text "abc', (1, 10), "never closed", '"'),
    ("text “abc”", (1, 6), "cannot start a string", "curly"),
    ("text 'abc'", (1, 6), "double quotes", '"text"'),
    ('text "a\\q"', (1, 8), "unknown escape", "\\n"),
    ('text "<b>a"', (1, 7), "<b> is never closed", "</b>"),
    ('text "<b><u>a</b></u>"', (1, 14), "closes nothing", "<u>"),
    ('if total\n  text "a"', (1, 9), "needs a ':'", "colon"),
    ('if total:\ntext "a"', (2, 1), "indented block", "indent"),
    ('text "a"\n  text "b"', (2, 3), "no block is open", "unindent"),
    ('if total:\n    text "a"\n  text "b"', (3, 3), "indentation", "line it up"),
    ('else:\n  text "a"', (1, 1), "no 'if'", "line it up"),
    ('text "a"\nelif total > 1:\n  text "a"', (2, 1), "no 'if'", "line it up"),
    ("{% if total %}", (1, 1), "{% %}", "if total:"),
    ('for x in total:\n  text "a"', (1, 5), "cannot loop", "list"),
    ('def f(a):\n  text "a"\nf()', (3, 1), "needs 'a'", "f(a)"),
    ('def total():\n  text "a"\ntotl()', (3, 1), "not defined", "'total'"),
    ('import "std/retial"', (1, 1), "no file", "retail"),
    ('receipt locale="xx_YY"', (1, 16), "unknown locale", "de_DE"),
    ('receipt currency="EURO"', (1, 18), "unknown currency", "ISO"),
    ('image "nowhere.png"', (1, 7), "no file 'nowhere.png'", "folder"),
    ('barcode ean31 "1"', (1, 9), "not a valid type", "'ean13'"),
    ('barcode ean13 "4006381333932"', (1, 1), "should be 1", "leave the last digit out"),
    ('barcode ean13 "123"', (1, 1), "12 digits", "leading zeros"),
    ('barcode code39 "abc"', (1, 1), "cannot hold 'a'", "capitals"),
    ('barcode itf "123"', (1, 1), "even number", "0"),
    ('barcode gs1_128 "0109501101530003"', (1, 1), "GS1 fields", "(01)"),
    ('qr ""', (1, 1), "no data", "if"),
    (f'barcode code128 "{"A" * 60}"', (1, 1), "at its narrowest", "qr"),
    (f'qr "{"a" * 3000}"', (1, 1), "do not fit", "shorten"),
    ('table columns=[30, 30]:\n  row "a" "b"', (1, 1), "room for 47", "narrow"),
    ('table columns=[*, *]:\n  row "a" "b" "c"', (2, 3), "more cells", "column"),
    ('table columns=[* rihgt]:\n  row "a"', (1, 15), "not a valid columns", "'right'"),
    ('text "123,456.00" size=8', (1, 1), "amount 123,456.00", "smaller"),
    ('page height=5mm:\n  at 0 4mm:\n    text "a"', (2, 3), "outside the page", "enlarge"),
    ("rect 0 0 1 1", (1, 1), "belongs directly in a page", "page:"),
    ("formfeed", (1, 1), "has no forms", "if"),
    ('command "ESC t" 99', (1, 1), "does not have", "lacks"),
    ('command "GS h" 0', (1, 1), "out of range", "1-255"),
]


@pytest.mark.parametrize(("source", "place", "cause", "hint"), CASES, ids=[case[0][:40] for case in CASES])
def test_error(source, place, cause, hint):
    error = error_of(source, data={"total": 5, "shop": {"name": "A"}})
    assert cause in error.message
    assert hint in error.hint
    assert error.location[1:3] == place


def test_the_command_line_shows_the_line_and_keeps_the_old_output(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text('text "a"\ntext "b" blod\n')
    (tmp_path / "old.bin").write_bytes(b"old")
    for output in ("old.bin", "new.bin"):
        outcome = cli("compile", "a.rcpt", "-p", TH180, "-o", output)
        assert outcome.status == 1
        assert outcome.err.splitlines() == [
            "a.rcpt:2:10: error: 'text' has no attribute 'blod'",
            '    text "b" blod',
            "             ^",
            "  hint: did you mean 'bold'?",
        ]
    assert (tmp_path / "old.bin").read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.rcpt", "old.bin"]


def test_an_error_in_an_included_file_names_that_file(tmp_path):
    (tmp_path / "part.rcpt").write_text('\ntext "{{ x }}"')
    location = error_of('include "part"', folder=tmp_path).location
    assert (location.file, location.line) == (str(tmp_path / "part.rcpt"), 2)


@pytest.mark.parametrize(
    ("printer", "hint"),
    [("star-sp30", "'star-sp300'"), ("star-sm:widht=384", "'width'"), ("star-sm:width=500", "384, 576, 832")],
)
def test_misspelt_printer(printer, hint):
    assert hint in error_of('text "a"', printer).hint


def test_an_error_in_a_definition_names_the_call():
    error = error_of('def show(value):\n  text "{{ value }}"\nshow(1)\nshow(number)', data={"number": None})
    assert error.location.line == 2
    assert error.hint.endswith("called from <template>:4:1: show(number)")
