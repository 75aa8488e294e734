"""Notices changes to the files that a receipt is made from."""

import hashlib
import os
import time
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

_MOST_CANDIDATES = 500
_INTERVAL = 0.02


def _facts(path: Path) -> tuple[int, ...]:
    try:
        status = os.stat(path)
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _entries(folders: Iterable[Path]) -> Iterator[Path]:
    """The folders and what is in them, the nearest first."""
    paths = list(folders)
    for path in paths:
        yield path
        try:
            if path.is_dir() and not path.is_symlink():
                paths += sorted(entry for entry in path.iterdir() if not entry.name.startswith("."))
        except OSError:
            continue


class Watcher:
    """Polls, which works on every file system and with every way that editors save."""

    def __init__(self, files: Iterable[Path], folders: Iterable[Path]) -> None:
        self._folders = list(folders)
        # Replaced, never changed, since another thread may be reading them.
        self._files = frozenset(files)
        self._candidates: tuple[Path, ...] = ()

    def add(self, files: Iterable[Path]) -> None:
        self._files |= frozenset(files)

    def add_candidates(self) -> None:
        """A failed compilation does not tell which files it wanted, so any that is near may be the cure."""
        self._candidates = tuple(islice(_entries(self._folders), _MOST_CANDIDATES))

    def drop_candidates(self) -> None:
        self._candidates = ()

    def stamp(self) -> str:
        facts = [_facts(path) for path in (*sorted(self._files), *self._candidates)]
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]

    def wait(self, stamp: str, seconds: float) -> None:
        """Until the stamp is another one."""
        deadline = time.monotonic() + seconds
        while self.stamp() == stamp and time.monotonic() < deadline:
            time.sleep(_INTERVAL)
