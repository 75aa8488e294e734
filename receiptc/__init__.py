"""A receipt markup compiler. The names here are the public API; docs/api.md describes them."""

from importlib import import_module
from threading import RLock
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from receiptc.backends.profiles import names as printers
    from receiptc.core.errors import Diagnostic, Location, ReceiptError
    from receiptc.core.limits import Limits
    from receiptc.rendering import render, render_file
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
    "render_file",
    "send",
    "status",
]

# A name is imported when it is first used, so that a process loads only the parts that it needs.
_NAMES_BY_MODULE = {
    "core.errors": ("Diagnostic", "Location", "ReceiptError"),
    "core.limits": ("Limits",),
    "rendering": ("render", "render_file"),
    "runner.status": ("Delivery", "DeliveryIncomplete", "PrinterNotReady", "Status"),
    "sending": ("connect", "send", "status"),
    "template": ("Job", "Template", "load", "loads"),
}
_ORIGINS = {name: (module, name) for module, names in _NAMES_BY_MODULE.items() for name in names}
_ORIGINS["printers"] = ("backends.profiles", "names")
# Threads that enter the same packages from different ends could wait for each other.
_IMPORTING = RLock()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _ORIGINS:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, own_name = _ORIGINS[name]
        with _IMPORTING:
            value = globals()[name] = getattr(import_module(f"{__name__}.{module}"), own_name)
        return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
