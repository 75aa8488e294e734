"""Finds the files that a template names, and keeps it from reaching any others."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from receiptc.core.errors import Location, ReceiptError, brief, suggest

LIBRARY_PREFIX = "std/"


@cache
def library_folder() -> Path:
    return Path(__file__).resolve().parents[2] / "stdlib_templates"


class Folders:
    """The template's own folder, then the search paths; `std/` names the library."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = [os.path.realpath(folder) for folder in folders]

    def find(self, name: str, beside: Path, location: Location, suffix: str = "") -> Path:
        """The file `name`, looked for first in the folder `beside`."""
        library = str(library_folder())
        if suffix and not name.endswith(suffix):
            name += suffix * ("." not in os.path.basename(name))
        if "\0" in name or len(name) > 1000 or name.startswith(("\\\\", "//")) or "://" in name:
            raise ReceiptError(
                f"{brief(name)} is not the name of a local file", location, "templates do not use the network"
            )
        in_library = suffix and name.startswith(LIBRARY_PREFIX)
        bases, relative = (
            ([library], name[len(LIBRARY_PREFIX) :]) if in_library else ([str(beside), *self.folders], name)
        )
        roots = tuple(os.path.join(root, "") for root in (*self.folders, library))
        allowed = []
        for base in bases:
            path = os.path.realpath(os.path.join(base, relative))
            if path.startswith(roots):
                if os.path.isfile(path):
                    return Path(path)
                allowed.append(Path(path))
        if not allowed:
            hint = "move the file there, or add its folder with --search-path"
            raise ReceiptError(f"{brief(name)} lies outside the template's folder", location, hint)
        raise ReceiptError(f"there is no file {brief(name)}", location, _hint(allowed[0]))


def _hint(path: Path) -> str:
    try:
        near = suggest(path.name, os.listdir(path.parent))
    except OSError:
        near = ""
    return near if near.startswith("did") else "paths start at the template's folder"
