"""Raw TCP, as on port 9100."""

import contextlib
import errno
import os
import socket
import sys
import time
from concurrent.futures import Future
from threading import Thread
from typing import Any
from urllib.parse import urlsplit

from receiptc.compiler.profile import Profile
from receiptc.grammar.errors import ReceiptError
from receiptc.runner.transports.link import Address, Link

_LINGER = 0.3


class NetworkLink(Link):
    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        # A small buffer keeps the count of bytes sent close to what the printer has taken.
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 16384)

    def write(self, data: bytes, timeout: float) -> int:
        self.connection.settimeout(timeout)
        return self.connection.send(data)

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

    def end(self) -> None:
        """Reads on until the printer closes too. A reset here means that it threw data away."""
        self.connection.shutdown(socket.SHUT_WR)
        self.connection.settimeout(_LINGER)
        deadline = time.monotonic() + _LINGER
        with contextlib.suppress(TimeoutError):
            while self.connection.recv(4096) and time.monotonic() < deadline:
                pass

    def close(self) -> None:
        # Closing with replies unread would reset the connection, and could cut the job short.
        with contextlib.suppress(OSError):
            self.end()
        self.connection.close()


def _resolve(host: str, port: int, timeout: float) -> Any:
    """The system's resolver takes no time-out of its own."""
    answer: Future[Any] = Future()

    def ask() -> None:
        try:
            answer.set_result(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        except (OSError, UnicodeError) as error:
            answer.set_exception(OSError(f"the name {host} is unknown ({error})"))

    Thread(target=ask, daemon=True).start()
    return answer.result(timeout)


def open_link(address: Address, profile: Profile, timeout: float) -> Link:
    try:
        parts = urlsplit(f"//{address.target}")
        host, port = parts.hostname or "", 9100 if parts.port is None else parts.port
    except ValueError:
        host = ""
    if not host:
        raise ReceiptError(
            f"'{address.target}' is not a host and port", hint="write for example tcp://192.168.1.50:9100"
        )
    *others, last = (entry[4][:2] for entry in _resolve(host, port, timeout))
    for place in others:
        with contextlib.suppress(OSError):
            return NetworkLink(socket.create_connection(place, timeout))
    return NetworkLink(socket.create_connection(last, timeout))
