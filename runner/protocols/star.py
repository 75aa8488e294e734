"""Status and confirmation of Star's thermal printers."""

import time

from receiptc.backends import table_for
from receiptc.runner.channel import XON_XOFF
from receiptc.runner.protocols.base import UNCONFIRMED, Protocol, Stopped
from receiptc.runner.status import Status

_QUERY, _ETB = b"\x1b\x06\x01", b"\x17"
_MOVES_COUNTER = ("ETB", "CAN", "ESC RS E")
_SHORTEST_FRAME = 7
_POLL = 0.02


def _five_bits(byte: int) -> int:
    """Lengths and counters use bits 1, 2, 3, 5 and 6."""
    return byte >> 1 & 7 | byte >> 2 & 24


def _last_frame(inbox: bytearray) -> bytes | None:
    """Removes all whole status frames, and gives the newest."""
    inbox[:] = inbox.translate(None, XON_XOFF)
    frame = None
    while inbox:
        size = _five_bits(inbox[0]) if inbox[0] & 0xD1 == 1 else 0
        if size < _SHORTEST_FRAME or any(byte & 0x11 for byte in inbox[1:size]):
            size = 1
        elif len(inbox) < size:
            break
        else:
            frame = bytes(inbox[:size])
        del inbox[:size]
    return frame


def _read_status(raw: bytes | None) -> Status:
    if not raw:
        return Status()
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


def _counter(status: Status) -> int | None:
    return _five_bits(status.raw[7]) if len(status.raw) > 7 else None


class StarProtocol(Protocol):
    _before = Status()

    def status(self) -> Status:
        self._before = super().status()
        return self._before

    def query(self, timeout: float) -> Status:
        self.channel.discard()
        self.channel.write(_QUERY, urgent=True)
        return _read_status(self.channel.expect(_last_frame, timeout))

    def volunteered(self) -> Status:
        self.channel.collect()
        return _read_status(_last_frame(self.channel.inbox))

    def confirm(self, job: bytes) -> tuple[bool, Status]:
        before = _counter(self._before)
        moves_counter = any(token.name in _MOVES_COUNTER for token in table_for(self.profile).decode(job))
        if not self.profile.confirms or before is None or moves_counter:
            return super().confirm(job)
        self.channel.write(_ETB)
        patience = self.patience(len(job))
        deadline = time.monotonic() + patience
        while True:
            status = self.query(patience)
            if _counter(status) == (before + 1) % 32 and not status.error:
                return True, status
            if not status.ready or time.monotonic() > deadline:
                raise Stopped(status, UNCONFIRMED)
            time.sleep(_POLL)
