import codecs
import random
import re

import pytest
from documents import Author
from support import EXAMPLES, ROOT, TH180

import receiptc
from receiptc.authoring.draft import Draft
from receiptc.authoring.formatting import format_text
from receiptc.backends.profiles import load_profile
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.grammar.lexer import Lexer
from receiptc.grammar.source_text import SourceText
from receiptc.pipeline.data import read_data

LIBRARY = ROOT / "stdlib_templates"


def formatted(text):
    return format_text(Draft(text))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('text   "a  b"size = 2   bold  ', 'text "a  b" size=2 bold'),
        ("table columns=[ *,10   right ] :\n\trule", "table columns=[*, 10 right]:\n  rule"),
        ('text "{{a|money(symbol = false)}}  {{ b . c }}"', 'text "{{ a | money(symbol=false) }}  {{ b.c }}"'),
        ("set a=-b*-2+c[ -4 : ]-(1,2)[0]**2", "set a = -b * -2 + c[-4:] - (1, 2)[0] ** 2"),
        ("set a={'k':1e-3,\"a  b\":[x.in(1)]}", "set a = {'k': 1e-3, \"a  b\": [x.in(1)]}"),
        ("if(a)and not(b in[1]) :\n    f( a,b = 1 )", "if (a) and not (b in [1]):\n  f(a, b=1)"),
        ("for a in b :\n    rule\nelse :\n rule", "for a in b:\n  rule\nelse:\n  rule"),
        ("\n\nrule\n\n\n\nbox:\n\n    rule\n\n", "rule\n\nbox:\n  rule"),
        (
            "  #top  \nrule#a\nbox: #b\n#c\n    rule\n    #d\n#e\ncut\n #f",
            "#top\nrule  #a\nbox:  #b\n  #c\n  rule\n  #d\n#e\ncut\n#f",
        ),
        (
            "table columns=[ # a\n*,\n\n      # b\n9\n   ]:\n rule",
            "table columns=[  # a\n  *,\n\n  # b\n  9\n]:\n  rule",
        ),
        ("box:\n    set a = [{\n'k': [\n1],\n}]", "box:\n  set a = [{\n    'k': [\n      1],\n  }]"),
        ("set a = b.0.1+1.5", "set a = b.0.1 + 1.5"),
    ],
)
def test_form(before, after):
    assert formatted(before) == after + "\n"
    assert formatted(after + "\n") == after + "\n"


def test_an_empty_file_stays_empty():
    assert formatted("") == formatted(" \n\n") == ""


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "utf-16-be"),
    ],
)
def test_a_file_keeps_its_encoding_and_line_ends(cli, tmp_path, mark, encoding, end):
    path = tmp_path / "a.rcpt"
    path.write_bytes(mark + f'text  "é😀"{end}cut'.encode(encoding))
    assert cli("fmt", path).status == 0
    assert path.read_bytes() == mark + f'text "é😀"{end}cut{end}'.encode(encoding)


def test_mixed_line_ends_stay_mixed():
    assert formatted("rule \r\nfeed \n\n\ncut \r\n") == "rule\r\nfeed\n\ncut\r\n"


def untidy(text, chance):
    """The same template with other blanks between its tokens, and with comments."""
    for token in reversed(list(Lexer(SourceText(text, "a"), DEFAULT_LIMITS).tokens())):
        start, end = token.start_pos, token.end_pos
        if token.type in ("CODE", "CALL", "FIELD") and not re.search("['\"]", token):
            code = re.sub(r" ?([|,+]) ?", lambda found: chance.choice(["", "  "]).join(["", found[1], ""]), token)
            text = text[:start] + code + text[end:]
        elif token.type in ("KEY", "KEYWORD", "WORD", "_END_QUOTE", "OPEN", "_COMMA"):
            text = text[:end] + chance.choice(["", "", " ", "\t  "]) + text[end:]
        elif token.type == "_NEWLINE":
            text = text[:start] + chance.choice(["", "", " # after", "\n\n", "\n   # below"]) + text[start:]
    unit = chance.choice(["\t", "    ", " "])
    return re.sub(r"(?m)^(?:  )+", lambda found: unit * (len(found[0]) // 2), text)


def outcome(text, data, folder):
    try:
        return bytes(receiptc.loads(text, folder=folder).compile(data, TH180))
    except receiptc.ReceiptError as error:
        return error.message


def check_property(text, data, seed, folder=EXAMPLES):
    text = untidy(text, random.Random(seed))
    once = formatted(text)
    assert once != text
    assert formatted(once) == once
    assert re.findall("# (?:after|below)", once) == re.findall("# (?:after|below)", text)
    result = outcome(once, data, folder)
    assert result == outcome(text, data, folder)
    return result


def test_random_templates_keep_their_bytes_and_comments():
    outcomes = [check_property(Author(seed, load_profile(TH180)).document(), None, seed) for seed in range(30)]
    assert sum(isinstance(result, bytes) for result in outcomes) > 20


@pytest.mark.parametrize("path", [EXAMPLES / "cafe.json", *sorted(LIBRARY.rglob("*.json"))[:5]], ids=lambda p: p.stem)
def test_templates_with_logic_keep_their_bytes_and_comments(path):
    text = path.with_suffix(".rcpt").read_text(encoding="utf-8")
    assert isinstance(check_property(text, read_data([str(path)], DEFAULT_LIMITS), 1, path.parent), bytes)


@pytest.mark.parametrize("broken", ['text  "a', 'text  "{{ a + }}"', "if  a = 1:\n  rule", "rule\n  cut"])
def test_a_file_with_a_syntax_error_is_refused_and_the_others_are_formatted(cli, tmp_path, broken):
    (tmp_path / "a.rcpt").write_text(broken)
    (tmp_path / "b.rcpt").write_text("cut ")
    result = cli("fmt", ".")
    assert result.status == 1
    assert "a.rcpt:" in result.err
    assert [(tmp_path / name).read_text() for name in ("a.rcpt", "b.rcpt")] == [broken, "cut\n"]


def test_check_changes_nothing(cli, tmp_path):
    (tmp_path / "a.rcpt").write_text("cut ")
    assert cli("fmt", "--check", "a.rcpt")[::2] == (1, "a.rcpt is not formatted\n")
    assert (tmp_path / "a.rcpt").read_text() == "cut "
    assert cli("fmt", "a.rcpt").status == cli("fmt", "--check", "a.rcpt").status == 0


def test_the_examples_and_the_library_are_formatted(cli):
    assert cli("fmt", "--check", EXAMPLES, LIBRARY)[::2] == (0, "")
