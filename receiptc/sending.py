"""Sends jobs to printers, and asks for their status."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from receiptc.backends.profiles import load_profile
from receiptc.rendering import printer_of
from receiptc.runner.status import Delivery, Status
from receiptc.template import Job, PathName

if TYPE_CHECKING:
    from receiptc.runner.connection import Connection

_TIMEOUT = 10.0


def connect(to: str, printer: PathName, *, timeout: float = _TIMEOUT) -> "Connection":
    """A connection for several jobs, a printer's settings or its card reader. Use it in a `with` statement."""
    from receiptc.runner.connection import Connection

    return Connection(to, load_profile(printer), timeout)


def send(
    job: Job | bytes,
    to: str,
    printer: PathName | None = None,
    *,
    timeout: float = _TIMEOUT,
    check_status: bool = True,
    progress: Callable[[int, int], None] | None = None,
) -> Delivery:
    """Delivers the whole job, or raises PrinterNotReady or DeliveryIncomplete. Plain bytes need a `printer`."""
    with connect(to, printer_of(job, printer), timeout=timeout) as connection:
        return connection._send(bytes(job), check_status, progress, last=True)


def status(to: str, printer: PathName, *, timeout: float = _TIMEOUT) -> Status:
    with connect(to, printer, timeout=timeout) as connection:
        return connection.status()
