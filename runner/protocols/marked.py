"""Confirmation by marks: commands with an ID, which the printer echoes when it reaches them."""

import secrets
from typing import ClassVar

from receiptc.backends.profiles.profile import Profile
from receiptc.runner.channel import Channel
from receiptc.runner.protocols.base import Protocol, Transfer
from receiptc.runner.status import Status, Stopped
from receiptc.runner.transports.link import Address

UNCONFIRMED = "the printer did not confirm the job"
_START_LOST = "the printer took the job's start for the rest of an earlier command; switch it off and on"
# An idle printer echoes at once. A busy one is not waited for, since its echo may as well come during the job.
_OPENING_SECONDS = 1.0


class MarkedProtocol(Protocol):
    """A job stands between two marks, and is printed once both are echoed.

    The IDs are new each time, so that a late echo of an earlier job cannot pass for this one's. The opening mark shows
    that the printer was not left inside a command, where it would swallow the start of the job.
    """

    id_size: ClassVar[int]
    id_alphabet: ClassVar[bytes]

    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        super().__init__(profile, channel, address)
        self._opening = b""
        self._awaited: set[bytes] = set()

    @property
    def confirms(self) -> bool:
        """Whether this model echoes marks."""
        return self.profile.confirms

    def mark(self, identifier: bytes, closing: bool) -> bytes:
        """The command for a mark. A closing one is echoed only when all before it is on the paper."""
        raise NotImplementedError

    def read_replies(self) -> None:
        """Takes all whole replies from the inbox, and passes each echo to `echoed`."""
        raise NotImplementedError

    def wait_for_print(self, closing: bytes) -> Status:
        """Returns once the closing mark is echoed, or raises Stopped."""
        raise NotImplementedError

    def echoed(self, identifier: bytes) -> None:
        self._awaited.discard(identifier)

    def is_echoed(self, identifier: bytes, within: float = 0) -> bool:
        def take(inbox: bytearray) -> bool | None:
            self.read_replies()
            return None if identifier in self._awaited else True

        return bool(self.channel.expect(take, within))

    def _send_mark(self, closing: bool) -> bytes:
        identifier = bytes(secrets.choice(self.id_alphabet) for _ in range(self.id_size))
        self._awaited.add(identifier)
        self.channel.write(self.mark(identifier, closing))
        return identifier

    def echoes_marks(self, within: float) -> bool:
        """Tries one mark, to learn whether the printer knows them."""
        return self.is_echoed(self._send_mark(closing=False), within)

    def transmit(self, transfer: Transfer) -> None:
        if transfer.listening and self.confirms:
            self._awaited.clear()
            self._opening = self._send_mark(closing=False)
            self.is_echoed(self._opening, within=min(self.channel.timeout, _OPENING_SECONDS))
        super().transmit(transfer)

    def confirm(self, transfer: Transfer) -> tuple[bool, Status]:
        if not self.confirms:
            return super().confirm(transfer)
        status = self.wait_for_print(self._send_mark(closing=True))
        if not self.is_echoed(self._opening):
            raise Stopped(status, _START_LOST)
        return True, status
