"""The JSON that callers get. Its fields are a promise, and openapi.json describes them."""

import json
from datetime import UTC, datetime
from typing import Any

from starlette.responses import Response

from receiptc.server.queues import JobRecord
from receiptc.server.refusals import Refusal
from receiptc.server.shop import Station
from receiptc.server.store import Overview

REPEATED_HEADER = "Idempotent-Replayed"
WARNINGS_HEADER = "Receiptc-Warnings"
# Proxies refuse an answer whose headers pass 4 kB.
_LONGEST_HEADER = 3000


def json_response(value: object, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    """In ASCII, since a message may quote data that is not valid Unicode."""
    return Response(json.dumps(value) + "\n", status, headers, "application/json")


def refusal_response(refusal: Refusal) -> Response:
    body = {"error": refusal.diagnostic.message, "diagnostics": [refusal.diagnostic.as_json()]}
    return json_response(body, refusal.status, refusal.headers)


def warnings_header(warnings: list[dict[str, Any]]) -> dict[str, str]:
    """For an answer whose body is not JSON: as many of the first warnings as fit, and at least one."""
    if not warnings:
        return {}
    shown = [{**warnings[0], "message": warnings[0]["message"][:200], "hint": warnings[0]["hint"][:200]}]
    for warning in warnings[1:]:
        if len(json.dumps([*shown, warning])) > _LONGEST_HEADER:
            break
        shown.append(warning)
    return {WARNINGS_HEADER: json.dumps(shown)}


def job_json(job: JobRecord) -> dict[str, Any]:
    return {
        "id": job.id,
        "state": job.state,
        "detail": job.detail,
        "device": job.device,
        "template": job.template,
        "printer": job.printer,
        "size": job.size,
        "warnings": job.warnings,
        "reprint_of": job.reprint_of,
        "erased": job.erased_at is not None,
        "created_at": _time(job.created_at),
        "updated_at": _time(job.updated_at),
    }


def device_json(station: Station, overview: Overview) -> dict[str, Any]:
    record = overview.devices[station.name]
    state, detail = record.state, record.detail
    if station.device.polls and record.checked_at is None:
        detail = "the printer has not polled yet"
    elif station.device.polls and overview.now - (record.checked_at or 0) > station.timeout:
        state, detail = "offline", "the printer has stopped polling"
    return {
        "name": station.name,
        "printer": station.target.printer,
        "to": station.device.to,
        "state": state,
        "detail": detail,
        "checked_at": _time(record.checked_at),
        "waiting": overview.waiting[station.name],
    }


def _time(seconds: float | None) -> str | None:
    if seconds is None:
        return None
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
