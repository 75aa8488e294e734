"""Builds a project's outputs and their manifest, doing only the work whose inputs have changed."""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

import receiptc
from receiptc import backends, compiler, core, grammar
from receiptc.backends.profiles import files_of, split_options
from receiptc.compiler.expressions.moments import source_date
from receiptc.compiler.script.files import LIBRARY_PREFIX, library_folder
from receiptc.core.errors import Diagnostic, Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.pipeline.data import read_data
from receiptc.pipeline.output import write_file
from receiptc.pipeline.project import FORMAT, Project, Target
from receiptc.rendering import paper_of
from receiptc.template import with_now

MANIFEST = "manifest.json"
# These hold fonts, rasterisers, symbol encoders, and the data of locales and time zones.
_DECIDING_PACKAGES = (
    "anyascii",
    "Babel",
    "manimgx-fonts",
    "manimgx-fonts-cjk",
    "Pillow",
    "python-barcode",
    "python-bidi",
    "qrcode",
    "tzdata",
    "uharfbuzz",
    "wcwidth",
    "zxing-cpp",
)


class Result(NamedTuple):
    """`state` is "built", "fresh", "stale", "removed" or "failed"."""

    name: str
    state: str
    diagnostics: tuple[Diagnostic, ...] = ()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _file_digest(path: Path) -> str | None:
    try:
        return _digest(path.read_bytes())
    except (OSError, ValueError):
        return None


@cache
def _compiler_digest() -> str:
    """Changes whenever receiptc does, or a package that has a say in the bytes, so that an upgrade rebuilds."""
    digest = hashlib.sha256()
    for package in (core, grammar, compiler, backends):
        for file in sorted(Path(str(package.__file__)).parent.rglob("*")):
            if file.suffix in (".py", ".toml", ".lark"):
                digest.update(file.read_bytes())
    for name in _DECIDING_PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            digest.update(f"{name} {metadata.version(name)}".encode())
    return digest.hexdigest()


