"""Device files such as /dev/usb/lp0, and ordinary files."""

import contextlib
import errno
import os
import select
import stat
import sys
import time

from receiptc.compiler.profile import Profile
from receiptc.runner.transports.link import Address, Link, wait_until


class FileLink(Link):
    chunk_size = 1024

    def __init__(self, descriptor: int, two_way: bool) -> None:
        self.descriptor = descriptor
        self.two_way = two_way

    def write(self, data: bytes, timeout: float) -> int:
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            with contextlib.suppress(BlockingIOError):
                return os.write(self.descriptor, data)
            time.sleep(0.005)
        raise TimeoutError("the printer takes no more data")

    def read(self, timeout: float) -> bytes:
        deadline = time.monotonic() + timeout
        while True:
            with contextlib.suppress(BlockingIOError):
                if data := os.read(self.descriptor, 4096):
                    return data
            if time.monotonic() >= deadline:
                return b""
            time.sleep(0.005)

    def drain(self, timeout: float) -> None:
        # The USB printer driver cancels a write that is still under way when the file is closed.
        if sys.platform != "win32" and not select.select([], [self.descriptor], [], timeout)[1]:
            raise TimeoutError("the printer takes no more data")

    def close(self) -> None:
        os.close(self.descriptor)


def _is_locked(descriptor: int) -> bool:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    path = address.target
    mode = os.stat(path).st_mode if os.path.exists(path) else 0
    flags = sum(getattr(os, name, 0) for name in ("O_NONBLOCK", "O_NOCTTY", "O_BINARY"))
    is_device = stat.S_ISCHR(mode) and sys.platform != "win32"
    if stat.S_ISBLK(mode) or (not address.scheme and stat.S_ISREG(mode)):
        raise OSError(errno.ENODEV, "it is not a printer device (write file://PATH to write to a file)")
    # A mistyped device must not quietly become a file.
    if address.scheme and not os.path.abspath(path).startswith("/dev/"):
        flags |= os.O_CREAT | os.O_TRUNC
    link = FileLink(os.open(path, flags | (os.O_RDWR if is_device else os.O_WRONLY), 0o666), is_device)
    if os.isatty(link.descriptor):
        from receiptc.runner.transports import serial_port

        # A terminal would rewrite line ends, unless it is set up as a serial port.
        link.close()
        return serial_port.open_link(address, profile, timeout)
    try:
        wait_until(lambda: _is_locked(link.descriptor), timeout, "another program is using the device")
    except OSError:
        link.close()
        raise
    return link
