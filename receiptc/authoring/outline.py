"""The files of a template and what they define, as far as they can be read."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from receiptc.authoring.code import CodeReader, Signature
from receiptc.authoring.draft import Draft
from receiptc.compiler.script.files import library_folder
from receiptc.compiler.script.linker import operand_of
from receiptc.compiler.script.vocabulary.logic import FILE_KEYWORDS
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS, Clock, LimitError
from receiptc.core.source import read_text
from receiptc.grammar import syntax
from receiptc.grammar.recovery import parse_leniently
from receiptc.grammar.source_text import SourceText


class File(NamedTuple):
    text: SourceText
    folder: Path
    body: syntax.Body

    def statements(self, keyword: str) -> list[syntax.Statement]:
        """Those at the top level that have a keyword."""
        return [node for node in self.body if isinstance(node, syntax.Statement) and node.keyword == keyword]

    def comment_above(self, location: Location) -> str:
        """The comment lines directly above a statement, without their `#`."""
        lines = self.text.text.split("\n")[: location.line - 1]
        comment: list[str] = []
        while lines and lines[-1].lstrip().startswith("#"):
            comment.insert(0, lines.pop().lstrip().removeprefix("#").removeprefix(" "))
        return "\n".join(comment)

    def opening_comment(self) -> str:
        """The comment with which the file starts."""
        lines = self.text.text.split("\n")
        length = next((number for number, line in enumerate(lines) if not line.startswith("#")), len(lines))
        return self.comment_above(Location("", length + 1))


class Component(NamedTuple):
    """A `def`."""

    signature: Signature
    definition: syntax.Definition
    file: File

    def help(self) -> str:
        """The comment above it, or else the file's opening comment if that names it."""
        opening = self.file.opening_comment()
        own = self.file.comment_above(self.definition.location)
        return own or (opening if f"{self.signature.name}(" in opening else "")


def name_in(statement: syntax.Statement) -> str:
    """The name of the block or the file that a statement is about, or "" if it has none."""
    try:
        return operand_of(statement)
    except ReceiptError:
        return ""


@lru_cache(maxsize=64)
def _library_file(text: str, name: str, folder: Path) -> File:
    """Every question about a draft reads the same dozen files of the library, which would be most of its time."""
    clock = Clock(DEFAULT_LIMITS, "the library takes too long to read")
    return File(SourceText(text, name), folder, parse_leniently(text, name, DEFAULT_LIMITS, clock).body)


class Outline:
    """Reads a draft and each file that it names. Only input that passes a limit raises an error."""

    def __init__(self, draft: Draft) -> None:
        self.clock = draft.clock()
        self.reader = CodeReader(self.clock)
        self.components: dict[str, Component] = {}
        self._draft = draft
        self._files: dict[Path, File] = {}
        self.main = self._read(draft.plain.text, draft.name, draft.source.folder)
        self._gather(self.main, [])

    def file_named_by(self, statement: syntax.Statement, beside: File) -> File | None:
        """The file of an `import`, an `include` or an `extends`, if it can be read."""
        try:
            path = self._draft.folders.find(operand_of(statement), beside.folder, statement.location, ".rcpt")
            if path not in self._files:
                self._files[path] = self._read(read_text(path, self._draft.limits), str(path), path.parent)
        except LimitError:
            raise
        except ReceiptError:
            return None
        return self._files[path]

    def other_files(self) -> list[File]:
        """Those that the draft leads to, in the order in which they are read."""
        return list(self._files.values())

    def ancestors(self) -> Iterator[File]:
        """The template that the draft extends, then the one that that extends, and so on."""
        file: File | None = self.main
        for _ in range(self._draft.limits.include_depth):
            extends = file.statements("extends") if file else []
            file = self.file_named_by(extends[0], file) if file and extends else None
            if file:
                yield file

    def _read(self, text: str, name: str, folder: Path) -> File:
        if folder.is_relative_to(library_folder()) and name != self._draft.name:
            return _library_file(text, name, folder)
        return File(SourceText(text, name), folder, parse_leniently(text, name, self._draft.limits, self.clock).body)

    def _gather(self, file: File, open_files: list[File]) -> None:
        """Finds the components. As in the compiler, a later one replaces an earlier, and a parent's come first."""
        if any(file is other for other in open_files) or len(open_files) > self._draft.limits.include_depth:
            return
        parents = file.statements("extends")
        for node in [*parents, *(node for node in syntax.walk(file.body) if node not in parents)]:
            self.clock.check()
            if isinstance(node, syntax.Definition):
                self._define(node, file)
            elif isinstance(node, syntax.Statement) and node.keyword in FILE_KEYWORDS:
                other = self.file_named_by(node, file)
                if other:
                    self._gather(other, [*open_files, file])

    def _define(self, definition: syntax.Definition, file: File) -> None:
        try:
            signature = self.reader.signature(definition.signature)
        except ReceiptError:
            return
        self.components[signature.name] = Component(signature, definition, file)


def blocks_in(file: File) -> dict[str, syntax.Statement]:
    """A file's blocks at any depth, by name."""
    statements = (node for node in syntax.walk(file.body) if isinstance(node, syntax.Statement))
    return {name_in(node): node for node in statements if node.keyword == "block" and name_in(node)}
