"""What the word at a position means, and where it is defined."""

import re
from typing import NamedTuple

from receiptc.authoring.completion import completions_at
from receiptc.authoring.cursor import Cursor, cursor_at
from receiptc.authoring.draft import Draft, Position, Range
from receiptc.authoring.help import attributes_of, word_help
from receiptc.authoring.outline import Outline, blocks_in, name_in
from receiptc.compiler.script.vocabulary.logic import FILE_KEYWORDS
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax


class Hover(NamedTuple):
    """Markdown about the word in `range`."""

    range: Range
    help: str


class Definition(NamedTuple):
    """A place in a file. For the draft itself, `file` is the draft's name. `line` is the text of that line."""

    file: str
    position: Position
    line: str = ""


def hover(draft: Draft, position: Position) -> Hover | None:
    """The help for the word at a position, if there is any."""
    try:
        cursor = cursor_at(draft, position)
        help = _help(draft, cursor) if cursor.word else ""
    except ReceiptError:
        return None
    return Hover(draft.range(cursor.start, cursor.end), help) if help else None


def _help(draft: Draft, cursor: Cursor) -> str:
    attributes = attributes_of(cursor.keyword)
    if cursor.place == "value" and cursor.owner in attributes:
        return word_help(cursor.owner, attributes[cursor.owner])
    if cursor.place == "string" and cursor.keyword in FILE_KEYWORDS:
        outline = Outline(draft)
        named = (syntax.Word(cursor.word, Location("")),)
        file = outline.file_named_by(syntax.Statement(cursor.keyword, named, (), (), Location("")), outline.main)
        comment = file.opening_comment() if file else ""
        return comment and f"```text\n{comment}\n```"
    label = f"{cursor.word}()" if _is_call(draft, cursor) else cursor.word
    return next((item.help for item in completions_at(draft, cursor) if item.label == label), "")


def _is_call(draft: Draft, cursor: Cursor) -> bool:
    return cursor.place == "keyword" and draft.plain.text.startswith("(", cursor.end)


def definition(draft: Draft, position: Position) -> Definition | None:
    """The `def` of a call, the block that a block or `super()` replaces, a named file, or where a variable is set."""
    try:
        location = _location(draft, cursor_at(draft, position))
    except ReceiptError:
        return None
    if location is None:
        return None
    place = Position(max(location.line - 1, 0), max(location.column - 1, 0))
    return Definition(location.file, place, location.text)


def _location(draft: Draft, cursor: Cursor) -> Location | None:
    outline = Outline(draft)
    here = draft.plain.location(cursor.statement)
    if _is_call(draft, cursor) and cursor.word in outline.components:
        return outline.components[cursor.word].definition.signature.location
    if cursor.place == "name":
        return _binding(outline, cursor.word, here) or _set_elsewhere(outline, cursor.word)
    if cursor.keyword in ("block", "super"):
        own = [block for block in blocks_in(outline.main).values() if block.location.line <= here.line]
        name = name_in(max(own, key=lambda block: block.location.line)) if own else ""
        blocks = (blocks_in(file).get(name) for file in outline.ancestors())
        return next((block.values[0].location for block in blocks if block), None)
    names_template = cursor.keyword in FILE_KEYWORDS
    if cursor.place == "string" and (names_template or cursor.keyword == "image" or cursor.owner == "font"):
        path = draft.folders.find(cursor.word, draft.source.folder, here, ".rcpt" if names_template else "")
        return Location(str(path))
    return None


def _binding(outline: Outline, name: str, here: Location) -> Location | None:
    """The nearest `set`, `for` or `def` above a place that gives a variable its value."""
    nearest = None
    for node in syntax.walk(outline.main.body):
        match node:
            case syntax.Assignment(code=code) if node.location.line < here.line:
                names = code.source.partition("=")[0]
            case syntax.Loop(header=code) if _holds(node, here):
                names = re.split(r"\bin\b", code.source)[0]
            case syntax.Definition(signature=code) if _holds(node, here):
                names = code.source
            case _:
                continue
        if found := re.search(rf"(?<![\w.=]){re.escape(name)}\b(?!\()", names.partition("\n")[0]):
            nearest = code.location._replace(column=code.location.column + found.start())
    return nearest


def _set_elsewhere(outline: Outline, name: str) -> Location | None:
    """A `set` at the top level of another file, such as the library's for `sums`."""
    for file in outline.other_files():
        for node in file.body:
            if isinstance(node, syntax.Assignment) and node.code.source.partition("=")[0].strip() == name:
                return node.code.location
    return None


def _holds(node: syntax.Node, place: Location) -> bool:
    return node.location.line <= place.line <= max(inner.location.line for inner in syntax.walk((node,)))
