"""A receipt markup compiler. The names here are the public API; docs/api.md describes them."""

from receiptc.backends.profiles import names as printers
from receiptc.core.errors import Diagnostic, Location, ReceiptError
from receiptc.core.limits import Limits
from receiptc.rendering import render
from receiptc.runner.status import Delivery, DeliveryIncomplete, PrinterNotReady, Status
from receiptc.sending import connect, send, status
from receiptc.template import Job, Template, load, loads

__all__ = [
    "Delivery",
    "DeliveryIncomplete",
    "Diagnostic",
    "Job",
    "Limits",
    "Location",
    "PrinterNotReady",
    "ReceiptError",
    "Status",
    "Template",
    "connect",
    "load",
    "loads",
    "printers",
    "render",
    "send",
    "status",
]
