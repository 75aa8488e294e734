"""The cache on disk, which spares a new process the slow work that an earlier one has done.

It is never needed. A file that is missing, damaged or made by other code is passed over, and so is a folder that cannot
be written.
"""

import os
import pickle
import sys
import zlib
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from threading import get_ident
from typing import Any, TypeVar

Value = TypeVar("Value")

MOST_FILES = 100
LARGEST_FILE = 500_000
# These count the characters of the texts from which values were made.
_MOST_RECENT = 500_000
_LARGEST_RECENT = 20_000
_SIZE_OF_AN_ENTRY = 50
_PREFIX = "kept-"
_PACKAGE = __name__.partition(".")[0]


def private_folder() -> Path | None:
    """The cache's folder, if it is turned on and nobody else can write there. Its files are unpickled."""
    if os.environ.get("RECEIPTC_NO_CACHE"):
        return None
    try:
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        folder = Path(base, _PACKAGE)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    if sys.platform != "win32" and (status.st_uid != os.geteuid() or status.st_mode & 0o022):
        return None
    return folder


def stamp_of(packages: Iterable[str]) -> str | None:
    """Text that changes whenever a file directly in one of these packages does, or None if they have no files.

    Take it when your module is imported, so that an upgrade under a running process cannot give old work a new stamp.
    """
    marks = [sys.version]
    for package in packages:
        try:
            spec = find_spec(package)
            if spec is None or spec.origin is None:
                return None
            files = [entry for entry in os.scandir(os.path.dirname(spec.origin)) if entry.is_file()]
            statuses = sorted((file.name, file.stat()) for file in files)
        except (OSError, ValueError):
            return None
        marks.append(spec.origin)
        marks += [f"{name} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}" for name, status in statuses]
    return "\n".join(marks)


class _Recent:
    """What this process has made lately. An editor loads nearly the same template again at each keystroke."""

    def __init__(self) -> None:
        self._values: dict[Hashable, Any] = {}
        self._size = 0

    def get(self, key: Hashable, make: Callable[[], Any], size: int) -> Any:
        value = self._values.get(key)
        if value is None:
            value = make()
            if size <= _LARGEST_RECENT:
                if self._size + size > _MOST_RECENT:
                    self._values, self._size = {}, 0
                self._values[key] = value
                self._size += size + _SIZE_OF_AN_ENTRY
        return value


_RECENT = _Recent()


class Cache:
    """The results of functions that depend only on a key, and on the code that `stamp` stands for.

    With a stamp, they are kept in one file for each `topic`. Without one, they last as long as this object.
    """

    def __init__(self, topic: str = "", stamp: str | None = None) -> None:
        self._label = topic, stamp
        self._file: Path | None = None
        if stamp is not None and (folder := private_folder()):
            self._file = folder / f"{_PREFIX}{zlib.crc32(ascii(self._label).encode()):08x}"
        self._stored = self._read()
        self._used: dict[Hashable, Any] = {}

    def get(self, key: Hashable, make: Callable[[], Value], size: int = _MOST_RECENT) -> Value:
        """What `make` gives, or gave for the same key. The caller must not change it.

        If it is made from a text of a small `size`, other caches in this process get it too.
        """
        if key not in self._used:
            self._used[key] = self._stored[key] if key in self._stored else _RECENT.get(key, make, size)
        value: Value = self._used[key]
        return value

    def save(self) -> None:
        """Puts what has been asked for in place of the file, if any of it is new."""
        if self._file is None or self._used.keys() <= self._stored.keys():
            return
        with suppress(OSError, RecursionError):
            # This format has a checksum, by which damage is found.
            content = zlib.compress(pickle.dumps((self._label, self._used)), 1)
            if len(content) <= LARGEST_FILE:
                _replace(self._file, content)
                _remove_oldest(self._file.parent)

    def _read(self) -> dict[Hashable, Any]:
        if self._file is None:
            return {}
        with suppress(Exception), self._file.open("rb") as file:
            label, stored = pickle.loads(zlib.decompress(file.read(LARGEST_FILE)))
            if label == self._label:
                return dict(stored)
        return {}


def kept(topic: str, stamp: str | None, make: Callable[[], Value]) -> Value:
    """What `make` gives, from a file that holds only that."""
    cache = Cache(topic, stamp)
    value = cache.get(topic, make)
    cache.save()
    return value


def _replace(path: Path, content: bytes) -> None:
    """Writes a file that only its owner can read, and that no other process sees half written."""
    draft = path.with_suffix(f".{os.getpid()}-{get_ident()}")
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _remove_oldest(folder: Path) -> None:
    files = [entry for entry in os.scandir(folder) if entry.name.startswith(_PREFIX)]
    files.sort(key=lambda entry: entry.stat().st_mtime_ns)
    for entry in files[:-MOST_FILES]:
        os.unlink(entry)
