"""Status and waking of Woosim and Star mobile printers."""

import time

from receiptc.runner.protocols.base import Protocol
from receiptc.runner.status import Status

QUERY = b"\x10\x04\x04"
_WAKING_SECONDS = 1.3
_RETRY_SECONDS = 0.15
# For each family of models: the bits that are always set, and the mask of each condition.
STATUS_BITS: dict[str, tuple[int, dict[str, int]]] = {
    "mobile": (0x30, {"paper_out": 0x01}),
    "i-series": (0x30, {"paper_out": 0x01, "cover_open": 0x02}),
    "hs400": (0x30, {"paper_out": 0x03}),
    "t80": (0, {"paper_low": 0x01, "paper_out": 0x04}),
    "dt380": (0x30, {"paper_out": 0x01, "cover_open": 0x02, "paper_low": 0x04}),
    "panel": (0, {"paper_out": 0xFF}),
}


class MobileProtocol(Protocol):
    def begin(self, listening: bool) -> None:
        if self.profile.sleeps and not listening and (self.channel.link.two_way or self.channel.link.is_serial):
            self.channel.write(QUERY)
            time.sleep(_WAKING_SECONDS)

    def status(self) -> Status:
        """Asks again and again, since a printer that is waking up discards what it gets."""
        fixed, masks = STATUS_BITS[self.profile.status]

        def take(inbox: bytearray) -> int | None:
            answers = [byte for byte in inbox if (byte & 0xF8 == fixed if fixed else byte not in (0x11, 0x13))]
            inbox.clear()
            return answers[-1] if answers else None

        self.channel.discard()
        deadline = time.monotonic() + self.channel.timeout
        while (left := deadline - time.monotonic()) > 0:
            self.channel.write(QUERY)
            if (byte := self.channel.expect(take, min(left, _RETRY_SECONDS))) is not None:
                return Status(**{name: bool(byte & mask) for name, mask in masks.items()}, raw=bytes([byte]))
        return Status()
