"""What the command line gave the live preview: files, printers, and a destination."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from receiptc.backends.profiles import files_of, load_profile, names
from receiptc.cli.options import Inputs, is_stream, read_stream
from receiptc.core.errors import ReceiptError, brief
from receiptc.live.files import File
from receiptc.live.watching import Watcher
from receiptc.pipeline.data import parse_data, with_settings
from receiptc.template import RECEIPTLINE_SUFFIX, Job, loads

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
    if source.lower().endswith(RECEIPTLINE_SUFFIX):
        return "receiptline"
    is_template = source.lower().endswith(".rcpt") or not is_stream(source, read_stream(source, inputs.limits))
    return "rcpt" if is_template else "stream"


class Workspace:
    """The page knows files only by their role, "source" or "data", never by a path."""

    def __init__(self, source: str, printers: Sequence[str], inputs: Inputs, destination: Destination | None) -> None:
        self.inputs = inputs
        self.destination = destination
        self.language = _language_of(source, inputs)
        self.folder = Path(os.path.realpath(Path(source).parent))
        limit = "stream_bytes" if self.language == "stream" else "source_bytes"
        self.files = {"source": File(Path(source), self.folder, True, inputs.limits, limit)}
        if self.language == "rcpt":
            data = Path(inputs.data_files[0]) if inputs.data_files else Path(source).with_suffix(".json")
            self.files["data"] = File(data, self.folder, bool(inputs.data_files), inputs.limits, "data_bytes")
        self.shown: list[dict[str, Any]] = [
            {"name": _without_width(name), "width": load_profile(name).width} for name in printers
        ]
        self.choices = self._choices()
        profile_files = [path for printer in printers for path in files_of(printer)]
        self.watcher = Watcher(
            [*(file.path for file in self.files.values()), *profile_files],
            [self.folder, *(Path(os.path.realpath(folder)) for folder in inputs.search_paths)],
        )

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
        inputs, source = self.inputs, self.files["source"]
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
        data = with_settings(data, inputs.settings)

        def compile_for(printer: str) -> Job:
            job = template.compile(data, printer, inputs.optimize, inputs.strict, now=inputs.now)
            self.watcher.add(job.files)
            return job

        return compile_for
