"""The routes that tills call."""

import hashlib
import json
import re
from typing import get_args

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from receiptc.backends.preview.media_types import MEDIA_TYPES
from receiptc.backends.profiles import is_built_in, load_profile
from receiptc.backends.profiles.search import hint_for
from receiptc.core.errors import brief, suggest
from receiptc.server.answers import REPEATED_HEADER, device_json, job_json, json_response, warnings_header
from receiptc.server.bodies import read_body
from receiptc.server.compilers import Compilers
from receiptc.server.dispatcher import Dispatcher
from receiptc.server.queues import UNFINISHED, Idempotency, JobState, NewJob
from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.shop import Shop
from receiptc.server.store import Accepted, Store
from receiptc.server.worker import Task

# A preview shows the caller's data, and is served from the origin that holds the page's token.
_PREVIEW_POLICY = {"Content-Security-Policy": "default-src 'none'; img-src data:; style-src 'unsafe-inline'"}
_IDEMPOTENCY_KEY = re.compile(r"[ -~]{1,255}")
_MOST_LISTED = 1000


class Api:
    """Each public method answers one route. Those that are not `async` run in a thread."""

    def __init__(
        self, settings: Settings, shop: Shop, store: Store, compilers: Compilers, dispatcher: Dispatcher
    ) -> None:
        self._settings = settings
        self._shop = shop
        self._store = store
        self._compilers = compilers
        self._dispatcher = dispatcher

    async def compile(self, request: Request) -> Response:
        body = await self._body(request)
        printer = self._printer(_query(request, "printer", "device"))
        product = await self._compilers.run(Task(printer, body, request.path_params["template"]))
        return Response(product.content, 200, warnings_header(product.warnings), "application/octet-stream")

    async def preview(self, request: Request) -> Response:
        body = await self._body(request)
        query = _query(request, "printer", "device", "format")
        return await self._preview(Task(self._printer(query), body, request.path_params["template"], _form(query)))

    async def print(self, request: Request) -> Response:
        body = await self._body(request)
        template = request.path_params["template"]
        device = _query(request, "device").get("device")
        if not device:
            raise Refusal(400, "the request names no device", "add ?device=NAME")

        # A repeated request gets its job even if the template or the device has changed since.
        idempotency = _idempotency(request, body, "print", template, device)
        if idempotency and (earlier := await run_in_threadpool(self._store.accepted_before, idempotency)):
            return _accepted_response(earlier)

        station = self._shop.station(device)
        product = await self._compilers.run(Task(station.device.printer, body, template))
        new = NewJob(device, template, station.target, product.content, product.warnings, idempotency)
        return await run_in_threadpool(self._accept, new)

    def reprint(self, request: Request) -> Response:
        _query(request)
        idempotency = _idempotency(request, b"", "reprint", request.path_params["id"])
        if earlier := self._store.accepted_before(idempotency):
            return _accepted_response(earlier)

        job = self._store.job(request.path_params["id"])
        if job.state in UNFINISHED:
            raise Refusal(409, f"the job is still {job.state}, so it would print twice")
        target = self._shop.station(job.device).target
        if change := target.change_since(job.target):
            raise Refusal(409, f"the job {change}", "print it again from its data")
        content = self._store.content_of(job)
        return self._accept(NewJob(job.device, job.template, target, content, job.warnings, idempotency, job.id))

    def cancel(self, request: Request) -> Response:
        _query(request)
        return json_response(job_json(self._store.cancel(request.path_params["id"])))

    def job(self, request: Request) -> Response:
        _query(request)
        return json_response(job_json(self._store.job(request.path_params["id"])))

    async def job_preview(self, request: Request) -> Response:
        form = _form(_query(request, "format"))
        job = await run_in_threadpool(self._store.job, request.path_params["id"])
        content = await run_in_threadpool(self._store.content_of, job)
        printer = job.printer if is_built_in(job.printer) else str(self._settings.folder / job.printer)
        return await self._preview(Task(printer, content, form=form))

    def jobs(self, request: Request) -> Response:
        query = _query(request, "device", "state", "limit")
        state, limit = query.get("state", ""), query.get("limit", "50")
        if state and state not in get_args(JobState):
            raise Refusal(400, f"there is no state {brief(state)}", suggest(state, get_args(JobState)))
        if not (re.fullmatch(r"[0-9]{1,4}", limit) and 1 <= int(limit) <= _MOST_LISTED):
            raise Refusal(400, f"the limit is a number from 1 to {_MOST_LISTED}")
        device = query.get("device", "")
        if device and device not in self._store.overview().devices:
            raise Refusal(404, f"there is no device {brief(device)}", suggest(device, self._shop.stations))
        return json_response({"jobs": [job_json(job) for job in self._store.recent(int(limit), device, state)]})

    def devices(self, request: Request) -> Response:
        _query(request)
        stations = self._shop.stations
        overview = self._store.overview()
        return json_response({"devices": [device_json(station, overview) for station in stations.values()]})

    def health(self, request: Request) -> Response:
        # This fails, with 503, if the database does.
        self._store.overview()
        return json_response({"status": "ok"})

    async def _body(self, request: Request) -> bytes:
        return await read_body(request, self._settings.max_body, "raise the limit with --max-body")

    def _printer(self, query: dict[str, str]) -> str:
        if ("printer" in query) == ("device" in query):
            raise Refusal(400, "name either a printer or a device", "add ?printer=NAME or ?device=NAME")
        if "device" in query:
            return self._shop.station(query["device"]).device.printer
        name, colon, options = query["printer"].partition(":")
        # A plus sign joins an option's values, and arrives as a space unless the caller has escaped it.
        printer = name + colon + options.replace(" ", "+")
        if not is_built_in(printer):
            is_file = ".toml" in printer
            hint = "a profile's file needs a device in receiptc.toml" if is_file else hint_for(name, load_profile)
            raise Refusal(400, f"{brief(printer)} is not a built-in printer", hint)
        return printer

    async def _preview(self, task: Task) -> Response:
        product = await self._compilers.run(task)
        headers = {**warnings_header(product.warnings), **_PREVIEW_POLICY}
        return Response(product.content, 200, headers, MEDIA_TYPES[task.form or ""])

    def _accept(self, new: NewJob) -> Response:
        accepted = self._store.accept(new, self._settings.max_queue)
        self._dispatcher.wake(new.device)
        return _accepted_response(accepted)


