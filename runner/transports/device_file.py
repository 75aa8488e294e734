"""Device files such as /dev/usb/lp0, and ordinary files."""

import contextlib
import errno
import os
import re
import stat
import sys
import time
from pathlib import Path

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief
from receiptc.runner.transports.descriptors import is_ready
from receiptc.runner.transports.link import STALLED, Address, Link, wait_until

# Where Linux describes each /dev/usb/lpN.
USB_CLASS_FOLDER = "/sys/class/usbmisc"
_POLL = 0.005
_WINDOWS_DEVICE = re.compile(r"(?i)(LPT\d+|COM\d+|PRN):?$|\\\\")
# Linux's printer drivers give the last two where the device has no way back.
_NOTHING_TO_READ = (errno.EAGAIN, errno.EINVAL, errno.EIO)


def reported_id(folder: Path) -> bytes:
    """The device ID that Linux has read from the USB printer which a folder describes."""
    try:
        return (folder / "device" / "ieee1284_id").read_bytes()
    except OSError:
        return b""


class FileLink(Link):
    chunk_size = 1024

    def __init__(self, descriptor: int, two_way: bool, is_file: bool) -> None:
        self.descriptor = descriptor
        self.two_way = two_way
        self.reaches_printer = not is_file
        # A file keeps its content until there is something to put in its place.
        self._holds_old_content = is_file
        self._device_id = b""

    def describe(self, folder: Path) -> None:
        """Takes what Linux knows about the device, if it is a USB printer."""
        self._device_id = reported_id(folder)
        with contextlib.suppress(OSError, ValueError):
            self.usb_vendor = int(((folder / "device").resolve().parent / "idVendor").read_text(), 16)

    def device_id(self) -> bytes:
        return self._device_id

    def write(self, data: bytes, timeout: float) -> int:
        if self._holds_old_content:
            os.ftruncate(self.descriptor, 0)
            self._holds_old_content = False
        deadline = time.monotonic() + timeout
        while True:
            with contextlib.suppress(BlockingIOError):
                return os.write(self.descriptor, data)
            if time.monotonic() >= deadline:
                raise TimeoutError(STALLED)
            time.sleep(_POLL)

    def read(self, timeout: float) -> bytes:
        deadline = time.monotonic() + timeout
        while True:
            try:
                if data := os.read(self.descriptor, 4096):
                    return data
            except OSError as error:
                if error.errno not in _NOTHING_TO_READ:
                    raise
            if time.monotonic() >= deadline:
                return b""
            time.sleep(_POLL)

    def drain(self, timeout: float) -> None:
        # The USB printer driver cancels a write that is still under way when the file is closed.
        if sys.platform != "win32" and not is_ready(self.descriptor, timeout, to_write=True):
            raise TimeoutError(STALLED)

    def close(self) -> None:
        os.close(self.descriptor)


def _take_lock(descriptor: int) -> bool:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


def _is_among_devices(path: str) -> bool:
    """Whether a path leads into /dev, where only /dev/shm holds ordinary files."""
    place = path if sys.platform == "win32" else os.path.realpath(path)
    return place.startswith("/dev/") and not place.startswith("/dev/shm/")


def _check_is_printable(path: str, mode: int) -> None:
    if sys.platform != "win32" and _WINDOWS_DEVICE.match(path):
        raise ReceiptError(
            f"{brief(path)} names a printer only on Windows",
            hint="write for example /dev/usb/lp0, or spooler://QUEUE for a shared printer that CUPS knows",
        )
    if stat.S_ISBLK(mode):
        raise OSError(errno.ENODEV, "it is a disk, not a printer")
    # A shell leaves such a file behind when it writes to a printer that is unplugged.
    if stat.S_ISREG(mode) and _is_among_devices(path):
        raise OSError(errno.ENODEV, "it is an ordinary file, not a device; delete it and plug the printer in again")


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    path = address.target
    mode = os.stat(path).st_mode if os.path.exists(path) else 0
    _check_is_printable(path, mode)
    is_device = stat.S_ISCHR(mode) and sys.platform != "win32"
    flags = sum(getattr(os, name, 0) for name in ("O_NONBLOCK", "O_NOCTTY", "O_BINARY"))
    flags |= os.O_RDWR if is_device else os.O_WRONLY
    # A mistyped device must not quietly become a file.
    if not (path.startswith("/dev/") or _is_among_devices(path)):
        flags |= os.O_CREAT
    descriptor = os.open(path, flags, 0o666)
    link = FileLink(descriptor, is_device, is_file=stat.S_ISREG(os.fstat(descriptor).st_mode))
    if is_device and os.isatty(link.descriptor):
        from receiptc.runner.transports import serial_port

        # A terminal would rewrite line ends, unless it is set up as a serial port.
        link.close()
        return serial_port.open_link(address, profile, timeout)
    try:
        wait_until(lambda: _take_lock(link.descriptor), timeout, "another program is using the device")
    except OSError:
        link.close()
        raise
    if is_device:
        link.describe(Path(USB_CLASS_FOLDER, Path(path).resolve().name))
    return link
