"""What all transports share. Their failures are OSError, and a wait that ends is TimeoutError."""

import contextlib
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

from receiptc.core.errors import ReceiptError, brief, suggest
from receiptc.runner.status import Delivery, Status
from receiptc.runner.workload import no_longer

STALLED = "the printer takes no more data"
# The options of an address that are meant for a printer's protocol, not for the link.
PROTOCOL_OPTIONS = ("select", "address", "blocks", "slip")
_POLL = 0.002


class Refused(OSError):
    """None of what was written can have reached a printer."""


class PartlyWritten(OSError):
    """A write failed, and the system does not tell how much of it went out."""


class Address(NamedTuple):
    """`target` is what stands between the scheme and the options."""

    scheme: str
    target: str
    options: Mapping[str, str]

    def choice(self, name: str, default: str, *others: str) -> str:
        value = self.options.get(name, default).lower()
        if value not in (default, *others):
            raise ReceiptError(f"{brief(value)} is not valid for '{name}'", hint=suggest(value, (default, *others)))
        return value

    def number(self, name: str, default: int, most: int = 100_000_000) -> int:
        if (value := self.options.get(name)) is None:
            return default
        if not (value.isascii() and value.isdigit() and len(value) < 10 and 0 < int(value) <= most):
            raise ReceiptError(
                f"{brief(value)} is not valid for '{name}'", hint=f"write a whole number from 1 to {most}"
            )
        return int(value)


class Link:
    """A stream of bytes to a printer, and perhaps back."""

    two_way = True
    # False for a file that only stores the job.
    reaches_printer = True
    chunk_size = 4096
    # Bytes a second that writes are held to, or 0.
    rate = 0.0
    is_serial = False
    odd_parity = False
    usb_vendor: int | None = None

    def device_id(self) -> bytes:
        """The printer's IEEE 1284 device ID, where the link can fetch it without writing to the printer."""
        return b""

    def wait_for_room(self, timeout: float) -> None:
        """Flow control that the system does not do for us."""

    def write(self, data: bytes, timeout: float) -> int:
        """Writes some of the data, and tells how much."""
        raise NotImplementedError

    def read(self, timeout: float) -> bytes:
        """What has arrived, or nothing once the time is up."""
        return b""

    def transparent(self) -> contextlib.AbstractContextManager[None]:
        """Meanwhile the bytes 11h and 13h reach us as data, and do not act as XON and XOFF."""
        return contextlib.nullcontext()

    def queued(self) -> int:
        """Bytes written that have not left this computer yet."""
        return 0

    def drain(self, timeout: float) -> None:
        """Waits until all has left this computer. It may be called again after a time-out."""
        while left := self.queued():
            wait_until(lambda: self.queued() < left, timeout, STALLED)

    def linger(self, timeout: float) -> None:
        """Before closing on data that no reply has followed: lets it arrive, and raises if it was thrown away."""

    def close(self) -> None:
        pass


class JobLink(Link):
    """A service that takes whole jobs, and itself tells what became of them. Writes are gathered until `submit`."""

    two_way = False
    chunk_size = 1 << 20
    # Whether `status` is the printer's own, so that a job can depend on it.
    asks_printer = False

    def __init__(self) -> None:
        self._gathered = bytearray()

    def write(self, data: bytes, timeout: float) -> int:
        self._gathered += data
        return len(data)

    def discard(self) -> None:
        """Forgets what was written of a job that was given up."""
        self._gathered.clear()

    def submit(self, timeout: float, printing_seconds: Callable[[], float] = no_longer) -> Delivery:
        """Delivers what was written as one job."""
        job = bytes(self._gathered)
        self.discard()
        if not job:
            return Delivery(0, False, Status())
        return self.deliver(job, timeout, printing_seconds)

    def deliver(self, job: bytes, timeout: float, printing_seconds: Callable[[], float]) -> Delivery:
        """Raises Refused only if nothing can print. A service that answers after printing needs `printing_seconds`."""
        raise NotImplementedError

    def status(self, timeout: float) -> Status:
        raise NotImplementedError


def wait_until(condition: Callable[[], object], timeout: float, complaint: str) -> None:
    deadline = time.monotonic() + timeout
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(complaint)
        time.sleep(_POLL)
