"""A file that the page edits."""

import codecs
import hashlib
import os
from pathlib import Path
from threading import Lock
from typing import Any

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.core.source import decode, detect_encoding, read_bytes
from receiptc.pipeline.output import write_file

# The longer first, since the mark of UTF-32 starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


class Conflict(ReceiptError):
    """The file on disk is not the one that the page last saw."""


def is_new_template(name: str) -> bool:
    """Whether this names a template that is still to be written."""
    return name.lower().endswith(".rcpt") and not os.path.lexists(name)


def _version(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha256(content).hexdigest()


def _encoded_like(old: bytes, text: str) -> bytes:
    mark = next((mark for mark in _MARKS if old.startswith(mark)), b"")
    encoding = _MARKS.get(mark) or detect_encoding(old).removesuffix("-sig")
    line_end = "\r\n" if "\r\n" in old.decode(encoding, "replace") else "\n"
    return mark + text.replace("\n", line_end).encode(encoding, "replace")


class File:
    """It is written only inside `folder`, and read outside it only if the command line `named` it."""

    def __init__(self, path: Path, folder: Path, named: bool, limits: Limits, limit: str) -> None:
        self.path = path
        self.name = str(path)
        self._folder = folder
        self._limits = limits
        self._limit = limit
        self._named_place = self._place() if named else None
        self._lock = Lock()
        if named:
            read_bytes(path, limits, limit)

    def _place(self) -> Path:
        return Path(os.path.realpath(self.path))

    def _is_inside(self) -> bool:
        return self._place().is_relative_to(self._folder)

    def content(self) -> bytes | None:
        if not self._is_inside() and self._place() != self._named_place:
            raise ReceiptError("this is a link that leads outside the template's folder", Location(self.name))
        return read_bytes(self.path, self._limits, self._limit) if self.path.exists() else None

    def text(self) -> str:
        return decode(self.content() or b"", self.name)

    def as_json(self) -> dict[str, Any]:
        """The version is empty if there is no such file. The text is None if it cannot be read."""
        content, text = None, None
        try:
            with self._lock:
                content = self.content()
            text = decode(content or b"", self.name)
        except ReceiptError:
            pass
        writable = self._is_inside() and text is not None
        return {"name": self.name, "text": text, "version": _version(content), "writable": writable}

    def save(self, text: str, version: str) -> str:
        """Keeps the file's encoding and line ends, and gives its new version."""
        if not self._is_inside():
            raise ReceiptError("this file lies outside the template's folder, so it is not saved", Location(self.name))
        with self._lock:
            old = self.content()
            if _version(old) != version:
                raise Conflict("this file has changed on disk, so it was not overwritten", Location(self.name))
            content = _encoded_like(old or b"", text)
            if len(content) > getattr(self._limits, self._limit):
                raise self._limits.refusal(self._limit, "the text is too large to be saved", Location(self.name))
            write_file(self.path, content)
        return _version(content)
