"""Checks a statement's values and attributes against its form, and works out those that hold no data."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from receiptc.compiler.document import Changes, Look, restyled
from receiptc.compiler.expressions.compiling import Expressions, failure
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.profile import FONT_NAMES
from receiptc.compiler.script import conversions
from receiptc.compiler.script.conversions import Conversion
from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.strings import compile_texts, parts_of
from receiptc.compiler.script.vocabulary import FLAGS, LOOK, Form
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.grammar import syntax

Compute: TypeAlias = Callable[[Scope, Expansion], Any]
_FREE_VALUES = ("text", "row", "cell", "command", "raw")
_FONT_SUFFIXES = (".ttf", ".otf", ".ttc")


def constant(value: syntax.Value) -> Any:
    """The value as written, or None if it holds an expression or a tag."""
    if isinstance(value, syntax.ListValue):
        entries = [[constant(word) for word in entry] for entry in value.entries]
        return None if any(None in entry for entry in entries) else [" ".join(entry) for entry in entries]
    parts = parts_of(value)
    texts = [part for part in parts if isinstance(part, str)]
    return "".join(texts) if len(texts) == len(parts) else None


def _computed(value: syntax.Value, expressions: Expressions) -> Compute:
    if isinstance(value, syntax.ListValue):
        strings = [[(parts_of(word), word.location) for word in entry] for entry in value.entries]
        entries = [compile_texts(words, expressions, clean=False) for words in strings]
        return lambda scope, expansion: [" ".join(entry(scope, expansion)) for entry in entries]
    parts = parts_of(value)
    if len(parts) != 1 or not isinstance(code := parts[0], syntax.Code):
        fill = compile_texts([(parts, value.location)], expressions, clean=False)
        return lambda scope, expansion: fill(scope, expansion)[0]
    evaluate = expressions.compile(code)

    def compute(scope: Scope, expansion: Expansion) -> Any:
        try:
            return evaluate(scope)
        except Exception as error:
            raise failure(error, code.location) from error

    return compute


class Arguments:
    """`free` holds the values of a statement that takes any number of them."""

    def __init__(
        self, statement: syntax.Statement, form: Form, expressions: Expressions, folders: Folders, folder: Path
    ) -> None:
        self.expressions = expressions
        self.folders = folders
        self.folder = folder
        self.free: list[syntax.Value] = []
        self.given: set[str] = set()
        self.fixed: dict[str, Any] = {}
        self.computed: list[tuple[str, Conversion, Compute, Location]] = []
        keyword = statement.keyword
        known = {**{name: LOOK[name] for name in form.inherits}, **form.attributes}
        self.look_names = frozenset(form.inherits) - {"upside_down"}
        waiting = list(form.values.items())
        for value in statement.values:
            word = value.text if isinstance(value, syntax.Word) else ""
            if word in known and (word in FLAGS or known[word] is conversions.flag):
                self.add(word, known[word], syntax.Word("true", value.location), value.location)
            elif keyword in _FREE_VALUES and (not word or word[0].isdigit() or keyword in ("command", "raw")):
                self.free.append(value)
            elif waiting:
                self.add(*waiting.pop(0), value, value.location)
            else:
                raise _stray(statement, value, form, list(known))
        for attribute in statement.attributes:
            if attribute.name not in known:
                hint = suggest(attribute.name, known) or f"it takes none, as in: {form.example}"
                raise ReceiptError(f"'{keyword}' has no attribute '{attribute.name}'", attribute.location, hint)
            self.add(attribute.name, known[attribute.name], attribute.value, attribute.location)
        if len(form.values) - len(waiting) < form.required:
            raise ReceiptError(
                f"'{keyword}' needs its {waiting[0][0]}", statement.location, f"for example: {form.example}"
            )
        self.changes, self.options = self.split(self.fixed)

    def add(self, name: str, conversion: Conversion, value: syntax.Value, location: Location) -> None:
        if name in self.given:
            raise ReceiptError(f"'{name}' is given twice", location, "remove one")
        self.given.add(name)
        if name == "font":
            conversion = lambda font: self.font(conversions.text(font), value.location)  # noqa: E731
        if (written := constant(value)) is None:
            self.computed.append((name, conversion, _computed(value, self.expressions), value.location))
        else:
            self.fixed[name] = conversions.convert(conversion, written, name, value.location)

    def font(self, name: str, location: Location) -> str:
        if name in FONT_NAMES:
            return name
        if not name.lower().endswith(_FONT_SUFFIXES):
            raise conversions.Unfit(suggest(name, FONT_NAMES) + " (or name a .ttf or .otf file)")
        return str(self.folders.find(name, self.folder, location))

    def split(self, values: dict[str, Any]) -> tuple[Changes, dict[str, Any]]:
        changes = tuple((name, value) for name, value in values.items() if name in self.look_names)
        return changes, {name: value for name, value in values.items() if name not in self.look_names}

    def resolve(self, scope: Scope, look: Look, expansion: Expansion) -> tuple[Look, dict[str, Any]]:
        """The statement's own look, and its other values and attributes, which the caller must not change."""
        changes, options = self.changes, self.options
        if self.computed:
            values = dict(self.fixed)
            for name, conversion, compute, location in self.computed:
                values[name] = conversions.convert(conversion, compute(scope, expansion), name, location)
            changes, options = self.split(values)
        return restyled(look, changes) if changes else look, options


def _stray(statement: syntax.Statement, value: syntax.Value, form: Form, known: list[str]) -> ReceiptError:
    hint = f"for example: {form.example}"
    if not isinstance(value, syntax.Word):
        return ReceiptError(f"'{statement.keyword}' has a value too many", value.location, hint)
    if value.text in known:
        return ReceiptError(f"'{value.text}' needs a value", value.location, f"write {value.text}=...")
    if value.text in conversions.ALIGNMENTS and "align" in known:
        hint = f"write align={value.text}"
    elif (near := suggest(value.text, known)).startswith("did"):
        hint = near
    elif statement.keyword in _FREE_VALUES:
        hint = f'write "{value.text}" for the text, or "{{{{ {value.text} }}}}" for a variable'
    return ReceiptError(f"'{statement.keyword}' has no attribute '{value.text}'", value.location, hint)
