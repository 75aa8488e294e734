"""What the command line gave the live preview: files, printers, and a destination."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from receiptc.authoring.draft import Draft
from receiptc.backends.profiles import files_of, load_profile, names
from receiptc.backends.profiles.models import all_models
from receiptc.cli.options import Inputs, is_stream, read_stream
from receiptc.compiler.picture_file import is_picture_file
from receiptc.core.errors import ReceiptError, brief
from receiptc.live.destinations import Destination, Destinations
from receiptc.live.files import File, is_new_template
from receiptc.live.watching import Watcher
from receiptc.pipeline.data import parse_data, sample_beside, with_settings
from receiptc.template import RECEIPTLINE_SUFFIX, Job, Template, load, loads

# The editors' texts by role. A role that is left out is read from its file.
Texts: TypeAlias = Mapping[str, str]
Compiler: TypeAlias = Callable[[str], Job | bytes]


def _without_width(printer: str) -> str:
    """The name under which the width picker offers a printer."""
    return re.sub(r":width=\d+$", "", printer)


def _language_of(source: str, inputs: Inputs) -> str:
    if is_picture_file(source):
        return "picture"
    if source.lower().endswith(RECEIPTLINE_SUFFIX):
        return "receiptline"
    is_template = source.lower().endswith(".rcpt") or not is_stream(source, read_stream(source, inputs.limits))
    return "rcpt" if is_template else "stream"


class Workspace:
    """The page knows files only by their role, "source" or "data", never by a path."""

    def __init__(self, source: str, printers: Sequence[str], inputs: Inputs, destination: Destination | None) -> None:
        self.name = str(Path(source))
        self.inputs = inputs
        self.language = _language_of(source, inputs)
        self.folder = Path(os.path.realpath(Path(source).parent))
        self.destinations = Destinations(destination, self.folder)
        self.files = self._files()
        self.shown: list[dict[str, Any]] = [
            {"name": _without_width(name), "width": load_profile(name).width} for name in printers
        ]
        self.choices = self._choices()
        profile_files = [path for printer in printers for path in files_of(printer)]
        self.watcher = Watcher(
            [Path(source), *(file.path for file in self.files.values()), *profile_files, *self.destinations.files],
            [self.folder, *(Path(os.path.realpath(folder)) for folder in inputs.search_paths)],
        )

    def _files(self) -> dict[str, File]:
        """A file that the command line names must be readable, unless it is a template that is yet to be started."""
        limits, data_files = self.inputs.limits, self.inputs.data_files
        if self.language == "picture":
            load(self.name, limits=limits)
            return {}
        limit = "stream_bytes" if self.language == "stream" else "source_bytes"
        files = {"source": File(Path(self.name), self.folder, not is_new_template(self.name), limits, limit)}
        if self.language == "rcpt":
            data = Path(data_files[0]) if data_files else sample_beside(self.name)
            files["data"] = File(data, self.folder, bool(data_files), limits, "data_bytes")
        return files

    def _choices(self) -> list[dict[str, Any]]:
        titles = {model.name: model.title for model in all_models()}
        choices = []
        for name in dict.fromkeys([*(shown["name"] for shown in self.shown), *names()]):
            profile = load_profile(name)
            asked = [shown["width"] for shown in self.shown if shown["name"] == name]
            widths = sorted({profile.width, *profile.widths, *asked})
            choices.append({"name": name, "title": titles.get(name, name), "width": profile.width, "widths": widths})
        return choices

    def check_printer(self, printer: str) -> None:
        """The page may choose a width, but cannot name a file."""
        if all(choice["name"] != _without_width(printer) for choice in self.choices):
            raise ReceiptError(f"unknown printer {brief(printer)}")

    def _text(self, role: str, texts: Texts) -> str:
        return texts[role] if role in texts else self.files[role].text()

    def data(self, texts: Texts) -> dict[str, Any]:
        """The data, with what `--set` adds."""
        text = self._text("data", texts) if "data" in self.files else ""
        data = parse_data(text, self.files["data"].name, self.inputs.limits) if text.strip() else {}
        return with_settings(data, self.inputs.settings)

    def draft(self, texts: Texts, data: Mapping[str, Any] | None = None) -> Draft:
        """The source as the authoring tools take it."""
        text = self._text("source", texts) if self.language == "rcpt" else ""
        inputs = self.inputs
        return Draft(text, self.name, data, self.folder, inputs.search_paths, inputs.limits, inputs.now)

    def compiler(self, texts: Texts) -> Compiler:
        """Reads the source and the data once, for any number of printers."""
        inputs = self.inputs
        if self.language == "picture":
            return self._compiler_of(load(self.name, search_paths=inputs.search_paths, limits=inputs.limits), {})
        source = self.files["source"]
        if self.language == "stream":
            if (content := source.content()) is None:
                raise ReceiptError(f"there is no file {brief(source.name)}")
            return lambda printer: content
        template = loads(
            self._text("source", texts),
            name=source.name,
            folder=self.folder,
            search_paths=inputs.search_paths,
            limits=inputs.limits,
        )
        self.watcher.add(template._files)
        return self._compiler_of(template, self.data(texts))

    def _compiler_of(self, template: Template, data: Mapping[str, Any]) -> Compiler:
        inputs = self.inputs

        def compile_for(printer: str) -> Job:
            job = template.compile(data, printer, inputs.optimize, inputs.strict, now=inputs.now)
            self.watcher.add(job.files)
            return job

        return compile_for
