"""Status, confirmation, identity and recovery of the TH180, Epson and clones."""

import contextlib
import re
import secrets
import time
from collections.abc import Callable

from receiptc.backends import commands_for
from receiptc.backends.commands.fields import Value
from receiptc.runner.channel import XON_XOFF
from receiptc.runner.protocols.base import UNCONFIRMED, Protocol, Stopped
from receiptc.runner.status import Status

# A header, text and NUL; or as much of one as has come.
_BLOCK = re.compile(rb"[\x37\x3b\x5f][\x1f-\xff]{0,90}(\0|\Z)")
_IDENTITY = {"firmware": 65, "maker": 66, "model": 67, "serial_number": 68}
_SWITCHES = (1, 2, 8, 125, 126, 127)
_RECOVERY_POLL = 0.1


def _frame_size(inbox: bytearray) -> int:
    """0 while the first frame is incomplete. Noise that looks like the start of one is a frame of one byte."""
    if block := _BLOCK.match(inbox):
        return block.end() if block[1] else 0
    if inbox[0] & 0x93 == 0x10 and not any(byte & 0x90 for byte in inbox[1:3]):
        return 4 if len(inbox) >= 4 else 0
    return 1


def _is_automatic_status(frame: bytes) -> bool:
    return len(frame) == 4 and frame[0] & 0x93 == 0x10


def _is_realtime_status(frame: bytes) -> bool:
    # For paper out, one table of the TH180's manual has 7Fh, against its own rule that bit 0 is clear.
    return len(frame) == 1 and (frame[0] & 0x93 == 0x12 or frame[0] == 0x7F)


def _read_realtime(raw: bytes) -> Status:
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


def _read_automatic(raw: bytes) -> Status:
    printer, errors, paper, _ = raw
    return Status(
        paper_out=bool(paper & 0x0C),
        paper_low=bool(paper & 0x03),
        cover_open=bool(printer & 0x20),
        cutter_error=bool(errors & 0x08),
        error=bool(errors & 0x64),
        offline=bool(printer & 0x08),
        drawer_signal=bool(printer & 0x04),
        raw=raw,
    )


class EscPosProtocol(Protocol):
    _automatic = Status()

    def _find(self, wanted: Callable[[bytes], bool]) -> bytes | None:
        """Removes replies up to the wanted one: single bytes, automatic status, and blocks."""
        inbox = self.channel.inbox
        inbox[:] = inbox.translate(None, XON_XOFF)
        while inbox and (size := _frame_size(inbox)):
            frame = bytes(inbox[:size])
            del inbox[:size]
            if _is_automatic_status(frame):
                self._automatic = _read_automatic(frame)
            elif wanted(frame):
                return frame
        return None

    def _write(self, name: str, *arguments: Value) -> None:
        self.channel.write(commands_for(self.profile).encode(name, *arguments), urgent=name.startswith("DLE"))

    def _reply(self, wanted: Callable[[bytes], bool], timeout: float) -> bytes | None:
        return self.channel.expect(lambda inbox: self._find(wanted), timeout)

    def volunteered(self) -> Status:
        with contextlib.suppress(OSError):
            self.channel.collect()
        self._find(lambda frame: False)
        return self._automatic

    def query(self, timeout: float) -> Status:
        self.volunteered()
        raw = b""
        for question in (1, 2, 3, 4):
            self._write("DLE EOT", question)
            if not (answer := self._reply(_is_realtime_status, timeout)):
                return Status()
            raw += answer
        return _read_realtime(raw)

    def confirm(self, job: bytes) -> tuple[bool, Status]:
        if not self.profile.confirms:
            return super().confirm(job)
        # A fresh ID, so that a late answer about an earlier job cannot pass for this one's.
        identifier = secrets.token_urlsafe(3).encode()
        answer = b"\x37\x22" + identifier + b"\0"
        self._write("GS ( H", 48, 48, identifier)
        # A fault does not end the wait: with the cover shut or the head cool again, the job goes on.
        if self._reply(answer.__eq__, self.patience(len(job))):
            return True, Status()
        raise Stopped(self.status(), UNCONFIRMED)

    def _block(self, header: bytes, name: str, *arguments: Value) -> str:
        self._write(name, *arguments)
        frame = self._reply(lambda frame: frame.startswith(header) and len(frame) > len(header), self.channel.timeout)
        if frame is None:
            raise TimeoutError(f"the printer does not answer {name}")
        return "".join(chr(code) if 32 <= code < 127 else "?" for code in frame[len(header) : -1])

    def identity(self) -> dict[str, str]:
        return {name: self._block(b"\x5f", "GS I", number) for name, number in _IDENTITY.items()}

    def memory_switches(self) -> dict[int, str]:
        return {number: self._block(b"\x37\x21", "GS ( E", 4, number) for number in _SWITCHES}

    def recover(self, discard: bool) -> Status:
        self._write("DLE ENQ", 2 if discard else 1)
        # The mechanism needs a moment to find its place again.
        deadline = time.monotonic() + self.channel.timeout
        while (status := self.status()).state in ("cutter_error", "error", "offline") and time.monotonic() < deadline:
            time.sleep(_RECOVERY_POLL)
        return status
