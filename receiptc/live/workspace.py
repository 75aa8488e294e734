"""What the command line gave the live preview: files, printers, and a destination."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from receiptc.backends.profiles import files_of, load_profile, names
from receiptc.cli.options import Inputs, is_stream, read_stream
from receiptc.compiler.picture_file import is_picture_file
from receiptc.core.errors import ReceiptError, brief
from receiptc.live.files import File, is_new_template
from receiptc.live.watching import Watcher
from receiptc.pipeline.data import parse_data, sample_beside, with_settings
from receiptc.template import RECEIPTLINE_SUFFIX, Job, Template, load, loads

# The editors' texts by role. A role that is left out is read from its file.
Texts: TypeAlias = Mapping[str, str]
Compiler: TypeAlias = Callable[[str], Job | bytes]


class Destination(NamedTuple):
    url: str
    printer: str
    timeout: float
    check_status: bool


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
        self.destination = destination
        self.language = _language_of(source, inputs)
        self.folder = Path(os.path.realpath(Path(source).parent))
        self.files = self._files()
        self.shown: list[dict[str, Any]] = [
            {"name": _without_width(name), "width": load_profile(name).width} for name in printers
        ]
        self.choices = self._choices()
        profile_files = [path for printer in printers for path in files_of(printer)]
        self.watcher = Watcher(
            [Path(source), *(file.path for file in self.files.values()), *profile_files],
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
        choices = []
        for name in dict.fromkeys([*(shown["name"] for shown in self.shown), *names()]):
            profile = load_profile(name)
            asked = [shown["width"] for shown in self.shown if shown["name"] == name]
            widths = sorted({profile.width, *profile.widths, *asked})
            choices.append({"name": name, "width": profile.width, "widths": widths})
        return choices

    def check_printer(self, printer: str) -> None:
        """The page may choose a width, but cannot name a file."""
        if all(choice["name"] != _without_width(printer) for choice in self.choices):
            raise ReceiptError(f"unknown printer {brief(printer)}")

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
        texts = {role: texts[role] if role in texts else file.text() for role, file in self.files.items()}
        template = loads(
            texts["source"],
            name=source.name,
            folder=self.folder,
            search_paths=inputs.search_paths,
            limits=inputs.limits,
        )
        self.watcher.add(template._files)
        has_data = texts.get("data", "").strip()
        data = parse_data(texts["data"], self.files["data"].name, inputs.limits) if has_data else {}
        return self._compiler_of(template, with_settings(data, inputs.settings))

    def _compiler_of(self, template: Template, data: Mapping[str, Any]) -> Compiler:
        inputs = self.inputs

        def compile_for(printer: str) -> Job:
            job = template.compile(data, printer, inputs.optimize, inputs.strict, now=inputs.now)
            self.watcher.add(job.files)
            return job

        return compile_for
