"""Goes through a template as a run would, but without data and into every branch, to see what it reads."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from jinja2 import nodes

from receiptc.authoring.draft import Draft
from receiptc.authoring.outline import Component, File, Outline, name_in
from receiptc.authoring.shapes import Made, Shape, Value, any_of
from receiptc.authoring.tracing import Tracer
from receiptc.compiler.script.arguments import constant
from receiptc.compiler.script.conversions import Unfit
from receiptc.compiler.script.script import Script
from receiptc.compiler.script.vocabulary import FORMS, LOOK
from receiptc.compiler.script.vocabulary.words import Word
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import LimitError
from receiptc.grammar import syntax
from receiptc.grammar.recovery import BROKEN
from receiptc.pipeline.checkup import sample_for

# A statement with this keyword marks the place whose variables an editor asks for.
PROBE = "cursor-is-here"

# Tried in turn, after an attribute's own choices, for a value that it takes.
_LIKELY_VALUES = (2, 1, 10, "en_US", "USD", "UTC", "12345")
_ONE_BLACK_DOT = "data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAkQBADs="


def shape_of(draft: Draft) -> Shape:
    """The shape of all the data. A faulty template would leave gaps in it, so its first error is raised instead."""
    Script(draft.source)
    return Survey(Outline(draft)).tracer.root


class Survey:
    """`tracer.root` is the shape of the data. `at_probe` has the variables at the probe, if there is one."""

    def __init__(self, outline: Outline) -> None:
        self.tracer = Tracer()
        self.at_probe: dict[str, Value] | None = None
        self._outline = outline
        self._reader = outline.reader
        self._file = outline.main
        # The files and the components that are running. None of them is entered a second time.
        self._running: list[object] = []
        self._replacements: dict[str, list[tuple[syntax.Statement, File]]] = {}
        self._supers: list[tuple[syntax.Statement, File]] = []
        try:
            self._template(outline.main)
        except RecursionError:
            raise ReceiptError("blocks, calls and includes are nested too deeply") from None

    def find_probe(self) -> None:
        """Looks for the probe in the definitions and the blocks that the template never runs."""
        for node in syntax.walk(self._outline.main.body):
            if self.at_probe is not None:
                return
            if isinstance(node, syntax.Definition):
                with self._going_on():
                    self._run(Component(self._reader.signature(node.signature), node, self._outline.main), {})
            if isinstance(node, syntax.Statement | syntax.Definition) and self.at_probe is None:
                self._body(node.body)

    @contextmanager
    def _going_on(self) -> Iterator[None]:
        try:
            yield
        except LimitError:
            raise
        except ReceiptError:
            pass

    @contextmanager
    def _within(self, file: File, running: object) -> Iterator[None]:
        outer, self._file = self._file, file
        self._running.append(running)
        try:
            yield
        finally:
            self._running.pop()
            self._file = outer

    def _is_running(self, part: object) -> bool:
        return any(part is other for other in self._running)

    def _template(self, file: File | None) -> None:
        if file is None or self._is_running(file):
            return
        with self._within(file, file):
            extends = file.statements("extends")
            if not extends:
                self._body(file.body)
                return
            blocks = file.statements("block")
            for block in blocks:
                self._replacements.setdefault(name_in(block), []).append((block, file))
            self._body(tuple(node for node in file.body if node not in blocks))
            self._template(self._outline.file_named_by(extends[0], file))

    def _body(self, body: syntax.Body) -> None:
        for node in body:
            self._outline.clock.check()
            with self._going_on():
                self._node(node)

    def _node(self, node: syntax.Node) -> None:
        match node:
            case syntax.Loop():
                self._loop(node)
            case syntax.Choice():
                self._choice(node.branches, node.otherwise)
            case syntax.Assignment():
                target, value = self._reader.assignment(node.code)
                self.tracer.bind(target, self.tracer.trace(value))
            case syntax.Call():
                self._call(node)
            case syntax.Statement(keyword="import" | "include"):
                self._template(self._outline.file_named_by(node, self._file))
            case syntax.Statement(keyword="block"):
                replacements = self._replacements.pop(name_in(node), [])
                self._first_version([*replacements, (node, self._file)])
                self._replacements[name_in(node)] = replacements
            case syntax.Statement() if header := _header_of_broken_loop(node):
                self._loop(syntax.Loop(header, node.body, (), node.location))
            case syntax.Statement():
                if node.keyword == PROBE and self.at_probe is None:
                    self.at_probe = self.tracer.globals | self.tracer.variables
                with self._going_on():
                    self._statement(node)
                self._body(node.body)

    def _first_version(self, versions: list[tuple[syntax.Statement, File]]) -> None:
        (block, file), *supers = versions
        outer, self._supers = self._supers, supers
        with self._within(file, block):
            self._body(block.body)
        self._supers = outer

    @contextmanager
    def _maybe(self, condition: Value = ()) -> Iterator[None]:
        """What is inside runs only in some cases, so afterwards a variable may have its old value or its new one."""
        variables = self.tracer.variables
        before = dict(variables)
        with self.tracer.only_if(condition):
            yield
        for name, value in variables.items():
            variables[name] = any_of(before.get(name, ()), value)

    def _choice(self, branches: tuple[syntax.Branch, ...], otherwise: syntax.Body) -> None:
        if not branches:
            self._body(otherwise)
            return
        condition: Value = ()
        with self._going_on():
            condition = self.tracer.condition(self._reader.expression(branches[0].test))
        with self._maybe(condition):
            self._body(branches[0].body)
        with self._maybe():
            self._choice(branches[1:], otherwise)

    def _loop(self, loop: syntax.Loop) -> None:
        tracer = self.tracer
        own: dict[str, Value] = {}
        entries: Value = ()
        condition = None
        variables = tracer.variables
        with self._going_on():
            target, source, condition = self._reader.loop(loop.header)
            entries = tracer.entries(tracer.trace(source))
            tracer.variables = own
            tracer.bind(target, entries)
            tracer.variables = variables
        own["loop"] = (Made({"previtem": entries, "nextitem": entries}, builtin="loop"),)
        hidden = {name: variables[name] for name in own if name in variables}
        with self._maybe(_holder_of(entries)):
            variables.update(own)
            with tracer.only_if(tracer.condition(condition) if condition else _holder_of(entries)):
                self._body(loop.body)
        for name in own:
            variables.pop(name, None)
        variables.update(hidden)
        with self._maybe():
            self._body(loop.otherwise)

    def _call(self, call: syntax.Call) -> None:
        name, positional, named = self._reader.call(call.code)
        if name == "super" and self._supers:
            self._first_version(self._supers)
        elif component := self._outline.components.get(name):
            arguments = dict(zip(component.signature.parameters, positional, strict=False)) | named
            self._run(component, {name: self.tracer.handed_on(argument) for name, argument in arguments.items()})

    def _run(self, component: Component, arguments: dict[str, Value]) -> None:
        if self._is_running(component.definition):
            return
        tracer = self.tracer
        outer, tracer.variables = tracer.variables, arguments
        for name, default in component.signature.parameters.items():
            if name not in arguments:
                arguments[name] = tracer.trace(default)
        with self._within(component.file, component.definition):
            self._body(component.definition.body)
        tracer.variables = outer

    def _statement(self, statement: syntax.Statement) -> None:
        form = FORMS.get(statement.keyword)
        words = {**LOOK, **form.attributes} if form else {}
        names = list(form.values) if form else []
        values = [value for value in statement.values if not _is_flag(value, words)]
        for index, value in enumerate(values):
            word = form.values[names[index]] if form and index < len(names) else None
            self._value(value, word, _example_of_content(statement, names[index] if word else "", values))
        for attribute in statement.attributes:
            self._value(attribute.value, words.get(attribute.name), None)

    def _value(self, value: syntax.Value, word: Word | None, example: Any) -> None:
        is_whole = isinstance(value, syntax.Code) or (isinstance(value, syntax.String) and len(value.parts) == 1)
        for code in syntax.fields_of(value):
            expression: nodes.Node = self._reader.expression(code)
            if word and is_whole and not word.is_printed:
                self.tracer.use(self.tracer.trace(expression), None, example or _example_for(word))
            else:
                self.tracer.needed(expression, "text")


def _header_of_broken_loop(statement: syntax.Statement) -> syntax.Code | None:
    """The code of a `for` that only lacks its colon."""
    text = str(constant(statement.values[0])) if statement.keyword == BROKEN else ""
    return syntax.Code(text.removeprefix("for "), statement.location) if text.startswith("for ") else None


def _holder_of(entries: Value) -> Value:
    """The entry of the data whose being there makes a loop run. A pair from a mapping stands for its value."""
    if len(entries) == 1 and isinstance(entries[0], Made):
        return entries[0].fields.get(1, ())
    return entries


def _is_flag(value: syntax.Value, words: dict[str, Word]) -> bool:
    return isinstance(value, syntax.Word) and value.text in words and words[value.text].is_flag


def _example_of_content(statement: syntax.Statement, name: str, values: list[syntax.Value]) -> Any:
    """A picture or a symbol's data that is sure to print."""
    if statement.keyword == "image":
        return _ONE_BLACK_DOT
    if name == "data":
        return sample_for("qr" if statement.keyword == "qr" else str(constant(values[0])).lower())
    return None


@cache
def _example_for(word: Word) -> Any:
    """A value that an attribute takes. There are few words, and turning down a time zone is slow, so this is kept."""
    if word.is_flag:
        return True
    for candidate in (*(choice.strip('"') for choice in word.choices), *_LIKELY_VALUES):
        try:
            word.conversion(candidate)
        except (Unfit, ReceiptError):
            continue
        return candidate
    return None
