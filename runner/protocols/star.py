"""Status and confirmation of Star's thermal printers."""

import time

from receiptc.runner.protocols.base import Protocol, Stopped
from receiptc.runner.status import Status

QUERY, ETB = b"\x1b\x06\x01", b"\x17"


def five_bits(byte: int) -> int:
    """Lengths and counters use bits 1, 2, 3, 5 and 6."""
    return byte >> 1 & 7 | byte >> 2 & 24


def last_frame(inbox: bytearray) -> bytes | None:
    """Removes all whole status frames, and gives the newest."""
    inbox[:] = inbox.translate(None, b"\x11\x13")
    frame = None
    while inbox:
        size = five_bits(inbox[0] & 0x2F)
        if inbox[0] & 0xD1 != 1 or size < 7 or any(byte & 0x11 for byte in inbox[1:size]):
            size = 1
        elif len(inbox) < size:
            break
        else:
            frame = bytes(inbox[:size])
        del inbox[:size]
    return frame


class StarProtocol(Protocol):
    counter: int | None = None

    def status(self) -> Status:
        self.channel.discard()
        self.channel.write(QUERY)
        if not (raw := self.channel.expect(last_frame)):
            return Status()
        self.counter = five_bits(raw[7]) if len(raw) > 7 else None
        return Status(
            paper_out=bool(raw[5] & 0x08),
            paper_low=bool(raw[5] & 0x04),
            cover_open=bool(raw[2] & 0x20),
            cutter_error=bool(raw[3] & 0x08),
            error=bool(raw[3] & 0x24 or raw[4] & 0x40),
            offline=bool(raw[2] & 0x08),
            drawer_signal=bool(raw[2] & 0x04),
            raw=raw,
        )

    def confirm(self, size: int) -> tuple[bool, Status]:
        before = self.counter
        if not self.profile.confirms or before is None:
            return super().confirm(size)
        self.channel.write(ETB)
        deadline = time.monotonic() + self.patience(size)
        while (status := self.status()).ready and self.counter == before and time.monotonic() < deadline:
            time.sleep(0.02)
        if self.counter == before:
            raise Stopped(status, "the printer did not confirm the job" if status.ready else "")
        return True, status
