"""USB printers, through libusb."""

import contextlib
import errno
import re
from typing import Any

from receiptc.compiler.profile import Profile
from receiptc.grammar.errors import ReceiptError
from receiptc.runner.transports.link import Address, Link

_PRINTER_CLASS, _BULK, _INWARD = 7, 2, 0x80


def _milliseconds(timeout: float) -> int:
    # To libusb, 0 means for ever.
    return max(1, round(timeout * 1000))


def _bulk_endpoint(interface: Any, direction: int) -> Any:
    return next(
        (end for end in interface if end.bmAttributes & 3 == _BULK and end.bEndpointAddress & _INWARD == direction),
        None,
    )


class UsbLink(Link):
    def __init__(self, device: Any) -> None:
        import usb.util

        try:
            configuration = device.get_active_configuration()
        except OSError:
            device.set_configuration()
            configuration = device.get_active_configuration()
        usable = [interface for interface in configuration if _bulk_endpoint(interface, 0)]
        if not usable:
            raise OSError(errno.ENODEV, "the device has no endpoint to print to")
        interface = min(usable, key=lambda i: (i.bInterfaceClass != _PRINTER_CLASS, _bulk_endpoint(i, _INWARD) is None))
        self.device, self.number, self.detached = device, interface.bInterfaceNumber, False
        self.outward, self.inward = _bulk_endpoint(interface, 0), _bulk_endpoint(interface, _INWARD)
        self.two_way = self.inward is not None
        with contextlib.suppress(NotImplementedError):
            if device.is_kernel_driver_active(self.number):
                device.detach_kernel_driver(self.number)
                self.detached = True
        usb.util.claim_interface(device, self.number)
        if interface.bAlternateSetting:
            interface.set_altsetting()

    def write(self, data: bytes, timeout: float) -> int:
        return int(self.outward.write(data, _milliseconds(timeout)))

    def read(self, timeout: float) -> bytes:
        try:
            return bytes(self.inward.read(self.inward.wMaxPacketSize, _milliseconds(timeout)))
        except OSError as error:
            if error.errno != errno.ETIMEDOUT:
                raise
        return b""

    def close(self) -> None:
        import usb.util

        with contextlib.suppress(OSError):
            usb.util.release_interface(self.device, self.number)
            if self.detached:
                self.device.attach_kernel_driver(self.number)
        usb.util.dispose_resources(self.device)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    identity = re.fullmatch(r"(?:0x)?([0-9a-f]{1,4})[:/](?:0x)?([0-9a-f]{1,4})/?", address.target.lower())
    if not identity:
        raise ReceiptError(
            f"'{address.target}' is not a vendor and product ID", hint="write them in hex, as in usb://04b8:0e15"
        )
    try:
        import libusb_package
    except ImportError:
        raise ReceiptError("USB needs the 'usb' extra", hint='run pip install ".[usb]" in receiptc\'s folder') from None
    wanted = {"serial_number": address.options["serial"]} if "serial" in address.options else {}
    try:
        devices = list(
            libusb_package.find(find_all=True, idVendor=int(identity[1], 16), idProduct=int(identity[2], 16), **wanted)
        )
    except ValueError as error:
        raise OSError(f"USB cannot be searched ({error})") from None
    if len(devices) != 1:
        raise OSError(
            errno.ENODEV,
            "several are plugged in; choose one with ?serial=NUMBER" if devices else "it is not plugged in",
        )
    return UsbLink(devices[0])
