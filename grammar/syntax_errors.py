"""Says why the parser has refused a token, and what to write."""

import re
from collections.abc import Set

from lark import Token

from receiptc.core.errors import Location, ReceiptError, did_you_mean, stretch, suggest
from receiptc.core.source import CURLY_QUOTE_HINT, CURLY_QUOTES
from receiptc.grammar.source_text import SourceText
from receiptc.grammar.syntax import LOGIC_KEYWORDS

# The faults of indentation, each as a message and a hint.
FIRST_IS_INDENTED = "the first statement is indented", "start it at the left edge"
MATCHES_NO_BLOCK = (
    "this line's indentation matches no block above it",
    "line it up with its block, and do not mix tabs with spaces",
)
NO_BLOCK_IS_OPEN = "this line is indented, but no block is open", "end the line above with ':', or unindent"
BLOCK_IS_MISSING = "a line that ends with ':' needs an indented block below it", "indent the block's statements"
# The hint for whatever another language closes a block with.
NO_BLOCK_END = "remove it: a block ends where its indentation does"


def explain(token: Token, expected: Set[str], source: SourceText) -> ReceiptError:
    """The error for a token that stands where only one of the types `expected` may."""
    offset = token.start_pos or 0
    location = source.location(offset)
    rest = location.text[location.column - 1 :]
    if cause := _block_cause(token, expected):
        return source.error(offset, *cause)
    return foreign_spelling(location) or source.error(offset, *_line_cause(expected, location.text, rest))


def without_if(keyword: str) -> tuple[str, str]:
    """The message and the hint for an `elif` or an `else` that follows nothing."""
    return f"'{keyword}' has no 'if' above it", "line it up with its 'if'"


def foreign_spelling(location: Location) -> ReceiptError | None:
    """The error for a line that is written as another language would have it."""
    # Only a faulty template pays for these patterns.
    from receiptc.grammar.spellings import respelt_statement

    respelling = respelt_statement(location.text)
    if respelling is None:
        return None
    place = stretch(location._replace(column=respelling.start + 1), respelling.length)
    return ReceiptError(respelling.cause, place, did_you_mean(respelling.right))


def _block_cause(token: Token, expected: Set[str]) -> tuple[str, str] | None:
    if token.type == "_INDENT":
        return NO_BLOCK_IS_OPEN
    if "_INDENT" in expected:
        return BLOCK_IS_MISSING
    if token.type in ("ELIF", "ELSE"):
        return without_if(token)
    return None


def _line_cause(expected: Set[str], line: str, rest: str) -> tuple[str, str]:
    """`rest` is the line from the refused token on."""
    first_word = re.split(r"\W", line.strip(), maxsplit=1)[0]
    if rest and rest[0] in CURLY_QUOTES:
        return f"{rest[0]} cannot start a string", CURLY_QUOTE_HINT
    if line.strip() == "}":
        return "unexpected '}'", NO_BLOCK_END
    if rest.startswith("{%"):
        from receiptc.grammar.spellings import JINJA_TAGS

        ends_block = re.match(r"\{%-?\s*end", rest)
        return JINJA_TAGS, NO_BLOCK_END if ends_block else "write 'for item in items:' or 'if paid:'"
    if "_CLOSE" in expected and "_NEWLINE" not in expected:
        return "this list is never closed", "separate entries with commas and end the list with ']'"
    if first_word in LOGIC_KEYWORDS:
        if "CODE" in expected:
            return f"'{first_word}' needs an expression", "for example 'if paid:' or 'set total = 0'"
        if not rest:
            return f"'{first_word}' needs a ':' at the end of its line", "add the colon"
    elif line.rstrip().endswith(":"):
        near = suggest(first_word, LOGIC_KEYWORDS)
        if near.startswith("did"):
            return f"unknown statement '{first_word}'", near
    if rest.startswith("'"):
        return "strings take double quotes", 'write "text"'
    if rest.startswith(","):
        return "unexpected ','", "remove it: blanks separate values and attributes"
    if re.fullmatch(r";\s*(#.*)?", rest):
        return "unexpected ';'", "remove it: a statement ends with its line"
    if rest.startswith(";"):
        return "unexpected ';'", "give each statement a line of its own"
    if rest.startswith(("+", "~")):
        return f"unexpected {rest[0]!r}", 'put values into the string, as in "Total: {{ total }}"'
    if not rest:
        return "the line ends too early", "an attribute needs a value, as in size=2"
    return f"unexpected {rest[0]!r}", 'a statement is a keyword, "strings" or {{ expressions }}, then name=value'
