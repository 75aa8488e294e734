"""Sends jobs to printers, and asks for their status."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from receiptc.backends.profiles import load_profile
from receiptc.rendering import printer_of
from receiptc.runner.status import Delivery, Status
from receiptc.template import Job, PathName

if TYPE_CHECKING:
    from receiptc.runner.connection import Connection

DEFAULT_TIMEOUT = 10.0


def connect(to: PathName, printer: PathName, *, timeout: float = DEFAULT_TIMEOUT) -> "Connection":
    """A connection for several jobs, a printer's settings or its card reader. Use it in a `with` statement."""
    from receiptc.runner.connection import Connection

    return Connection(os.fspath(to), load_profile(printer), timeout)


def send(
    job: Job | bytes,
    to: PathName,
    printer: PathName | None = None,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    check_status: bool = True,
    progress: Callable[[int, int], None] | None = None,
    notice: Callable[[str], None] | None = None,
) -> Delivery:
    """Delivers the whole job, or raises PrinterNotReady or DeliveryIncomplete. Plain bytes need a `printer`."""
    with connect(to, printer_of(job, printer), timeout=timeout) as connection:
        return connection.send(job, check_status=check_status, progress=progress, notice=notice)


def status(to: PathName, printer: PathName, *, timeout: float = DEFAULT_TIMEOUT) -> Status:
    """Asks a printer how it is. The state is "unknown" if it does not answer."""
    with connect(to, printer, timeout=timeout) as connection:
        return connection.status()