def _query(request: Request, *known: str) -> dict[str, str]:
    """A parameter that means nothing here is refused, so that `copies=2` cannot quietly print one."""
    query: dict[str, str] = {}
    for name, value in request.query_params.multi_items():
        if name not in known:
            raise Refusal(400, f"this route has no parameter {brief(name)}", suggest(name, known))
        if name in query:
            raise Refusal(400, f"the parameter '{name}' is given twice")
        query[name] = value
    return query


def _form(query: dict[str, str]) -> str:
    form = query.get("format", "png")
    if form not in MEDIA_TYPES:
        raise Refusal(400, f"there is no format {brief(form)}", suggest(form, MEDIA_TYPES))
    return form


def _idempotency(request: Request, body: bytes, *parts: str) -> Idempotency | None:
    key = request.headers.get("idempotency-key")
    if key is None:
        return None
    if not _IDEMPOTENCY_KEY.fullmatch(key):
        raise Refusal(400, "an Idempotency-Key has 1 to 255 ASCII characters", "a UUID will do")
    # Fingerprints are stored, so the way of making them must never change.
    return Idempotency(key, hashlib.sha256(json.dumps(parts).encode() + body).hexdigest())


def _accepted_response(accepted: Accepted) -> Response:
    headers = {"Location": f"/jobs/{accepted.job.id}"}
    if accepted.repeated:
        headers[REPEATED_HEADER] = "true"
    return json_response(job_json(accepted.job), 202, headers)
