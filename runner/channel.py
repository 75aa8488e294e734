"""A link with pacing, time-outs and an inbox for the printer's replies."""

import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from receiptc.runner.transports.link import STALLED, JobLink, Link, PartlyWritten
from receiptc.runner.workload import Deadline, no_longer

Reply = TypeVar("Reply")
Result = TypeVar("Result")
XON_XOFF = b"\x11\x13"
_MOST_UNREAD = 1 << 16
# A sleep overshoots by about this much, which the next piece may make up for.
_SLACK = 0.002


class Channel:
    def __init__(self, link: Link, timeout: float) -> None:
        self.link = link
        self.timeout = timeout
        self.inbox = bytearray()
        # The seconds beyond the time-out for which a healthy printer may now take no data.
        self.longest_pause: Callable[[], float] = no_longer
        self._free_at = 0.0

    def write(self, data: bytes, written: Callable[[int], None] = lambda count: None, *, urgent: bool = False) -> None:
        """Reports each piece to `written` as it goes out. A busy printer still takes `urgent`, real-time commands."""
        link, position = self.link, 0
        while position < len(data):
            self._keep_pace()
            if not urgent:
                self._patiently(link.wait_for_room)
            piece = data[position : position + link.chunk_size]
            try:
                count = self._patiently(partial(link.write, piece))
            except (PartlyWritten, KeyboardInterrupt, SystemExit):
                # The piece may have gone out, and the count must never be too low.
                written(len(piece))
                raise
            if not count:
                raise TimeoutError(STALLED)
            position += count
            if link.rate:
                self._free_at = max(self._free_at, time.monotonic() - _SLACK) + count / link.rate
            written(count)

    def _patiently(self, wait: Callable[[float], Result]) -> Result:
        """Waits for the time-out, and once more if the printer may just be busy with what it has."""
        try:
            return wait(self.timeout)
        except TimeoutError:
            if not (seconds := self.longest_pause()):
                raise
        return wait(seconds)

    def _keep_pace(self) -> None:
        if (wait := self._free_at - time.monotonic()) > 0:
            time.sleep(wait)

    def drain(self) -> None:
        """Waits until all that was written has left this computer."""
        self._keep_pace()
        self._patiently(self.link.drain)

    def flush(self) -> None:
        """Like `drain`, but a link that takes whole jobs gets what was written as a job of its own."""
        self.drain()
        if isinstance(self.link, JobLink):
            self.link.submit(self.timeout)

    def collect(self) -> None:
        """Takes in what has already arrived."""
        while len(self.inbox) < _MOST_UNREAD and (data := self.link.read(0)):
            self.inbox += data

    def discard(self) -> None:
        self.collect()
        self.inbox.clear()

    def until_quiet(self, pause: float) -> bytes:
        """Removes all that comes before a pause. One who never pauses is heard until the time is up."""
        deadline = time.monotonic() + self.timeout
        while len(self.inbox) < _MOST_UNREAD and time.monotonic() < deadline and (data := self.link.read(pause)):
            self.inbox += data
        heard = bytes(self.inbox)
        self.inbox.clear()
        return heard

    def expect(
        self,
        take: Callable[[bytearray], Reply | None],
        timeout: float | None = None,
        extension: Callable[[], float] = no_longer,
    ) -> Reply | None:
        """Waits until `take` finds a reply in the inbox. None once the time and its `extension` are up."""
        deadline = Deadline(self.timeout if timeout is None else timeout, extension)
        while (reply := take(self.inbox)) is None:
            if not (left := deadline.left()):
                # A busy computer may have slept through both the answer and the deadline.
                self.collect()
                return take(self.inbox)
            self.inbox += self.link.read(min(left, 0.1))
            del self.inbox[:-_MOST_UNREAD]
        return reply
