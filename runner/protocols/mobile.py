"""Status and waking of Woosim and Star mobile printers."""

import time
from collections.abc import Callable

from receiptc.runner.channel import XON_XOFF
from receiptc.runner.protocols.base import Protocol
from receiptc.runner.status import Status
from receiptc.runner.workload import no_longer

_QUERY = b"\x10\x04\x04"
_WAKING_SECONDS = 1.3
_RETRY_SECONDS = 0.15
# For each family of models: the bits that are always set, and the mask of each condition.
STATUS_TABLES: dict[str, tuple[int, dict[str, int]]] = {
    "mobile": (0x30, {"paper_out": 0x01}),
    "i-series": (0x30, {"paper_out": 0x01, "cover_open": 0x02}),
    "hs400": (0x30, {"paper_out": 0x03}),
    "t80": (0, {"paper_low": 0x01, "paper_out": 0x04}),
    "dt380": (0x30, {"paper_out": 0x01, "cover_open": 0x02, "paper_low": 0x04}),
    "panel": (0, {"paper_out": 0xFF}),
}


def _read_status(table: str, byte: int) -> Status | None:
    fixed, masks = STATUS_TABLES[table]
    if byte in XON_XOFF:
        return None
    if not fixed or byte & 0xF8 == fixed:
        return Status(**{name: bool(byte & mask) for name, mask in masks.items()}, raw=bytes([byte]))
    # Some mobile models with the M37702 answer NUL, and anything else without paper.
    return Status(paper_out=byte != 0, raw=bytes([byte])) if table == "mobile" else None


class MobileProtocol(Protocol):
    def begin(self, listening: bool) -> None:
        if self.profile.sleeps and not listening and self.channel.link.reaches_printer:
            self.channel.write(_QUERY, urgent=True)
            self.channel.flush()
            time.sleep(_WAKING_SECONDS)

    def _newest(self, inbox: bytearray) -> Status | None:
        answers = (_read_status(self.profile.status, byte) for byte in reversed(bytes(inbox)))
        inbox.clear()
        return next(filter(None, answers), None)

    def _ask(self, timeout: float, extension: Callable[[], float] = no_longer) -> Status:
        self.channel.write(_QUERY, urgent=True)
        return self.channel.expect(self._newest, timeout, extension) or Status()

    def query(self, extension: Callable[[], float] = no_longer) -> Status:
        self.channel.discard()
        return self._ask(self.channel.timeout, extension)

    def status(self) -> Status:
        """Asks again and again, since a printer that is waking up discards what it gets."""
        deadline = time.monotonic() + self.channel.timeout
        self.channel.discard()
        if (status := self._ask(_RETRY_SECONDS)).raw:
            return status
        while not status.raw and time.monotonic() < deadline:
            status = self._ask(_RETRY_SECONDS)
        if status.raw:
            # On a slow link more answers are on their way, and must not pass for the one after the job.
            self.channel.until_quiet(3 * _RETRY_SECONDS)
        return status
