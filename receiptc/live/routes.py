"""What the page may ask of the server. Each route takes a request, and gives JSON."""

import base64
import json
from collections.abc import Callable
from typing import Any

from receiptc.authoring.completion import complete
from receiptc.authoring.draft import Draft
from receiptc.authoring.formatting import format_text
from receiptc.authoring.navigation import hover
from receiptc.authoring.schema import sample_of
from receiptc.backends.preview.formats import FORMATS
from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.backends.profiles.models import all_models
from receiptc.backends.profiles.search import search
from receiptc.core.errors import ReceiptError
from receiptc.live.gallery import picture_of_start, starts
from receiptc.live.problems import all_problems
from receiptc.live.requests import MOST_PRINTERS, Malformed, Request, range_as_json
from receiptc.live.views import views
from receiptc.live.workspace import Workspace
from receiptc.rendering import render_file
from receiptc.sending import send
from receiptc.template import Job

_WATCH_SECONDS = 20


def _state(workspace: Workspace, request: Request) -> Any:
    """With a `stamp`, waits for a change first."""
    workspace.watcher.wait(request.string("stamp", ""), _WATCH_SECONDS)
    # Taken before the files are read, so that a change in between is noticed next time.
    stamp = workspace.watcher.stamp()
    given = workspace.destinations.given
    return {
        "stamp": stamp,
        "name": workspace.name,
        "language": workspace.language,
        "files": {role: file.as_json() for role, file in workspace.files.items() if workspace.language != "stream"},
        "shown": workspace.shown[:MOST_PRINTERS],
        "mostPrinters": MOST_PRINTERS,
        "choices": workspace.choices,
        "destination": given and given._asdict(),
        "destinations": workspace.destinations.as_json(),
    }


def _render(workspace: Workspace, request: Request) -> Any:
    return views(workspace, request.texts(), request.printers())


def _download(workspace: Workspace, request: Request) -> Any:
    """A preview file, which is made only when it is asked for."""
    printer, form = request.string("printer"), request.string("format")
    if form not in FORMATS:
        raise Malformed("there is no such format")
    workspace.check_printer(printer)
    content = render_file(workspace.compiler(request.texts())(printer), form, printer, limits=workspace.inputs.limits)
    return {"type": MEDIA_TYPES[form], "content": base64.b64encode(content).decode()}


def _save(workspace: Workspace, request: Request) -> Any:
    role, text, version = (request.string(name) for name in ("role", "text", "version"))
    if role not in workspace.files or workspace.language == "stream":
        raise Malformed("the page has no such file to save")
    return {"version": workspace.files[role].save(text, version)}


def _send(workspace: Workspace, request: Request) -> Any:
    """Always compiles for the destination's own printer. The page may not show that one, so it gets the warnings."""
    url, printer, timeout, check_status = workspace.destinations.find(request.string("device", ""))
    job = workspace.compiler(request.texts())(printer)
    warnings = job.warnings if isinstance(job, Job) else ()
    delivery = send(job, url, printer, timeout=timeout, check_status=check_status)
    return {"message": str(delivery), "warnings": list(dict.fromkeys(warning.message for warning in warnings))}


def _printers(workspace: Workspace, request: Request) -> Any:
    """The names of the printers that some words find. The user's own profiles come first."""
    words = request.string("words")
    built_in = {model.name for model in all_models()}
    own = [choice["name"] for choice in workspace.choices if choice["name"] not in built_in]
    found = [name for name in own if all(word in name.casefold() for word in words.casefold().split())]
    return [*found, *(model.name for model in search(words))]


def _require_template(workspace: Workspace) -> None:
    if workspace.language != "rcpt":
        raise Malformed("only a .rcpt template has this")


def _draft(workspace: Workspace, request: Request) -> Draft:
    """Data that cannot be read is no reason to refuse help with the source."""
    _require_template(workspace)
    texts = request.texts()
    try:
        return workspace.draft(texts, workspace.data(texts))
    except ReceiptError:
        return workspace.draft(texts)


def _check(workspace: Workspace, request: Request) -> Any:
    _require_template(workspace)
    return all_problems(workspace, request.texts(), request.printers())


def _complete(workspace: Workspace, request: Request) -> Any:
    found = complete(_draft(workspace, request), request.position())
    return {**range_as_json(found.range), "items": [item._asdict() for item in found.items]}


def _hover(workspace: Workspace, request: Request) -> Any:
    found = hover(_draft(workspace, request), request.position())
    return found and {**range_as_json(found.range), "help": found.help}


def _format(workspace: Workspace, request: Request) -> Any:
    return {"text": format_text(_draft(workspace, request))}


def _sample(workspace: Workspace, request: Request) -> Any:
    return {"text": json.dumps(sample_of(_draft(workspace, request)), indent=2, ensure_ascii=False) + "\n"}


def _gallery(workspace: Workspace, request: Request) -> Any:
    return starts()


def _gallery_picture(workspace: Workspace, request: Request) -> Any:
    return {"png": picture_of_start(request.string("name"))}


ROUTES: dict[str, Callable[[Workspace, Request], Any]] = {
    "/state": _state,
    "/render": _render,
    "/download": _download,
    "/save": _save,
    "/send": _send,
    "/printers": _printers,
    "/check": _check,
    "/complete": _complete,
    "/hover": _hover,
    "/format": _format,
    "/sample": _sample,
    "/gallery": _gallery,
    "/gallery-picture": _gallery_picture,
}
