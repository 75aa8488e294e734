"""The words that may stand at a position."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from receiptc.authoring.cursor import Cursor, Surroundings, cursor_at
from receiptc.authoring.draft import Draft, Position, Range
from receiptc.authoring.help import attributes_of, component_help, sample_help, statement_help, term_help, word_help
from receiptc.authoring.outline import Outline, blocks_in
from receiptc.authoring.shapes import Made, Value
from receiptc.compiler.script.conversions import COLUMN_WORDS
from receiptc.compiler.script.files import LIBRARY_PREFIX, library_folder
from receiptc.compiler.script.vocabulary import FORMS, expressions
from receiptc.compiler.script.vocabulary.logic import FILE_KEYWORDS, LOGIC
from receiptc.compiler.script.vocabulary.words import Word
from receiptc.core.errors import ReceiptError

Kind = Literal[
    "statement", "component", "attribute", "value", "tag", "file", "block",
    "variable", "field", "filter", "test", "function", "keyword",
]  # fmt: skip

_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".svg", ".pdf")
_MOST_FILES = 500


class Completion(NamedTuple):
    """`text` is what is inserted for `label`. `detail` is a few words to show beside it, and `help` is Markdown."""

    label: str
    kind: Kind
    text: str
    detail: str = ""
    help: str = ""


class Completions(NamedTuple):
    """All that may replace the word in `range`, the likeliest first. The editor narrows them by what is typed."""

    range: Range
    items: list[Completion]


def complete(draft: Draft, position: Position) -> Completions:
    """What may be written at a position. Nothing is offered for a draft that passes a limit."""
    try:
        cursor = cursor_at(draft, position)
        items: dict[str, Completion] = {}
        for item in completions_at(draft, cursor):
            items.setdefault(item.label, item)
    except ReceiptError:
        return Completions(Range(position, position), [])
    return Completions(draft.range(cursor.start, cursor.end), list(items.values()))


def completions_at(draft: Draft, cursor: Cursor) -> Iterable[Completion]:
    match cursor.place:
        case "keyword":
            return _statements(draft)
        case "argument":
            return _arguments(draft, cursor)
        case "value" | "string" if cursor.owner:
            return _choices(attributes_of(cursor.keyword).get(cursor.owner), cursor)
        case "string":
            return _files(draft, cursor)
        case "tag":
            return _tags(draft, cursor)
        case "filter":
            return _terms(expressions.FILTERS, "filter")
        case "test":
            return _terms(expressions.TESTS, "test")
        case "field":
            surroundings = Surroundings(draft, cursor)
            return _fields(surroundings.value_of(cursor.owner), surroundings)
        case "name":
            return _names(draft, cursor)
    return ()


def _terms(terms: Mapping[str, expressions.Term], kind: Kind) -> list[Completion]:
    return [Completion(name, kind, name, term.usage, term_help(term)) for name, term in terms.items()]


def _statements(draft: Draft) -> Iterator[Completion]:
    for keyword, form in {**FORMS, **LOGIC}.items():
        yield Completion(keyword, "statement", keyword, form.example, statement_help(keyword))
    outline = Outline(draft)
    for name, component in outline.components.items():
        yield Completion(
            f"{name}()", "component", name, component.definition.signature.source, component_help(component)
        )
    if outline.main.statements("extends"):
        yield Completion("super()", "component", "super()", help="Prints the block that this one replaces.")


def _arguments(draft: Draft, cursor: Cursor) -> Iterator[Completion]:
    if cursor.keyword == "block" and not cursor.given:
        for file in Outline(draft).ancestors():
            detail = Path(file.text.name).name
            yield from (Completion(name, "block", name, detail) for name in blocks_in(file))
    if cursor.keyword not in FORMS:
        return
    attributes = attributes_of(cursor.keyword)
    values = list(FORMS[cursor.keyword].values.values())
    count = sum(word not in attributes for word in cursor.given)
    if count < len(values):
        yield from _choices(values[count], cursor)
    has_sign = draft.plain.text.startswith("=", cursor.end)
    for name, word in attributes.items():
        if name not in cursor.given:
            text = name if word.is_flag or has_sign else f"{name}="
            yield Completion(name, "attribute", text, help=word_help(name, word))


def _choices(word: Word | None, cursor: Cursor) -> Iterator[Completion]:
    if word is None:
        return
    choices = word.choices
    if cursor.is_in_list:
        choices = COLUMN_WORDS if cursor.owner == "columns" else ()
    for choice in choices:
        text = choice.strip('"') if cursor.place == "string" else choice
        yield Completion(text, "value", text, help=word.help)


def _tags(draft: Draft, cursor: Cursor) -> Iterator[Completion]:
    text = draft.plain.text
    is_closing = text[cursor.start - 1] == "/"
    for item in _terms(expressions.TAGS, "tag"):
        ending = " " if item.label == "size" and not is_closing else ">"
        yield item if text.startswith(ending, cursor.end) else item._replace(text=item.label + ending)


def _files(draft: Draft, cursor: Cursor) -> Iterator[Completion]:
    if cursor.keyword not in (*FILE_KEYWORDS, "image"):
        return
    suffixes = _PICTURES if cursor.keyword == "image" else (".rcpt",)
    typed_folder = cursor.word.rpartition("/")[0]
    if ".." not in typed_folder and not os.path.isabs(typed_folder) and not {"\\", ":"} & set(typed_folder):
        for folder in draft.folders.folders:
            for name in _listing(Path(folder, typed_folder), suffixes):
                path = f"{typed_folder}/{name}".removeprefix("/")
                if Path(folder, path) != draft.source.path:
                    yield Completion(path, "file", path)
    if cursor.keyword != "image":
        names = (path.relative_to(library_folder()).with_suffix("") for path in library_folder().rglob("*.rcpt"))
        for library_file in sorted(names, key=lambda name: (len(name.parts), name)):
            path = LIBRARY_PREFIX + library_file.as_posix()
            yield Completion(path, "file", path, "library")


def _listing(folder: Path, suffixes: tuple[str, ...]) -> list[str]:
    """The files with some endings, and the folders, each with a slash."""
    try:
        with os.scandir(folder) as entries:
            names = [entry.name + "/" * entry.is_dir() for entry in entries if not entry.name.startswith((".", "_"))]
    except (OSError, ValueError):
        return []
    return sorted(name for name in names if name.lower().endswith((*suffixes, "/")))[:_MOST_FILES]


def _fields(value: Value, surroundings: Surroundings) -> Iterator[Completion]:
    """The fields that the sample data has, and then those that the template reads elsewhere."""
    for origin in value:
        if isinstance(origin, Made):
            yield from _terms(expressions.RECORD_FIELDS.get(origin.builtin, {}), "field")
            yield from (Completion(name, "field", name) for name in origin.fields if isinstance(name, str))
            continue
        for record in surroundings.samples(origin):
            for name, sample in record.items() if isinstance(record, dict) else ():
                if isinstance(name, str) and name.isidentifier():
                    shown = sample_help(sample)
                    yield Completion(name, "field", name, shown, f"In the sample data: `{shown}`")
        yield from (Completion(name, "field", name) for name in origin.shape.fields if name.isidentifier())


def _names(draft: Draft, cursor: Cursor) -> Iterator[Completion]:
    surroundings = Surroundings(draft, cursor)
    # The library sets dozens of variables for its own use, which must not bury the data's fields.
    own_words = set(re.findall(r"\w+", draft.text))
    variables = list(_variables(surroundings))
    yield from (variable for variable in variables if variable.label in own_words)
    yield from (
        field for field in _fields(surroundings.root, surroundings) if field.label not in surroundings.variables
    )
    component = surroundings.outline.components.get(cursor.keyword)
    if component and cursor.code.count("(") == 1 and cursor.code.rstrip().endswith(("(", ",")):
        yield from (Completion(f"{name}=", "attribute", f"{name}=") for name in component.signature.parameters)
    yield from sorted(variable for variable in variables if variable.label not in own_words)
    yield from _terms(expressions.FUNCTIONS, "function")
    yield from _terms({**expressions.CONSTANTS, **expressions.OPERATORS}, "keyword")


def _variables(surroundings: Surroundings) -> Iterator[Completion]:
    """The latest comes first."""
    for name, value in reversed(surroundings.variables.items()):
        if name in expressions.RECORDS and any(isinstance(origin, Made) and origin.builtin for origin in value):
            yield Completion(name, "variable", name, help=expressions.RECORDS[name].help)
            continue
        samples = [
            sample for origin in value if not isinstance(origin, Made) for sample in surroundings.samples(origin)
        ]
        shown = sample_help(samples[0]) if samples else ""
        yield Completion(name, "variable", name, shown, shown and f"In the sample data: `{shown}`")
