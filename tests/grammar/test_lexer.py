"""Where expressions end, and what tokens keep of the text."""

import pytest
from support import error_of, lines_of

from receiptc import Limits
from receiptc.grammar.lexer import Lexer
from receiptc.grammar.source_text import SourceText


def test_tokens_keep_their_extent_and_the_comments():
    text = '# top\nif a[1:] == "#":  # why\n  row "<b>{{ {1: 2}[1] }}</b>" span=[1,  # one\n 2]'
    tokens = list(Lexer(SourceText(text, "a"), Limits()).tokens())
    assert [token for token in tokens if token.type == "COMMENT"] == ["# top", "# why", "# one"]
    assert [token for token in tokens if token.type in ("CODE", "FIELD")] == ['a[1:] == "#"', "{{ {1: 2}[1] }}"]
    assert all((text + "\n")[token.start_pos : token.end_pos] == token for token in tokens)


def test_brackets_nest_up_to_the_limit():
    assert lines_of(f"text {{{{ {'(' * 20}1{')' * 20} }}}}") == ["1"]
    assert "limit nesting" in error_of(f"set a = {'[' * 100_000}").message


@pytest.mark.parametrize(
    ("source", "place", "cause"),
    [
        ("set a = [(1,\n  2)\nfeed", (1, 9), "this [ is never closed"),
        ("set a = 'b", (1, 9), "this ' is never closed"),
        ("show(1", (1, 5), "this ( is never closed"),
        ("set a = 1)", (1, 10), "unexpected ')'"),
        ("table columns=[1, 2", (1, 15), "list is never closed"),
        ("if:\n  feed", (1, 3), "needs an expression"),
        ("feed\nif a:\n\n", (2, 6), "indented block"),
    ],
)
def test_error(source, place, cause):
    error = error_of(source)
    assert cause in error.message
    assert error.location[1:3] == place
