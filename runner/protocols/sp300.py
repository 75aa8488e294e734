"""Status, selection and checked blocks of the SP300."""

import contextlib
import time
from collections.abc import Callable

from receiptc.backends import table_for
from receiptc.backends.profiles.profile import Profile
from receiptc.runner.channel import XON_XOFF, Channel
from receiptc.runner.protocols.base import Protocol, Transfer
from receiptc.runner.protocols.sp300_blocks import blocks_of, check_byte
from receiptc.runner.status import Status, Stopped
from receiptc.runner.transports.link import PROTOCOL_OPTIONS, Address
from receiptc.runner.workload import Deadline, no_longer

STX, ETX, ENQ, DC1, DC3, CAN = (bytes([code]) for code in (0x02, 0x03, 0x05, 0x11, 0x13, 0x18))
PARITY_ERROR, FRAMING_ERROR, BUFFER_EMPTY, OVERFLOW = 0x01, 0x02, 0x20, 0x40
_DAMAGE = PARITY_ERROR | FRAMING_ERROR | OVERFLOW
_IBM_SET_1 = b"\x1b7"
_SLIP = "GS"
_SLIP_SECONDS = 120
_ATTEMPTS = 5
_POLL = 0.01


def _take_byte(inbox: bytearray) -> int | None:
    return inbox.pop(0) if inbox else None


def _take_status(inbox: bytearray) -> Status | None:
    inbox[:] = inbox.lstrip(XON_XOFF)
    if (byte := _take_byte(inbox)) is None:
        return None
    return Status(
        paper_out=bool(byte & 0x08), error=bool(byte & 0x04), drawer_signal=bool(byte & 0x80), raw=bytes([byte])
    )


class Sp300Protocol(Protocol):
    options = PROTOCOL_OPTIONS
    bytes_a_second = 50
    millimetres_a_second = 5

    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        super().__init__(profile, channel, address)
        self._selector = DC1 if address.choice("select", "off", "on") == "on" else b""
        if number := address.number("address", 0, 14):
            # A printer that a broken job has left selected would print this one too.
            self._selector = DC3 + DC1 + bytes([number])
        # Under IBM set 2, ENQ and ETX are characters.
        self._leave_set_2 = _IBM_SET_1 if profile.charset == "ibm2" else b""
        usual, other = ("on", "off") if channel.link.is_serial else ("off", "on")
        self._checks_blocks = address.choice("blocks", usual, other) == "on" and not self._leave_set_2
        self._seconds_for_a_slip = address.number("slip", _SLIP_SECONDS, 86_400)
        # Where the slips of the job in hand start, and how many of them have gone out.
        self._slip_offsets: list[int] = []
        self._slips_sent = 0
        self._ends_in_slip = False
        self._sent = 0

    def begin(self, listening: bool) -> None:
        self.channel.write(self._selector + (self._leave_set_2 if listening else b""), urgent=True)

    def end(self) -> None:
        if self._selector:
            self.channel.write(DC3, urgent=True)

    def query(self, extension: Callable[[], float] = no_longer) -> Status:
        self.channel.discard()
        self.channel.write(ENQ, urgent=True)
        return self.channel.expect(_take_status, extension=extension) or Status()

    def _slip_seconds(self) -> float:
        """The time that the operator has. The manual does not say when a slip's line leaves the buffer."""
        return self._slips_sent * self._seconds_for_a_slip

    def longest_pause(self, sent: int) -> float:
        return super().longest_pause(sent) + self._slip_seconds()

    def _wait_until_empty(self) -> Status:
        deadline = Deadline(self.channel.timeout + self._slip_seconds(), self.workload.seconds)
        while True:
            status = self.query()
            # Waiting for a slip, the printer may count as offline, and then does not answer.
            may_await_slip = self._slips_sent > 0 and not status.raw
            if not (status.ready or may_await_slip):
                raise Stopped(status)
            bits = status.raw[0] if status.raw else 0
            if self._sent and bits & _DAMAGE:
                raise Stopped(status, "the printer lost or misread some data")
            if bits & BUFFER_EMPTY:
                return status
            if not deadline.left():
                raise Stopped(status, self._cause_of_delay())
            time.sleep(_POLL)

    def _cause_of_delay(self) -> str:
        if self._slips_sent:
            return f"no slip was inserted within {self._seconds_for_a_slip} seconds, and the printer still waits for it"
        return "the printer's buffer does not empty"

    def _count(self, transfer: Transfer, size: int) -> None:
        """Notes that more of the job has gone out, and asks for the slips in it."""
        self._sent += size
        transfer.written(size)
        slips = sum(offset < self._sent for offset in self._slip_offsets)
        if slips > self._slips_sent:
            self._slips_sent = slips
            transfer.notice("waiting for the slip: insert it when the printer beeps")

    def transmit(self, transfer: Transfer) -> None:
        table = table_for(self.profile)
        tokens = list(table.decode(transfer.job))
        self._slip_offsets = [token.offset for token in tokens if token.name == _SLIP and self.profile.validation]
        self._ends_in_slip = bool(self._slip_offsets) and tokens[-1].name == _SLIP
        self._sent = self._slips_sent = 0
        # Another program's stream may have blocks of its own.
        has_blocks = any(token.name == "STX" for token in tokens)
        if has_blocks or not (transfer.listening and self._checks_blocks):
            self.channel.write(transfer.job, lambda size: self._count(transfer, size))
            return
        # A check byte can be 11h or 13h. XON/XOFF is not needed, since each block goes into an empty buffer.
        with self.channel.link.transparent():
            for content, checked in blocks_of(transfer.job, table):
                self._wait_until_empty()
                # Counted first, since a damaged STX lets a block print unchecked.
                self._count(transfer, len(content))
                if checked:
                    self._send_checked(content)
                else:
                    self.channel.write(content)
            self.channel.drain()

    def _send_checked(self, block: bytes) -> None:
        for _ in range(_ATTEMPTS):
            try:
                intact = self._offer(block)
            except BaseException:
                # A block that stayed open would hold up all later jobs.
                with contextlib.suppress(OSError):
                    self.channel.write(CAN, urgent=True)
                    self.channel.drain()
                raise
            self.channel.write(ETX if intact else CAN, urgent=True)
            if intact:
                return
        raise Stopped(Status(), f"a block was damaged on the line {_ATTEMPTS} times")

    def _offer(self, block: bytes) -> bool:
        """Whether the printer holds the block as it was sent."""
        channel = self.channel
        channel.write(STX + block)
        channel.write(ENQ, urgent=True)
        status = channel.expect(_take_status, extension=self._slip_seconds) or Status()
        if not status.ready:
            raise Stopped(status)
        if (check := channel.expect(_take_byte)) is None:
            raise Stopped(status, "the printer did not return the block's check byte")
        return check == check_byte(block, channel.link.odd_parity) and not status.raw[0] & _DAMAGE

    def confirm(self, transfer: Transfer) -> tuple[bool, Status]:
        self.channel.write(self._leave_set_2)
        if not self.profile.confirms:
            return super().confirm(transfer)
        status = self._wait_until_empty()
        # With nothing behind a slip's line, the buffer may be empty while the printer still waits for the slip.
        return not self._ends_in_slip, status
