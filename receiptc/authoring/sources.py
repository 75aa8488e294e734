"""Finds and reads the templates that a command is given."""

from collections.abc import Iterable
from os.path import isdir
from pathlib import Path

from receiptc.compiler.picture_file import is_picture_file
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.core.source import decode, read_text
from receiptc.pipeline.data import STANDARD_STREAM, read_standard_input


def read_template(source: str, limits: Limits) -> tuple[str, str]:
    """A template's text, and its name in messages. A picture has no text."""
    if source == STANDARD_STREAM:
        return decode(read_standard_input(limits, "source_bytes"), "<stdin>"), "<stdin>"
    if is_picture_file(source):
        return "", source
    return read_text(Path(source), limits), source


def templates_in(sources: Iterable[str]) -> list[str]:
    """The same names, but with each folder replaced by its templates at any depth."""
    return [name for source in sources for name in (_below(source) if isdir(source) else [source])]


def _below(folder: str) -> list[str]:
    paths = sorted(Path(folder).rglob("*.rcpt"))
    found = [str(path) for path in paths if not any(map(_is_foreign, path.relative_to(folder).parts))]
    if not found:
        # Passing would tell the user that templates are in order which were never looked at.
        raise ReceiptError("this folder has no .rcpt files", Location(folder), "name a template, or a folder of them")
    return found


def _is_foreign(name: str) -> bool:
    """A virtual environment inside the folder holds the installed library, which is not the user's to change."""
    return name.startswith(".") or name == "site-packages"
