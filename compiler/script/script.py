"""A template, read once and ready to be run over any data."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.document import PLAIN, Document, Node
from receiptc.compiler.expressions.fields import Data
from receiptc.compiler.expressions.filters import Function
from receiptc.compiler.expressions.lists import is_stream
from receiptc.compiler.expressions.locales import locale_named
from receiptc.compiler.expressions.missing import BadValue
from receiptc.compiler.expressions.sandbox import FUNCTIONS
from receiptc.compiler.expressions.state import Expansion, Scope, current, new_scope
from receiptc.compiler.report import Report
from receiptc.compiler.script.files import Folders, library_folder
from receiptc.compiler.script.linker import Linker
from receiptc.compiler.target import Capabilities
from receiptc.core.cache import Cache, stamp_of
from receiptc.core.errors import Location, ReceiptError, TracedLocation
from receiptc.core.limits import Clock, Limits

_WITHOUT_FIELDS = (str, bytes, list, tuple, set, int, float)
# The code that parses a template and translates its expressions.
_STAMP = stamp_of(["receiptc.core", "receiptc.grammar", "receiptc.compiler.expressions", "jinja2", "lark"])


class Source(NamedTuple):
    """The text of a template, and all that is needed to read it."""

    text: str
    name: str
    path: Path | None
    folder: Path
    search_paths: Sequence[Path]
    filters: Mapping[str, Function]
    limits: Limits
    # Whether the slow parts of reading it are kept on disk, for the next process.
    is_cached: bool = False


class Script:
    """A `.rcpt` template. It keeps no data from one expansion to the next, so threads can share it."""

    def __init__(self, source: Source, make_linker: Callable[..., Linker] = Linker) -> None:
        self.location = Location(source.name)
        folders = Folders([source.folder, *source.search_paths])
        clock = Clock(source.limits, "the template takes too long to read", self.location)
        # Files are found and read each time. The cache goes by their text, so it cannot be out of date.
        cache = Cache(str(source.path), _STAMP if source.is_cached else None)
        linker = make_linker(source.folder, folders, source.filters, source.limits, clock, cache)
        try:
            self._run = linker.link(source.text, source.name, source.path)
        except RecursionError:
            raise self._too_deep() from None
        cache.save()
        self.files = tuple(linker.files)
        self._filters = linker.expressions.filters
        self._functions = linker.expressions.functions
        self._own_names: set[str] = set()
        self._asks_about_printer = False
        for file, names in linker.expressions.names_by_file.items():
            self._asks_about_printer |= "printer" in names
            if Path(file).parent != library_folder():
                self._own_names |= names

    def expand(self, data: Any, profile: Capabilities, report: Report) -> Document:
        """Runs the template over `data`, for one printer."""
        root = _root_scope(data)
        if self._asks_about_printer and not (isinstance(data, Mapping) and "printer" in data):
            root["printer"] = printer_facts(profile)
        expansion = Expansion(root, report, data, self._own_names, self._filters)
        nodes: list[Node] = []
        expansion.printed = nodes
        token = current.set(expansion)
        try:
            self._run(root, PLAIN, nodes, expansion)
        except Exception as raised:
            error = self._explained(self._functions.placed(raised), expansion)
            raise error from error.__cause__
        finally:
            current.reset(token)
        mark = "."
        if "locale" in expansion.settings:
            mark = locale_named(expansion.locale).decimal_mark
        return Document(tuple(nodes), expansion.settings, self.location, mark)

    def _explained(self, error: Exception, expansion: Expansion) -> Exception:
        """An error of a run, with the calls that have led to it and the path of its value in the data."""
        if isinstance(error, RecursionError):
            return self._too_deep()
        if isinstance(error, BadValue):
            from receiptc.compiler.expressions.remedies import explained_error

            return explained_error(error, expansion)
        if isinstance(error, ReceiptError) and error.location and not isinstance(error.location, TracedLocation):
            error.move_to(expansion.traced(error.location))
        return error

    def _too_deep(self) -> ReceiptError:
        return ReceiptError("blocks, calls and includes are nested too deeply", self.location, "flatten the template")


def _root_scope(data: Any) -> Scope:
    if type(data) is dict:
        scope = new_scope(Data(data, FUNCTIONS))
        scope.update(data)
        return scope
    is_named_tuple = hasattr(data, "_fields")
    if (isinstance(data, _WITHOUT_FIELDS) and not is_named_tuple) or is_stream(data):
        hint = 'give a mapping or an object, as in {"items": [...]}'
        raise ReceiptError(f"the data is a {type(data).__name__}, which has no named fields", hint=hint)
    return new_scope(Data(data, FUNCTIONS))


def printer_facts(profile: Capabilities) -> dict[str, Any]:
    """What a template can read as `printer`."""
    return {
        "name": profile.name,
        "dialect": profile.dialect,
        "width": profile.width,
        "columns": profile.columns,
        "fonts": list(profile.fonts),
        "dot_matrix": profile.coarse,
        "two_color": profile.two_color,
        "cutter": profile.cutter != "none",
        "drawers": profile.drawers,
        "buzzer": profile.buzzer,
        "logos": profile.logos,
        "black_mark": profile.black_mark,
        "forms": profile.forms,
    }
