"""Confirmation by the ETB counter, for Star printers that cannot echo an ID, such as the TSP100.

The printer steps a counter in its status when it reaches an ETB and all before it is printed. A step does not say whose
it is. So before each job the counter is brought to a value that no earlier job can still give it, and the job is sent
only once the printer shows that value. The next step is then this job's own.
"""

import time
from collections.abc import Callable

from receiptc.backends import table_for
from receiptc.backends.profiles.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.protocols.marked import UNCONFIRMED
from receiptc.runner.status import Status, Stopped
from receiptc.runner.workload import Deadline, no_longer

_CLEAR = b"\x1b\x1eE\x00"
_STEP = b"\x17"
# The commands that change the counter.
_COUNTING = ("ETB", "ESC RS E", "CAN")
_COUNTER_BYTE = 7
# From here on the counter starts again at 1, so that it takes few steps to set.
_HIGHEST_START = 8
_POLL_SECONDS = 0.05
_NOT_REACHED = "the printer is still at an earlier job, or was left inside a command; wait, or switch it off and on"


def counter_of(status: Status) -> int | None:
    """None if the status is too short to hold the counter, as on early firmware."""
    if len(status.raw) <= _COUNTER_BYTE:
        return None
    # The counter is in bits 1, 2, 3, 5 and 6.
    byte = status.raw[_COUNTER_BYTE]
    return byte >> 1 & 7 | byte >> 2 & 24


class EtbCounter:
    """`query` asks for the status, and waits longer by the seconds that its argument gives."""

    def __init__(self, profile: Profile, channel: Channel, query: Callable[[Callable[[], float]], Status]) -> None:
        self._profile = profile
        self._channel = channel
        self._query = query
        self._start: int | None = None

    def open(self, job: bytes, deadline: Deadline) -> None:
        """Sets the counter for a job, if that job can be confirmed. Raises Stopped if the printer does not follow."""
        self._start = None
        if any(token.name in _COUNTING for token in table_for(self._profile).decode(job)):
            return
        found = counter_of(self._query(no_longer))
        if found is None:
            return
        # An interrupted job that is still in the printer can step the counter once more.
        start = found + 2 if found < _HIGHEST_START else 1
        self._channel.write(_CLEAR + _STEP * start)
        self._wait_for(start, deadline, _NOT_REACHED)
        self._start = start

    @property
    def is_open(self) -> bool:
        """Whether `close` can confirm the job."""
        return self._start is not None

    def close(self, deadline: Deadline) -> Status:
        """Returns once the job is printed, or raises Stopped."""
        assert self._start is not None
        self._channel.write(_STEP)
        status = self._wait_for(self._start + 1, deadline, UNCONFIRMED)
        # A printer whose buffer has overflowed still reaches the step.
        if status.error:
            raise Stopped(status)
        return status

    def _wait_for(self, value: int, deadline: Deadline, cause: str) -> Status:
        while True:
            status = self._query(deadline.left)
            if counter_of(status) == value:
                return status
            if not (status.ready and deadline.left()):
                raise Stopped(status, cause)
            time.sleep(_POLL_SECONDS)
