"""Status, selection and checked blocks of the SP300."""

import time
from collections.abc import Callable, Iterator
from functools import reduce
from operator import xor

from receiptc.backends import table_for
from receiptc.compiler.profile import Profile
from receiptc.runner.channel import Channel, take_bytes
from receiptc.runner.protocols.base import Protocol, Stopped
from receiptc.runner.status import Status
from receiptc.runner.transports.link import Address

STX, ETX, ENQ, DC1, DC3, CAN = (bytes([code]) for code in (0x02, 0x03, 0x05, 0x11, 0x13, 0x18))
LINE_ERRORS, BUFFER_EMPTY, OVERFLOW = 0x03, 0x20, 0x40
_ACTS_AT_ONCE = frozenset(b"\x02\x03\x05\x11\x13\x18\x19\x1a\x1c")
_BLOCK_BYTES = 200
_ATTEMPTS = 5
# Defines a line spacing without using it: no effect, but another check byte.
_FILLER = b"\x1bA\x0c"


def check_byte(block: bytes, odd_parity: bool) -> int:
    return reduce(xor, block, 0xFF if odd_parity else 0)


def blocks_of(job: bytes, profile: Profile) -> Iterator[tuple[bytes, bool]]:
    """Pieces that end with a line, and whether each may be checked. What acts at once must never be sent twice."""
    start = 0
    for token in table_for(profile).decode(job):
        if not _ACTS_AT_ONCE.isdisjoint(job[token.offset : token.end]):
            yield from [(job[start : token.offset], True)] * (start < token.offset)
            yield job[token.offset : token.end], False
            start = token.end
        elif token.end == len(job) or (token.name in ("LF", "ESC J", "ESC a") and token.end - start >= _BLOCK_BYTES):
            yield job[start : token.end], True
            start = token.end


def _status_byte(inbox: bytearray) -> bytes | None:
    while inbox[:1] in (DC1, DC3):
        del inbox[0]
    return take_bytes(1)(inbox)


class Sp300Protocol(Protocol):
    def __init__(self, profile: Profile, channel: Channel, address: Address) -> None:
        super().__init__(profile, channel, address)
        number = address.number("address", 0, 14)
        self.selector = (
            DC1 + bytes([number]) if number else DC1 if address.choice("select", "off", "on") == "on" else b""
        )
        usual = "on" if channel.link.is_serial else "off"
        # Under IBM set 2, ENQ and ETX are characters.
        self.checks_blocks = address.choice("blocks", usual, "on", "off") == "on" and profile.charset != "ibm2"

    def begin(self, listening: bool) -> None:
        self.channel.write(self.selector)

    def end(self) -> None:
        if self.selector:
            self.channel.write(DC3)

    def status(self) -> Status:
        self.channel.discard()
        self.channel.write((b"\x1b7" if self.profile.charset == "ibm2" else b"") + ENQ)
        if not (raw := self.channel.expect(_status_byte)):
            return Status()
        return Status(
            paper_out=bool(raw[0] & 0x08), error=bool(raw[0] & 0x04), drawer_signal=bool(raw[0] & 0x80), raw=raw
        )

    def wait_until_empty(self, size: int, faults: int) -> Status:
        deadline = time.monotonic() + self.channel.timeout + size / 50
        while (status := self.status()).ready:
            if status.raw[0] & faults:
                raise Stopped(status, "the printer lost or misread some data")
            if status.raw[0] & BUFFER_EMPTY:
                return status
            if time.monotonic() > deadline:
                raise Stopped(status, "the printer's buffer does not empty")
            time.sleep(0.01)
        raise Stopped(status)

    def transmit(self, job: bytes, written: Callable[[int], None], listening: bool) -> None:
        if not (listening and self.checks_blocks):
            super().transmit(job, written, listening)
            return
        for block, checked in blocks_of(job, self.profile):
            self.wait_until_empty(2 * _BLOCK_BYTES, 0)
            # Counted first, since a damaged STX lets a block print unchecked.
            written(len(block))
            if checked:
                self.send_checked(block)
            else:
                self.channel.write(block)

    def send_checked(self, block: bytes) -> None:
        channel, odd = self.channel, self.channel.link.odd_parity
        if check_byte(block, odd) in DC1 + DC3:
            # The serial driver would take this check byte for XON or XOFF.
            block += _FILLER
        for _ in range(_ATTEMPTS):
            channel.write(STX + block + ENQ)
            raw = channel.expect(_status_byte)
            check = raw and channel.expect(_status_byte)
            if not raw or not check:
                raise Stopped(Status(), "the printer did not return the block's check byte")
            if check[0] == check_byte(block, odd) and not raw[0] & (LINE_ERRORS | OVERFLOW):
                channel.write(ETX)
                return
            channel.write(CAN)
        raise Stopped(Status(), f"a block was damaged on the line {_ATTEMPTS} times")

    def confirm(self, size: int) -> tuple[bool, Status]:
        return True, self.wait_until_empty(2 * _BLOCK_BYTES if self.checks_blocks else size, LINE_ERRORS | OVERFLOW)
