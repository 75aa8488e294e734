"""Status, selection and checked blocks of the SP300."""

import contextlib
import time
from collections.abc import Callable

from receiptc.backends import table_for
from receiptc.compiler.profile import Profile
from receiptc.runner.channel import XON_XOFF, Channel
from receiptc.runner.protocols.base import Protocol, Stopped
from receiptc.runner.protocols.sp300_blocks import blocks_of, check_byte
from receiptc.runner.status import Status
from receiptc.runner.transports.link import PROTOCOL_OPTIONS, Address

STX, ETX, ENQ, DC1, DC3, CAN = (bytes([code]) for code in (0x02, 0x03, 0x05, 0x11, 0x13, 0x18))
PARITY_ERROR, FRAMING_ERROR, BUFFER_EMPTY, OVERFLOW = 0x01, 0x02, 0x20, 0x40
_DAMAGE = PARITY_ERROR | FRAMING_ERROR | OVERFLOW
_IBM_SET_1 = b"\x1b7"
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
    slowest_rate = 50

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
        # At most this much is in the printer's buffer.
        self._unprinted = 0

    def begin(self, listening: bool) -> None:
        self.channel.write(self._selector + (self._leave_set_2 if listening else b""), urgent=True)

    def end(self) -> None:
        if self._selector:
            self.channel.write(DC3, urgent=True)

    def query(self, timeout: float) -> Status:
        self.channel.discard()
        self.channel.write(ENQ, urgent=True)
        return self.channel.expect(_take_status, timeout) or Status()

    def _wait_until_empty(self) -> Status:
        deadline = time.monotonic() + self.patience(self._unprinted)
        while (status := self.status()).ready:
            if self._unprinted and status.raw[0] & _DAMAGE:
                raise Stopped(status, "the printer lost or misread some data")
            if status.raw[0] & BUFFER_EMPTY:
                self._unprinted = 0
                return status
            if time.monotonic() > deadline:
                raise Stopped(status, "the printer's buffer does not empty")
            time.sleep(_POLL)
        raise Stopped(status)

    def transmit(self, job: bytes, written: Callable[[int], None], listening: bool) -> None:
        self._unprinted, table = 0, table_for(self.profile)
        # Another program's stream may have blocks of its own.
        if not (listening and self._checks_blocks) or any(token.name == "STX" for token in table.decode(job)):
            super().transmit(job, written, listening)
            self._unprinted = len(job)
            return
        # A check byte can be 11h or 13h. XON/XOFF is not needed, since each block goes into an empty buffer.
        with self.channel.link.transparent():
            for content, checked in blocks_of(job, table):
                self._wait_until_empty()
                # Counted first, since a damaged STX lets a block print unchecked.
                written(len(content))
                if checked:
                    self._send_checked(content)
                else:
                    self.channel.write(content)
                self._unprinted = len(content)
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
        status = channel.expect(_take_status) or Status()
        if not status.ready:
            raise Stopped(status)
        if (check := channel.expect(_take_byte)) is None:
            raise Stopped(status, "the printer did not return the block's check byte")
        return check == check_byte(block, channel.link.odd_parity) and not status.raw[0] & _DAMAGE

    def confirm(self, job: bytes) -> tuple[bool, Status]:
        self.channel.write(self._leave_set_2)
        return (True, self._wait_until_empty()) if self.profile.confirms else super().confirm(job)
