"""Turns Lark's parse errors into a cause and a way out."""

import re

from lark.exceptions import UnexpectedInput

from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES

LOGIC_KEYWORDS = ("for", "if", "elif", "else", "set", "def")


def explain(error: UnexpectedInput, name: str, lines: list[str]) -> ReceiptError:
    token = getattr(error, "token", None)
    kind = token.type if token is not None else ""
    expected = set(getattr(error, "expected", None) or getattr(error, "allowed", None) or ())
    line, column = error.line or 0, error.column or 1
    if kind in ("$END", "_DEDENT") or not 1 <= line <= len(lines):
        written = [n for n, text in enumerate(lines[: line - 1 if kind == "_DEDENT" else None]) if text.strip()]
        line = written[-1] + 1 if written else 1
        column = len(lines[line - 1]) + 1
    text = lines[line - 1]
    # A field's first brace has been read by then.
    column -= "FIELD" in expected
    # The lexer knows no indent token, so where only that could follow, it finds nothing at all.
    if expected <= {"_NEWLINE"} and column == len(text) - len(text.lstrip()) + 1:
        expected.add("_INDENT")
    message, hint = _cause(kind, expected, text, column)
    return ReceiptError(message, Location(name, line, column, text), hint)


def stray_branch(keyword: str) -> tuple[str, str]:
    return f"'{keyword}' has no 'if' above it", "line it up with its 'if'"


def _cause(kind: str, expected: set[str], text: str, column: int) -> tuple[str, str]:
    rest = text[column - 1 :]
    first_word = re.split(r"\W", text.strip())[0]
    if kind == "_INDENT":
        return "this line is indented, but no block is open", "end the line above with ':', or unindent"
    if "_INDENT" in expected:
        return "a line that ends with ':' needs an indented block below it", "indent the block's statements"
    if rest.startswith("{{"):
        return "this '{{' is never closed", "end it with '}}', and check the quotes and brackets inside"
    if "CHARACTERS" in expected:
        if rest.startswith("\\"):
            return f"unknown escape '{rest[:2]}'", r"the escapes are \n \" \\ \< \{ and \u{20AC}"
        curly = any(quote in text for quote in CURLY_QUOTES)
        return "this string is never closed", CURLY_QUOTE_HINT if curly else 'end it with " on the same line'
    if rest and rest[0] in CURLY_QUOTES:
        return f"{rest[0]} cannot start a string", CURLY_QUOTE_HINT
    if rest.startswith("{%"):
        return "Jinja's {% %} tags are not part of the language", "write 'for item in items:' or 'if paid:'"
    if first_word == "elif" and "CODE" not in expected and text.rstrip().endswith(":"):
        return stray_branch(first_word)
    if "_CLOSE" in expected:
        return "this list is never closed", "separate entries with commas and end the list with ']'"
    if first_word in LOGIC_KEYWORDS or rest.startswith("("):
        if rest.startswith(("(", "[", "{", '"', "'")):
            return f"this {rest[0]} is never closed", "close it; brackets nest up to 8 deep"
        if not rest and "CODE" in expected:
            return f"'{first_word}' needs an expression", "for example 'if paid:' or 'set total = 0'"
        if not rest:
            return f"'{first_word}' needs a ':' at the end of its line", "add the colon"
        if first_word == "else" and rest.startswith("if"):
            return "'else if' is one word here", "write 'elif'"
    elif (near := suggest(first_word, LOGIC_KEYWORDS)).startswith("did") and text.rstrip().endswith(":"):
        return f"unknown statement '{first_word}'", near
    if rest.startswith("'"):
        return "strings take double quotes", 'write "text"'
    if not rest:
        return "the line ends too early", "an attribute needs a value, as in size=2"
    return f"unexpected {rest[0]!r}", 'a statement is a keyword, "strings" or {{ expressions }}, then name=value'
