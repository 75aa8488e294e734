"""What a printer says about itself, and what became of a job."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from receiptc.core.errors import ReceiptError

State: TypeAlias = Literal[
    "ready", "paper_low", "paper_out", "cover_open", "cutter_error", "error", "offline", "unknown"
]


@dataclass(frozen=True)
class Status:
    """A field is None where the printer does not tell. `drawer_signal` is the level of the drawer's switch line."""

    paper_out: bool | None = None
    paper_low: bool | None = None
    cover_open: bool | None = None
    cutter_error: bool | None = None
    error: bool | None = None
    offline: bool | None = None
    drawer_signal: bool | None = None
    raw: bytes = b""

    @property
    def state(self) -> State:
        """The one thing that matters most."""
        order: tuple[State, ...] = ("cover_open", "paper_out", "cutter_error", "error", "offline", "paper_low")
        return next((name for name in order if getattr(self, name)), "ready" if self.raw else "unknown")

    @property
    def ready(self) -> bool:
        return self.state in ("ready", "paper_low")

    def __str__(self) -> str:
        return self.state.replace("_", " ")


@dataclass(frozen=True)
class Delivery:
    """All `sent` bytes went out. `printed` says that the printer also confirmed having printed them."""

    sent: int
    printed: bool
    status: Status

    def __str__(self) -> str:
        outcome = (
            f"printed {self.sent:,} bytes" if self.printed else f"sent {self.sent:,} bytes; printing was not confirmed"
        )
        return outcome + "; the paper is low" * bool(self.status.paper_low)


class PrinterNotReady(ReceiptError):
    """Nothing was sent, so it is safe to try again."""

    exit_status = 3
    status = Status()


class DeliveryIncomplete(ReceiptError):
    """At most `sent` of `total` bytes reached the printer, and some may have printed."""

    exit_status = 4
    status = Status()
    sent = 0
    total = 0


def not_ready(message: str, status: Status) -> PrinterNotReady:
    error = PrinterNotReady(message, hint="put it right and send again")
    error.status = status
    return error


def failure(cause: str, sent: int, total: int, status: Status | None = None) -> PrinterNotReady | DeliveryIncomplete:
    """The error for a job that stopped after `sent` bytes."""
    status = status or Status()
    if not sent:
        return not_ready(f"nothing was sent: {cause}", status)
    extent = (
        f"all {total:,} bytes were sent, but" if sent == total else f"at most {sent:,} of {total:,} bytes were sent:"
    )
    error = DeliveryIncomplete(
        f"{extent} {cause}", hint="look at the paper before sending again: the job may have printed, or may still"
    )
    error.sent, error.total, error.status = sent, total, status
    return error
