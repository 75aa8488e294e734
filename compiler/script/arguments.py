"""Checks a statement's values and attributes against its form, and works out those that hold no data."""

from collections.abc import Callable, Collection
from functools import lru_cache, partial
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from receiptc.compiler.document import Changes, Look, restyled
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script import conversions
from receiptc.compiler.script.conversions import Conversion
from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.step import LOOKS_OF_A_STATEMENT
from receiptc.compiler.script.strings import String, Strings, parts_of
from receiptc.compiler.script.vocabulary import LOOK
from receiptc.compiler.script.vocabulary.words import Form, Word
from receiptc.compiler.script.writer import Writer
from receiptc.compiler.target import FONT_NAMES
from receiptc.core.errors import Location, ReceiptError, did_you_mean, stretch, suggest
from receiptc.core.memo import Memo
from receiptc.grammar import syntax

_Compute: TypeAlias = Callable[[Scope, Expansion], Any]
# The statements that take any number of strings, and those that take any number of any values.
TAKE_STRINGS = ("text", "row", "cell")
_TAKE_ANYTHING = ("command", "raw")
_FONT_SUFFIXES = (".ttf", ".otf", ".ttc")


def constant(value: syntax.Value) -> Any:
    """The value as written, or None if it holds an expression or a tag."""
    if isinstance(value, syntax.ListValue):
        entries = [[constant(word) for word in entry] for entry in value.entries]
        if any(None in entry for entry in entries):
            return None
        return [" ".join(entry) for entry in entries]
    parts = parts_of(value)
    texts = [part for part in parts if isinstance(part, str)]
    return "".join(texts) if len(texts) == len(parts) else None


class _Computed(NamedTuple):
    """A value or attribute that depends on the data."""

    name: str
    conversion: Conversion
    compute: _Compute
    location: Location

    def value(self, scope: Scope, expansion: Expansion) -> Any:
        return conversions.convert(self.conversion, self.compute(scope, expansion), self.name, self.location)


class Arguments:
    """What one statement was given."""

    def __init__(
        self,
        statement: syntax.Statement,
        form: Form,
        writer: Writer,
        folders: Folders,
        folder: Path,
        refuse: Callable[[ReceiptError], None],
    ) -> None:
        """`refuse` gets the error of each faulty value or attribute. If it returns, the others are still checked."""
        self._refuse = refuse
        self.writer = writer
        self.folders = folders
        self.folder = folder
        # The values of a statement that takes any number of them.
        self.free: list[syntax.Value] = []
        # The names of its other values and its attributes.
        self.given: set[str] = set()
        # The attributes that are text for the paper, as they are written.
        self.printed: dict[str, syntax.Value] = {}
        self._fixed: dict[str, Any] = {}
        self._computed: dict[str, _Computed] = {}
        self._look_names = frozenset(form.inherits)
        attributes = {name: LOOK[name] for name in form.inherits} | dict(form.attributes)
        unfilled = self._add_values(statement, form, attributes)
        self._add_attributes(statement, form, attributes)
        if len(form.values) - len(unfilled) < form.required:
            hint = f"for example: {form.example}"
            if statement.keyword == "line" and not statement.values:
                hint = f"for a line across the paper, write 'rule'; in a page, write as in: {form.example}"
            raise ReceiptError(f"'{statement.keyword}' needs its {unfilled[0]}", statement.location, hint)
        self.has_data = bool(self._computed)
        # Turning changes no look and is no option; see `is_upside_down`.
        changing = self._look_names - {"upside_down"}
        fixed = self._fixed.items()
        self._changes: Changes = tuple((name, value) for name, value in fixed if name in changing)
        self._options = {name: value for name, value in fixed if name not in self._look_names}

    def resolve(self, scope: Scope, look: Look, expansion: Expansion) -> tuple[Look, dict[str, Any]]:
        """The statement's own look, and its other values and attributes, which the caller must not change."""
        changes, options = self._changes, self._options
        if self._computed:
            options = dict(options)
            for name, computed in self._computed.items():
                value = computed.value(scope, expansion)
                if name not in self._look_names:
                    options[name] = value
                elif name != "upside_down":
                    changes += ((name, value),)
        if changes:
            look = restyled(look, changes)
        return look, options

    def settled(self, work_out: Callable[..., Any]) -> str:
        """Source for `work_out(look, **options)`, with what `resolve` gives. Its last few results are kept."""
        if not self.has_data:
            changes, options = self._changes, self._options
            by_look: Memo[Look, Any] = Memo(
                lambda look: work_out(restyled(look, changes), **options), LOOKS_OF_A_STATEMENT
            )
            return f"{self.writer.name_for('settled', by_look)}[look]"
        for_values = lru_cache(maxsize=LOOKS_OF_A_STATEMENT)(work_out)

        def for_data(scope: Scope, look: Look, expansion: Expansion) -> Any:
            look, options = self.resolve(scope, look, expansion)
            return for_values(look, **options)

        return f"{self.writer.name_for('settled', for_data)}(scope, look, expansion)"

    def is_upside_down(self, scope: Scope, expansion: Expansion) -> bool:
        """The value of `upside_down`, for a statement that was given it."""
        if "upside_down" in self._computed:
            return bool(self._computed["upside_down"].value(scope, expansion))
        return bool(self._fixed["upside_down"])

    def _add_values(self, statement: syntax.Statement, form: Form, attributes: dict[str, Word]) -> list[str]:
        """Tells the names of the values that the form has and the statement lacks."""
        unfilled = list(form.values)
        for value in statement.values:
            word = value.text if isinstance(value, syntax.Word) else ""
            is_string_or_number = not word or word[0].isdigit()
            if word in attributes and attributes[word].is_flag:
                self._add(word, attributes[word], syntax.Word("true", value.location), value.location)
            elif statement.keyword in _TAKE_ANYTHING or (statement.keyword in TAKE_STRINGS and is_string_or_number):
                self.free.append(value)
            elif unfilled:
                name = unfilled.pop(0)
                self._add(name, form.values[name], value, value.location)
            elif statement.keyword == "text" and (unquoted := _unquoted(statement, attributes)):
                self._refuse(unquoted)
                break
            else:
                self._refuse(_stray(statement, value, form, list(attributes)))
        return unfilled

    def _add_attributes(self, statement: syntax.Statement, form: Form, attributes: dict[str, Word]) -> None:
        for attribute in statement.attributes:
            name = attribute.name
            if name in attributes:
                self._add(name, attributes[name], attribute.value, attribute.location)
                continue
            hint = _suggest_attribute(name, attributes) or f"it takes none, as in: {form.example}"
            self._refuse(ReceiptError(f"'{statement.keyword}' has no attribute '{name}'", attribute.location, hint))

    def _add(self, name: str, word: Word, value: syntax.Value, location: Location) -> None:
        try:
            self._convert(name, word, value, location)
        except ReceiptError as error:
            self._refuse(error)

    def _convert(self, name: str, word: Word, value: syntax.Value, location: Location) -> None:
        if name in self.given:
            raise ReceiptError(f"'{name}' is given twice", location, "remove one")
        self.given.add(name)
        if word.is_printed:
            self.printed[name] = value
            return
        conversion = partial(self._font, value.location) if name == "font" else word.conversion
        written = constant(value)
        if written is None:
            self._computed[name] = _Computed(name, conversion, _compile(value, self.writer), value.location)
        else:
            self._fixed[name] = conversions.convert(conversion, written, name, value.location)

    def _font(self, location: Location, value: Any) -> str:
        """The name of one of the printer's fonts, or the path of a font file."""
        name = conversions.text(value)
        if name in FONT_NAMES:
            return name
        if not name.lower().endswith(_FONT_SUFFIXES):
            raise conversions.Unfit(suggest(name, FONT_NAMES) + " (or name a .ttf or .otf file)")
        return str(self.folders.find(name, self.folder, location))


