"""One device's jobs, inside a transaction that holds the device's lock.

Every change to a job goes through a `Queue`, so two threads or two servers never decide about one device at once.
"""

import logging
import secrets
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, TypeAlias

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from receiptc.server.schema import devices, jobs
from receiptc.server.targets import Target

JobState: TypeAlias = Literal["queued", "sending", "printed", "sent", "incomplete", "cancelled"]
UNFINISHED = ("queued", "sending")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class JobRecord:
    """All that is stored of a job but its bytes."""

    id: str
    device: str
    template: str
    printer: str
    profile_key: str
    state: JobState
    detail: str
    attempts: int
    size: int
    warnings: list[dict[str, Any]]
    reprint_of: str | None
    idempotency_key: str | None
    fingerprint: str | None
    created_at: float
    updated_at: float
    erased_at: float | None

    @property
    def target(self) -> Target:
        return Target(self.printer, self.profile_key)

    @property
    def ticket(self) -> str:
        """Names the latest attempt, so that late word of an earlier one is not taken for this one's."""
        return f"{self.id}-{self.attempts}"

    @property
    def next_ticket(self) -> str:
        return f"{self.id}-{self.attempts + 1}"


@dataclass(frozen=True)
class DeviceRecord:
    """A row of `schema.devices`."""

    name: str
    state: str
    detail: str
    checked_at: float | None
    holder: str | None
    held_until: float | None
    offered: str | None
    fetched: str | None
    confirmed_at: float | None


@dataclass(frozen=True)
class Idempotency:
    """A caller's key, and a hash of the request that it came with."""

    key: str
    fingerprint: str


@dataclass(frozen=True)
class NewJob:
    """A compiled receipt that is yet to be stored."""

    device: str
    template: str
    target: Target
    content: bytes
    warnings: list[dict[str, Any]]
    idempotency: Idempotency | None = None
    reprint_of: str | None = None


JOB_RECORDS = select(*(jobs.c[field.name] for field in fields(JobRecord)))


def first_job(connection: Connection, *conditions: ColumnElement[bool]) -> JobRecord | None:
    """The oldest job that meets the conditions."""
    row = connection.execute(JOB_RECORDS.where(*conditions).order_by(jobs.c.number).limit(1)).first()
    return JobRecord(*row) if row else None


def storable(text: str) -> str:
    """Text from outside, cut short and without what a database or a log would choke on."""
    return "".join(character if character.isprintable() else " " for character in text[:500])


class Queue:
    """Made by `Store.queue`. `device` is the device's row, and `now` the time when the lock was taken."""

    def __init__(self, connection: Connection, device: DeviceRecord, now: float) -> None:
        self._connection = connection
        self.device = device
        self.now = now

    def find(self, job_id: str) -> JobRecord | None:
        return first_job(self._connection, jobs.c.id == job_id, jobs.c.device == self.device.name)

    def find_ticket(self, ticket: str) -> JobRecord | None:
        """The job whose latest attempt has this ticket."""
        job = self.find(storable(ticket).rpartition("-")[0])
        return job if job and job.ticket == ticket else None

    def find_key(self, key: str) -> JobRecord | None:
        return first_job(self._connection, jobs.c.idempotency_key == key)

    def sending(self) -> JobRecord | None:
        """The job that is on its way. There is never more than one."""
        return self._first("sending")

    def next_for(self, target: Target) -> JobRecord | None:
        """The job whose turn it is. Those compiled for another printer are cancelled, since they would print wrong."""
        while (job := self._first("queued")) and (change := target.change_since(job.target)):
            self.move(job, "cancelled", f"it {change}")
        return job

    def length(self) -> int:
        unfinished = jobs.c.state.in_(UNFINISHED), jobs.c.device == self.device.name
        return self._connection.execute(select(func.count()).where(*unfinished)).scalar_one()

    def content_of(self, job: JobRecord) -> bytes:
        return bytes(self._connection.execute(select(jobs.c.content).where(jobs.c.id == job.id)).scalar_one())

    def add(self, new: NewJob) -> JobRecord:
        job = JobRecord(
            # With its attempt, an id has to fit Epson's 30 characters.
            id=secrets.token_hex(10),
            device=self.device.name,
            template=new.template,
            printer=new.target.printer,
            profile_key=new.target.profile_key,
            state="queued",
            detail="",
            attempts=0,
            size=len(new.content),
            warnings=new.warnings,
            reprint_of=new.reprint_of,
            idempotency_key=new.idempotency.key if new.idempotency else None,
            fingerprint=new.idempotency.fingerprint if new.idempotency else None,
            created_at=self.now,
            updated_at=self.now,
            erased_at=None,
        )
        self._connection.execute(insert(jobs), {**vars(job), "content": new.content})
        return job

    def start(self, job: JobRecord) -> JobRecord:
        """Begins an attempt. No byte of the job may leave before this is committed."""
        return self._change(job, state="sending", detail="", attempts=job.attempts + 1)

    def move(self, job: JobRecord, state: JobState, detail: str = "") -> JobRecord:
        """Gives a job its new state, or only a new `detail`."""
        detail = storable(detail)
        if (state, detail) == (job.state, job.detail):
            return job
        if detail and state not in ("printed", "sent"):
            _log.warning("%s: job %s is %s: %s", job.device, job.id, state, detail)
        return self._change(job, state=state, detail=detail)

    def note_status(self, state: str, detail: str = "") -> None:
        """Keeps what the printer has just said about itself."""
        self.change_device(state=state, detail=storable(detail), checked_at=self.now)

    def change_device(self, **values: Any) -> None:
        self._connection.execute(update(devices).where(devices.c.name == self.device.name), values)
        self.device = replace(self.device, **values)

    def _first(self, state: JobState) -> JobRecord | None:
        return first_job(self._connection, jobs.c.state == state, jobs.c.device == self.device.name)

    def _change(self, job: JobRecord, **values: Any) -> JobRecord:
        values["updated_at"] = self.now
        self._connection.execute(update(jobs).where(jobs.c.id == job.id), values)
        return replace(job, **values)
