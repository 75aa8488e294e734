"""Joins a template with the files that it imports, includes and extends into one step."""

from collections.abc import Mapping
from pathlib import Path

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.compiling import Expressions
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script import logic
from receiptc.compiler.script.arguments import Arguments, constant
from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.statements import compile_statement
from receiptc.compiler.script.step import Step
from receiptc.compiler.script.vocabulary import FORMS
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import read_text
from receiptc.grammar import syntax
from receiptc.grammar.parser import parse
from receiptc.grammar.syntax_errors import LOGIC_KEYWORDS, stray_branch

_NODES_BETWEEN_CHECKS = 64
_LINKING = ("import", "include", "extends", "block")
# A block's body, and the folder of the file that it stands in.
Override = tuple[syntax.Statement, Path]


def _sequence(steps: list[Step]) -> Step:
    if len(steps) == 1:
        return steps[0]

    def run(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        for step in steps:
            step(scope, look, out, expansion)

    return run


def _called_from(location: Location, step: Step) -> Step:
    def run(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        caller = expansion.caller
        expansion.caller = expansion.traced(location)
        step(scope, look, out, expansion)
        expansion.caller = caller

    return run


def _is(node: syntax.Node, *keywords: str) -> bool:
    return isinstance(node, syntax.Statement) and node.keyword in keywords


def _operand(statement: syntax.Statement) -> str:
    written = constant(statement.values[0]) if len(statement.values) == 1 and not statement.attributes else None
    if not isinstance(written, str) or (statement.body and statement.keyword != "block"):
        example = "block footer:" if statement.keyword == "block" else f'{statement.keyword} "file.rcpt"'
        raise ReceiptError(
            f"'{statement.keyword}' takes one name, written out", statement.location, f"as in: {example}"
        )
    return written


def _keep_settings(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
    expansion.overridden.update(expansion.settings)


def _check_time(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
    expansion.report.check_time()


class Linker:
    def __init__(
        self, folder: Path, folders: Folders, filters: Mapping[str, Function], limits: Limits, clock: Clock
    ) -> None:
        self.clock = clock
        self.folder = folder
        self.folders = folders
        self.limits = limits
        self.expressions = Expressions(filters, clock)
        self.files: dict[Path, syntax.Body] = {}
        self._open_files: list[Path] = []
        self._source_left = limits.source_bytes
        self._nodes = 0
        self._macros: dict[str, logic.Macro] = {}
        self._calls: list[logic.CallSite] = []
        self._overrides: dict[str, list[Override]] = {}
        self._blocks_seen: set[str] = set()
        self._supers: list[Override] | None = None

    def link(self, source: str, name: str, path: Path | None) -> Step:
        self._open_files += [path] if path else []
        step = self.template(parse(source, name, self.limits, self.clock))
        for call in self._calls:
            call.link(self._macros)
        return step

    def template(self, body: syntax.Body) -> Step:
        parents = [node for node in body if isinstance(node, syntax.Statement) and node.keyword == "extends"]
        if not parents:
            return self.body(body)
        if len(parents) > 1:
            raise ReceiptError(
                "a template extends only one other", parents[1].location, "use 'import' or 'include' for more"
            )
        blocks = {
            _operand(node): node for node in body if isinstance(node, syntax.Statement) and node.keyword == "block"
        }
        for name, block in blocks.items():
            self._overrides.setdefault(name, []).append((block, self.folder))
        own = tuple(node for node in body if not _is(node, "block", "extends"))
        self._only_declarations(own, "a template that extends another prints only inside blocks")
        # The parent is compiled first, so that this template's definitions replace its parent's.
        parent = self.file(parents[0])
        for name, block in blocks.items():
            if name not in self._blocks_seen:
                raise ReceiptError(
                    f"the extended template has no block '{name}'", block.location, suggest(name, self._blocks_seen)
                )
        return _sequence([self.body(own), _keep_settings, parent])

    def _only_declarations(self, body: syntax.Body, rule: str) -> None:
        for node in body:
            if isinstance(node, syntax.Choice):
                for branch in (*(inner for _, inner in node.branches), node.otherwise):
                    self._only_declarations(branch, rule)
            elif not isinstance(node, syntax.Definition | syntax.Assignment) and not _is(node, "import", "receipt"):
                place = node.location if isinstance(node, syntax.Statement) else node[0].location
                raise ReceiptError(rule, place, "move this statement into a 'block' or a 'def', or use 'include'")

    def file(self, statement: syntax.Statement) -> Step:
        path = self.folders.find(_operand(statement), self.folder, statement.location, ".rcpt")
        if path in self._open_files:
            chain = " -> ".join(file.name for file in (*self._open_files[self._open_files.index(path) :], path))
            raise ReceiptError(
                f"files include each other in a circle: {chain}",
                statement.location,
                "move the shared part to a third file",
            )
        if len(self._open_files) > self.limits.include_depth:
            raise self.limits.refusal("include_depth", "files include each other too deeply", statement.location)
        if path not in self.files:
            self.files[path] = parse(read_text(path, self.limits), str(path), self.limits, self.clock)
        # Each use of a file counts, since it is compiled again.
        self._spend(path.stat().st_size + 100, statement.location)
        if statement.keyword == "import":
            self._only_declarations(self.files[path], "an imported file only defines things")
        outer, self.folder = self.folder, path.parent
        self._open_files.append(path)
        step = self.template(self.files[path])
        self._open_files.pop()
        self.folder = outer
        return _called_from(statement.location, step)

    def _spend(self, size: int, location: Location) -> None:
        self._source_left -= size
        if self._source_left < 0:
            raise self.limits.refusal("source_bytes", "the template and all that it includes are too large", location)

    def block(self, versions: list[Override]) -> Step:
        """The first version of a block, in which super() stands for the next."""
        (statement, folder), outer = versions[0], (self.folder, self._supers)
        self._spend(100 * len(statement.body) + 100, statement.location)
        self.folder, self._supers = folder, versions[1:]
        step = self.body(statement.body)
        self.folder, self._supers = outer
        return step

    def body(self, body: syntax.Body) -> Step:
        steps: list[Step | None] = []
        for node in body:
            self.clock.check()
            steps.append(self.node(node))
            self._nodes += 1
            if self._nodes % _NODES_BETWEEN_CHECKS == 0:
                steps.append(_check_time)
        return _sequence([step for step in steps if step])

    def node(self, node: syntax.Node) -> Step | None:
        match node:
            case syntax.Loop():
                return logic.compile_loop(node, self.expressions, self.body)
            case syntax.Choice():
                return logic.compile_choice(node, self.expressions, self.body)
            case syntax.Assignment():
                return logic.compile_assignment(node.code, self.expressions)
            case syntax.Definition():
                name, macro = logic.compile_definition(node, self.expressions, self.body)
                self._macros[name] = macro
                return None
            case syntax.Call():
                call = logic.CallSite(node.code, self.expressions)
                if call.name == "super" and self._supers:
                    return self.block(self._supers)
                self._calls.append(call)
                return call
        return self.statement(node)

    def statement(self, statement: syntax.Statement) -> Step:
        keyword, location = statement.keyword, statement.location
        if keyword == "block":
            name = _operand(statement)
            self._blocks_seen.add(name)
            overrides = self._overrides.pop(name, [])
            step = self.block([*overrides, (statement, self.folder)])
            self._overrides[name] = overrides
            return step
        if keyword == "extends":
            raise ReceiptError("'extends' cannot stand inside a block", location, "move it to the top of the file")
        if keyword in ("else", "elif"):
            cause, hint = stray_branch(keyword)
            raise ReceiptError(cause, location, hint)
        if keyword in _LINKING:
            return self.file(statement)
        if keyword not in FORMS:
            hint = (
                f"to call it, write {keyword}()"
                if keyword in self._macros
                else suggest(keyword, [*FORMS, *_LINKING, *LOGIC_KEYWORDS])
            )
            raise ReceiptError(f"unknown statement '{keyword}'", location, hint)
        form = FORMS[keyword]
        if form.block != bool(statement.body) and keyword not in ("row", "cell"):
            cause = "needs a ':' and an indented block" if form.block else "takes no block"
            raise ReceiptError(f"'{keyword}' {cause}", location, f"as in: {form.example}")
        arguments = Arguments(statement, form, self.expressions, self.folders, self.folder)
        return compile_statement(statement, arguments, self.body(statement.body))
