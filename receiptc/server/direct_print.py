"""Epson Server Direct Print: the printer POSTs a form to ask for a job, to report on one, or to tell its status."""

import re
from urllib.parse import parse_qsl
from xml.etree import ElementTree

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response

from receiptc.pipeline.devices import DIRECT_PRINT
from receiptc.runner import epos
from receiptc.server import polling
from receiptc.server.bodies import LARGEST_POLL, read_body
from receiptc.server.logins import Logins
from receiptc.server.queues import JobRecord, Queue
from receiptc.server.refusals import Refusal
from receiptc.server.shop import Station
from receiptc.server.store import Store

_MEDIA_TYPE = "text/xml; charset=utf-8"
_REQUEST = """<?xml version="1.0" encoding="utf-8"?>
<PrintRequestInfo Version="2.00"><ePOSPrint>
<Parameter><devid>{device}</devid><timeout>{milliseconds}</timeout><printjobid>{ticket}</printjobid></Parameter>
<PrintData>{document}</PrintData>
</ePOSPrint></PrintRequestInfo>
"""
# The job id of a request with no commands, which only asks for status.
_STATUS_TICKET = "status"
# The printer would refuse such a job every time, so trying again would only block the queue.
_HOPELESS = ("SchemaError", "RequestEntityTooLarge")
_NO_NUMBER = "the printer's status is not a number"
_ABLE_TO_PRINT = ("unknown", "ready", "paper_low")


class DirectPrint:
    """The route `/direct-print`."""

    def __init__(self, store: Store, logins: Logins) -> None:
        self._store = store
        self._logins = logins

    async def answer(self, request: Request) -> Response:
        form = _form_of(await read_body(request, LARGEST_POLL))
        station = self._logins.station_of(request, DIRECT_PRINT, form.get("ID", ""))

        def decide() -> str:
            with self._store.queue(station.name) as queue:
                queue.change_device(checked_at=queue.now)
                match form.get("ConnectionType"):
                    case "GetRequest":
                        return _next_request(queue, station)
                    case "SetResponse":
                        _take_results(queue, _xml_of(form.get("ResponseFile", "")))
                    case "SetStatus":
                        _take_status(queue, _xml_of(form.get("Status", "")))
                    case _:
                        raise Refusal(400, "ConnectionType is GetRequest, SetResponse or SetStatus")
                return ""

        return Response(await run_in_threadpool(decide), media_type=_MEDIA_TYPE)


def _form_of(body: bytes) -> dict[str, str]:
    text = body.decode(errors="replace")
    # With the printer's "URL Encode" setting off, the XML stands in the form as it is.
    raw = re.search(r"(?s)(?:^|&)(ResponseFile|Status)=\s*(<.*>)", text)
    if not raw:
        return dict(parse_qsl(text))
    return {**dict(parse_qsl(text[: raw.start()] + text[raw.end() :])), raw[1]: raw[2]}


def _xml_of(text: str) -> ElementTree.Element:
    # Only a document type can define entities, and no printer sends one.
    if "<!DOCTYPE" in text:
        raise Refusal(400, "the XML may not have a document type")
    try:
        return ElementTree.fromstring(text.strip())
    except (ElementTree.ParseError, ValueError) as error:
        raise Refusal(400, f"the XML cannot be read: {error}") from None


def _next_request(queue: Queue, station: Station) -> str:
    if polling.give_up_if_overdue(queue, station):
        return ""
    job = queue.next_for(station.target)
    if not job:
        return ""
    if queue.device.state not in _ABLE_TO_PRINT:
        # A printer without paper goes on polling, and would fail the whole queue one job after another.
        queue.change_device(fetched=None)
        return _print_request(station, _STATUS_TICKET, b"")
    job = polling.hand_out(queue, job)
    return _print_request(station, job.ticket, queue.content_of(job))


def _print_request(station: Station, ticket: str, content: bytes) -> str:
    # The printer's own time runs out first, so that its verdict arrives before the job is given up.
    milliseconds = min(max(round(station.timeout * 750), 1000), 300_000)
    document = epos.print_document(content)
    return _REQUEST.format(device=epos.DEFAULT_DEVICE, milliseconds=milliseconds, ticket=ticket, document=document)


def _take_results(queue: Queue, document: ElementTree.Element) -> None:
    # Version 1.00 of the protocol has bare responses, without job ids.
    for result in document.findall(".//{*}ePOSPrint") or [document]:
        response = result.find(".//{*}response")
        if response is not None:
            ticket = (result.findtext(".//{*}printjobid") or "").strip() or queue.device.fetched or ""
            _take_response(queue, queue.find_ticket(ticket), response)

    # Version 3.00 reports a request that it could not read as a whole.
    verdict = document.find(".//{*}ServerDirectPrint/{*}Response")
    if verdict is not None and verdict.get("Success") == "false" and (job := queue.sending()):
        queue.move(job, "incomplete", f"the printer refused the request: {' '.join(verdict.itertext()).strip()}")


def _take_response(queue: Queue, job: JobRecord | None, response: ElementTree.Element) -> None:
    try:
        result = epos.result_of(response)
    except ValueError:
        raise Refusal(400, _NO_NUMBER) from None
    taken = result.success or result.spooled
    queue.note_status(result.status.state, "" if taken else result.cause)

    if job and taken:
        polling.confirm(queue, job, result.printed)
    elif job and job.state == "sending":
        if result.refused and result.code not in _HOPELESS:
            queue.move(job, "queued", result.cause)
        else:
            queue.move(job, "incomplete", f"{result.cause}; look at the paper")


def _take_status(queue: Queue, document: ElementTree.Element) -> None:
    for entry in document.findall(".//{*}printerstatus"):
        if entry.get("devicename") != epos.DEFAULT_DEVICE:
            continue
        try:
            bits = int(entry.get("asbstatus", ""), 16) & 0xFFFFFFFF
        except ValueError:
            raise Refusal(400, _NO_NUMBER) from None
        queue.note_status(epos.Result(success=True, code="", bits=bits).status.state)
