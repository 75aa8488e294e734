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
    """All `sent` bytes went out. `printed` says that the printer also confirmed having printed them.

    If a queue took the job, `queue_state` is "running", "unknown", or "stopped" with a reason in brackets, and
    `queue_job` is the job's id there.
    """

    sent: int
    printed: bool
    status: Status
    queue_job: str = ""
    queue_state: str = ""

    def __str__(self) -> str:
        size = f"{self.sent:,} bytes"
        if self.printed:
            parts = [f"printed {size}"]
        elif self.queue_state:
            queued = f"queued {size} as job {self.queue_job}" if self.queue_job else f"queued {size}"
            state = "in an unknown state" if self.queue_state == "unknown" else self.queue_state
            parts = [queued, f"the queue is {state}", "printing was not confirmed"]
        else:
            parts = [f"sent {size}", "printing was not confirmed"]
        if self.status.paper_low:
            parts.append("the paper is low")
        return "; ".join(parts)


class Stopped(OSError):
    """A job came to a halt. A fault in the printer's `status` says more than the `cause` that we saw."""

    def __init__(self, status: Status, cause: str = "the printer stopped answering") -> None:
        super().__init__(f"the printer reports: {status}" if status.raw and not status.ready else cause)
        self.status = status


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
    if sent == total:
        return incomplete(f"all {total:,} bytes were sent, but {cause}", sent, total, status)
    return incomplete(f"at most {sent:,} of {total:,} bytes were sent: {cause}", sent, total, status)


def incomplete(message: str, sent: int, total: int, status: Status) -> DeliveryIncomplete:
    error = DeliveryIncomplete(
        message, hint="look at the paper before sending again: the job may have printed, or may still"
    )
    error.sent, error.total, error.status = sent, total, status
    return error