class Builder:
    """With `check`, nothing is written. `now` is what `now()` gives, in place of SOURCE_DATE_EPOCH."""

    def __init__(
        self,
        project: Project,
        limits: Limits,
        check: bool = False,
        force: bool = False,
        strict: bool = False,
        now: datetime | None = None,
    ) -> None:
        self.project = project
        self.limits = limits
        self.check = check
        self.force = force or check
        self.strict = strict
        self.now = now
        # What `now()` gave the target that is being built, if it asked.
        self.now_given: datetime | None = None
        self.templates: dict[tuple[str, tuple[str, ...]], receiptc.Template] = {}
        try:
            self.old: dict[str, Any] = {
                entry["file"]: entry for entry in json.loads((project.out / MANIFEST).read_bytes())["outputs"]
            }
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            self.old = {}

    def run(self) -> Iterator[Result]:
        entries: list[dict[str, Any]] = []
        for target in self.project.targets:
            try:
                made, result = self.target(target)
            except ReceiptError as error:
                made, result = (
                    [self.old[name] for name in target.files if name in self.old],
                    Result(target.files[0], "failed", (error.diagnostic,)),
                )
            entries += made
            yield result
        yield from self.remove_leftovers({name for target in self.project.targets for name in target.files})
        manifest = (json.dumps({"format": FORMAT, "outputs": entries}, indent=2) + "\n").encode()
        if not self.check:
            self.store(MANIFEST, manifest)
        elif {entry["file"]: entry.get("sha256") for entry in entries} != {
            name: entry.get("sha256") for name, entry in self.old.items()
        }:
            yield Result(MANIFEST, "stale")

    def remove_leftovers(self, wanted: set[str]) -> Iterator[Result]:
        """Only files that an earlier build wrote, and that nobody has changed since."""
        for name, entry in self.old.items():
            path = self.project.out / str(name)
            if (
                name not in wanted
                and path.name == name
                and entry.get("sha256")
                and _file_digest(path) == entry["sha256"]
            ):
                if not self.check:
                    path.unlink()
                yield Result(name, "stale" if self.check else "removed")

    def store(self, name: str, content: bytes) -> bool:
        """Whether the file differs. One that does not keeps its time stamp."""
        differs = _file_digest(self.project.out / name) != _digest(content)
        if differs and not self.check:
            write_file(self.project.out / name, content)
        return differs

    def label(self, path: Path) -> str:
        if path.is_relative_to(library_folder()):
            return LIBRARY_PREFIX + path.relative_to(library_folder()).as_posix()
        return Path(os.path.relpath(path.resolve(), self.project.folder.resolve())).as_posix()

    def path_of(self, label: str) -> Path:
        return (
            library_folder() / label.removeprefix(LIBRARY_PREFIX)
            if label.startswith(LIBRARY_PREFIX)
            else self.project.folder / label
        )

    def give_now(self) -> datetime:
        """Stands in for the clock, which would make every build differ."""
        self.now_given = self.now or source_date()
        if self.now_given is None:
            hint = "give --now 2026-03-04T15:30, or set SOURCE_DATE_EPOCH"
            raise ReceiptError("a build has to be reproducible, so now() cannot read the clock", hint=hint)
        return self.now_given

    def fixed_now_as_text(self) -> str | None:
        now = self.now or source_date()
        return now.isoformat() if now else None

    def is_fresh(self, target: Target, recipe: str) -> bool:
        entries = [self.old.get(name, {}) for name in target.files]
        inputs = entries[0].get("inputs")
        return (
            entries[0].get("recipe") == recipe
            and not (self.strict and entries[0].get("warnings"))
            and ("now" not in entries[0] or entries[0]["now"] == self.fixed_now_as_text())
            and isinstance(inputs, dict)
            and all(_file_digest(self.path_of(label)) == digest for label, digest in inputs.items())
            and all(
                entry and _file_digest(self.project.out / entry["file"]) == entry.get("sha256") for entry in entries
            )
        )

    def target(self, target: Target) -> tuple[list[dict[str, Any]], Result]:
        folder, name = self.project.folder, target.files[0]
        recipe = _digest(json.dumps([_compiler_digest(), target]).encode())
        if not self.force and self.is_fresh(target, recipe):
            return [self.old[file] for file in target.files], Result(name, "fresh")
        key = target.template, target.search_paths
        if key not in self.templates:
            self.templates[key] = receiptc.load(
                folder / target.template, search_paths=[folder / path for path in key[1]], limits=self.limits
            )
        printer = str(folder / target.printer) if split_options(target.printer)[0].endswith(".toml") else target.printer
        data = [folder / target.data] if target.data else []
        self.now_given = None
        job = with_now(self.templates[key], self.give_now).compile(
            read_data(map(str, data), self.limits), printer, target.optimize, target.strict or self.strict
        )
        if 0 < target.budget < len(job):
            hint = "'receiptc compile --stats' shows where the bytes go"
            raise ReceiptError(
                f"{name} has {len(job):,} bytes, over its budget of {target.budget:,}",
                Location(str(folder / target.template)),
                hint,
            )
        contents = [bytes(job)]
        if target.previews:
            from receiptc.backends.preview.formats import FORMATS

            paper = paper_of(job, limits=self.limits)
            contents += [FORMATS[preview](paper) for preview in target.previews]
        entries: list[dict[str, Any]] = [
            {"file": file, "bytes": len(content), "sha256": _digest(content)}
            for file, content in zip(target.files, contents, strict=True)
        ]
        inputs = {self.label(path): _file_digest(path) for path in (*job.files, *data, *files_of(printer))}
        entries[0] |= {"template": target.template, "data": target.data or None, "printer": target.printer}
        entries[0] |= {"warnings": len(job.warnings), "recipe": recipe, "inputs": dict(sorted(inputs.items()))}
        if self.now_given:
            entries[0]["now"] = self.now_given.isoformat()
        changed = [self.store(file, content) for file, content in zip(target.files, contents, strict=True)]
        return entries, Result(name, "built" if not self.check else "stale" if any(changed) else "fresh", job.warnings)
