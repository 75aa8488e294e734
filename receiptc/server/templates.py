"""Finds the template that a request names, and keeps it loaded until one of its files changes."""

import os
import time
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.script.files import LIBRARY_PREFIX, library_folder
from receiptc.core.errors import brief, suggest
from receiptc.pipeline.library import library_receipts
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.stamps import Stamp, stamp_of
from receiptc.template import RECEIPTLINE_SUFFIX, Job, Template, load

_SUFFIXES = (".rcpt", RECEIPTLINE_SUFFIX)
_MOST_LOADED = 200
_LONGEST_NAME = 200
# Some file systems keep times no finer than this, so a file this new could change again under the same stamp.
_SETTLING_SECONDS = 2


class _Loaded(NamedTuple):
    template: Template
    stamps: dict[Path, Stamp]


class Templates:
    """The served folder's templates and the library's receipts."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._loaded: dict[Path, _Loaded] = {}

    def compile(self, name: str, data: Any, printer: str) -> Job:
        path = self._find(name)
        loaded = self._loaded.get(path)
        if loaded and all(stamp_of(file) == stamp for file, stamp in loaded.stamps.items()):
            return loaded.template.compile(data, printer, strict=self._settings.strict)

        started = time.time()
        folders = (self._settings.folder, *self._settings.search_paths)
        template = load(path, search_paths=folders, limits=self._settings.limits)
        job = template.compile(data, printer, strict=self._settings.strict)

        # The stamps are taken after reading, so they vouch for what was read only if they are older than the reading.
        stamps = {file: stamp_of(file) for file in (path, *job.files)}
        fresh = [stamp for stamp in stamps.values() if _was_written_since(stamp, started - _SETTLING_SECONDS)]
        # An editor empties a file before it fills it, and what was read in between would print as a blank receipt.
        if any(not stamp.size or _was_written_since(stamp, started) for stamp in fresh):
            raise Refusal(503, "a file of the template is being saved", "try again", {"Retry-After": "1"})
        if not fresh:
            self._keep(path, template, stamps)
        return job

    def _keep(self, path: Path, template: Template, stamps: dict[Path, Stamp]) -> None:
        if len(self._loaded) >= _MOST_LOADED:
            del self._loaded[next(iter(self._loaded))]
        # A new file beside the template may take the place of one that it includes from further away.
        self._loaded[path] = _Loaded(template, {**stamps, path.parent: stamp_of(path.parent)})

    def _find(self, name: str) -> Path:
        """The folder's own template comes before the library's of the same name."""
        if not _is_plain(name):
            raise Refusal(404, f"{brief(name)} is not the name of a template", "a name is a path inside the folder")
        if not name.startswith(LIBRARY_PREFIX):
            folder = os.path.join(os.path.realpath(self._settings.folder), "")
            for suffix in _SUFFIXES:
                path = folder + name + suffix
                if not os.path.lexists(path):
                    continue
                if not (os.path.realpath(path).startswith(folder) and os.path.isfile(path)):
                    raise Refusal(404, f"the template {brief(name)} is not a file inside the served folder")
                return Path(path)

        # Only the library's complete receipts have sample data. Its other files are parts.
        sample = library_folder() / f"{name.removeprefix(LIBRARY_PREFIX)}.json"
        if os.path.isfile(sample):
            return sample.with_suffix(".rcpt")
        hint = "leave out the file's ending" if name.endswith(_SUFFIXES) else suggest(name, self._names())
        raise Refusal(404, f"there is no template {brief(name)}", hint)

    def _names(self) -> list[str]:
        own = [path.stem for suffix in _SUFFIXES for path in self._settings.folder.glob(f"[!.]*{suffix}")]
        return [*own, *(LIBRARY_PREFIX + path.stem for path in library_receipts())]


def _was_written_since(stamp: Stamp, moment: float) -> bool:
    """A time far in the future comes from another machine's clock, and says nothing."""
    latest = time.time() + _SETTLING_SECONDS
    return any(moment < written < latest for written in (stamp.modified, stamp.changed))


def _is_plain(name: str) -> bool:
    """Whether a name leads only downwards, and to nothing hidden, on every system."""
    if len(name) > _LONGEST_NAME or not name.isprintable() or "\\" in name or ":" in name:
        return False
    return all(part and not part.startswith(".") for part in name.split("/"))
