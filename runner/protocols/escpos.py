"""Status, confirmation, identity and recovery of the TH180, Epson and clones."""

import contextlib
import re
import time
from collections.abc import Callable

from receiptc.backends import commands_for
from receiptc.backends.commands.fields import Value
from receiptc.backends.dialects.escpos.logos import logo_number
from receiptc.runner.channel import XON_XOFF
from receiptc.runner.protocols.marked import UNCONFIRMED, MarkedProtocol
from receiptc.runner.status import Status, Stopped
from receiptc.runner.workload import no_longer

# A header, text and NUL; or as much of one as has come.
_BLOCK = re.compile(rb"[\x37\x3b\x5f][\x1f-\xff]{0,90}(\0|\Z)")
_PROCESS_ID = b"\x37\x22"
_IDENTITY = {"firmware": 65, "maker": 66, "model": 67, "serial_number": 68}
_SWITCHES = (1, 2, 8, 125, 126, 127)
_RECOVERY_POLL = 0.1
_KEY_LIST, _MORE_KEYS, _ACK = b"\x37\x72", 0x41, b"\x06"
# Enough for every key that there is, at 40 in a block.
_MOST_KEY_BLOCKS = 226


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


class EscPosProtocol(MarkedProtocol):
    id_size = 4
    id_alphabet = bytes(range(0x20, 0x7F))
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
            elif frame.startswith(_PROCESS_ID):
                self.echoed(frame[len(_PROCESS_ID) : -1])
            elif wanted(frame):
                return frame
        return None

    def _write(self, name: str, *arguments: Value) -> None:
        self.channel.write(commands_for(self.profile).encode(name, *arguments), urgent=name.startswith("DLE"))

    def reply(
        self, wanted: Callable[[bytes], bool], timeout: float | None = None, extension: Callable[[], float] = no_longer
    ) -> bytes | None:
        """Waits for the next reply that is `wanted`, and drops those before it."""
        return self.channel.expect(lambda inbox: self._find(wanted), timeout, extension)

    def read_replies(self) -> None:
        self._find(lambda frame: False)

    def volunteered(self) -> Status:
        with contextlib.suppress(OSError):
            self.channel.collect()
        self.read_replies()
        return self._automatic

    def query(self, extension: Callable[[], float] = no_longer) -> Status:
        self.volunteered()
        raw = b""
        for question in (1, 2, 3, 4):
            self._write("DLE EOT", question)
            if not (answer := self.reply(_is_realtime_status, extension=extension)):
                return Status()
            raw += answer
        # An older report must not explain a later job's failure.
        self._automatic = Status()
        return _read_realtime(raw)

    def mark(self, identifier: bytes, closing: bool) -> bytes:
        return commands_for(self.profile).encode("GS ( H", 48, 48, identifier)

    def wait_for_print(self, closing: bytes) -> Status:
        deadline = self.deadline()
        # A fault gets the time-out to pass: with the cover shut or the head cool again, the job goes on.
        while not self.is_echoed(closing, within=self.channel.timeout):
            status = self.query(deadline.left)
            if not self.is_echoed(closing) and not (status.ready and deadline.left()):
                raise Stopped(status, UNCONFIRMED)
        return Status()

    def _block(self, header: bytes, name: str, *arguments: Value) -> str:
        self._write(name, *arguments)
        frame = self.reply(lambda frame: frame.startswith(header) and len(frame) > len(header))
        if frame is None:
            raise TimeoutError(f"the printer does not answer {name}")
        return "".join(chr(code) if 32 <= code < 127 else "?" for code in frame[len(header) : -1])

    def identity(self) -> dict[str, str]:
        return {name: self._block(b"\x5f", "GS I", number) for name, number in _IDENTITY.items()}

    def memory_switches(self) -> dict[int, str]:
        return {number: self._block(b"\x37\x21", "GS ( E", 4, number) for number in _SWITCHES}

    def logos(self) -> list[int]:
        """The keys come in blocks, and each block has to be acknowledged."""
        self._write("GS ( L", 48, 64, *b"KC")
        keys = b""
        for _ in range(_MOST_KEY_BLOCKS):
            frame = self.reply(lambda frame: frame.startswith(_KEY_LIST))
            if frame is None:
                raise TimeoutError("the printer does not list its logos")
            self.channel.write(_ACK)
            keys += frame[3:-1]
            if frame[2] != _MORE_KEYS:
                break
        return sorted(map(logo_number, keys[::2], keys[1::2]))

    def recover(self, discard: bool) -> Status:
        self._write("DLE ENQ", 2 if discard else 1)
        # The mechanism needs a moment to find its place again.
        deadline = time.monotonic() + self.channel.timeout
        while (status := self.status()).state in ("cutter_error", "error", "offline") and time.monotonic() < deadline:
            time.sleep(_RECOVERY_POLL)
        return status
