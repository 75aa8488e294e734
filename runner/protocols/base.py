"""A printer that only listens; the others build on it."""

from collections.abc import Callable
from typing import ClassVar

from receiptc.compiler.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.status import Status
from receiptc.runner.transports.link import Address

UNCONFIRMED = "the printer did not confirm the job"


class Stopped(OSError):
    """A job came to a halt. A fault in the printer's `status` says more than the `cause` that we saw."""

    def __init__(self, status: Status, cause: str = "the printer stopped answering") -> None:
        super().__init__(f"the printer reports: {status}" if status.raw and not status.ready else cause)
        self.status = status


class Protocol:
    # What the printer's address may carry beside the link's own options.
    options: ClassVar[tuple[str, ...]] = ()
    # Bytes a second that even a slow printer of this kind gets through.
    slowest_rate: ClassVar[int] = 2000

    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        self.profile = profile
        self.channel = channel

    def begin(self, listening: bool) -> None:
        """Gets the printer's attention. If we are not `listening`, that is done blind."""

    def end(self) -> None:
        pass

    def status(self) -> Status:
        """Of a printer that may be asleep, or not there."""
        return self.query(self.channel.timeout)

    def query(self, timeout: float) -> Status:
        """Asks once."""
        return Status()

    def volunteered(self) -> Status:
        """What the printer last reported unasked. In the middle of a command it cannot be asked."""
        return Status()

    def transmit(self, job: bytes, written: Callable[[int], None], listening: bool) -> None:
        self.channel.write(job, written)

    def confirm(self, job: bytes) -> tuple[bool, Status]:
        """Whether the job is known to be printed. Without a way to ask, the printer must at least still be well."""
        status = self.query(self.patience(len(job)))
        if not status.ready:
            raise Stopped(status)
        return False, status

    def patience(self, size: int) -> float:
        """How long an answer may take that has so many bytes ahead of it."""
        return self.channel.timeout + size / self.slowest_rate
