"""Finds, reads and combines printer profiles.

The catalogue and the checks of options are imported where they are used, since a profile from the cache needs neither.
"""

import os
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.core.cache import kept, stamp_of
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.core.source import read_text

_FOLDER = Path(__file__).parent
# The packages whose code and files go into a built-in profile. tests/test_structure.py checks that none is left out.
MADE_BY = (
    "receiptc.backends",
    "receiptc.backends.dialects",
    "receiptc.backends.dialects.escpos",
    "receiptc.backends.dialects.thermal",
    "receiptc.backends.dialects.woosim",
    "receiptc.backends.profiles",
    "receiptc.backends.profiles.models",
    "receiptc.compiler",
    "receiptc.compiler.symbols",
    "receiptc.compiler.text",
)
_STAMP = stamp_of(MADE_BY)


class _Layer(NamedTuple):
    """The options that one profile lays over the one that it extends."""

    name: str
    options: dict[str, Any]
    # Only a user's own profile has one.
    file: Path | None = None


def families() -> list[str]:
    """The built-in printers that have a file of their own, which other models extend."""
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def names() -> list[str]:
    """The names of all built-in printers."""
    from receiptc.backends.profiles.models import all_models

    return sorted({*families(), *(model.name for model in all_models())})


def is_built_in(printer: str) -> bool:
    """Whether this is the name or the label of a built-in printer. Options may follow it."""
    from receiptc.backends.profiles.models import find_model

    name = split_options(printer)[0]
    return not name.endswith(".toml") and (name in families() or find_model(name) is not None)


def split_options(printer: str) -> tuple[str, list[str]]:
    """`star-sm:width=384,cutter=full` is a name and two options. A colon may also be part of a path."""
    name, options = printer, list[str]()
    while (parts := name.rpartition(":"))[1] and "=" in parts[2] and not parts[2].endswith(".toml"):
        name, options = parts[0], parts[2].split(",") + options
    return name, options


def files_of(printer: str) -> list[Path]:
    """The user's own files that a printer's name stands for."""
    name = split_options(printer)[0]
    return [layer.file for layer in _chain(name, Path(), ()) if layer.file] if name.endswith(".toml") else []


def load_profile(printer: str | os.PathLike[str]) -> Profile:
    """The profile for a built-in name, the name on a label or a TOML file, with any options after a colon."""
    if not printer or not isinstance(printer, str | os.PathLike):
        raise ReceiptError("no printer is named", hint="`receiptc printers` lists the known models")
    name = os.fspath(printer)
    return _load(name, tuple(path.read_bytes() for path in files_of(name)) if ".toml" in name else ())


@lru_cache(maxsize=256)
def _load(printer: str, contents: tuple[bytes, ...]) -> Profile:
    """`contents` only tells changed files from their cached selves."""
    if ".toml" in printer or _load.cache_info().currsize:
        return _built(printer)
    # Only the first profile of a process is slow, since it has to load the code that makes profiles.
    return kept(f"profile {printer}", _STAMP, lambda: _built(printer))


def _built(printer: str) -> Profile:
    from receiptc.backends.profiles.options import build_profile, overlay, parse_option

    name, options = split_options(printer)
    chain = _chain(name, Path(), ())
    values: dict[str, Any] = {}
    for layer in chain:
        # A width of the user's own is not held to the widths that the maker sells.
        if "width" in layer.options and layer.options["width"] not in values.get("widths", ()):
            values["widths"] = []
        values = overlay(values, layer.options)
    values["name"] = chain[-1].options.get("name", chain[-1].name)
    location = Location(name) if name.endswith(".toml") else None
    try:
        return build_profile(overlay(values, dict(map(parse_option, options))))
    except ReceiptError as error:
        raise error.at(location) from None


def _chain(name: str, folder: Path, seen: tuple[Path, ...]) -> list[_Layer]:
    """A profile's layer after those that it extends. `seen` has the user's files that led here."""
    layer = _own_layer(folder / name, seen) if name.endswith(".toml") else _built_in_layer(name, seen)
    parent = layer.options.pop("extends", None)
    if parent is None:
        return [layer]
    if layer.file:
        folder, seen = layer.file.parent, (*seen, layer.file.resolve())
    return [*_chain(str(parent), folder, seen), layer]


def _own_layer(path: Path, seen: tuple[Path, ...]) -> _Layer:
    from receiptc.core.toml import parse_toml

    if path.resolve() in seen or len(seen) > DEFAULT_LIMITS.include_depth:
        raise ReceiptError(
            "profiles extend each other in a circle", Location(str(path)), "let one extend a built-in profile"
        )
    return _Layer(path.stem, parse_toml(read_text(path, DEFAULT_LIMITS), str(path), float), path)


def _built_in_layer(name: str, seen: tuple[Path, ...]) -> _Layer:
    from receiptc.backends.profiles.models import find_model

    if name in families():
        return _Layer(name, dict(_family_options(name)))
    model = find_model(name)
    if model is None:
        from receiptc.backends.profiles.search import hint_for

        location = Location(str(seen[-1])) if seen else None
        printer, _, option = name.partition(":")
        if option and is_built_in(printer):
            hint = f"write each option as name=value, as in {printer}:width=384"
            raise ReceiptError(f"the printer option '{option[:80]}' has no value", location, hint)
        raise ReceiptError(f"unknown printer '{name[:80]}'", location, hint_for(name, load_profile))
    return _Layer(model.name, dict(model.options or _family_options(model.name)))


@cache
def _family_options(name: str) -> dict[str, Any]:
    import tomllib

    return tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
