"""What all transports share. Their failures are OSError, and a wait that ends is TimeoutError."""

import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

from receiptc.grammar.errors import ReceiptError, suggest

_POLL = 0.002


class Refused(OSError):
    """None of what was written can have reached a printer."""


class Address(NamedTuple):
    """`target` is what stands between the scheme and the options."""

    scheme: str
    target: str
    options: Mapping[str, str]

    def choice(self, name: str, default: str, *others: str) -> str:
        value = self.options.get(name, default).lower()
        if value not in (default, *others):
            raise ReceiptError(f"'{value}' is not a valid {name}", hint=suggest(value, (default, *others)))
        return value

    def number(self, name: str, default: int, most: int = 100_000_000) -> int:
        value = self.options.get(name)
        if value is not None and not (
            value.isascii() and value.isdigit() and len(value) < 10 and 0 < int(value) <= most
        ):
            raise ReceiptError(f"'{value}' is not a valid {name}", hint=f"write a whole number from 1 to {most}")
        return default if value is None else int(value)


class Link:
    two_way = True
    chunk_size = 4096
    # Bytes a second that writes are held to, or 0.
    rate = 0.0
    is_serial = False
    odd_parity = False

    def write(self, data: bytes, timeout: float) -> int:
        """Writes some of the data, and tells how much."""
        raise NotImplementedError

    def read(self, timeout: float) -> bytes:
        """What has arrived, or nothing once the time is up."""
        return b""

    def queued(self) -> int:
        """Bytes written that have not left this computer yet."""
        return 0

    def drain(self, timeout: float) -> None:
        while left := self.queued():
            wait_until(lambda: self.queued() < left, timeout, "the printer takes no more data")

    def end(self) -> None:
        """Tells the other side that nothing more comes; raises if it did not take all."""

    def close(self) -> None:
        pass


def wait_until(condition: Callable[[], object], timeout: float, complaint: str) -> None:
    deadline = time.monotonic() + timeout
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(complaint)
        time.sleep(_POLL)
