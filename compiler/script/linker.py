"""Joins a template with the files that it imports, includes and extends into one step.

Each statement is compiled by itself to lines of Python, in `Linker._node`. Only calls wait for the end, to find their
definitions. The first error ends the work. The subclass in checker.py goes on, to find them all.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Expressions
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script import logic
from receiptc.compiler.script.arguments import Arguments, constant
from receiptc.compiler.script.calls import CallSite, Macro, compile_definition
from receiptc.compiler.script.files import Folders, library_folder
from receiptc.compiler.script.statements import compile_statement
from receiptc.compiler.script.step import Step
from receiptc.compiler.script.vocabulary import FORMS
from receiptc.compiler.script.writer import Lines, Writer
from receiptc.core.cache import Cache
from receiptc.core.errors import Location, ReceiptError, callers_of, did_you_mean, suggest
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import read_text
from receiptc.grammar import syntax

_NODES_BETWEEN_CHECKS = 64
_BLOCK_IS_OPTIONAL = ("row", "cell")
# What a file or a statement counts against the limit on source, besides its text, each time that it is compiled.
_BYTES_PER_USE = 100


class _Version(NamedTuple):
    """One template's body for a block. `extends` is the statement by which that template replaces it, if it does."""

    statement: syntax.Statement
    folder: Path
    extends: Location | None = None


