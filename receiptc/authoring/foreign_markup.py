"""Points out HTML, and other languages' placeholders, in printed text. They may be meant, so these are only notes."""

import re
from collections.abc import Iterator
from html import unescape

from receiptc.authoring.draft import Draft, Edit
from receiptc.authoring.findings import Finding, Fix
from receiptc.compiler.script.vocabulary.expressions import TAGS
from receiptc.core.errors import Diagnostic
from receiptc.grammar.recovery import Line

_PRINTING = ("text", "row", "cell", "rule")
_SYMBOLS = ("qr", "barcode")
_SAME_MEANING = {"strong": "b", "em": "i", "strike": "s", "del": "s", "ins": "u", "mark": "inv"}
_ADVICE = {
    "hr": "write the statement 'rule'",
    "center": "write align=center after the string",
    "img": "write the statement 'image'",
    "a": "write the statement 'qr' for a link",
    **dict.fromkeys(("h1", "h2", "h3", "h4", "big", "font"), "write size=2 after the string, or <size 2>...</size>"),
    **dict.fromkeys(("table", "tr", "td", "th"), "write the statements 'table' and 'row'"),
    **dict.fromkeys(("p", "div", "ul", "ol", "li"), "write a 'text' statement for each paragraph"),
    **dict.fromkeys(("span", "sub", "sup", "code", "pre"), f"the tags are {', '.join(f'<{tag}>' for tag in TAGS)}"),
}
_NAMES = "|".join([*TAGS, *_SAME_MEANING, *_ADVICE, "br"])
_HTML = re.compile(rf"<(?P<slash>/?)(?P<name>{_NAMES})(?:\s[^<>]{{0,200}})?/?>|&#?\w{{2,8}};", re.IGNORECASE)
# These print as they are unless they have a partner.
_ONLY_IN_PAIRS = ("<i>", "<s>")
_PLACEHOLDER = re.compile(r"\$?\{ ?(?P<path>[^\W\d]\w+(?:\.\w+)*) ?\}")
_QUOTED = re.compile(r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'""")
_FIELD = re.compile(r"\{\{[^{}]+\}\}")


def markup_notes(draft: Draft, lines: list[Line]) -> Iterator[Finding]:
    """A note for each tag, entity or placeholder that would be printed as it is."""
    for line in lines:
        keyword = line.tokens[0] if line.tokens else ""
        for start, text in _strings_in(line):
            if keyword in _PRINTING:
                yield from _html_notes(text, start, draft)
            if keyword in (*_PRINTING, *_SYMBOLS):
                yield from _placeholder_notes(text, start, draft)
        for token in line.tokens:
            if token.type in ("CODE", "CALL"):
                yield from _quoted_field_notes(token, token.start_pos or 0, draft)


def _strings_in(line: Line) -> Iterator[tuple[int, str]]:
    r"""Each string's offset and text. Escapes and fields are blanked out, so that `\<br>` is left alone."""
    start, text = 0, ""
    for token in line.tokens:
        if token.type == "QUOTE":
            start, text = token.end_pos or 0, ""
        elif token.type == "_END_QUOTE":
            yield start, text
        else:
            text += " " * len(token) if token.type in ("ESCAPE", "FIELD") else token


def _note(draft: Draft, start: int, found: re.Match[str], cause: str, hint: str, right: str = "") -> Finding:
    """`found` is a match in a text that begins at the offset `start`, and `right` could replace it."""
    place = draft.range(start + found.start(), start + found.end())
    message = f"{found[0]} {cause}, and is printed as it is"
    diagnostic = Diagnostic(message, draft.plain.location(start + found.start()), hint)
    fixes = (Fix(f"Change to '{right}'", Edit(place, right)),) if right else ()
    return Finding(diagnostic, "note", place, place, fixes)


def _placeholder_notes(text: str, start: int, draft: Draft) -> Iterator[Finding]:
    for found in _PLACEHOLDER.finditer(text):
        right = f"{{{{ {found['path']} }}}}"
        hint = rf"write {right} for its value, or \{{ if the brace is meant"
        yield _note(draft, start, found, "looks like a placeholder", hint, right)


def _quoted_field_notes(code: str, start: int, draft: Draft) -> Iterator[Finding]:
    """Only the strings of statements such as `text` have fields. Those of `set` and of calls do not."""
    for quoted in _QUOTED.finditer(code):
        for found in _FIELD.finditer(code, *quoted.span()):
            yield _note(draft, start, found, "is inside an expression", 'join values with ~, as in "No. " ~ number')


def _html_notes(text: str, start: int, draft: Draft) -> Iterator[Finding]:
    for found in _HTML.finditer(text):
        hint, right = _cure(found, text)
        if hint:
            yield _note(draft, start, found, "looks like HTML", hint, right)


def _cure(found: re.Match[str], text: str) -> tuple[str, str]:
    """A hint, and what could replace the match. Both are empty if it is not HTML after all."""
    written, name = found[0], (found["name"] or "").lower()
    if not name:
        character = unescape(written)
        if len(character) != 1:
            return "", ""
        right = f"\\{character}" if character in '"<\\{' else character
        right = right if character.isprintable() else f"\\u{{{ord(character):X}}}"
        return f"write {right}", right
    if name == "br":
        return r"write \n for a line break", r"\n"
    if name in _ADVICE:
        return ("" if found["slash"] else _ADVICE[name]), ""
    right = f"<{found['slash']}{_SAME_MEANING.get(name, name)}>"
    if written in _ONLY_IN_PAIRS and f"</{name}>" not in text:
        return rf"close it with </{name}>, or write \{written} if it is meant", ""
    if written == right or found["name"] == "size":
        return "", ""
    return f"write {right}", right
