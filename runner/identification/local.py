"""Lists this computer's USB printers, serial ports and print queues. None of them is sent a byte."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from receiptc.core.errors import ReceiptError
from receiptc.runner.identification.device_id import parse_device_id, readable
from receiptc.runner.transports import cups, device_file, usb_device, windows_spooler


class Place(NamedTuple):
    """Somewhere that a printer may be. `url` is what `--to` takes."""

    kind: str
    url: str
    description: str


class Survey(NamedTuple):
    places: list[Place]
    # A sentence for each kind of place that could not be looked at.
    gaps: list[str]


def _shown(*words: str | None) -> str:
    return readable(" ".join(filter(None, words)).encode("ascii", "replace"))


def _device_files(timeout: float) -> Iterator[Place]:
    """Linux's own driver for USB printers needs no extra package."""
    for folder in sorted(Path(device_file.USB_CLASS_FOLDER).glob("lp*")):
        device = parse_device_id(device_file.reported_id(folder))
        yield Place("USB", f"/dev/usb/{folder.name}", _shown(device.maker, device.model))


def _usb_printers(timeout: float) -> Iterator[Place]:
    printers = usb_device.plugged_in()
    addresses = [f"usb://{printer.vendor:04x}:{printer.product:04x}" for printer in printers]
    for printer, url in zip(printers, addresses, strict=True):
        if addresses.count(url) > 1 and printer.serial_number:
            url += f"?serial={quote(printer.serial_number, safe='')}"
        yield Place("USB", url, _shown(printer.maker, printer.name))


def _serial_ports(timeout: float) -> Iterator[Place]:
    from serial.tools.list_ports import comports

    for port in sorted(comports()):
        description = "" if port.description == "n/a" else port.description
        yield Place("serial", f"serial://{port.device}", _shown(port.manufacturer, description))


def _queues(timeout: float) -> Iterator[Place]:
    if sys.platform == "win32":
        names = windows_spooler.queue_names(ctypes.WinDLL("winspool.drv"))
    else:
        names = cups.queue_names(timeout)
    for name in names:
        yield Place("queue", f"spooler://{quote(name, safe='')}", "")


def survey(timeout: float) -> Survey:
    """One kind of place that cannot be listed does not hide the others."""
    listers: dict[str, Callable[[float], Iterator[Place]]] = {
        "USB device files": _device_files,
        "usb:// addresses": _usb_printers,
        "serial ports": _serial_ports,
        "print queues": _queues,
    }
    found = Survey([], [])
    for what, lister in listers.items():
        try:
            found.places.extend(lister(timeout))
        except ReceiptError as error:
            found.gaps.append(f"{what} are not listed: {error.message}; {error.hint}")
        except OSError as error:
            found.gaps.append(f"{what} are not listed: {error.strerror or error}")
    return found
