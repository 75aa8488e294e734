"""Finds the files that a template names, and keeps it from reaching any others."""

import os
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from receiptc.core.errors import Location, ReceiptError, brief, suggest

LIBRARY_PREFIX = "std/"
_LONGEST_NAME = 1000
# Windows takes either slash for the other. Two start a network share or a device, and \??\ starts a kernel path.
# Merely resolving such a name would contact the host and offer it the user's credentials.
_NOT_LOCAL = re.compile(r"^[/\\]{2}|^[/\\]\?\?[/\\]|://|\0")


@cache
def library_folder() -> Path:
    """The folder that `std/` names."""
    return Path(__file__).resolve().parents[2] / "stdlib_templates"


class Folders:
    """The template's own folder, then the search paths; `std/` names the library."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = [os.path.realpath(folder) for folder in folders]
        roots = [*self.folders, str(library_folder())]
        self._roots = tuple(os.path.join(root, "") for root in roots)
        self._drives = {_drive_of(folder) for folder in (*map(str, folders), *roots)}

    def find(self, name: str, beside: Path, location: Location, suffix: str = "") -> Path:
        """The file `name`, looked for first in the folder `beside`. A name without an ending gets `suffix`."""
        if "." not in os.path.basename(name):
            name += suffix
        if len(name) > _LONGEST_NAME or _NOT_LOCAL.search(name):
            hint = "templates do not use the network"
            raise ReceiptError(f"{brief(name)} is not the name of a local file", location, hint)
        if suffix and name.startswith(LIBRARY_PREFIX):
            candidates = [os.path.join(library_folder(), name.removeprefix(LIBRARY_PREFIX))]
        else:
            candidates = [os.path.join(folder, name) for folder in (str(beside), *self.folders)]

        absent = []
        for candidate in candidates:
            # Another drive may be a share or a device too, so it is turned down by its name alone.
            if _drive_of(candidate) not in self._drives:
                continue
            path = os.path.realpath(candidate)
            if not path.startswith(self._roots):
                continue
            if os.path.isfile(path):
                return Path(path)
            absent.append(Path(path))
        if absent:
            raise ReceiptError(f"there is no file {brief(name)}", location, _hint(absent[0]))
        hint = "move the file there, or add its folder with --search-path"
        raise ReceiptError(f"{brief(name)} lies outside the template's folder", location, hint)


def _drive_of(path: str) -> str:
    """The drive, share or device of a path on Windows, found without a look at any file. Elsewhere it is empty."""
    return os.path.splitdrive(os.path.abspath(path))[0].lower()


def _hint(path: Path) -> str:
    try:
        near = suggest(path.name, os.listdir(path.parent))
    except OSError:
        near = ""
    return near if near.startswith("did") else "paths start at the template's folder"