def _compile(value: syntax.Value, writer: Writer) -> _Compute:
    """A lone field gives its value as it is. Anything else gives text, or a list of texts."""
    if isinstance(value, syntax.ListValue):
        strings = [[String(parts_of(word), word.location) for word in entry] for entry in value.entries]
        entries = [_joining(words, writer) for words in strings]
        return lambda scope, expansion: [entry(scope, expansion) for entry in entries]
    parts = parts_of(value)
    if len(parts) != 1 or not isinstance(code := parts[0], syntax.Code):
        return _joining([String(parts, value.location)], writer)
    expressions = writer.expressions
    line = expressions.line("return attribute_value({})", expressions.value(code), code)
    return expressions.functions.define("scope, expansion", [line])


def _joining(words: list[String], writer: Writer) -> _Compute:
    """The texts of some strings, with a space between two."""
    lines = [*Strings(words, writer.expressions).filling(writer), Line("return ' '.join(texts)")]
    return writer.expressions.functions.define("scope, expansion", lines)


def _suggest_attribute(name: str, attributes: Collection[str]) -> str:
    # Only a faulty template pays for the tables.
    from receiptc.compiler.script.vocabulary.synonyms import suggest_attribute

    return suggest_attribute(name, attributes)


def _unquoted(statement: syntax.Statement, attributes: Collection[str]) -> ReceiptError | None:
    """One error for all the words of a text that lacks its quotes, as in `text Thank you`."""
    words = [value for value in statement.values if isinstance(value, syntax.Word)]
    if len(words) < len(statement.values):
        return None
    words = list(takewhile(lambda word: word.text not in attributes, words))
    if len(words) < 2:
        return None
    start = words[0].location
    written = start.text[start.column - 1 : words[-1].location.column - 1] + words[-1].text
    return ReceiptError("text needs double quotes", stretch(start, len(written)), did_you_mean(f'"{written}"'))


def _stray(statement: syntax.Statement, value: syntax.Value, form: Form, attributes: list[str]) -> ReceiptError:
    """The error for a value that a statement has no place for."""
    hint = f"for example: {form.example}"
    if not isinstance(value, syntax.Word):
        return ReceiptError(f"'{statement.keyword}' has a value too many", value.location, hint)
    word = value.text
    if word in attributes:
        return ReceiptError(f"'{word}' needs a value", value.location, f"write {word}=...")
    nearest = _suggest_attribute(word, attributes)
    if word in conversions.ALIGNMENTS and "align" in attributes:
        hint = did_you_mean(f"align={word}")
    elif word == "+":
        hint = 'put values into the string, as in "Total: {{ total }}"'
    elif nearest.startswith("did"):
        hint = nearest
    elif statement.keyword in TAKE_STRINGS:
        hint = f'write "{word}" for the text, or "{{{{ {word} }}}}" for a variable'
    return ReceiptError(f"'{statement.keyword}' has no attribute '{word}'", value.location, hint)
