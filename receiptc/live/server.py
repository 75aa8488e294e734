"""The live preview's HTTP server. Its routes serve its own page only, and are no API."""

import contextlib
import json
import sys
import time
import webbrowser
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from receiptc.grammar.errors import ReceiptError
from receiptc.live.views import view
from receiptc.live.workspace import Conflict, Workspace
from receiptc.sending import send

_ASSETS = {"/": "index.html", **{f"/{name}": name for name in ("style.css", "app.js", "editor.js", "paper.js")}}
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
_MOST_PRINTERS = 6
_WATCH_SECONDS, _WATCH_INTERVAL = 20, 0.02


def _texts(request: Any) -> dict[str, str]:
    return {role: str(request["texts"].get(role, "")) for role in ("source", "data")}


def _state(workspace: Workspace, request: Any) -> Any:
    stamp = workspace.stamp()
    return {
        "stamp": stamp,
        "files": {role: workspace.file(role) for role in workspace.paths},
        "isStream": workspace.is_stream,
        "printers": workspace.printers,
        "choices": workspace.choices(),
        "destination": workspace.destination and workspace.destination._asdict(),
    }


def _watch(workspace: Workspace, request: Any) -> Any:
    deadline = time.monotonic() + _WATCH_SECONDS
    while workspace.stamp() == request["stamp"] and time.monotonic() < deadline:
        time.sleep(_WATCH_INTERVAL)
    return _state(workspace, request)


def _render(workspace: Workspace, request: Any) -> Any:
    return [view(workspace, _texts(request), str(printer)) for printer in request["printers"][:_MOST_PRINTERS]]


def _save(workspace: Workspace, request: Any) -> Any:
    return {"version": workspace.save(request["role"], str(request["text"]), request["version"])}


def _send(workspace: Workspace, request: Any) -> Any:
    """Always for the printer and address of the command line, whatever the page shows."""
    if workspace.destination is None:
        raise ReceiptError("no destination was given with --to")
    url, printer, timeout, check_status = workspace.destination
    job = workspace.compile(_texts(request), printer)
    return {"message": str(send(job, url, printer, timeout=timeout, check_status=check_status))}


_ROUTES: dict[str, Callable[[Workspace, Any], Any]] = {
    "/state": _state,
    "/watch": _watch,
    "/render": _render,
    "/save": _save,
    "/send": _send,
}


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

    def do_POST(self) -> None:
        if not self.is_own_page(needs_origin=True):
            return
        workspace, status = self.server.workspace, HTTPStatus.OK
        try:
            size = int(self.headers.get("Content-Length", ""))
            if not 0 <= size <= 2 * (workspace.limits.data_bytes + workspace.limits.source_bytes):
                raise ValueError
            result = _ROUTES[self.path](workspace, json.loads(self.rfile.read(size)))
        except ReceiptError as error:
            status = HTTPStatus.CONFLICT if isinstance(error, Conflict) else HTTPStatus.UNPROCESSABLE_ENTITY
            result = error.diagnostic.as_json()
        except (LookupError, ValueError, TypeError, AttributeError, RecursionError):
            status, result = HTTPStatus.BAD_REQUEST, {"message": "the request is malformed"}
        self.answer(status, json.dumps(result).encode(), "application/json")


def serve(workspace: Workspace, port: int, open_browser: bool) -> None:
    with LiveServer(workspace, port) as server, contextlib.suppress(KeyboardInterrupt):
        print(f"previewing at {server.url} (Ctrl+C ends it)", flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
