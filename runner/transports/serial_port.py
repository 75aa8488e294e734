"""Serial ports, also over USB and Bluetooth."""

import contextlib
import errno
import os
import select
import sys
import time

import serial

from receiptc.compiler.profile import Profile
from receiptc.runner.transports.link import Address, Link, wait_until

_BUSY = (errno.EAGAIN, errno.EBUSY)


class SerialLink(Link):
    is_serial = True
    # Well below the room that a printer has left when it asks for a pause.
    chunk_size = 32

    def __init__(self, port: serial.Serial, flow: str) -> None:
        self.port = port
        self.odd_parity = port.parity == serial.PARITY_ODD
        # Adapters and Bluetooth accept data faster than the wire takes it, and drop what is left at closing.
        self.rate = port.baudrate / (9 + port.stopbits + (port.parity != serial.PARITY_NONE))
        # On POSIX pyserial accepts dsrdtr but never waits for DSR, so that is done here.
        self.watches_dsr = flow == "dsrdtr"
        if flow == "auto":
            with contextlib.suppress(OSError):
                self.watches_dsr = port.dsr

    def write(self, data: bytes, timeout: float) -> int:
        self.drain(timeout)
        if self.watches_dsr:
            wait_until(lambda: self.port.dsr, timeout, "the printer's DTR line says busy")
        if sys.platform == "win32":
            self.port.write_timeout = timeout
            return self.port.write(data) or 0
        # pyserial's own write spins while the port is stopped, and loses count when it times out.
        deadline = time.monotonic() + timeout
        while select.select([], [self.port], [], max(0, deadline - time.monotonic()))[1]:
            with contextlib.suppress(BlockingIOError):
                return os.write(self.port.fileno(), data)
        raise TimeoutError("the printer takes no more data")

    def read(self, timeout: float) -> bytes:
        with contextlib.suppress(TimeoutError):
            wait_until(lambda: self.port.in_waiting, timeout, "")
        return self.port.read(self.port.in_waiting)

    def queued(self) -> int:
        return self.port.out_waiting

    def close(self) -> None:
        # What could not be drained must not hold up the closing, or print later.
        with contextlib.suppress(OSError):
            if self.queued():
                self.port.reset_output_buffer()
        self.port.close()


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    # Woosim's card readers answer in binary, from which XON/XOFF would remove bytes.
    flow = address.choice("flow", "auto", "none", "xonxoff", "rtscts", "dsrdtr")
    port = serial.Serial(
        baudrate=address.number("baud", profile.baud, 4_000_000),
        parity=address.choice("parity", "none", "even", "odd", "n", "e", "o")[0].upper(),
        stopbits=address.number("stop", 1, 2),
        xonxoff=flow == "xonxoff" or (flow == "auto" and profile.card_reader == "none"),
        rtscts=flow == "rtscts",
        dsrdtr=flow == "dsrdtr" and sys.platform == "win32",
        timeout=0,
        exclusive=True,
    )
    port.port = address.target.lstrip("/") if address.target.lstrip("/").upper().startswith("COM") else address.target

    def take() -> bool:
        try:
            port.open()
        except serial.SerialException as error:
            if error.errno in _BUSY or "PermissionError(13, 'Access is denied" in str(error):
                return False
            raise OSError(error.errno, os.strerror(error.errno) if error.errno else str(error)) from None
        # pyserial lets termios errors and a refused baud rate through as they are.
        except Exception as error:
            raise OSError(f"the port does not take these settings ({error})") from None
        return True

    wait_until(take, timeout, "another program is using the port")
    return SerialLink(port, flow)
