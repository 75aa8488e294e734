"""USB printers, through libusb."""

import contextlib
import errno
import re
import time
from typing import Any, NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief
from receiptc.core.extras import missing_extra
from receiptc.runner.transports.link import STALLED, Address, Link, PartlyWritten, wait_until

EPSON_VENDOR = 0x04B8
_PRINTER_CLASS, _BULK, _INWARD = 7, 2, 0x80
_POLL = 0.005
# The printer class's request for the device ID: inward, of the class, to an interface.
_CLASS_REQUEST, _GET_DEVICE_ID, _LONGEST_ID = 0xA1, 0, 1024


class UsbPrinter(NamedTuple):
    """A printer that is plugged in. Its texts are empty where the system does not let us read them."""

    vendor: int
    product: int
    maker: str
    name: str
    serial_number: str


def _milliseconds(timeout: float) -> int:
    # To libusb, 0 means for ever.
    return max(1, round(timeout * 1000))


def _bulk_endpoint(interface: Any, direction: int) -> Any:
    return next(
        (end for end in interface if end.bmAttributes & 3 == _BULK and end.bEndpointAddress & _INWARD == direction),
        None,
    )


class UsbLink(Link):
    def __init__(self, device: Any, timeout: float) -> None:
        self.device, self.number, self.detached = device, 0, False
        self.usb_vendor = device.idVendor
        try:
            self._open(timeout)
        except BaseException:
            self.close()
            raise

    def _open(self, timeout: float) -> None:
        device = self.device
        try:
            configuration = device.get_active_configuration()
        except OSError:
            device.set_configuration()
            configuration = device.get_active_configuration()
        usable = [interface for interface in configuration if _bulk_endpoint(interface, 0)]
        if not usable:
            raise OSError(errno.ENODEV, "the device has no endpoint to print to")
        interface = min(usable, key=lambda i: (i.bInterfaceClass != _PRINTER_CLASS, _bulk_endpoint(i, _INWARD) is None))
        self.number, self.interface = interface.bInterfaceNumber, interface
        self.outward, self.inward = _bulk_endpoint(interface, 0), _bulk_endpoint(interface, _INWARD)
        self.two_way = self.inward is not None
        wait_until(self._claim, timeout, "another program is using the device")
        if interface.bAlternateSetting:
            interface.set_altsetting()

    def _claim(self) -> bool:
        import usb.util

        try:
            with contextlib.suppress(NotImplementedError):
                if self.device.is_kernel_driver_active(self.number):
                    self.device.detach_kernel_driver(self.number)
                    self.detached = True
            usb.util.claim_interface(self.device, self.number)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise
            return False
        return True

    def device_id(self) -> bytes:
        if self.interface.bInterfaceClass != _PRINTER_CLASS:
            return b""
        which = self.number << 8 | self.interface.bAlternateSetting
        try:
            reply = self.device.ctrl_transfer(_CLASS_REQUEST, _GET_DEVICE_ID, 0, which, _LONGEST_ID)
        except OSError:
            return b""
        # Two bytes of length come first.
        return bytes(reply)[2:]

    def write(self, data: bytes, timeout: float) -> int:
        try:
            return int(self.outward.write(data, _milliseconds(timeout)))
        except OSError as error:
            # pyusb raises for a time-out only if nothing went out.
            if error.errno == errno.ETIMEDOUT:
                raise TimeoutError(STALLED) from None
            raise PartlyWritten(error.errno, error.strerror) from None

    def read(self, timeout: float) -> bytes:
        deadline = time.monotonic() + timeout
        while True:
            try:
                # A printer with nothing to say may answer at once, with an empty packet.
                if data := self.inward.read(self.inward.wMaxPacketSize, _milliseconds(deadline - time.monotonic())):
                    return bytes(data)
            except OSError as error:
                if error.errno != errno.ETIMEDOUT:
                    raise
            if time.monotonic() >= deadline:
                return b""
            time.sleep(_POLL)

    def close(self) -> None:
        import usb.util

        with contextlib.suppress(OSError, NotImplementedError):
            usb.util.release_interface(self.device, self.number)
            if self.detached:
                self.device.attach_kernel_driver(self.number)
        usb.util.dispose_resources(self.device)


def _find(**wanted: object) -> list[Any]:
    try:
        import libusb_package
    except ImportError:
        raise missing_extra("usb", "printing over USB") from None
    try:
        return list(libusb_package.find(find_all=True, **wanted))
    except (ValueError, NotImplementedError) as error:
        raise OSError(f"USB cannot be searched ({error})") from None


def _is_printer(device: Any) -> bool:
    """Epson's printers come set to a class of the vendor's own, and are known by their names."""
    with contextlib.suppress(OSError):
        if any(interface.bInterfaceClass == _PRINTER_CLASS for setup in device for interface in setup):
            return True
    return device.idVendor == EPSON_VENDOR and _text(device, "product")[:3] in ("", "TM-", "UB-")


def _text(device: Any, name: str) -> str:
    try:
        return str(getattr(device, name) or "")
    except (OSError, ValueError, NotImplementedError):
        return ""


def plugged_in() -> list[UsbPrinter]:
    """The USB printers, from their descriptors alone. None is claimed."""
    printers = []
    for device in filter(_is_printer, _find()):
        texts = [_text(device, name) for name in ("manufacturer", "product", "serial_number")]
        printers.append(UsbPrinter(device.idVendor, device.idProduct, *texts))
    return printers


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    identity = re.fullmatch(r"(?:0x)?([0-9a-f]{1,4})[:/](?:0x)?([0-9a-f]{1,4})/?", address.target.lower())
    if not identity:
        raise ReceiptError(
            f"{brief(address.target)} is not a vendor and product ID", hint="write them in hex, as in usb://04b8:0e15"
        )
    wanted = {"serial_number": address.options["serial"]} if "serial" in address.options else {}
    devices = _find(idVendor=int(identity[1], 16), idProduct=int(identity[2], 16), **wanted)
    if len(devices) != 1:
        raise OSError(
            errno.ENODEV,
            "several are plugged in; choose one with ?serial=NUMBER" if devices else "it is not plugged in",
        )
    try:
        return UsbLink(devices[0], timeout)
    except NotImplementedError:
        raise OSError(errno.ENODEV, "libusb cannot open it; on Windows it needs the WinUSB driver") from None
