"""The front end for a picture or a PDF that is printed without a template."""

from pathlib import Path
from typing import Any

from receiptc.compiler.devices import Cut
from receiptc.compiler.document import PLAIN, Document, restyled
from receiptc.compiler.graphics import Picture
from receiptc.compiler.report import Report
from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.script import Source
from receiptc.compiler.target import Capabilities
from receiptc.core.errors import Location
from receiptc.core.units import Length

_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".svg", ".svgz", ".pdf")


def is_picture_file(name: str) -> bool:
    """Whether a file of this name is printed as a picture, and not read as a template or a byte stream."""
    return name.lower().endswith(_SUFFIXES)


class PictureFile:
    """Prints the file as wide as the paper, and cuts. A PDF loses its margins, which were meant for other paper."""

    files: tuple[Path, ...] = ()

    def __init__(self, source: Source) -> None:
        self._source = source
        self._location = Location(source.name)
        self._folders = Folders([source.folder, *source.search_paths])

    def expand(self, data: Any, profile: Capabilities, report: Report) -> Document:
        """The same document whatever the data."""
        picture = Picture(
            restyled(PLAIN, (("align", "center"),)),
            self._location,
            self._source.path,
            width=Length(100, "%"),
            trim=self._source.name.lower().endswith(".pdf"),
            find=self._find,
        )
        return Document((picture, Cut(self._location)), {}, self._location)

    def _find(self, name: str, beside: Path | None) -> Path:
        return self._folders.find(name, beside or self._source.folder, self._location)
