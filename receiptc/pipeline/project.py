"""Reads `receiptc.toml`: which templates are built with which data for which printers."""

import glob
import os
from collections import Counter
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.backends.profiles import split_options
from receiptc.core.errors import Location, ReceiptError, suggest
from receiptc.core.limits import Limits
from receiptc.core.source import read_text
from receiptc.core.toml import parse_toml
from receiptc.pipeline.devices import devices_from
from receiptc.pipeline.output import file_safe

FORMAT = 1
_PREVIEWS = tuple(MEDIA_TYPES)
# A list may also be written as its one string.
_INHERITED = {"printers": list, "previews": list, "search_paths": list, "budget": int, "strict": bool, "optimize": bool}
_TOP_LEVEL = {**_INHERITED, "format": int, "out": str, "receipt": dict, "device": dict}
_PER_RECEIPT = {**_INHERITED, "template": list, "data": list, "name": str}
_KIND_NAMES = {
    list: "a list of strings",
    int: "a whole number",
    bool: "true or false",
    str: "a string",
    dict: "written as [[receipt]]",
}


class Target(NamedTuple):
    """Paths are as the project's folder sees them."""

    stem: str
    template: str
    data: str
    printer: str
    previews: tuple[str, ...]
    search_paths: tuple[str, ...]
    strict: bool
    optimize: bool
    budget: int

    @property
    def files(self) -> list[str]:
        return [f"{self.stem}.{suffix}" for suffix in ("bin", *self.previews)]


class Project(NamedTuple):
    folder: Path
    out: Path
    targets: list[Target]


def _checked(table: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
    for name, value in table.items():
        if name not in kinds:
            raise ReceiptError(f"unknown setting '{name}'", hint=suggest(name, kinds))
        kind = kinds[name]
        if kind is list and isinstance(value, str):
            table[name] = value = [value]
        item_kind = {list: str, dict: dict}.get(kind)
        if not (
            isinstance(value, list) and all(type(item) is item_kind for item in value)
            if item_kind
            else type(value) is kind
        ):
            raise ReceiptError(f"'{name}' must be {_KIND_NAMES[kind]}", hint="docs/pipelines.md shows a whole file")
    return table


def _matches(folder: Path, patterns: list[str]) -> list[str]:
    found = []
    for pattern in patterns:
        names = (
            [pattern]
            if os.path.isfile(folder / pattern)
            else sorted(glob.glob(pattern.replace("\0", ""), root_dir=folder, recursive=True))
        )
        if not names:
            raise ReceiptError(f"no file matches '{pattern}'", hint="paths start at the folder of receiptc.toml")
        found += [Path(name).as_posix() for name in names]
    return found


def _targets(folder: Path, entry: dict[str, Any]) -> list[Target]:
    for needed, example in (("template", '"sale.rcpt"'), ("printers", '["epson-tm-t20"]')):
        if not entry.get(needed):
            raise ReceiptError(f"a [[receipt]] has no '{needed}'", hint=f"add {needed} = {example}")
    for preview in set(entry.get("previews", ())) - set(_PREVIEWS):
        raise ReceiptError(f"unknown preview format '{preview}'", hint=suggest(preview, _PREVIEWS))
    targets = []
    for template, data, printer in product(
        _matches(folder, entry["template"]), _matches(folder, entry.get("data", [])) or [""], entry["printers"]
    ):
        model, options = split_options(printer)
        names = dict.fromkeys(filter(None, (entry.get("name") or Path(template).stem, Path(data).stem)))
        stem = ".".join(map(file_safe, (*names, "-".join([Path(model).name.removesuffix(".toml"), *options]))))
        lists = tuple(entry.get("previews", ())), tuple(entry.get("search_paths", ()))
        targets.append(
            Target(
                stem,
                template,
                data,
                printer,
                *lists,
                entry.get("strict", False),
                entry.get("optimize", True),
                entry.get("budget", 0),
            )
        )
    return targets


def read_project(path: Path, limits: Limits) -> Project:
    try:
        settings = parse_toml(read_text(path, limits), str(path), float)
        # A build uses no device, but it is where a project's mistakes are expected to show.
        devices_from(settings.pop("device", {}), path)
        top = _checked(settings, _TOP_LEVEL)
        if top.get("format", FORMAT) != FORMAT:
            raise ReceiptError(f"this file is of format {top['format']}", hint="use a newer receiptc")
        inherited = {name: value for name, value in top.items() if name in _INHERITED}
        targets = [
            target
            for entry in top.get("receipt", ())
            for target in _targets(path.parent, inherited | _checked(entry, _PER_RECEIPT))
        ]
        if not targets:
            raise ReceiptError("there is nothing to build", hint='add [[receipt]] with template = "sale.rcpt"')
        for stem, count in Counter(target.stem.lower() for target in targets).most_common(1):
            if count > 1:
                raise ReceiptError(
                    f"two outputs would both be named {stem}.bin", hint="give one [[receipt]] a name of its own"
                )
    except ReceiptError as error:
        raise error.at(Location(str(path))) from None
    return Project(path.parent, path.parent / top.get("out", "build"), targets)
