"""Where text lands. The expectations follow from the language's documented rules."""

import pytest
from support import PRINTERS, ROOT, TH180, bytes_of, job_of, printed

import receiptc

NAME = "menu.receipt"
NARROW = f"{TH180}:width=384"


def lines(source):
    """On 32 columns, without the cut at the end."""
    job = job_of(source, NARROW, name=NAME)
    assert not job.warnings
    return receiptc.render(job).info["text"].splitlines()[:-1]


def warnings(source):
    return [(w.location.line, w.message) for w in job_of(source, NARROW, name=NAME).warnings]


@pytest.mark.parametrize(
    ("column", "sources"),
    [
        (14, ["Menu", "|Menu|", "| Menu |", "  Menu\t"]),
        (0, ["|Menu", "|Menu |", "Menu |", "Menu\\ |"]),
        (28, ["Menu|", "| Menu|", "| Menu"]),
    ],
)
def test_a_column_is_drawn_to_the_pipe_that_it_touches(column, sources):
    assert [lines(source) for source in sources] == [[" " * column + "Menu"]] * len(sources)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Tea | 2.00", ["Tea                         2.00"]),
        ("Tea|2.00", ["            Tea 2.00"]),
        ("|a |b |c", ["a          b          c"]),
        ("{width: 4 * 6}\n|a |b |c", ["a    b                    c"]),
        ("{w: 4,4; border: none}\n|a |b", ["            a   b"]),
        ("{w: 4,4; border: 2; align: left}\n|a |b", ["a     b"]),
        ("{w: 4,4; b: 02; a: RIGHT}\n|a |b", ["                      a     b"]),
        ("{w: * 0 *}\n|a |hidden|c", ["a               c"]),
        ("{w: 4}\n{w: auto}\n|a", ["a"]),
        ("{w: 100 4}\n|a |b", ["a                           b"]),
        ("{w: 5 *}\n|Watermelon and tea | 1|", ["Water                          1", "melon", " and", "tea"]),
        ("{w: 5 *; text: nowrap}\n|Watermelon | 1|", ["Water                          1"]),
        ("|a\\nb |c\\n\\nd", ["a               c", "b", "                d"]),
        ("|a\n\n|b", ["a", "", "b"]),
        ("---", ["─" * 32]),
        ("{w: 4 5; a: right}\n-", [" " * 22 + "─" * 10]),
        ("|\\-\n|\\=\n|-=", ["-", "=", "-="]),
        ('|\\\\ \\| \\{\\} \\~ \\_ \\" \\` \\^ \\x41\\q', ['\\ | {} ~ _ " ` ^ A']),
        ("{w: 2 *; a: left}\n|ab\\nc |d", ["ab d", "", "c"]),
        ("|~~a\x07\\x1bb", ["  ab"]),
        ("{comment: a\\;b; _: c}\n|a", ["a"]),
    ],
)
def test_layout(source, expected):
    assert lines(source) == expected


def test_borders_join_where_the_columns_change():
    source = "{w: 3 3; b: line; a: left}\n-\n|a |b\n|c |d\n-\n{w: 5 3}\n|e |f\n{b: space}\n|g"
    assert lines(source) == ["┌───┬───┐", "│a  │b  │", "│c  │d  │", "├───┴─┬─┴─┐", "│e    │f  │", "└─────┴───┘", "g"]


def test_a_cut_closes_the_border_and_the_document_ends_with_one_cut():
    table = ["┌─┐", "│a│", "└─┘"]
    assert lines("{w: 1; b: line; a: left}\na\n===\na\n=") == [*table, "[cut partial]", *table]


@pytest.mark.parametrize(
    ("source", "template"),
    [
        ('a"b"c', '"a<b>b</b>c"'),
        ("a_b_c", '"a<u>b</u>c"'),
        ("a`b`c", '"a<inv>b</inv>c"'),
        ("^a^b", '"<size 2x1>a</size>b"'),
        ("^^a^^^b", '"<size 1x2>a</size><size 2x2>b</size>"'),
        *(("^" * carets + "a", f'"a" size={min(carets - 1, 6)}') for carets in range(4, 9)),
    ],
)
def test_decorations_print_as_in_a_template(source, template):
    assert printed(f"|{source}", name=NAME).planes() == printed(f"text {template}\ncut").planes()


def test_decorations_end_with_their_column():
    assert printed('"^a | b', name=NAME).planes() == printed('{w:23 24}\n"^a^" | b', name=NAME).planes()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("Price {each}", "this line is left out: braces"),
        ("a | {w: 4}", "this line is left out: properties stand alone"),
        ("{width 4}", "a property is ignored: 'width 4'"),
        ("{colour: red}", "'colour' is unknown"),
        ("{border: thick}", "not a valid border"),
        ("{width: 10, 20}", "not a valid width"),
        ("{option: qr}", "not a valid option"),
        ("{w: 4}\na | b", "this column is left out"),
        ("|".join("abcdefghijklmnopq"), "this column is left out"),
        ("{w: 1}\n^a", "'a' is left out"),
        ("{w: 5; t: nowrap}\n1,234.50", "cuts a number short"),
        ("{code: 12; option: ean}", "this line is left out"),
        ("{code: 4006381333930; option: ean}", "check digit"),
        ("{image: AAAA}", "this line is left out"),
        ("{command: €}", "this command is left out"),
    ],
)
def test_what_is_dropped_is_warned_of_at_its_line(source, message):
    [(line, text)] = warnings(f"Menu\n{source}")
    assert (line, message in text) == (2 + source.count("\n"), True), text


def test_a_character_wider_than_its_column_leaves_no_gap():
    job = job_of("{w: 2; a: left}\na^^^^b^^^^c", NARROW, name=NAME)
    assert receiptc.render(job).info["text"].splitlines()[0] == "ac"


def test_files_as_people_save_them_give_the_same_bytes(cli, tmp_path):
    text = "{b: line}\nCafé | 2.00"
    saved = [text.encode(), f"{text}\n".replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")]
    for content in saved:
        (tmp_path / NAME).write_bytes(content)
        assert cli("compile", NAME, "-p", TH180, "-o", "-").out == bytes_of(text, name=NAME)


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("path", ["examples/tables.receipt", "tests/compiler/receiptline/sampler.receipt"])
def test_whole_documents_print_on_every_printer(path, printer):
    source = (ROOT / path).read_text(encoding="utf-8")
    optimized, plain = (printed(source, printer, optimize=optimize, name=NAME) for optimize in (True, False))
    assert optimized.inked_rows > 100
    assert optimized.planes() == plain.planes()
