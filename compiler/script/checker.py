"""A linker that goes on after an error, so that one pass finds them all.

It also guards each step, so that running the template over data goes on after an error too. An error that only follows
from another is left out: a variable that a faulty statement would have set is not reported where it is used.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.functions import failure
from receiptc.compiler.expressions.missing import BadValue, Missing, Variables, sought
from receiptc.compiler.expressions.remedies import explained_error
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import TAKE_STRINGS, Arguments, constant
from receiptc.compiler.script.calls import CallSite
from receiptc.compiler.script.linker import Linker
from receiptc.compiler.script.step import Step
from receiptc.compiler.script.strings import Paragraphs
from receiptc.compiler.script.vocabulary.logic import FILE_KEYWORDS
from receiptc.compiler.script.writer import Lines
from receiptc.core.errors import Location, ReceiptError, TracedLocation, callers_of
from receiptc.core.limits import LimitError
from receiptc.grammar import syntax
from receiptc.grammar.recovery import BROKEN, parse_leniently

# The value of a variable whose `set` has failed.
_SPOILT = Missing("this variable has no value, because of an earlier error\n")
_ASSIGNED = re.compile(r"(?:(?:set|let|var|const)\s+)?(\w+(?:\s*,\s*\w+)*)\s*[-+*/]?=")
_DEFINED = re.compile(r"(?:def|function|macro|func|fn)\s+(\w+)")


class _AlreadyReported(Exception):
    """A statement cannot be compiled, for errors that have been noted."""


class Faults:
    """The errors of one template. With `lacks_data`, a name that data would have to give is no error."""

    def __init__(self, lacks_data: bool = False) -> None:
        self.lacks_data = lacks_data
        # Whether a file could not be read, so that nothing can be said about the names that it may define.
        self.lacks_file = False
        # How often a statement has failed or was left out, reported or not.
        self.failures = 0
        # Whether a missing name has been passed over for the lack of data.
        self.excused = False
        self._errors: dict[tuple[Location | None, str], ReceiptError] = {}

    def add(self, error: ReceiptError, cause: str = "") -> None:
        """Notes an error, once for its place and `cause`, which is by default its message."""
        self.failures += 1
        self._errors.setdefault((error.location, cause or error.message), error)

    def has(self, location: Location | None, cause: str) -> bool:
        return (location, cause) in self._errors

    def take(self) -> list[ReceiptError]:
        """The errors since the last call."""
        errors, self._errors = list(self._errors.values()), {}
        return errors


class Checker(Linker):
    """Compiles what it can of a template. Only an error about a limit is raised; `faults` gets the others."""

    def __init__(self, faults: Faults, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._faults = faults
        # The innermost statement that has led to the file that is being compiled.
        self._importer: Location | None = None
        # The statements that could not be parsed, and the components whose definitions are faulty.
        self._broken: set[Location] = set()
        self._faulty_macros: set[str] = set()
        self._unlinked: set[Location] = set()
        self._blocks_compiled: set[int] = set()
        self._single_fields: dict[syntax.Code, Function] = {}

    def _parse(self, text: str, name: str) -> syntax.Body:
        parsed = parse_leniently(text, name, self._limits, self._clock)
        for error in parsed.errors:
            self._faults.add(self._traced(error))
        for node in syntax.walk(parsed.body):
            if written := _broken_text(node):
                self._broken.add(node.location)
                self._faults.lacks_file |= written.startswith(FILE_KEYWORDS)
        return parsed.body

    def _refuse(self, error: ReceiptError) -> None:
        if isinstance(error, LimitError):
            raise error
        follows_from_file = self._faults.lacks_file and error.message.startswith("the extended template has no")
        if error.location not in self._broken and not follows_from_file:
            self._faults.add(self._traced(error))

    def _traced(self, error: ReceiptError) -> ReceiptError:
        """An error in another file, with the way to it from the template itself."""
        if error.location and self._importer and error.location.file != self._importer.file:
            error.move_to(_reached_from(self._importer, error.location))
        return error

    @contextmanager
    def _going_on(self) -> Iterator[None]:
        try:
            yield
        except ReceiptError as error:
            self._refuse(error)

    def _link_call(self, call: CallSite) -> None:
        is_in_doubt = self._faults.lacks_file and call.name not in self._macros
        if not is_in_doubt and call.name not in self._faulty_macros:
            with self._going_on():
                call.link(self._macros)
                return
        self._unlinked.add(call.location)

    def _template(self, body: syntax.Body) -> Lines:
        lines = self._writer.call_of(self._left_out(()))
        with self._going_on():
            lines = super()._template(body)
        if self._importer is None:
            # A block that replaces none has not been compiled yet, and its super() leads nowhere.
            for node in body:
                is_block = isinstance(node, syntax.Statement) and node.keyword == "block"
                if is_block and self._check_blocks(node):
                    self._faulty_macros.add("super")
        return lines

    def _file(self, statement: syntax.Statement) -> Lines:
        outer = self._importer
        self._importer = _reached_from(outer, statement.location) if outer else statement.location
        with self._going_on():
            try:
                return super()._file(statement)
            finally:
                self._importer = outer
        self._faults.lacks_file = True
        return self._writer.call_of(self._left_out(()))

    def _body(self, body: syntax.Body) -> Lines:
        self._blocks_compiled.add(id(body))
        return super()._body(body)

    def _arguments(self, statement: syntax.Statement) -> Arguments:
        failures = self._faults.failures
        arguments = super()._arguments(statement)
        if self._faults.failures > failures:
            raise _AlreadyReported
        return arguments

    def _node(self, node: syntax.Node) -> Lines:
        if not _broken_text(node):
            with self._going_on(), suppress(_AlreadyReported):
                lines = super()._node(node)
                return lines and self._writer.call_of(self._guarded(node, self._writer.step(lines)))
        self._check_parts(node)
        self._check_blocks(node)
        written = f"def {node.signature.source}" if isinstance(node, syntax.Definition) else _broken_text(node)
        if defined := _DEFINED.match(written):
            self._faulty_macros.add(defined[1])
        return self._writer.call_of(self._left_out(_names_set_in(node)))

    def _check_parts(self, node: syntax.Node) -> None:
        """Compiles each part of a faulty statement alone, since the first fault has hidden any others."""
        if isinstance(node, syntax.Choice):
            for branch in node.branches:
                with self._going_on():
                    super()._node(syntax.Choice((branch._replace(body=()),), (), branch.location))
        if not isinstance(node, syntax.Statement):
            return
        for code in _fields_of(node):
            with self._going_on():
                self.expressions.value(code)
        for value in node.values:
            if isinstance(value, syntax.String) and node.keyword in TAKE_STRINGS:
                with self._going_on():
                    Paragraphs([[value]], self.expressions)

    def _check_blocks(self, node: syntax.Node) -> bool:
        """Compiles those of a statement's blocks that have been passed over, and tells whether there were any."""
        blocks = [block for block in syntax.blocks_of(node) if block and id(block) not in self._blocks_compiled]
        for block in blocks:
            self._body(block)
        return bool(blocks)

    def _left_out(self, names: Iterable[str]) -> Step:
        """The step in place of a faulty statement, which would have set `names`."""

        def left_out(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
            self._faults.failures += 1
            scope.update(dict.fromkeys(names, _SPOILT))

        return left_out

    def _guarded(self, node: syntax.Node, step: Step) -> Step:
        faults = self._faults
        left_out = self._left_out(_names_set_in(node))

        def guarded(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
            if node.location in self._unlinked:
                faults.failures += 1
                return
            failures, caller, depth = faults.failures, expansion.caller, len(expansion.call_scopes)
            try:
                step(scope, look, out, expansion)
            except Exception as raised:
                error = self.expressions.functions.placed(raised)
                if isinstance(error, LimitError) or not isinstance(error, ReceiptError):
                    raise error from error.__cause__
                # A row that has lost a cell to an error may complain of that.
                if faults.failures == failures or isinstance(error, BadValue):
                    self._report(error, expansion)
                expansion.caller = caller
                del expansion.call_scopes[depth:]
                self._try_fields(node, scope, expansion)
                left_out(scope, look, out, expansion)

        return guarded

    def _try_fields(self, node: syntax.Node, scope: Scope, expansion: Expansion) -> None:
        """Works out each field of a statement that has failed, since it has stopped at the first faulty one."""
        if not isinstance(node, syntax.Statement):
            return
        for value in node.values:
            for code in syntax.fields_of(value) if isinstance(value, syntax.String) else ():
                if code not in self._single_fields:
                    self._single_fields[code] = self.expressions.function(self.expressions.text(code), code)
                try:
                    self._single_fields[code](scope)
                except Exception as error:
                    self._report(failure(error, code.location), expansion)

    def _report(self, error: ReceiptError, expansion: Expansion) -> None:
        """Notes an error of a running step. A loop may meet it at each entry, and only the first time counts."""
        if isinstance(error, LimitError):
            raise error
        if isinstance(error, BadValue) and isinstance(error.value, Missing):
            is_variable = isinstance(sought(error.value)[0], Variables)
            if is_variable and self._faults.lacks_data:
                self._faults.excused = True
                return
            if error.value is _SPOILT:
                return
        if error.location and not isinstance(error.location, TracedLocation):
            error.move_to(expansion.traced(error.location))
        way = " ".join(map(str, callers_of(error.location))) or "directly"
        if not self._faults.has(error.location, way):
            self._faults.add(explained_error(error, expansion) if isinstance(error, BadValue) else error, way)


def _reached_from(caller: Location, location: Location) -> Location:
    traced = TracedLocation(*location)
    traced.caller = caller
    return traced


def _broken_text(node: syntax.Node) -> str:
    """The text of a statement that could not be parsed, and "" for any other."""
    if isinstance(node, syntax.Statement) and node.keyword == BROKEN:
        return str(constant(node.values[0]))
    return ""


def _fields_of(statement: syntax.Statement) -> list[syntax.Code]:
    return [code for value in syntax.values_of(statement) for code in syntax.fields_of(value)]


def _names_set_in(node: syntax.Node) -> list[str]:
    """The variables that a statement and its blocks would set. They are found even in one that cannot be compiled."""
    names = []
    for inner in syntax.walk((node,)):
        written = inner.code.source if isinstance(inner, syntax.Assignment) else _broken_text(inner)
        if assigned := _ASSIGNED.match(written[:200]):
            names += re.findall(r"\w+", assigned[1])
    return names
