"""The system's print queue: CUPS, or the Windows spooler. The job goes in raw, and whole."""

import ctypes
import sys
from collections.abc import Callable

from receiptc.backends.profiles.profile import Profile
from receiptc.runner.status import Delivery, Status
from receiptc.runner.transports.cups import CupsQueue
from receiptc.runner.transports.link import Address, JobLink, Link
from receiptc.runner.transports.windows_spooler import WindowsQueue


def _status_of(state: str) -> Status:
    """A running queue says nothing about its printer."""
    return Status(offline=True, raw=state.encode()) if state.startswith("stopped") else Status()


class SpoolerLink(JobLink):
    def __init__(self, queue: CupsQueue | WindowsQueue) -> None:
        super().__init__()
        self._queue = queue

    def status(self, timeout: float) -> Status:
        return _status_of(self._queue.state(timeout))

    def deliver(self, job: bytes, timeout: float, printing_seconds: Callable[[], float]) -> Delivery:
        job_id = self._queue.submit(job, timeout)
        state = self._queue.state(timeout)
        return Delivery(len(job), False, _status_of(state), queue_job=job_id, queue_state=state)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    name = address.target.strip("/")
    if sys.platform == "win32":
        return SpoolerLink(WindowsQueue(name, ctypes.WinDLL("winspool.drv")))
    return SpoolerLink(CupsQueue(name))
