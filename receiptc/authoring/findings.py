"""A diagnostic with its start and its end, and the edits that would cure it."""

import re
from difflib import get_close_matches
from typing import Any, Literal, NamedTuple

from receiptc.authoring.draft import Draft, Edit, Position, Range
from receiptc.core.errors import Diagnostic, Location, Stretch, callers_of

_FIELD = r"\{\{.*?\}\}"
_STRING = rf'"(?:{_FIELD}|[^"\\]|\\.)*+"'
# One value, tag, escape or word of a statement, or else one character.
_TOKEN = re.compile(rf"""{_STRING}|{_FIELD}|\[(?:{_STRING}|[^\]])*+\]|</?\w[^<>"]*>|\\.|'[^']*'|[\w*%.+/-]+|.""")
_BEFORE_CODE = re.compile(r"(?:\{\{|^\s*(?:if|elif|for|set|def))\s*$")
_IN_CODE = re.compile(r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|[()\[\]{}:#]""")
_IN_STATEMENT = re.compile(rf"""{_STRING}|{_FIELD}|'[^']*'|\#""")
# The messages that are about one name, which they quote.
_ABOUT_A_NAME = re.compile(
    r"(?:unknown (?:statement|filter|test)|.* no field|'\w+' has no (?:parameter|attribute)) '([\w-]+)'"
    r"|'(\w+)' (?:is not defined|is given twice)"
)
_SPELLING = re.compile(r"did you mean '(.+)'\?|write '(\w+)' here")
_DATE_PATTERN = re.compile(r"the pattern '(?P<wrong>.+)' has letters .* taken as '(?P<right>.+)(?<!\.\.\.)'$")
_MISSING_FILE = re.compile(r"there is no file '(?:.*/)?(.+?)(\.rcpt)?'$")


class Fix(NamedTuple):
    """A quick fix."""

    title: str
    edit: Edit


class Finding(NamedTuple):
    """Something that is wrong with a draft. A note is only worth a look, and never makes a check fail.

    `range` is always in the draft: for a fault in another file, it is the statement that leads there. `extent` is the
    range in the diagnostic's own file, if it has a line there. `printers` are those for which the finding holds.
    """

    diagnostic: Diagnostic
    severity: Literal["error", "warning", "note"]
    range: Range
    extent: Range | None
    fixes: tuple[Fix, ...] = ()
    printers: tuple[str, ...] = ()

    def message(self, draft: Draft) -> str:
        """The whole message for an editor, which shows the place itself."""
        location = self.diagnostic.location
        place = f"{location}: " if location and location.file != draft.name else ""
        hint = self.diagnostic.hint.partition("\n  called from")[0].strip()
        return f"{place}{self.diagnostic.message}\n{hint}".strip()

    def __str__(self) -> str:
        text = str(self.diagnostic).replace(f"{self.diagnostic.severity}: ", f"{self.severity}: ", 1)
        location = self.diagnostic.location
        if not location or not self.extent:
            return text
        start, end = self.extent
        underlined = location._replace(column=start.column + 1).excerpt(end.column - start.column)
        return text.replace(location.excerpt(), underlined, 1)

    def as_json(self) -> dict[str, Any]:
        """The diagnostic's fields, and a `start` and an `end` whose lines and columns count from 1."""
        places: list[Any] = [None, None]
        if self.extent:
            places = [{"line": line + 1, "column": column + 1} for line, column in self.extent]
        return self.diagnostic.as_json() | {"printers": list(self.printers), "start": places[0], "end": places[1]}


def finding_of(diagnostic: Diagnostic, draft: Draft, printers: tuple[str, ...] = ()) -> Finding:
    """Works out where a diagnostic ends, and how its hint could be carried out."""
    location = diagnostic.location
    extent = _extent(location, diagnostic.message) if location and location.line else None
    if location and extent and location.file == draft.name:
        fixes = _fixes(diagnostic, location.text, extent)
        return Finding(diagnostic, diagnostic.severity, extent, extent, fixes, printers)
    own = [caller for caller in callers_of(location) if caller.file == draft.name]
    shown = _extent(own[0], "") if own else Range(Position(0, 0), Position(0, len(draft.plain.location(0).text)))
    return Finding(diagnostic, diagnostic.severity, shown, extent, (), printers)


def _extent(location: Location, message: str) -> Range:
    start, end = _columns(location, message)
    return Range(Position(location.line - 1, start), Position(location.line - 1, end))


def _columns(location: Location, message: str) -> tuple[int, int]:
    line = location.text
    start = min(max(location.column - 1, 0), len(line))
    if isinstance(location, Stretch):
        return start, min(start + location.length, len(line))
    if not line[start:].strip():
        # Something is missing at the end of the line.
        return len(line) - len(line.lstrip()), len(line)
    end = _end_of_part(line, start)
    if about := _ABOUT_A_NAME.match(message):
        before = {"unknown filter": r"\|\s*", "unknown test": r"\bis\s+(?:not\s+)?", "no field": r"""[.'"]"""}
        lead = next((pattern for words, pattern in before.items() if words in message), r"(?<![\w.'\"])")
        name = re.escape(about[1] or about[2])
        if found := re.compile(rf"{lead}({name})(?!\w)").search(line, start, end):
            return found.span(1)
    if missing := _MISSING_FILE.match(message):
        file_name = re.compile(rf"""(?<=["/]){re.escape(missing[1])}(?:\.rcpt)?(?=")""")
        if found := file_name.search(line, start):
            return found.span()
    return start, max(end, start + 1)


def _end_of_part(line: str, start: int) -> int:
    """The end of what starts at a column: an expression, a whole statement, or one token."""
    before = line[:start]
    if _BEFORE_CODE.search(before[-200:]):
        return len(line[: _end_of_code(line, start)].rstrip())
    if not before.strip():
        comments = (found.start() for found in _IN_STATEMENT.finditer(line, start) if found[0] == "#")
        return len(line[: next(comments, len(line))].rstrip())
    token = _TOKEN.match(line, start)
    return token.end() if token else len(line)


def _end_of_code(line: str, start: int) -> int:
    depth = 0
    for found in _IN_CODE.finditer(line, start):
        mark = found[0]
        if mark in ("(", "[", "{"):
            depth += 1
        elif depth and mark in (")", "]", "}"):
            depth -= 1
        elif not depth and mark in ("}", ":", "#"):
            return found.start()
    return len(line)


def lacks_colon(diagnostic: Diagnostic) -> bool:
    """Whether it is about a statement that should end with a colon."""
    return " needs a ':' " in diagnostic.message


def _fixes(diagnostic: Diagnostic, line: str, extent: Range) -> tuple[Fix, ...]:
    if lacks_colon(diagnostic):
        place = Position(extent.end.line, _end_of_part(line, len(line) - len(line.lstrip())))
        return (Fix("Add the colon", Edit(Range(place, place), ":")),)
    if diagnostic.hint.startswith("remove it:"):
        # A comma may be all that keeps two words apart.
        gap = " " if line[extent.end.column : extent.end.column + 1].strip() else ""
        return (Fix("Remove it", Edit(extent, gap)),)
    if pattern := _DATE_PATTERN.match(diagnostic.message):
        start = line.find(pattern["wrong"], extent.start.column, extent.end.column)
        place_of_pattern = _in_line(extent, start, start + len(pattern["wrong"]))
        return (Fix(f"Change to '{pattern['right']}'", Edit(place_of_pattern, pattern["right"])),) if start >= 0 else ()
    spelling = _SPELLING.search(diagnostic.hint)
    if not spelling:
        return ()
    right = spelling[1] or spelling[2]
    columns = _misspelt(line, extent.start.column, extent.end.column, right, diagnostic)
    if columns is None:
        return ()
    start, end = columns
    title = f"Change to '{right.strip()}'"
    # An operator that becomes a word must not run into its neighbours.
    if right.isalpha() and not line[start:end].isalnum() and not line[start].isalnum():
        right = " " * bool(re.match(r"""[\w)\]'"]""", line[start - 1])) + right + " " * (line[end : end + 1] != " ")
    return (Fix(title, Edit(_in_line(extent, start, end), right)),)


def _in_line(extent: Range, start: int, end: int) -> Range:
    """Other columns of the same line."""
    return Range(extent.start._replace(column=start), extent.end._replace(column=end))


def _misspelt(line: str, start: int, end: int, right: str, diagnostic: Diagnostic) -> tuple[int, int] | None:
    """The columns that `right` should replace. A word that has come from the data cannot be cured in the template."""
    text = line[start:end]
    if isinstance(diagnostic.location, Stretch) or re.fullmatch(r"[\w.-]+", text):
        is_named = _ABOUT_A_NAME.match(diagnostic.message) or isinstance(diagnostic.location, Stretch)
        is_expression = _BEFORE_CODE.search(line[:start][-200:])
        return (start, end) if is_named or not is_expression else None
    if "{{" in text or _BEFORE_CODE.search(line[:start][-200:]):
        return None
    words = {found[0]: found.span() for found in re.compile(r"[\w/.-]+").finditer(line, start, end)}
    wrong = {word.lower(): span for word, span in words.items() if word != right}
    for near in get_close_matches(right.lower(), wrong, n=1):
        return wrong[near]
    return None
