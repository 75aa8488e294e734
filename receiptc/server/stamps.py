"""Tells whether a file has changed."""

import os
from pathlib import Path
from typing import NamedTuple


class Stamp(NamedTuple):
    """Differs after a file was written, replaced or removed. Times are in seconds."""

    modified: float = 0
    changed: float = 0
    size: int = 0
    inode: int = 0


def stamp_of(path: Path) -> Stamp:
    try:
        facts = os.stat(path)
    except OSError:
        return Stamp()
    return Stamp(facts.st_mtime, facts.st_ctime, facts.st_size, facts.st_ino)
