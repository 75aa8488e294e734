"""A template, read once and ready to be run over any data."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.document import PLAIN, Document, Node
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.formats import decimal_mark
from receiptc.compiler.expressions.state import Expansion, Scope, current, new_scope
from receiptc.compiler.profile import Profile
from receiptc.compiler.report import Report
from receiptc.compiler.script.files import Folders
from receiptc.compiler.script.linker import Linker
from receiptc.core.errors import Location, ReceiptError, TracedLocation
from receiptc.core.limits import Clock, Limits

_WITHOUT_FIELDS = (str, bytes, list, tuple, int, float)


class Source(NamedTuple):
    """The text of a template, and all that is needed to read it."""

    text: str
    name: str
    path: Path | None
    folder: Path
    search_paths: Sequence[Path]
    filters: Mapping[str, Function]
    limits: Limits


@lru_cache(maxsize=64)
def _printer_facts(profile: Profile) -> dict[str, Any]:
    facts = ("name", "dialect", "width", "columns", "two_color", "drawers", "buzzer", "logos", "black_mark", "forms")
    return {name: getattr(profile, name) for name in facts} | {
        "fonts": list(profile.fonts),
        "cutter": profile.cutter != "none",
    }


def _root_scope(data: Any) -> Scope:
    if isinstance(data, Scope):
        return data
    return new_scope(data, None) if type(data) is dict else new_scope((), data)


class Script:
    def __init__(self, source: Source) -> None:
        self.location = Location(source.name)
        folders = Folders([source.folder, *source.search_paths])
        clock = Clock(source.limits, "the template takes too long to read", self.location)
        linker = Linker(source.folder, folders, source.filters, source.limits, clock)
        try:
            self._run = linker.link(source.text, source.name, source.path)
        except RecursionError:
            raise self._too_deep() from None
        self.files = tuple(linker.files)

    def _too_deep(self) -> ReceiptError:
        return ReceiptError("blocks, calls and includes are nested too deeply", self.location, "flatten the template")

    def expand(self, data: Any, profile: Profile, report: Report) -> Document:
        if isinstance(data, _WITHOUT_FIELDS):
            hint = 'give a mapping or an object, as in {"items": [...]}'
            raise ReceiptError(f"the data is a {type(data).__name__}, which has no named fields", hint=hint)
        root = _root_scope(data)
        if "printer" not in root and not (isinstance(root.parent, Mapping) and "printer" in root.parent):
            root["printer"] = _printer_facts(profile)
        expansion = Expansion(root, report)
        nodes: list[Node] = []
        expansion.printed = nodes
        token = current.set(expansion)
        try:
            self._run(root, PLAIN, nodes, expansion)
        except RecursionError:
            raise self._too_deep() from None
        except ReceiptError as error:
            if error.location and not isinstance(error.location, TracedLocation):
                error.move_to(expansion.traced(error.location))
            raise
        finally:
            current.reset(token)
        mark = decimal_mark(expansion.locale) if "locale" in expansion.settings else "."
        return Document(tuple(nodes), expansion.settings, self.location, mark)
