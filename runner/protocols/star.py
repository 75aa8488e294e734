"""Status and confirmation of Star's desktop printers, after the SP300."""

import re
from collections.abc import Callable

from receiptc.backends import table_for
from receiptc.backends.commands.table import is_lacking
from receiptc.backends.profiles.profile import Profile
from receiptc.runner.channel import XON_XOFF, Channel
from receiptc.runner.protocols.base import Transfer
from receiptc.runner.protocols.marked import UNCONFIRMED, MarkedProtocol
from receiptc.runner.protocols.star_counter import EtbCounter
from receiptc.runner.status import Status, Stopped
from receiptc.runner.transports.link import Address
from receiptc.runner.workload import no_longer

_QUERY = b"\x1b\x06\x01"
# ESC GS ETX s n1 n2 works the print end counter. Its answer carries n1 and n2, which serve as an ID.
_MARK = b"\x1b\x1d\x03"
_READ_COUNTER, _STEP_WHEN_PRINTED = b"\x00", b"\x01"
# The command again, the counter and NUL. A counter of 11h or 13h is lost as XON or XOFF.
_ECHO = re.compile(rb"\x1b\x1d\x03[\x00\x01](..)[^\0]?\0", re.DOTALL)
_ECHO_SIZE = 8
_SHORTEST_FRAME, _LONGEST_FRAME = 7, 31
_POLL = 0.1


def _frame_size(inbox: bytearray) -> int:
    """The size of the status frame that starts the inbox, or 0 if none does."""
    header = inbox[0]
    if header & 0xD1 != 1:
        return 0
    # The size is in bits 1, 2, 3, 5 and 6.
    size = header >> 1 & 7 | header >> 2 & 24
    if size < _SHORTEST_FRAME or any(byte & 0x11 for byte in inbox[1:size]):
        return 0
    return size


def first_frame(heard: bytes) -> bytes:
    """The first whole status frame among these bytes, or nothing."""
    for start in range(len(heard)):
        size = _frame_size(bytearray(heard[start : start + _LONGEST_FRAME]))
        if size and start + size <= len(heard):
            return heard[start : start + size]
    return b""


def _read_status(raw: bytes) -> Status:
    printer, errors, more_errors, paper = raw[2:6]
    return Status(
        paper_out=bool(paper & 0x08),
        paper_low=bool(paper & 0x04),
        cover_open=bool(printer & 0x20),
        cutter_error=bool(errors & 0x08),
        # Too hot, unrecoverable or mechanical; a buffer overflow, or no black mark found.
        error=bool(errors & 0x64 or more_errors & 0x48),
        offline=bool(printer & 0x08),
        drawer_signal=bool(printer & 0x04),
        raw=raw,
    )


class StarProtocol(MarkedProtocol):
    """Confirms by marks where the model has them, and else by the ETB counter."""

    id_size = 2
    id_alphabet = bytes(range(0x20, 0x100))
    _newest: Status | None = None

    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        super().__init__(profile, channel, address)
        self._counter = EtbCounter(profile, channel, self.query)

    @property
    def confirms(self) -> bool:
        # Graphic Mode has the command, but not its functions for the counter.
        mark = next(table_for(self.profile).decode(self.mark(b"id", closing=True)))
        return self.profile.confirms and not mark.fault and not is_lacking(self.profile, mark.name, mark.arguments)

    def transmit(self, transfer: Transfer) -> None:
        if transfer.listening and self.profile.confirms and not self.confirms:
            self._counter.open(transfer.job, self.deadline())
        super().transmit(transfer)

    def confirm(self, transfer: Transfer) -> tuple[bool, Status]:
        if self._counter.is_open:
            return True, self._counter.close(self.deadline())
        return super().confirm(transfer)

    def mark(self, identifier: bytes, closing: bool) -> bytes:
        return _MARK + (_STEP_WHEN_PRINTED if closing else _READ_COUNTER) + identifier

    def read_replies(self) -> None:
        inbox = self.channel.inbox
        inbox[:] = inbox.translate(None, XON_XOFF)
        while inbox:
            if echo := _ECHO.match(bytes(inbox[:_ECHO_SIZE])):
                self.echoed(echo[1])
                size = echo.end()
            elif len(inbox) < _ECHO_SIZE and _MARK.startswith(inbox[: len(_MARK)]):
                return
            elif size := _frame_size(inbox):
                if len(inbox) < size:
                    return
                self._newest = _read_status(bytes(inbox[:size]))
            # A byte that starts no reply is noise.
            del inbox[: size or 1]

    def _take_status(self, inbox: bytearray) -> Status | None:
        self.read_replies()
        status, self._newest = self._newest, None
        return status

    def volunteered(self) -> Status:
        self.channel.collect()
        return self._take_status(self.channel.inbox) or Status()

    def query(self, extension: Callable[[], float] = no_longer) -> Status:
        self.volunteered()
        self.channel.write(_QUERY, urgent=True)
        return self.channel.expect(self._take_status, extension=extension) or Status()

    def wait_for_print(self, closing: bytes) -> Status:
        deadline = self.deadline()
        while not self.is_echoed(closing, within=_POLL):
            status = self.query(deadline.left)
            if not self.is_echoed(closing) and not (status.ready and deadline.left()):
                raise Stopped(status, UNCONFIRMED)
        # A printer whose buffer has overflowed still reaches the mark.
        status = self.query()
        if status.error or not status.raw:
            raise Stopped(status)
        return status
