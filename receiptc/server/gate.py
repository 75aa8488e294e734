"""What every request passes first: the checks of its Host, its Origin and its token.

The first two keep a web page in the cashier's browser from printing, or from reading jobs, on a server without a token.
"""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from receiptc.core.errors import brief
from receiptc.server.answers import REPEATED_HEADER, WARNINGS_HEADER, refusal_response
from receiptc.server.logins import same_secret
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings, is_loopback

# These hold no data of the shop's. Star's newer printers ask for the last, and must be told that it is not there.
_PUBLIC = ("/", "/health", "/openapi.json", "/cloudprnt-setting.json")
_WITH_OWN_LOGINS = ("/cloudprnt", "/direct-print")
_ALWAYS = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Idempotency-Key",
    "Access-Control-Allow-Private-Network": "true",
    "Access-Control-Max-Age": "600",
}


class Gate:
    """ASGI middleware. A route needs the token unless it is listed above."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        headers = Headers(scope=scope)
        origin = headers.get("origin", "").lower()
        is_guest = origin in self._settings.allowed_origins
        added = dict(_ALWAYS)
        if is_guest:
            added["Access-Control-Allow-Origin"] = origin
            added["Access-Control-Expose-Headers"] = f"Location, Retry-After, {REPEATED_HEADER}, {WARNINGS_HEADER}"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(added)
            await send(message)

        answer = self._app
        try:
            self._check_host(scope, headers)
            if not is_guest:
                _check_own_origin(scope, headers)
            if is_guest and scope["method"] == "OPTIONS":
                answer = Response(status_code=204, headers=_PREFLIGHT)
            elif scope["path"] not in (*_PUBLIC, *_WITH_OWN_LOGINS):
                self._check_token(headers)
        except Refusal as refusal:
            answer = refusal_response(refusal)
        await answer(scope, receive, send_with_headers)

    def _check_host(self, scope: Scope, headers: Headers) -> None:
        """A foreign name that leads here is how a web page would get round the browser's rule on origins."""
        host = host_name(headers.get("host", ""))
        reached_at, _ = scope.get("server") or ("", 0)
        own = (self._settings.host, reached_at.removeprefix("::ffff:"), *self._settings.allowed_hosts)
        if not (host and (is_loopback(host) or host in own)):
            raise Refusal(403, f"the host {brief(host)} is not this server's", "allow it with --allow-host")

    def _check_token(self, headers: Headers) -> None:
        if not self._settings.token:
            return
        kind, _, token = headers.get("authorization", "").partition(" ")
        if kind.lower() != "bearer" or not same_secret(token.strip(), self._settings.token):
            raise Refusal(
                401,
                "the token is missing or wrong",
                "send the header Authorization: Bearer TOKEN",
                {"WWW-Authenticate": "Bearer"},
            )


def host_name(authority: str) -> str:
    """A Host header without its port, in lower case. Empty if it is not a host."""
    try:
        return "" if "@" in authority else urlsplit(f"//{authority}").hostname or ""
    except ValueError:
        return ""


def _check_own_origin(scope: Scope, headers: Headers) -> None:
    origin = headers.get("origin")
    if origin is None:
        # An image or a link on another site sends no Origin, and CloudPRNT's GET changes a job's state.
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and scope["path"] not in _PUBLIC
    else:
        is_foreign = origin.lower() not in (f"{scheme}://{headers['host'].lower()}" for scheme in ("http", "https"))
    if is_foreign:
        page = f"a page from {brief(origin)}" if origin else "a page from another site"
        raise Refusal(403, f"{page} may not use this server", "allow it with --allow-origin")
