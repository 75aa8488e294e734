"""Raw TCP, as on port 9100."""

import contextlib
import errno
import ipaddress
import os
import socket
import sys
import time
from concurrent.futures import Future
from threading import Thread
from typing import Any
from urllib.parse import urlsplit

from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError, brief
from receiptc.runner.transports.link import STALLED, Address, Link


class NetworkLink(Link):
    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        # A small buffer keeps the count of bytes sent close to what the printer has taken.
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 16384)

    def write(self, data: bytes, timeout: float) -> int:
        self.connection.settimeout(timeout)
        try:
            return self.connection.send(data)
        except TimeoutError:
            raise TimeoutError(STALLED) from None

    def read(self, timeout: float) -> bytes:
        self.connection.settimeout(max(timeout, 0))
        try:
            data = self.connection.recv(4096)
        except (TimeoutError, BlockingIOError):
            return b""
        if not data:
            raise ConnectionResetError(errno.ECONNRESET, "the printer closed the connection")
        return data

    def queued(self) -> int:
        if sys.platform != "linux":
            return 0
        import fcntl
        import termios

        if code := self.connection.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
            raise OSError(code, os.strerror(code))
        return int.from_bytes(fcntl.ioctl(self.connection, termios.TIOCOUTQ, bytes(4)), sys.byteorder)

    def linger(self, timeout: float) -> None:
        """Reads on until the printer closes too. A reset here means that it threw data away."""
        # If a reset has come already, the read below names it.
        with contextlib.suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
        deadline = time.monotonic() + timeout
        with contextlib.suppress(TimeoutError):
            while (left := deadline - time.monotonic()) > 0:
                self.connection.settimeout(left)
                if not self.connection.recv(4096):
                    break

    def close(self) -> None:
        # Closing with replies unread would reset the connection, and could cut the job short.
        with contextlib.suppress(OSError):
            self.connection.setblocking(False)
            self.connection.recv(1 << 16)
        self.connection.close()


def _resolve(host: str, port: int, timeout: float) -> list[tuple[str, int]]:
    """The system's resolver takes no time-out of its own."""
    with contextlib.suppress(ValueError):
        return [(str(ipaddress.ip_address(host)), port)]
    answer: Future[Any] = Future()

    def ask() -> None:
        try:
            answer.set_result(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        except (OSError, UnicodeError) as error:
            answer.set_exception(OSError(f"the name {host} is unknown ({error})"))

    Thread(target=ask, daemon=True).start()
    return [entry[4][:2] for entry in answer.result(timeout)]


def host_and_port(address: Address, usual_port: int) -> tuple[str, int]:
    try:
        parts = urlsplit(f"//{address.target}")
        host, port = parts.hostname or "", usual_port if parts.port is None else parts.port
    except ValueError:
        host = ""
    if not host:
        raise ReceiptError(
            f"{brief(address.target)} is not a host and port",
            hint=f"write for example {address.scheme}://192.168.1.50:{usual_port}",
        )
    return host, port


def connect(host: str, port: int, timeout: float) -> socket.socket:
    """Tries each of the host's addresses in turn."""
    *others, last = _resolve(host, port, timeout)
    for place in others:
        with contextlib.suppress(OSError):
            return socket.create_connection(place, timeout)
    return socket.create_connection(last, timeout)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    host, port = host_and_port(address, 9100)
    return NetworkLink(connect(host, port, timeout))
