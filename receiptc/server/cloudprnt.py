"""Star CloudPRNT over HTTP: the printer polls with POST, fetches a job with GET, and confirms it with DELETE.

Any of these may be repeated or lost. Newer firmware names the job by the token that it was offered; older firmware
names none, and then the job is the one that was last offered or fetched.
"""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_plus

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from receiptc.pipeline.devices import CLOUDPRNT, plain_mac
from receiptc.server import polling
from receiptc.server.bodies import LARGEST_POLL, read_body
from receiptc.server.logins import Logins
from receiptc.server.queues import JobRecord, Queue
from receiptc.server.refusals import Refusal
from receiptc.server.shop import Station, cloudprnt_media_type
from receiptc.server.store import Store

# By the start of a status code, the longest start first. A 5xx code is about a job, not about the printer.
_STATES = {"410": "paper_out", "21": "paper_low", "42": "cover_open", "2": "ready", "4": "error", "5": "ready"}
_DOWNLOAD_TIMED_OUT = "520"
_MOST_DOWNLOADS = 3


class CloudPrnt:
    """The route `/cloudprnt`."""

    def __init__(self, store: Store, logins: Logins) -> None:
        self._store = store
        self._logins = logins

    async def answer(self, request: Request) -> Response:
        if request.method == "HEAD":
            raise Refusal(405, "HEAD would use up a job without fetching it", headers={"Allow": "GET, POST, DELETE"})
        query = request.query_params
        poll = _poll_of(await read_body(request, LARGEST_POLL)) if request.method == "POST" else {}
        mac = poll.get("printerMAC") or query.get("mac") or request.headers.get("x-star-mac", "")
        station = self._logins.station_of(request, CLOUDPRNT, plain_mac(str(mac)))

        def decide() -> Response:
            with self._store.queue(station.name) as queue:
                if request.method == "POST":
                    return JSONResponse(_answer_poll(queue, station, poll))
                if request.method == "DELETE" or "delete" in query:
                    _take_confirmation(queue, station, query)
                    return Response()
                return _give_job(queue, station, query)

        return await run_in_threadpool(decide)


def _poll_of(body: bytes) -> dict[str, Any]:
    """A body that is no poll is refused later, after the login."""
    try:
        poll = json.loads(body)
    except (ValueError, RecursionError):
        return {}
    return poll if isinstance(poll, dict) else {}


def _answer_poll(queue: Queue, station: Station, poll: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(poll.get("statusCode"), str):
        raise Refusal(400, "a poll is a JSON object with a statusCode")
    code = unquote_plus(poll["statusCode"]).strip()
    state = next((state for start, state in _STATES.items() if code.startswith(start)), "error")
    queue.note_status(state, "" if code.startswith("200") else code)

    is_printing = poll.get("printingInProgress") is True
    if is_printing:
        polling.extend_time(queue)
    busy_with = polling.give_up_if_overdue(queue, station)
    if busy_with and code.startswith("4"):
        # The printer would fetch the job again once it is put right, and print its first part twice.
        queue.move(busy_with, "incomplete", f"the printer stopped with {code}; look at the paper")
    if busy_with or is_printing or not code.startswith("2"):
        return {"jobReady": False}

    job = queue.next_for(station.target)
    if not job:
        return {"jobReady": False}
    queue.change_device(offered=job.next_ticket)
    return {"jobReady": True, "mediaTypes": [cloudprnt_media_type(station.profile)], "jobToken": job.next_ticket}


def _give_job(queue: Queue, station: Station, query: Mapping[str, str]) -> Response:
    media_type = cloudprnt_media_type(station.profile)
    if (query.get("type") or str(media_type)).partition(";")[0].strip() != media_type:
        raise Refusal(415, f"this device's jobs are {media_type}")

    token = query.get("token")
    job = queue.sending()
    if not job:
        # Only what a poll was offered is handed out, so that a stray repeat of a GET cannot use up the next job.
        waiting = queue.next_for(station.target)
        if waiting and waiting.next_ticket == queue.device.offered == (token or queue.device.offered):
            job = polling.hand_out(queue, waiting)
    if not job or (token and token != job.ticket):
        return Response(status_code=404)
    return Response(queue.content_of(job), media_type=media_type)


def _take_confirmation(queue: Queue, station: Station, query: Mapping[str, str]) -> None:
    code = unquote_plus(query.get("code", "")).strip()
    if not code:
        raise Refusal(400, "a confirmation has a code")
    succeeded = code == "OK" or code.startswith("2")
    job = _confirmed_job(queue, station, query)

    if job and succeeded:
        polling.confirm(queue, job)
    elif job and job.state == "sending":
        if code.startswith(_DOWNLOAD_TIMED_OUT) and job.attempts < _MOST_DOWNLOADS:
            queue.move(job, "queued", f"the printer could not download it: {code}")
        else:
            queue.move(job, "incomplete", f"the printer gave it up with {code}")
    elif not succeeded and (waiting := queue.next_for(station.target)) and waiting.next_ticket == queue.device.offered:
        queue.move(waiting, "queued", f"the printer would not fetch it: {code}")
    if job:
        queue.change_device(confirmed_at=queue.now)


def _confirmed_job(queue: Queue, station: Station, query: Mapping[str, str]) -> JobRecord | None:
    if token := query.get("token"):
        return queue.find_ticket(token)
    # Without a token, a retry may belong to the job before. In doubt a job ends as incomplete, never as printed.
    is_retry = query.get("retry", "0") != "0"
    if is_retry and queue.now - (queue.device.confirmed_at or 0) < station.timeout:
        return None
    return queue.find_ticket(queue.device.fetched or "")
