"""Bounds on what one input may cost. docs/limits.md explains each."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import local
from time import monotonic, thread_time
from typing import NamedTuple

from receiptc.core.errors import Location, ReceiptError


class LimitError(ReceiptError):
    """Input has passed a limit."""


class Limits(NamedTuple):
    source_bytes: int = 500_000
    data_bytes: int = 10_000_000
    nesting: int = 40
    include_depth: int = 20
    loop_steps: int = 200_000
    string_length: int = 1_000_000
    total_text: int = 5_000_000
    number_digits: int = 100
    image_pixels: int = 40_000_000
    paper_mm: int = 50_000
    stream_bytes: int = 32_000_000
    seconds: int = 3

    def refusal(self, name: str, what: str, location: Location | None = None) -> ReceiptError:
        """The error for input that passes the limit `name`."""
        return LimitError(
            f"{what} (limit {name} = {getattr(self, name):,})",
            location,
            f"if this is intended, raise it with --limit {name}=N or receiptc.Limits({name}=N)",
        )


DEFAULT_LIMITS = Limits()


class _Reading(local):
    """This thread's processor time, and when it was read. Reading it is a system call, and so is rationed."""

    taken = float("-inf")
    seconds = 0.0
    # What other processes have spent for this thread.
    charged = 0.0
    # The processor time from which every clock counts, within `one_clock`.
    shared_start: float | None = None

    def recent(self, now: float) -> float:
        if now - self.taken > 0.05:
            self.taken, self.seconds = now, _used()
        return self.seconds


_READING = _Reading()


def _used() -> float:
    return thread_time() + _READING.charged


def charge(seconds: float) -> None:
    """Counts the processor time of a child process against this thread's clocks."""
    _READING.charged += seconds
    _READING.seconds += seconds


@contextmanager
def one_clock() -> Iterator[None]:
    """The steps inside share the limit on time, so that they cannot add up to several times as much."""
    outer = _READING.shared_start
    _READING.shared_start = _used() if outer is None else outer
    try:
        yield
    finally:
        _READING.shared_start = outer


class Clock:
    """Refuses work that outlasts the limit. It counts this thread's processor time, so a busy machine costs none."""

    def __init__(self, limits: Limits, complaint: str, location: Location | None = None) -> None:
        now = monotonic()
        self._refusal = limits, complaint, location
        used, shared = _READING.recent(now), _READING.shared_start
        self._deadline = (used if shared is None else shared) + limits.seconds
        self._earliest = now + self._deadline - used

    def left(self) -> float:
        """The seconds that may still be spent."""
        return self._deadline - _used()

    def check(self) -> None:
        if monotonic() > self._earliest:
            left = self.left()
            if left < 0:
                limits, complaint, location = self._refusal
                raise limits.refusal("seconds", complaint, location)
            self._earliest = monotonic() + left
