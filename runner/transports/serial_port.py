"""Serial ports, also over USB and Bluetooth."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Iterator

import serial

from receiptc.backends.profiles.profile import Profile
from receiptc.runner.transports.descriptors import is_ready
from receiptc.runner.transports.link import STALLED, Address, Link, PartlyWritten, wait_until

_BUSY = (errno.EAGAIN, errno.EBUSY)
# What an adapter or a Bluetooth link may still hold when the system's own queue is empty.
_ADAPTER_SECONDS = 0.3


@contextlib.contextmanager
def _configuring() -> Iterator[None]:
    """pyserial lets termios errors and a refused baud rate through as they are."""
    try:
        yield
    except OSError:
        raise
    except Exception as error:
        raise OSError(f"the port does not take these settings: {error.args[-1] if error.args else error}") from None


class SerialLink(Link):
    is_serial = True
    # Well below the room that a printer has left when it asks for a pause.
    chunk_size = 32

    def __init__(self, port: serial.Serial, flow: str) -> None:
        self.port = port
        self.flow = flow
        self.odd_parity = port.parity == serial.PARITY_ODD
        # Adapters and Bluetooth accept data faster than the wire takes it, and drop what is left at closing.
        self.rate = port.baudrate / (9 + port.stopbits + (port.parity != serial.PARITY_NONE))
        self._watches_dsr = flow == "dsrdtr"
        self._notice_dsr()

    def _notice_dsr(self) -> None:
        """A line that has once been high is wired."""
        if self.flow == "auto" and not self._watches_dsr:
            with contextlib.suppress(OSError):
                self._watches_dsr = self.port.dsr

    def wait_for_room(self, timeout: float) -> None:
        # On POSIX pyserial accepts dsrdtr but never waits for DSR, so that is done here, on all systems alike.
        wait_until(lambda: self.queued() <= self.chunk_size, timeout, STALLED)
        self._notice_dsr()
        if self._watches_dsr:
            wait_until(lambda: self.port.dsr, timeout, "the printer's DTR line says busy")

    def write(self, data: bytes, timeout: float) -> int:
        if sys.platform == "win32":
            try:
                if self.port.write_timeout != timeout:
                    self.port.write_timeout = timeout
                return self.port.write(data) or 0
            except serial.SerialTimeoutException:
                raise PartlyWritten(STALLED) from None
        # pyserial's own write spins while the port is stopped, and loses count when it times out.
        deadline = time.monotonic() + timeout
        while True:
            with contextlib.suppress(BlockingIOError):
                return os.write(self.port.fileno(), data)
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError(STALLED)
            # A pseudo-terminal that XOFF has stopped may still call itself writable.
            if is_ready(self.port.fileno(), left, to_write=True):
                time.sleep(0.002)

    def read(self, timeout: float) -> bytes:
        with contextlib.suppress(TimeoutError):
            wait_until(lambda: self.port.in_waiting, timeout, "")
        waiting = self.port.in_waiting
        if sys.platform == "win32":
            return self.port.read(waiting)
        # pyserial's own read fails on a descriptor above 1,023.
        return os.read(self.port.fileno(), waiting) if waiting else b""

    @contextlib.contextmanager
    def transparent(self) -> Iterator[None]:
        if not self.port.xonxoff:
            yield
            return
        with _configuring():
            self.port.xonxoff = False
        try:
            yield
        finally:
            # If the port has gone, the next use says so.
            with contextlib.suppress(OSError), _configuring():
                self.port.xonxoff = True

    def queued(self) -> int:
        return self.port.out_waiting

    def linger(self, timeout: float) -> None:
        time.sleep(_ADAPTER_SECONDS)

    def close(self) -> None:
        # What could not be drained must not hold up the closing, or print later.
        with contextlib.suppress(OSError), _configuring():
            if self.queued():
                self.port.reset_output_buffer()
        self.port.close()


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    flow = address.choice("flow", "auto", "none", "xonxoff", "rtscts", "dsrdtr")
    port = serial.Serial(
        baudrate=address.number("baud", profile.baud, 4_000_000),
        parity=address.choice("parity", "none", "even", "odd", "n", "e", "o")[0].upper(),
        stopbits=address.number("stop", 1, 2),
        xonxoff=flow in ("auto", "xonxoff"),
        rtscts=flow == "rtscts",
        timeout=0,
        exclusive=True,
    )
    name = address.target.lstrip("/")
    port.port = name if name.upper().startswith("COM") else address.target

    def take() -> bool:
        try:
            with _configuring():
                port.open()
        except serial.SerialException as error:
            # Windows refuses a port that is in use as it does one that is forbidden.
            if error.errno in _BUSY or "PermissionError(13" in str(error):
                return False
            raise OSError(error.errno, os.strerror(error.errno) if error.errno else "it is no serial port") from None
        return True

    wait_until(take, timeout, "another program is using the port")
    return SerialLink(port, flow)
