"""The live preview's HTTP server. Its routes serve its own page only, and are no API."""

import base64
import contextlib
import json
import sys
import webbrowser
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar

from receiptc.backends.preview.formats import FORMATS
from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.core.errors import ReceiptError
from receiptc.live.files import Conflict
from receiptc.live.views import views
from receiptc.live.workspace import Texts, Workspace
from receiptc.rendering import paper_of
from receiptc.sending import send

_FILES = ("style.css", "app.js", "editor.js", "paper.js", "syntax.js")
_ASSETS = {"/": "index.html", **{f"/{name}": name for name in _FILES}}
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
_MOST_PRINTERS = 6
_WATCH_SECONDS = 20

T = TypeVar("T")


class _Malformed(ReceiptError):
    """The page would not have sent this."""


def _checked(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise _Malformed("the request is malformed")
    return value


def _texts(request: dict[str, Any]) -> Texts:
    return {role: _checked(text, str) for role, text in _checked(request.get("texts"), dict).items()}


def _state(workspace: Workspace, request: dict[str, Any]) -> Any:
    """With a `stamp`, waits for a change first."""
    workspace.watcher.wait(_checked(request.get("stamp", ""), str), _WATCH_SECONDS)
    # Taken before the files are read, so that a change in between is noticed next time.
    stamp = workspace.watcher.stamp()
    return {
        "stamp": stamp,
        "name": workspace.name,
        "language": workspace.language,
        "files": {role: file.as_json() for role, file in workspace.files.items() if workspace.language != "stream"},
        "shown": workspace.shown[:_MOST_PRINTERS],
        "mostPrinters": _MOST_PRINTERS,
        "choices": workspace.choices,
        "destination": workspace.destination and workspace.destination._asdict(),
    }


def _render(workspace: Workspace, request: dict[str, Any]) -> Any:
    printers = [_checked(printer, str) for printer in _checked(request.get("printers"), list)[:_MOST_PRINTERS]]
    return views(workspace, _texts(request), printers)


def _download(workspace: Workspace, request: dict[str, Any]) -> Any:
    """A preview file, which is made only when it is asked for."""
    printer, form = (_checked(request.get(name), str) for name in ("printer", "format"))
    if form not in FORMATS:
        raise _Malformed("there is no such format")
    workspace.check_printer(printer)
    paper = paper_of(workspace.compiler(_texts(request))(printer), printer, workspace.inputs.limits)
    return {"type": MEDIA_TYPES[form], "content": base64.b64encode(FORMATS[form](paper)).decode()}


def _save(workspace: Workspace, request: dict[str, Any]) -> Any:
    role, text, version = (_checked(request.get(name), str) for name in ("role", "text", "version"))
    if role not in workspace.files or workspace.language == "stream":
        raise _Malformed("the page has no such file to save")
    return {"version": workspace.files[role].save(text, version)}


def _send(workspace: Workspace, request: dict[str, Any]) -> Any:
    """Always for the printer and address of the command line, whatever the page shows."""
    if workspace.destination is None:
        raise ReceiptError("no destination was given with --to")
    url, printer, timeout, check_status = workspace.destination
    job = workspace.compiler(_texts(request))(printer)
    return {"message": str(send(job, url, printer, timeout=timeout, check_status=check_status))}


_ROUTES: dict[str, Callable[[Workspace, dict[str, Any]], Any]] = {
    "/state": _state,
    "/render": _render,
    "/download": _download,
    "/save": _save,
    "/send": _send,
}
_STATUSES = {Conflict: HTTPStatus.CONFLICT, _Malformed: HTTPStatus.BAD_REQUEST}


class LiveServer(ThreadingHTTPServer):
    def __init__(self, workspace: Workspace, port: int) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise ReceiptError(
                f"cannot listen on port {port}: {error.strerror}", hint="leave --port out to take any free one"
            ) from None
        self.workspace = workspace
        self.hosts = {f"{name}:{self.server_port}" for name in ("127.0.0.1", "localhost")}
        self.url = f"http://127.0.0.1:{self.server_port}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: LiveServer
    timeout = 30

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def answer(self, status: HTTPStatus, content: bytes, kind: str = "text/plain") -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(content)

    def is_own_page(self, needs_origin: bool) -> bool:
        """Other sites must not reach the files, neither directly nor by pointing a name at loopback."""
        host, origin = self.headers.get("Host"), self.headers.get("Origin")
        allowed = host in self.server.hosts and (origin == f"http://{host}" or (origin is None and not needs_origin))
        if not allowed:
            self.answer(HTTPStatus.FORBIDDEN, b"only the preview's own page may ask this")
        return allowed

    def do_GET(self) -> None:
        if not self.is_own_page(needs_origin=False):
            return
        if name := _ASSETS.get(self.path.partition("?")[0]):
            path = Path(__file__).with_name(name)
            self.answer(HTTPStatus.OK, path.read_bytes(), _TYPES[path.suffix])
        else:
            self.answer(HTTPStatus.NOT_FOUND, b"not found")

    def read_request(self) -> dict[str, Any]:
        limits = self.server.workspace.inputs.limits
        try:
            size = int(self.headers.get("Content-Length", ""))
            # JSON's escapes make a text longer.
            if not 0 <= size <= 2 * (limits.data_bytes + limits.source_bytes):
                raise limits.refusal("data_bytes", "the texts are too large")
            return _checked(json.loads(self.rfile.read(size)), dict)
        except (ValueError, RecursionError):
            raise _Malformed("the request is malformed") from None

    def do_POST(self) -> None:
        if not self.is_own_page(needs_origin=True):
            return
        if self.path not in _ROUTES:
            self.answer(HTTPStatus.NOT_FOUND, b"not found")
            return
        try:
            status, result = HTTPStatus.OK, _ROUTES[self.path](self.server.workspace, self.read_request())
        except ReceiptError as error:
            status, result = _STATUSES.get(type(error), HTTPStatus.UNPROCESSABLE_ENTITY), error.diagnostic.as_json()
        self.answer(status, json.dumps(result).encode(), "application/json")


def serve(workspace: Workspace, port: int, open_browser: bool) -> None:
    with LiveServer(workspace, port) as server, contextlib.suppress(KeyboardInterrupt):
        print(f"previewing at {server.url} (Ctrl+C ends it)", flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
