"""A link with pacing, time-outs and an inbox for the printer's replies."""

import time
from collections.abc import Callable
from typing import TypeVar

from receiptc.runner.transports.link import Link

Reply = TypeVar("Reply")
_MOST_UNREAD = 1 << 16


class Channel:
    def __init__(self, link: Link, timeout: float) -> None:
        self.link = link
        self.timeout = timeout
        self.inbox = bytearray()
        self._free_at = 0.0

    def write(self, data: bytes, written: Callable[[int], None] | None = None) -> None:
        """Reports each piece to `written` as it goes out."""
        link, position = self.link, 0
        while position < len(data):
            self._keep_pace()
            count = link.write(data[position : position + link.chunk_size], self.timeout)
            if not count:
                raise TimeoutError("the printer takes no more data")
            position += count
            if link.rate:
                self._free_at = max(self._free_at, time.monotonic() - 0.002) + count / link.rate
            if written:
                written(count)

    def _keep_pace(self) -> None:
        if (wait := self._free_at - time.monotonic()) > 0:
            time.sleep(wait)

    def drain(self) -> None:
        self._keep_pace()
        self.link.drain(self.timeout)

    def collect(self) -> None:
        """Takes in what has already arrived."""
        while len(self.inbox) < _MOST_UNREAD and (data := self.link.read(0)):
            self.inbox += data

    def discard(self) -> None:
        self.collect()
        self.inbox.clear()

    def expect(self, take: Callable[[bytearray], Reply | None], timeout: float | None = None) -> Reply | None:
        """Waits until `take` finds a reply in the inbox. None once the time is up."""
        deadline = time.monotonic() + (self.timeout if timeout is None else timeout)
        while (reply := take(self.inbox)) is None:
            if (left := deadline - time.monotonic()) <= 0:
                return None
            self.inbox += self.link.read(min(left, 0.1))
            del self.inbox[:-_MOST_UNREAD]
        return reply


def take_bytes(count: int) -> Callable[[bytearray], bytes | None]:
    def take(inbox: bytearray) -> bytes | None:
        if len(inbox) < count:
            return None
        taken = bytes(inbox[:count])
        del inbox[:count]
        return taken

    return take
