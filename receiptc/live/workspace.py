"""The files that the live preview shows, and the only ones that it may write."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

from receiptc.backends.profiles import files_of, load_profile, names, split_options
from receiptc.grammar.errors import Location, ReceiptError
from receiptc.grammar.limits import Limits
from receiptc.grammar.source import decode, detect_encoding, read_bytes
from receiptc.pipeline.data import parse_data, with_settings
from receiptc.pipeline.output import write_file
from receiptc.template import Job, loads

_MOST_WATCHED = 500


class Destination(NamedTuple):
    url: str
    printer: str
    timeout: float
    check_status: bool


class Conflict(ReceiptError):
    """The file on disk is not the one that the page last saw."""


def _version(content: bytes | None) -> str:
    return "" if content is None else hashlib.sha256(content).hexdigest()


class Workspace:
    """The page knows files only by their role, "source" or "data", never by a path."""

    def __init__(
        self,
        source: Path,
        data: Path | None,
        printers: Sequence[str],
        settings: Sequence[str],
        search_paths: Sequence[str],
        optimize: bool,
        limits: Limits,
        destination: Destination | None = None,
    ) -> None:
        self.printers = printers
        self.settings = settings
        self.search_paths = search_paths
        self.optimize = optimize
        self.limits = limits
        self.destination = destination
        self.folder = source.absolute().parent.resolve()
        self.is_stream = source.suffix.lower() in (".bin", ".prn")
        self.paths = {"source": source} | ({} if self.is_stream else {"data": data or source.with_suffix(".json")})
        self.watched = {
            self.folder,
            *self.paths.values(),
            *(path for printer in printers for path in files_of(printer)),
        }
        self._saving = Lock()
        for path in filter(None, (source, data)):
            read_bytes(path, limits, "stream_bytes")
        for printer in printers:
            load_profile(printer)

    def content(self, role: str) -> bytes | None:
        path = self.paths[role]
        return (
            read_bytes(path, self.limits, "stream_bytes" if self.is_stream else "data_bytes") if path.exists() else None
        )

    def is_writable(self, role: str) -> bool:
        return not self.is_stream and self.paths[role].resolve().is_relative_to(self.folder)

    def file(self, role: str) -> dict[str, Any]:
        name, content, text, fault = str(self.paths[role]), None, "", None
        try:
            content = self.content(role)
            text = "" if self.is_stream else decode(content or b"", name)
        except ReceiptError as error:
            fault = error.diagnostic.as_json()
        return {
            "name": name,
            "text": text,
            "version": _version(content),
            "writable": self.is_writable(role) and not fault,
            "fault": fault,
        }

    def save(self, role: str, text: str, version: str) -> str:
        """Keeps the file's encoding and line ends."""
        path = self.paths[role]
        if not self.is_writable(role):
            raise ReceiptError("this file lies outside the template's folder, so it is not saved", Location(str(path)))
        with self._saving:
            old = self.content(role)
            if _version(old) != version:
                raise Conflict("this file has changed on disk, so it was not overwritten", Location(str(path)))
            encoding = detect_encoding(old or b"")
            crlf = "\r\n" in (old or b"").decode(encoding, "replace")
            encoding = "utf-8" if encoding == "utf-8-sig" and not (old or b"").startswith(b"\xef\xbb\xbf") else encoding
            content = (text.replace("\n", "\r\n") if crlf else text).encode(encoding, "replace")
            write_file(path, content)
        return _version(content)

    def stamp(self) -> str:
        """Changes whenever a file that the receipt is made from does."""
        facts = []
        for path in sorted(self.watched):
            try:
                status = os.stat(path)
                facts.append((status.st_mtime_ns, status.st_size, status.st_ino))
            except OSError:
                facts.append((0, 0, 0))
        return _version(repr(facts).encode())[:16]

    def watch(self, *paths: Path) -> None:
        # A new set, since another thread may be reading the old one.
        if len(self.watched) < _MOST_WATCHED:
            self.watched = self.watched | {*paths, *(path.parent for path in paths if path.is_relative_to(self.folder))}

    def allowed_printer(self, printer: str) -> str:
        """The page may choose a width, but cannot name a file."""
        base = printer.rpartition(":width=")[0] if printer.rpartition(":width=")[2].isdecimal() else printer
        if printer not in self.printers and base not in (*self.printers, *names()):
            raise ReceiptError(f"unknown printer '{printer[:80]}'")
        return printer

    def choices(self) -> list[dict[str, Any]]:
        found = []
        for name in dict.fromkeys([*self.printers, *names()]):
            profile = load_profile(name)
            fixed = any(option.startswith("width=") for option in split_options(name)[1])
            found.append(
                {
                    "name": name,
                    "width": profile.width,
                    "widths": [profile.width] if fixed else list(profile.widths or [profile.width]),
                }
            )
        return found

    def compile(self, texts: Mapping[str, str], printer: str) -> Job | bytes:
        if self.is_stream:
            return self.content("source") or b""
        source, data_name = self.paths["source"], str(self.paths["data"])
        try:
            template = loads(
                texts["source"],
                name=str(source),
                folder=self.folder,
                search_paths=self.search_paths,
                limits=self.limits,
            )
            self.watch(*template._files)
            data = parse_data(texts["data"], data_name, self.limits) if texts["data"].strip() else {}
            job = template.compile(with_settings(data, self.settings), printer, self.optimize)
        except ReceiptError as error:
            if error.location and Path(error.location.file).is_absolute():
                self.watch(Path(error.location.file))
            self.watch(
                *(
                    path
                    for path in self.folder.glob("*")
                    if path.suffix.lower() in (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp")
                )
            )
            raise
        self.watch(*job.files)
        return job
