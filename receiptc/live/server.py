"""The live preview's HTTP server. Its routes serve its own page only, and are no API."""

import contextlib
import json
import sys
import webbrowser
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from receiptc.core.errors import ReceiptError
from receiptc.live.files import Conflict
from receiptc.live.requests import Malformed, Request
from receiptc.live.routes import ROUTES
from receiptc.live.workspace import Workspace

_PAGE = Path(__file__).with_name("page")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".txt": "text/plain"}
_ASSETS = {"/": _PAGE / "index.html", **{f"/{path.name}": path for path in _PAGE.iterdir() if path.suffix in _TYPES}}
_POLICY = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
_STATUSES = {Conflict: HTTPStatus.CONFLICT, Malformed: HTTPStatus.BAD_REQUEST}


class LiveServer(ThreadingHTTPServer):
    # A browser asks for all of the page's modules at once.
    request_queue_size = 64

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
    # An answer's body must not wait until its headers are acknowledged.
    disable_nagle_algorithm = True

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
        if path := _ASSETS.get(self.path.partition("?")[0]):
            self.answer(HTTPStatus.OK, path.read_bytes(), _TYPES[path.suffix])
        else:
            self.answer(HTTPStatus.NOT_FOUND, b"not found")

    def read_request(self) -> Request:
        limits = self.server.workspace.inputs.limits
        try:
            size = int(self.headers.get("Content-Length", ""))
            # JSON's escapes make a text longer.
            if not 0 <= size <= 2 * (limits.data_bytes + limits.source_bytes):
                raise limits.refusal("data_bytes", "the texts are too large")
            return Request(json.loads(self.rfile.read(size)))
        except (ValueError, RecursionError):
            raise Malformed("the request is malformed") from None

    def do_POST(self) -> None:
        if not self.is_own_page(needs_origin=True):
            return
        if self.path not in ROUTES:
            self.answer(HTTPStatus.NOT_FOUND, b"not found")
            return
        try:
            status, result = HTTPStatus.OK, ROUTES[self.path](self.server.workspace, self.read_request())
        except ReceiptError as error:
            status, result = _STATUSES.get(type(error), HTTPStatus.UNPROCESSABLE_ENTITY), error.diagnostic.as_json()
        self.answer(status, json.dumps(result).encode(), "application/json")


def serve(workspace: Workspace, port: int, open_browser: bool) -> None:
    with LiveServer(workspace, port) as server, contextlib.suppress(KeyboardInterrupt):
        print(f"previewing at {server.url} (Ctrl+C ends it)", flush=True)
        if open_browser:
            Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        server.serve_forever()
