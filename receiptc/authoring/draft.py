"""A template as it is being written, and positions in it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.script import Source
from receiptc.core.limits import DEFAULT_LIMITS, Clock, Limits
from receiptc.core.source import normalize
from receiptc.grammar.source_text import SourceText

_BYTES_PER_UNIT = {"utf-8": 1, "utf-16": 2, "utf-32": 4}


class Position(NamedTuple):
    """A place between two characters. Both numbers count from 0, and `column` counts code points."""

    line: int
    column: int


class Range(NamedTuple):
    """The text from `start` up to just before `end`."""

    start: Position
    end: Position


class Edit(NamedTuple):
    """Puts `text` in the place of a range."""

    range: Range
    text: str


@dataclass(frozen=True)
class Draft:
    """The text of the file `name`, which need not be saved or valid. `data` is None if there is no sample data."""

    text: str
    name: str = "<template>"
    data: Mapping[str, Any] | None = None
    # By default the folder of `name`.
    folder: Path | None = None
    search_paths: Sequence[str | Path] = ()
    limits: Limits = DEFAULT_LIMITS
    # What `now()` gives, in place of the clock.
    now: datetime | None = None

    @cached_property
    def source(self) -> Source:
        """The draft as the compiler takes it."""
        place = Path(os.path.abspath(self.name))
        folder = Path(os.path.abspath(self.folder)) if self.folder else place.parent
        path = Path(os.path.realpath(folder / place.name))
        search_paths = [Path(os.path.abspath(other)) for other in self.search_paths]
        return Source(self.text, self.name, path, folder, search_paths, {}, self.limits)

    @cached_property
    def folders(self) -> Folders:
        return Folders([self.source.folder, *self.source.search_paths])

    @cached_property
    def plain(self) -> SourceText:
        """The text with LF line ends, in which offsets count."""
        return SourceText(normalize(self.text), self.name)

    def clock(self) -> Clock:
        """A new time limit, for one question about the draft."""
        return Clock(self.limits, "the template takes too long to read")

    def offset(self, position: Position) -> int:
        return self.plain.offset(position.line + 1, position.column + 1)

    def position(self, offset: int) -> Position:
        location = self.plain.location(offset)
        return Position(location.line - 1, location.column - 1)

    def range(self, start: int, end: int) -> Range:
        """The range between two offsets."""
        return Range(self.position(start), self.position(end))

    def to_units(self, position: Position, encoding: str = "utf-16") -> Position:
        """A position whose column counts the code units of an encoding, as editors and JavaScript do."""
        before = self._line(position.line)[: position.column]
        return Position(position.line, _units(before, encoding))

    def from_units(self, position: Position, encoding: str = "utf-16") -> Position:
        """The reverse of `to_units`. A column inside a character gives the place before it."""
        line = self._line(position.line)
        left = position.column
        for column, character in enumerate(line):
            left -= _units(character, encoding)
            if left < 0:
                return Position(position.line, column)
        return Position(position.line, len(line))

    def _line(self, number: int) -> str:
        return self.plain.location(self.offset(Position(number, 0))).text


def _units(text: str, encoding: str) -> int:
    codec = encoding if encoding == "utf-8" else f"{encoding}-le"
    return len(text.encode(codec, "surrogatepass")) // _BYTES_PER_UNIT[encoding]
