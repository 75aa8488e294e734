"""A printer that only listens; the others build on it."""

from collections.abc import Callable
from typing import ClassVar, NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.status import Status, Stopped
from receiptc.runner.transports.link import Address
from receiptc.runner.workload import Deadline, Workload, no_longer


class Transfer(NamedTuple):
    """One job on its way to the printer."""

    job: bytes
    # Whether the printer's answers are read.
    listening: bool
    # Takes the size of each piece that goes out.
    written: Callable[[int], None]
    # Takes a sentence for the person at the printer.
    notice: Callable[[str], None]


class Protocol:
    """The steps of a delivery are `begin`, `status`, `transmit`, `confirm` and `end`."""

    # What the printer's address may carry beside the link's own options.
    options: ClassVar[tuple[str, ...]] = ()
    # What even a slow printer of this kind gets through.
    bytes_a_second: ClassVar[int] = 2000
    millimetres_a_second: ClassVar[int] = 25

    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        self.profile = profile
        self.channel = channel
        self.workload = Workload(profile, self.bytes_a_second, self.millimetres_a_second)

    def begin(self, listening: bool) -> None:
        """Gets the printer's attention. If we are not `listening`, that is done blind."""

    def end(self) -> None:
        """Lets go of the printer."""

    def status(self) -> Status:
        """The status of a printer that may be asleep, or not there."""
        return self.query()

    def query(self, extension: Callable[[], float] = no_longer) -> Status:
        """Asks once, and waits for the time-out and then for the seconds that `extension` gives."""
        return Status()

    def volunteered(self) -> Status:
        """What the printer last reported unasked. In the middle of a command it cannot be asked."""
        return Status()

    def transmit(self, transfer: Transfer) -> None:
        """Writes the job."""
        self.channel.write(transfer.job, transfer.written)

    def confirm(self, transfer: Transfer) -> tuple[bool, Status]:
        """Whether the job is known to be printed. Without a way to ask, the printer must at least still be well."""
        # Some printers answer even a real-time question only in its turn.
        status = self.query(self.workload.seconds)
        if not status.ready:
            raise Stopped(status)
        return False, status

    def deadline(self) -> Deadline:
        """When the printer should have finished all that it was sent."""
        return Deadline(self.channel.timeout, self.workload.seconds)

    def longest_pause(self, sent: int) -> float:
        """The seconds beyond the time-out for which the printer may take no data, `sent` bytes into a job."""
        status = self.volunteered() if self.channel.link.two_way else Status()
        if status.raw and not status.ready:
            return 0.0
        return self.workload.longest_pause(sent)
