"""The mechanism of a printer that gets its jobs whole, over HTTP."""

import time
from collections.abc import Callable

from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.service import Service

_TICK = 0.02


class WholeJobPrinter(Service):
    """`on_job` gets what reaches the paper of each job. `faults` may be changed or replaced while it runs."""

    def __init__(self, on_job: Callable[[bytes], None], faults: Faults) -> None:
        self.faults = faults
        self._on_job = on_job

    def rest(self, seconds: float) -> None:
        """Sleeps, but not past a stop."""
        end = time.monotonic() + seconds
        while not self.stopping and (left := end - time.monotonic()) > 0:
            time.sleep(min(left, _TICK))

    def loses_link(self, size: int) -> bool:
        """Whether a message of this size breaks off on its way here."""
        return 0 < self.faults.drop_after <= size

    def print_job(self, job: bytes) -> bool:
        """Prints as much as it can, and tells whether that was all."""
        faults = self.faults
        if faults.stopped:
            return False
        runs_out = 0 < faults.paper_out_after <= len(job)
        printed = job[: faults.paper_out_after] if runs_out else job
        if faults.speed:
            self.rest(len(printed) / faults.speed)
        if printed:
            self._on_job(printed)
        if runs_out:
            faults.paper_out, faults.paper_out_after = True, 0
        return not runs_out
