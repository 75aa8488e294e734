"""Puts the server together: its routes, its errors, and what runs beside it."""

import base64
import hashlib
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from sqlalchemy.exc import SQLAlchemyError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from receiptc.server.answers import refusal_response
from receiptc.server.api import Api
from receiptc.server.cloudprnt import CloudPrnt
from receiptc.server.compilers import Compilers
from receiptc.server.database import cause_of
from receiptc.server.direct_print import DirectPrint
from receiptc.server.dispatcher import Dispatcher
from receiptc.server.logins import Logins
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.shop import Shop
from receiptc.server.store import Store

_FOLDER = Path(__file__).parent
_REPEAT_SAFELY = "repeat the request with the same Idempotency-Key"

_log = logging.getLogger(__name__)


def make_app(settings: Settings, shop: Shop, store: Store) -> Starlette:
    """The application, which starts sending and compiling with its lifespan. It must stand behind a `Gate`."""
    compilers = Compilers(settings)
    dispatcher = Dispatcher(settings, shop, store)
    api = Api(settings, shop, store, compilers, dispatcher)
    logins = Logins(shop, store.database.secret)

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        await compilers.start()
        dispatcher.start()
        yield
        await compilers.close()
        await run_in_threadpool(dispatcher.stop)

    # Each of these is a promise for ever.
    routes = [
        Route("/compile/{template:path}", api.compile, methods=["POST"]),
        Route("/preview/{template:path}", api.preview, methods=["POST"]),
        Route("/print/{template:path}", api.print, methods=["POST"]),
        Route("/jobs", api.jobs),
        Route("/jobs/{id}", api.job),
        Route("/jobs/{id}/preview", api.job_preview),
        Route("/jobs/{id}/cancel", api.cancel, methods=["POST"]),
        Route("/jobs/{id}/reprint", api.reprint, methods=["POST"]),
        Route("/devices", api.devices),
        Route("/cloudprnt", CloudPrnt(store, logins).answer, methods=["GET", "POST", "DELETE"]),
        Route("/direct-print", DirectPrint(store, logins).answer, methods=["POST"]),
        Route("/", _page),
        Route("/openapi.json", _description),
        Route("/health", api.health),
    ]
    faults = (Refusal, HTTPException, SQLAlchemyError, Exception)
    app = Starlette(routes=routes, exception_handlers=dict.fromkeys(faults, _answer_fault), lifespan=lifespan)
    app.router.redirect_slashes = False
    return app


async def _answer_fault(request: Request, error: Exception) -> Response:
    if isinstance(error, Refusal):
        return refusal_response(error)
    if isinstance(error, HTTPException):
        message = f"there is no route {request.method} {request.url.path[:100]}"
        methods = (error.headers or {}).get("Allow")
        hint = f"this path takes {methods}" if methods else "/openapi.json lists them"
        return refusal_response(Refusal(error.status_code, message, hint, error.headers))
    if isinstance(error, SQLAlchemyError):
        _log.error("the database failed: %s", cause_of(error))
        return refusal_response(Refusal(503, "the database failed", _REPEAT_SAFELY, {"Retry-After": "2"}))
    return refusal_response(Refusal(500, "the server failed; its log says why", _REPEAT_SAFELY))


def _page(request: Request) -> Response:
    """The page carries its style and script, so that they need no routes."""
    style, script, page = ((_FOLDER / f"page.{kind}").read_text(encoding="utf-8") for kind in ("css", "js", "html"))
    page = page.replace("<style></style>", f"<style>{style}</style>")
    page = page.replace("<script></script>", f"<script>{script}</script>")
    policy = (
        f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; connect-src 'self'; "
        "img-src blob: data:; form-action 'none'; frame-ancestors 'none'"
    )
    return Response(page, 200, {"Content-Security-Policy": policy}, "text/html")


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _description(request: Request) -> Response:
    return Response((_FOLDER / "openapi.json").read_bytes(), media_type="application/json")
