"""The jobs of all devices: accepting, finding, cancelling and ageing them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from sqlalchemy import delete, func, insert, select, update
from sqlalchemy.exc import IntegrityError

from receiptc.core.errors import brief
from receiptc.server.database import Database
from receiptc.server.queues import (
    JOB_RECORDS,
    UNFINISHED,
    DeviceRecord,
    Idempotency,
    JobRecord,
    NewJob,
    Queue,
    first_job,
    storable,
)
from receiptc.server.refusals import Refusal
from receiptc.server.schema import devices, jobs

_DAY = 86_400
# How long a job's record, and so its key, outlives its contents.
_RECORD_DAYS = 90
# Old jobs go in small steps, so that new ones never wait long for the database.
_AGEING_STEP = 500


class Accepted(NamedTuple):
    """`repeated` says that the job was made by an earlier request with the same key."""

    job: JobRecord
    repeated: bool


class Overview(NamedTuple):
    """All devices at the time `now`. `waiting` counts each one's unfinished jobs."""

    devices: dict[str, DeviceRecord]
    waiting: Counter[str]
    now: float


class Store:
    """Safe to use from any thread. Each method has committed its work when it returns."""

    def __init__(self, database: Database) -> None:
        self.database = database

    def register(self, names: Iterable[str]) -> None:
        """Gives each device the row that serves as its lock."""
        for name in set(names) - set(self.overview().devices):
            # Another server may be starting at the same moment.
            with suppress(IntegrityError), self.database.writing() as connection:
                connection.execute(insert(devices).values(name=name))

    @contextmanager
    def queue(self, device: str) -> Iterator[Queue]:
        """Locks a registered device. What the block changes is committed at its end, or not at all."""
        with self.database.writing() as connection:
            row = connection.execute(select(devices).where(devices.c.name == device).with_for_update()).one()
            yield Queue(connection, DeviceRecord(*row), self.database.now(connection))

    def accept(self, new: NewJob, max_queue: int) -> Accepted:
        """Stores a job at the end of its queue, unless its key has made one already."""
        try:
            with self.queue(new.device) as queue:
                if new.idempotency and (earlier := queue.find_key(new.idempotency.key)):
                    return _repeated(earlier, new.idempotency)
                if queue.length() >= max_queue:
                    raise Refusal(
                        429,
                        f"the device '{new.device}' already has {max_queue:,} jobs waiting",
                        "see to the printer, cancel jobs, or raise --max-queue",
                        {"Retry-After": "5"},
                    )
                return Accepted(queue.add(new), repeated=False)
        except IntegrityError:
            # The same key came for another device at the same moment, and so under another lock.
            if accepted := self.accepted_before(new.idempotency):
                return accepted
            raise

    def accepted_before(self, idempotency: Idempotency | None) -> Accepted | None:
        """The job that an earlier request with this key made."""
        if not idempotency:
            return None
        with self.database.reading() as connection:
            earlier = first_job(connection, jobs.c.idempotency_key == idempotency.key)
        return _repeated(earlier, idempotency) if earlier else None

    def job(self, job_id: str) -> JobRecord:
        with self.database.reading() as connection:
            job = first_job(connection, jobs.c.id == storable(job_id))
        if not job:
            raise Refusal(404, f"there is no job {brief(job_id)}")
        return job

    def content_of(self, job: JobRecord) -> bytes:
        with self.database.reading() as connection:
            content = connection.execute(select(jobs.c.content).where(jobs.c.id == job.id)).scalar()
        if content is None:
            raise Refusal(410, "the job is old, and its contents have been deleted", "print it again from its data")
        return bytes(content)

    def recent(self, count: int, device: str = "", state: str = "") -> list[JobRecord]:
        """The newest jobs first. An empty `device` or `state` stands for any."""
        query = JOB_RECORDS.order_by(jobs.c.number.desc()).limit(count)
        if device:
            query = query.where(jobs.c.device == storable(device))
        if state:
            query = query.where(jobs.c.state == state)
        with self.database.reading() as connection:
            return [JobRecord(*row) for row in connection.execute(query)]

    def cancel(self, job_id: str) -> JobRecord:
        """Only a job of which nothing has left can be cancelled. Doing so twice does no harm."""
        job = self.job(job_id)
        with self.queue(job.device) as queue:
            job = queue.find(job.id) or job
            if job.state == "cancelled":
                return job
            if job.state != "queued":
                raise Refusal(409, f"the job is {job.state}, so it is too late to cancel it")
            return queue.move(job, "cancelled")

    def overview(self) -> Overview:
        counts = select(jobs.c.device, func.count().label("waiting"))
        counts = counts.where(jobs.c.state.in_(UNFINISHED)).group_by(jobs.c.device)
        with self.database.reading() as connection:
            records = {row.name: DeviceRecord(*row) for row in connection.execute(select(devices))}
            waiting = Counter({row.device: row.waiting for row in connection.execute(counts)})
            return Overview(records, waiting, self.database.now(connection))

    def erase_old(self, keep_days: float) -> bool:
        """Deletes the contents of some jobs that ended long ago, and later their records. True if more may be due."""
        with self.database.writing() as connection:
            now = self.database.now(connection)
            some = select(jobs.c.number).limit(_AGEING_STEP).with_for_update(skip_locked=True)
            old = some.where(
                jobs.c.erased_at.is_(None), jobs.c.updated_at <= now - keep_days * _DAY, jobs.c.state.not_in(UNFINISHED)
            )
            # Warnings go too, since they may quote the data.
            erasing = update(jobs).where(jobs.c.number.in_(old)).values(content=None, warnings=[], erased_at=now)
            erased = connection.execute(erasing).rowcount
            very_old = some.where(jobs.c.erased_at <= now - _RECORD_DAYS * _DAY)
            deleted = connection.execute(delete(jobs).where(jobs.c.number.in_(very_old))).rowcount
        if erased:
            self.database.forget_deleted()
        return _AGEING_STEP in (erased, deleted)


def _repeated(earlier: JobRecord, idempotency: Idempotency) -> Accepted:
    if earlier.fingerprint != idempotency.fingerprint:
        raise Refusal(
            409,
            f"this Idempotency-Key made the job {earlier.id}, from another template, device or body",
            "nothing was queued; give each receipt a key of its own, and repeat a request unchanged",
        )
    return Accepted(earlier, repeated=True)
