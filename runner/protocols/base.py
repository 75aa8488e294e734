"""A printer that only listens; the others build on it."""

from collections.abc import Callable

from receiptc.compiler.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.status import Status
from receiptc.runner.transports.link import Address

# A slow printer gets through this many bytes a second, which a wait for its confirmation allows for.
_SLOW_PRINTING = 2000


class Stopped(OSError):
    """The printer reported a fault during a job."""

    def __init__(self, status: Status, cause: str = "") -> None:
        super().__init__(cause or (f"the printer reports: {status}" if status.raw else "the printer stopped answering"))
        self.status = status


class Protocol:
    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        self.profile = profile
        self.channel = channel

    def begin(self, listening: bool) -> None:
        """Gets the printer's attention. If we are not `listening`, that is done blind."""

    def end(self) -> None:
        pass

    def status(self) -> Status:
        return Status()

    def transmit(self, job: bytes, written: Callable[[int], None], listening: bool) -> None:
        self.channel.write(job, written)

    def confirm(self, size: int) -> tuple[bool, Status]:
        """Whether the job is known to be printed. Without a way to ask, the printer must at least still be well."""
        status = self.status()
        if not status.ready:
            raise Stopped(status)
        return False, status

    def patience(self, size: int) -> float:
        return self.channel.timeout + size / _SLOW_PRINTING
