"""Finds, reads and combines printer profiles."""

import os
import tomllib
from functools import lru_cache
from pathlib import Path
from typing import Any

from receiptc.backends.profiles.options import build_profile, parse_option
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text
from receiptc.core.toml import parse_toml

_FOLDER = Path(__file__).parent


def families() -> list[str]:
    """The built-in printers that have a file of their own, which other models extend."""
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def names() -> list[str]:
    """The names of all built-in printers."""
    return families()


def is_built_in(printer: str) -> bool:
    """Whether this stands for a built-in printer. Options may follow the name."""
    return split_options(printer)[0] in names()


def split_options(printer: str) -> tuple[str, list[str]]:
    """`star-sm:width=384,cutter=full` is a name and two options. A colon may also be part of a path."""
    name, options = printer, list[str]()
    while (parts := name.rpartition(":"))[1] and "=" in parts[2] and not parts[2].endswith(".toml"):
        name, options = parts[0], parts[2].split(",") + options
    return name, options


def files_of(printer: str) -> list[Path]:
    """The user's own files that a printer's name stands for."""
    name = split_options(printer)[0]
    return [path for path, _ in _chain(name, Path(), ()) if path.parent != _FOLDER] if name.endswith(".toml") else []


def load_profile(printer: str | os.PathLike[str]) -> Profile:
    """The profile for a built-in name or a TOML file, with any options after a colon."""
    if not printer or not isinstance(printer, str | os.PathLike):
        raise ReceiptError("no printer is named", hint=suggest("", names()))
    name = os.fspath(printer)
    return _load(name, tuple(path.read_bytes() for path in files_of(name)) if ".toml" in name else ())


@lru_cache(maxsize=128)
def _load(printer: str, contents: tuple[bytes, ...]) -> Profile:
    """`contents` only tells changed files from their cached selves."""
    name, options = split_options(printer)
    chain = _chain(name, Path(), ())
    values: dict[str, Any] = {}
    for _, layer in chain:
        # A width of the user's own is not held to the widths that the maker sells.
        values |= {"widths": []} if "width" in layer and layer["width"] not in values.get("widths", ()) else {}
        values |= layer
    values["name"] = chain[-1][1].get("name", chain[-1][0].stem)
    location = Location(name) if name.endswith(".toml") else None
    try:
        return build_profile(values | dict(map(parse_option, options)))
    except ReceiptError as error:
        raise error.at(location) from None


def _chain(name: str, folder: Path, seen: tuple[Path, ...]) -> list[tuple[Path, dict[str, Any]]]:
    """A profile's file after those that it extends."""
    if name.endswith(".toml"):
        path = folder / name
        if path.resolve() in seen or len(seen) > DEFAULT_LIMITS.include_depth:
            raise ReceiptError(
                "profiles extend each other in a circle", Location(str(path)), "let one extend a built-in profile"
            )
        values = parse_toml(read_text(path, DEFAULT_LIMITS), str(path), float)
    elif name in names():
        path = _FOLDER / f"{name}.toml"
        values = tomllib.loads(path.read_text(encoding="utf-8"))
    else:
        raise ReceiptError(
            f"unknown printer '{name[:80]}'", Location(str(seen[-1])) if seen else None, suggest(name, names())
        )
    parent = values.pop("extends", None)
    if parent is None:
        return [(path, values)]
    return [*_chain(str(parent), path.parent, (*seen, path.resolve())), (path, values)]