class Linker:
    """Compiles one template. `files` then has the other files that it has read."""

    def __init__(
        self,
        folder: Path,
        folders: Folders,
        filters: Mapping[str, Function],
        limits: Limits,
        clock: Clock,
        cache: Cache,
    ) -> None:
        self.expressions = Expressions(filters, clock, cache)
        self._writer = Writer(self.expressions)
        self._cache = cache
        self.files: dict[Path, syntax.Body] = {}
        self._clock = clock
        self._folders = folders
        self._limits = limits
        self._source_left = limits.source_bytes
        self._nodes_compiled = 0
        self._macros: dict[str, Macro] = {}
        self._calls: list[CallSite] = []
        # The folder of the file that is being compiled, and the files that led to it.
        self._folder = folder
        self._open_files: list[Path] = []
        # What the library has imported since another file had its turn. Importing that again would change nothing.
        self._library_imports: set[Path] = set()
        # Each block's replacements, the outermost template's first.
        self._replacements: dict[str, list[_Version]] = {}
        self._blocks_seen: set[str] = set()
        # The versions that super() leads to, in the block that is being compiled.
        self._supers: list[_Version] = []

    def link(self, source: str, name: str, path: Path | None) -> Step:
        """The step that runs the whole template."""
        if path:
            self._open_files.append(path)
        step = self._writer.step(self._template(self._parse(source, name)))
        for call in self._calls:
            self._link_call(call)
        return step

    def _parse(self, text: str, name: str) -> syntax.Body:
        def parse_now() -> syntax.Body:
            # Lark is slow to load, and a template that is in the cache does without it.
            from receiptc.grammar.parser import parse

            return parse(text, name, self._limits, self._clock)

        return self._cache.get(("syntax", text, name, self._limits), parse_now, len(text))

    def _refuse(self, error: ReceiptError) -> None:
        """Gets each error that leaves the rest of its statement or file fit to be compiled."""
        raise error

    def _link_call(self, call: CallSite) -> None:
        call.link(self._macros)

    def _template(self, body: syntax.Body) -> Lines:
        parents = _statements(body, "extends")
        if not parents:
            return self._body(body)
        if len(parents) > 1:
            hint = "use 'import' or 'include' for more"
            self._refuse(ReceiptError("a template extends only one other", parents[1].location, hint))
        extends = parents[0]
        blocks = {operand_of(block): block for block in _statements(body, "block")}
        for name, block in blocks.items():
            self._replacements.setdefault(name, []).append(_Version(block, self._folder, extends.location))
        own = tuple(node for node in body if not _has_keyword(node, "block", "extends"))
        for error in _printing_statements(own, "a template that extends another prints only inside blocks"):
            self._refuse(error)
        # The parent is compiled first, so that this template's definitions replace its parent's.
        parent = self._file(extends)
        for name, block in blocks.items():
            if name not in self._blocks_seen:
                hint = suggest(name, self._blocks_seen)
                self._refuse(ReceiptError(f"the extended template has no block '{name}'", block.location, hint))
        return self._writer.sequence([self._body(own), self._writer.call_of(_keep_settings), parent])

    def _file(self, statement: syntax.Statement) -> Lines:
        """An `import`, an `include` or an `extends`."""
        location = statement.location
        path = self._folders.find(operand_of(statement), self._folder, location, ".rcpt")
        if statement.keyword != "import" or self._folder != library_folder():
            self._library_imports.clear()
        elif path in self._library_imports:
            return []
        else:
            self._library_imports.add(path)
        if path in self._open_files:
            circle = [*self._open_files[self._open_files.index(path) :], path]
            message = f"files include each other in a circle: {' -> '.join(file.name for file in circle)}"
            raise ReceiptError(message, location, "move the shared part to a third file")
        if len(self._open_files) > self._limits.include_depth:
            raise self._limits.refusal("include_depth", "files include each other too deeply", location)
        if path not in self.files:
            self.files[path] = self._parse(read_text(path, self._limits), str(path))
        self._spend(path.stat().st_size + _BYTES_PER_USE, location)
        if statement.keyword == "import":
            for error in _printing_statements(self.files[path], "an imported file only defines things"):
                self._refuse(error)
        self._open_files.append(path)
        try:
            with self._within(path.parent, self._supers):
                lines = self._template(self.files[path])
        finally:
            self._open_files.pop()
        return self._reached_from(location, lines)

    def _reached_from(self, location: Location, lines: Lines) -> Lines:
        if not lines:
            return []
        return self._writer.call_of(_called_from(location, self._writer.step(lines)))

    @contextmanager
    def _within(self, folder: Path, supers: list[_Version]) -> Iterator[None]:
        outer = self._folder, self._supers
        self._folder, self._supers = folder, supers
        try:
            yield
        finally:
            self._folder, self._supers = outer

    def _spend(self, size: int, location: Location) -> None:
        self._source_left -= size
        if self._source_left < 0:
            raise self._limits.refusal("source_bytes", "the template and all that it includes are too large", location)

    def _block(self, statement: syntax.Statement) -> Lines:
        name = operand_of(statement)
        self._blocks_seen.add(name)
        # While they are compiled, the replacements must not replace a block of this name inside themselves.
        replacements = self._replacements.pop(name, [])
        lines = self._first_version([*replacements, _Version(statement, self._folder)])
        self._replacements[name] = replacements
        return lines

    def _first_version(self, versions: list[_Version]) -> Lines:
        """A block's first version, in which super() stands for the next."""
        version, *supers = versions
        body = version.statement.body
        self._spend(_BYTES_PER_USE * (len(body) + 1), version.statement.location)
        with self._within(version.folder, supers):
            lines = self._body(body)
        if version.extends is None:
            return lines
        return self._writer.call_of(_back_in_own_file(version.extends, self._writer.step(lines)))

    def _body(self, body: syntax.Body) -> Lines:
        return self._writer.sequence(self._nodes(body))

    def _nodes(self, body: syntax.Body) -> Iterator[Lines]:
        for node in body:
            self._clock.check()
            yield self._node(node)
            self._nodes_compiled += 1
            if self._nodes_compiled % _NODES_BETWEEN_CHECKS == 0:
                yield [Line("expansion.report.check_time()")]

    def _node(self, node: syntax.Node) -> Lines:
        """A statement's lines. A definition has none."""
        writer = self._writer
        match node:
            case syntax.Loop():
                return logic.compile_loop(node, writer, self._body)
            case syntax.Choice():
                return logic.compile_choice(node, writer, self._body)
            case syntax.Assignment():
                return logic.compile_assignment(node, writer)
            case syntax.Definition():
                macro = compile_definition(node, writer, self._body)
                self._macros[macro.name] = macro
                return []
            case syntax.Call():
                call = CallSite(node, writer)
                if call.name == "super" and self._supers:
                    return self._reached_from(call.location, self._first_version(self._supers))
                self._calls.append(call)
                return call.lines
            case syntax.Statement(keyword="block"):
                return self._block(node)
            case syntax.Statement(keyword="import" | "include"):
                return self._file(node)
            case syntax.Statement(keyword="extends"):
                hint = "move it to the top of the file"
                raise ReceiptError("'extends' cannot stand inside a block", node.location, hint)
        return self._statement(node)

    def _statement(self, statement: syntax.Statement) -> Lines:
        keyword, location = statement.keyword, statement.location
        if keyword not in FORMS:
            from receiptc.compiler.script.vocabulary.synonyms import suggest_statement
            from receiptc.grammar.syntax_errors import foreign_spelling

            if location.text.rstrip().endswith("++") and (error := foreign_spelling(location)):
                raise error
            hint = suggest_statement(keyword)
            if keyword in self._macros:
                hint = f"to call it, write {keyword}()" if statement.values else did_you_mean(f"{keyword}()")
            raise ReceiptError(f"unknown statement '{keyword}'", location, hint)
        form = FORMS[keyword]
        if form.block != bool(statement.body) and keyword not in _BLOCK_IS_OPTIONAL:
            cause = "needs a ':' and an indented block" if form.block else "takes no block"
            raise ReceiptError(f"'{keyword}' {cause}", location, f"as in: {form.example}")
        arguments = self._arguments(statement)
        return compile_statement(statement, arguments, self._writer.step(self._body(statement.body)))

    def _arguments(self, statement: syntax.Statement) -> Arguments:
        form = FORMS[statement.keyword]
        return Arguments(statement, form, self._writer, self._folders, self._folder, self._refuse)


