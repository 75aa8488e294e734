"""Says why the parser has refused a token, and what to write."""

import re
from collections.abc import Set

from lark import Token

from receiptc.core.errors import ReceiptError, suggest
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.source_text import SourceText
from receiptc.grammar.syntax import LOGIC_KEYWORDS


def explain(token: Token, expected: Set[str], source: SourceText) -> ReceiptError:
    """The error for a token that stands where only one of the types `expected` may."""
    offset = token.start_pos or 0
    location = source.location(offset)
    rest = location.text[location.column - 1 :]
    message, hint = _block_cause(token, expected) or _line_cause(expected, location.text, rest)
    return source.error(offset, message, hint)


def _block_cause(token: Token, expected: Set[str]) -> tuple[str, str] | None:
    if token.type == "_INDENT":
        return "this line is indented, but no block is open", "end the line above with ':', or unindent"
    if "_INDENT" in expected:
        return "a line that ends with ':' needs an indented block below it", "indent the block's statements"
    if token.type in ("ELIF", "ELSE"):
        return f"'{token}' has no 'if' above it", "line it up with its 'if'"
    return None


def _line_cause(expected: Set[str], line: str, rest: str) -> tuple[str, str]:
    """`rest` is the line from the refused token on."""
    first_word = re.split(r"\W", line.strip(), maxsplit=1)[0]
    if rest and rest[0] in CURLY_QUOTES:
        return f"{rest[0]} cannot start a string", CURLY_QUOTE_HINT
    if rest.startswith("{%"):
        return "Jinja's {% %} tags are not part of the language", "write 'for item in items:' or 'if paid:'"
    if "_CLOSE" in expected and "_NEWLINE" not in expected:
        return "this list is never closed", "separate entries with commas and end the list with ']'"
    if first_word in LOGIC_KEYWORDS:
        if "CODE" in expected:
            return f"'{first_word}' needs an expression", "for example 'if paid:' or 'set total = 0'"
        if not rest:
            return f"'{first_word}' needs a ':' at the end of its line", "add the colon"
        if first_word == "else" and rest.startswith("if"):
            return "'else if' is one word here", "write 'elif'"
    elif line.rstrip().endswith(":"):
        near = suggest(first_word, LOGIC_KEYWORDS)
        if near.startswith("did"):
            return f"unknown statement '{first_word}'", near
    if rest.startswith("'"):
        return "strings take double quotes", 'write "text"'
    if not rest:
        return "the line ends too early", "an attribute needs a value, as in size=2"
    return f"unexpected {rest[0]!r}", 'a statement is a keyword, "strings" or {{ expressions }}, then name=value'
