"""Status, confirmation, identity and recovery of the TH180, Epson and clones."""

import secrets
from collections.abc import Callable

from receiptc.backends import table_for
from receiptc.backends.fields import Value
from receiptc.runner.protocols.base import Protocol, Stopped
from receiptc.runner.status import Status

_XON_XOFF = b"\x11\x13"
_BLOCK_HEADERS = b"\x37\x5f\x3b"
_IDENTITY = {"firmware": 65, "maker": 66, "model": 67, "serial_number": 68}
_SWITCHES = (1, 2, 8, 125, 126, 127)


def next_frame(inbox: bytearray) -> bytes | None:
    """Removes one reply: a single byte, four of automatic status, or a block up to its NUL."""
    inbox[:] = inbox.translate(None, _XON_XOFF)
    if not inbox:
        return None
    if inbox[0] in _BLOCK_HEADERS:
        # Noise that looks like a header must not swallow all later replies.
        size = inbox.find(0, 0, 90) + 1 or (len(inbox) >= 90)
    else:
        size = 4 if inbox[0] & 0x93 == 0x10 else 1
    if not 0 < size <= len(inbox):
        return None
    frame = bytes(inbox[:size])
    del inbox[:size]
    return frame


def is_realtime_status(frame: bytes) -> bool:
    return len(frame) == 1 and frame[0] & 0x93 == 0x12


def read_status(raw: bytes) -> Status:
    """From the answers to DLE EOT 1 to 4."""
    printer, offline, errors, paper = raw
    return Status(
        paper_out=bool(paper & 0x60 or offline & 0x20),
        paper_low=bool(paper & 0x0C),
        cover_open=bool(offline & 0x04),
        cutter_error=bool(errors & 0x08),
        error=bool(offline & 0x40 or errors & 0x64),
        offline=bool(printer & 0x08),
        drawer_signal=bool(printer & 0x04),
        raw=raw,
    )


class EscPosProtocol(Protocol):
    def ask(
        self, wanted: Callable[[bytes], bool], name: str, *arguments: Value, timeout: float | None = None
    ) -> bytes | None:
        def take(inbox: bytearray) -> bytes | None:
            while (frame := next_frame(inbox)) and not wanted(frame):
                pass
            return frame

        self.channel.write(table_for(self.profile).encode(name, *arguments))
        return self.channel.expect(take, timeout)

    def status(self) -> Status:
        self.channel.collect()
        while next_frame(self.channel.inbox):
            pass
        raw = b""
        for question in (1, 2, 3, 4):
            if not (answer := self.ask(is_realtime_status, "DLE EOT", question)):
                return Status()
            raw += answer
        return read_status(raw)

    def confirm(self, size: int) -> tuple[bool, Status]:
        if not self.profile.confirms:
            return super().confirm(size)
        # A fresh ID, so that a late answer about an earlier job cannot pass for this one's.
        identifier = secrets.token_urlsafe(3).encode()
        answer = b"\x37\x22" + identifier + b"\0"

        def settles(frame: bytes) -> bool:
            stopped = (
                len(frame) == 4 and frame[0] & 0x93 == 0x10 and (frame[0] & 0x20 or frame[1] & 0x2C or frame[2] & 0x0C)
            )
            return frame == answer or bool(stopped)

        if self.ask(settles, "GS ( H", 48, 48, identifier, timeout=self.patience(size)) == answer:
            return True, Status()
        status = self.status()
        raise Stopped(status, "the printer did not confirm the job" if status.ready else "")

    def _block(self, header: bytes, name: str, *arguments: Value) -> str:
        frame = self.ask(lambda frame: frame.startswith(header) and len(frame) > len(header), name, *arguments)
        if frame is None:
            raise TimeoutError("the printer does not answer")
        return "".join(chr(code) if 32 <= code < 127 else "?" for code in frame[len(header) : -1])

    def identity(self) -> dict[str, str]:
        return {name: self._block(b"\x5f", "GS I", number) for name, number in _IDENTITY.items()}

    def memory_switches(self) -> dict[int, str]:
        return {number: self._block(b"\x37\x21", "GS ( E", 4, number) for number in _SWITCHES}

    def recover(self, discard: bool) -> None:
        self.channel.write(table_for(self.profile).encode("DLE ENQ", 2 if discard else 1))