def _has_keyword(node: syntax.Node, *keywords: str) -> bool:
    return isinstance(node, syntax.Statement) and node.keyword in keywords


def _statements(body: syntax.Body, keyword: str) -> list[syntax.Statement]:
    return [node for node in body if isinstance(node, syntax.Statement) and node.keyword == keyword]


def operand_of(statement: syntax.Statement) -> str:
    """The name of the file or the block that a linking statement is about."""
    is_block = statement.keyword == "block"
    if len(statement.values) == 1 and not statement.attributes and (is_block or not statement.body):
        name = constant(statement.values[0])
        if isinstance(name, str):
            return name
    example = "block footer:" if is_block else f'{statement.keyword} "file.rcpt"'
    raise ReceiptError(f"'{statement.keyword}' takes one name, written out", statement.location, f"as in: {example}")


def _printing_statements(body: syntax.Body, rule: str) -> Iterator[ReceiptError]:
    """An error with the message `rule` for each statement that could print."""
    for node in body:
        if isinstance(node, syntax.Choice):
            for block in syntax.blocks_of(node):
                yield from _printing_statements(block, rule)
        elif not isinstance(node, syntax.Definition | syntax.Assignment) and not _has_keyword(
            node, "import", "receipt"
        ):
            yield ReceiptError(rule, node.location, "move this statement into a 'block' or a 'def', or use 'include'")


def _called_from(location: Location, step: Step) -> Step:
    """A step whose messages show that the statement at `location` led to it."""

    def called(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        caller = expansion.caller
        expansion.caller = expansion.traced(location)
        step(scope, look, out, expansion)
        expansion.caller = caller

    return called


def _back_in_own_file(extends: Location, step: Step) -> Step:
    """A replaced block's step. It is the extending template's own, so its messages show no way through the parent."""

    def replaced(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        caller = expansion.caller
        chain = [caller, *callers_of(caller), None]
        if extends in chain:
            expansion.caller = chain[chain.index(extends) + 1]
        step(scope, look, out, expansion)
        expansion.caller = caller

    return replaced


def _keep_settings(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
    expansion.overridden.update(expansion.settings)
