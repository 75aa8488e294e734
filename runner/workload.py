"""How long a healthy printer may need for the jobs that it was sent."""

import contextlib
import time
from collections import deque
from collections.abc import Callable

from receiptc.backends import machine_class, table_for
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS

# A cut, a drawer pulse, a beep or a stored logo.
_SECONDS_FOR_AN_ACTION = 1.0
# A printer that asks for a pause may work through this much before it takes more.
_BUFFER_BYTES = 4096
_MOST_JOBS = 8


def no_longer() -> float:
    """The extension of a wait that has none."""
    return 0.0


class Deadline:
    """The end of a wait. `extension` is costly, so it is asked for more seconds only once the first ones are over."""

    def __init__(self, seconds: float, extension: Callable[[], float]) -> None:
        self._end = time.monotonic() + seconds
        self._extension: Callable[[], float] | None = extension

    def left(self) -> float:
        """The seconds that remain, or 0."""
        if self._extension and time.monotonic() >= self._end:
            self._end += self._extension()
            self._extension = None
        return max(0.0, self._end - time.monotonic())


class Workload:
    """The latest jobs on one connection that the printer may not have finished.

    A job's size says little about its time, since 150 bytes can run a macro for metres. So the job is run through the
    virtual printer, which tells its paper and cuts.
    """

    def __init__(self, profile: Profile, bytes_a_second: float, millimetres_a_second: float) -> None:
        self._profile = profile
        self._bytes_a_second = bytes_a_second
        self._millimetres_a_second = millimetres_a_second
        self._jobs: deque[bytes] = deque(maxlen=_MOST_JOBS)

    def add(self, job: bytes) -> None:
        self._jobs.append(job)

    def clear(self) -> None:
        self._jobs.clear()

    def seconds(self) -> float:
        """The time that a slow printer needs for all of it."""
        return sum(len(job) / self._bytes_a_second + self._mechanism_seconds(job) for job in self._jobs)

    def longest_pause(self, sent: int) -> float:
        """How long the printer may take no data once it has `sent` bytes of the newest job."""
        *earlier, newest = self._jobs
        stream = b"".join([*earlier, newest[:sent]])
        share_in_buffer = _BUFFER_BYTES / max(_BUFFER_BYTES, len(stream))
        return self._mechanism_seconds(stream) * share_in_buffer

    def _mechanism_seconds(self, job: bytes) -> float:
        profile = self._profile
        machine = machine_class(profile)(profile, DEFAULT_LIMITS)
        # A job beyond the limits counts as far as it was read.
        with contextlib.suppress(ReceiptError):
            machine.run(job)
        millimetres = machine.paper.y / profile.rows(1)
        actions = len(machine.paper.events)
        return millimetres / self._millimetres_a_second + actions * _SECONDS_FOR_AN_ACTION + self._macro_pauses(job)

    def _macro_pauses(self, job: bytes) -> float:
        """`GS ^ r t m` rests for t tenths of a second after each of its r runs."""
        if b"\x1d^" not in job:
            return 0.0
        runs = (token for token in table_for(self._profile).decode(job) if token.name == "GS ^" and not token.fault)
        return sum(int(run.arguments[0]) * int(run.arguments[1]) / 10 for run in runs)
