"""Sends a device's jobs, in a thread of the device's own, so that a printer that is stuck holds up no other."""

import logging
import time
from threading import Event, Thread
from typing import NamedTuple

from sqlalchemy.exc import SQLAlchemyError

from receiptc.core.errors import ReceiptError
from receiptc.runner.connection import Connection
from receiptc.runner.status import DeliveryIncomplete, PrinterNotReady, Status
from receiptc.server.database import cause_of
from receiptc.server.leases import Leases
from receiptc.server.queues import JobRecord, JobState
from receiptc.server.shop import Shop, Station
from receiptc.server.store import Store

FIRST_RETRY_SECONDS = 0.2
_LONGEST_RETRY_SECONDS = 5.0
_STATUS_SECONDS = 15.0

_log = logging.getLogger(__name__)


class _Outcome(NamedTuple):
    """What became of an attempt, and what it showed of the printer."""

    state: JobState
    detail: str
    printer_state: str


class _Withdrawn(Exception):
    """The job is no longer this server's to send."""


class Sender:
    """Works through one device's queue, and asks for the device's status while there is nothing to send."""

    def __init__(self, name: str, shop: Shop, store: Store, leases: Leases) -> None:
        self._name = name
        self._shop = shop
        self._store = store
        self._leases = leases
        self._woken = Event()
        self._stopping = Event()
        # The job that is recorded as sending, from just before its first byte until its outcome is recorded.
        self._started: JobRecord | None = None
        self._thread = Thread(target=self._run, name=f"device {name}", daemon=True)
        self._thread.start()

    def wake(self) -> None:
        """Says that there may be a job."""
        self._woken.set()

    def stop(self) -> None:
        """No further job is started."""
        self._stopping.set()
        self._woken.set()

    def wait_until_stopped(self, deadline: float) -> None:
        """Lets a job that is on its way finish. A printer that has not answered yet is not waited for."""
        self._thread.join(0.2)
        while self._started and self._thread.is_alive() and time.monotonic() < deadline:
            self._thread.join(0.1)

    def _run(self) -> None:
        pause = FIRST_RETRY_SECONDS
        while not self._stopping.is_set():
            self._woken.clear()
            try:
                state = self._take_turn()
            except SQLAlchemyError as error:
                _log.error("%s: the database failed: %s", self._name, cause_of(error))
                state = "queued"
            except Exception:
                # The thread must live on, or the device would never print again.
                _log.exception("%s: sending failed", self._name)
                state = "queued"

            if state == "queued":
                self._stopping.wait(pause)
                pause = min(2 * pause, _LONGEST_RETRY_SECONDS)
            else:
                pause = FIRST_RETRY_SECONDS
            if state is None:
                self._woken.wait(_STATUS_SECONDS)

    def _take_turn(self) -> JobState | None:
        """Returns the state in which the next job was left, or None if there was none for this server."""
        station = self._shop.stations.get(self._name)
        if not station or station.device.polls:
            return None
        with self._store.queue(self._name) as queue:
            if not self._leases.take(queue):
                return None
            job = queue.next_for(station.target)
            is_fresh = queue.now - (queue.device.checked_at or 0) < _STATUS_SECONDS
            if not job and (is_fresh or not _can_be_asked(station)):
                self._leases.release(queue)
                return None
            content = queue.content_of(job) if job else b""

        if not job:
            self._check_status(station)
            return None
        try:
            outcome = self._attempt(station, job, content)
            self._record(job, outcome)
        except _Withdrawn:
            return "cancelled"
        finally:
            self._started = None
        return outcome.state

    def _check_status(self, station: Station) -> None:
        try:
            with _connect(station) as connection:
                state: str = connection.status().state
            detail = ""
        except ReceiptError as error:
            state, detail = _printer_state(error), error.message
        with self._store.queue(self._name) as queue:
            queue.note_status(state, detail)
            self._leases.release(queue)

    def _attempt(self, station: Station, job: JobRecord, content: bytes) -> _Outcome:
        device = station.device
        try:
            with _connect(station) as connection:
                delivery = connection.send(content, check_status=device.check_status, on_start=lambda: self._start(job))
        except ReceiptError as error:
            is_unsent = isinstance(error, PrinterNotReady) or not self._started
            return _Outcome("queued" if is_unsent else "incomplete", error.message, _printer_state(error))
        # A spooler's queue may be stopped, and the job's detail is then the only sign of it.
        detail = str(delivery) if delivery.queue_state else ""
        return _Outcome("printed" if delivery.printed else "sent", detail, delivery.status.state)

    def _start(self, job: JobRecord) -> None:
        """The last step before the first byte. Up to here a crash leaves the job queued, and it can be cancelled."""
        with self._store.queue(self._name) as queue:
            current = queue.find(job.id)
            if self._stopping.is_set() or not self._leases.holds(queue) or not current or current.state != "queued":
                raise _Withdrawn
            self._started = queue.start(current)

    def _record(self, job: JobRecord, outcome: _Outcome) -> None:
        """Outlasts a database that is away for a while, since only this thread knows the outcome."""
        while True:
            try:
                return self._record_once(job, outcome)
            except SQLAlchemyError as error:
                _log.error(
                    "%s: cannot record that job %s is %s: %s", self._name, job.id, outcome.state, cause_of(error)
                )
                if self._stopping.wait(1):
                    raise

    def _record_once(self, job: JobRecord, outcome: _Outcome) -> None:
        with self._store.queue(self._name) as queue:
            current = queue.find(job.id)
            if current and self._may_settle(current, outcome):
                queue.move(current, outcome.state, outcome.detail)
            queue.note_status(outcome.printer_state, outcome.detail)
            self._leases.release(queue)

    def _may_settle(self, current: JobRecord, outcome: _Outcome) -> bool:
        if not self._started:
            return current.state == "queued"
        if current.ticket != self._started.ticket:
            return False
        # Another server may have taken this one for dead. Good news still counts, but the job is not queued again,
        # since someone may have reprinted it by now.
        return current.state == "sending" or (current.state == "incomplete" and outcome.state in ("printed", "sent"))


def _connect(station: Station) -> Connection:
    """With the profile that the job was checked against, even if its file has just been changed."""
    return Connection(station.device.to, station.profile, station.timeout)


def _can_be_asked(station: Station) -> bool:
    """Asking would keep a battery printer awake, and would make a file or a spooler's job out of nothing."""
    device = station.device
    is_one_way = device.scheme == "spooler" or (device.scheme == "file" and not device.to.startswith("file:///dev/"))
    return device.check_status and not is_one_way and not station.profile.sleeps


def _printer_state(error: ReceiptError) -> str:
    told = error.status if isinstance(error, PrinterNotReady | DeliveryIncomplete) else Status()
    return "offline" if told.state == "unknown" else told.state
