"""Where an emulated printer is plugged in: a loopback port or a pseudo-terminal."""

import contextlib
import ipaddress
import os
import socket
import struct
import sys

from receiptc.core.errors import ReceiptError, brief
from receiptc.runner.emulator.device import Device
from receiptc.runner.transports.descriptors import is_ready

_XON, _XOFF = b"\x11", b"\x13"
_PAUSE_AT, _RESUME_AT = 0.5, 0.25


def listener(listen: str) -> socket.socket:
    """A socket that listens at HOST:PORT, which must be on loopback."""
    host, _, port = listen.rpartition(":")
    try:
        address = ipaddress.ip_address("127.0.0.1" if host in ("", "localhost") else host.strip("[]"))
        if not (address.is_loopback and 0 <= int(port) < 1 << 16):
            raise ValueError
        family = socket.AF_INET6 if address.version == 6 else socket.AF_INET
        return socket.create_server((str(address), int(port)), family=family)
    except ValueError:
        raise ReceiptError(
            f"{brief(listen)} is not a loopback address with a port", hint="write 127.0.0.1:9100"
        ) from None
    except OSError as error:
        raise ReceiptError(
            f"cannot listen on {listen}: {os.strerror(error.errno or 0)}", hint="choose another port, or 0 for any"
        ) from None


def url_of(scheme: str, server: socket.socket) -> str:
    host, port = server.getsockname()[:2]
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


class NetworkPort:
    """Serves one sender at a time, as printers do; the others wait."""

    def __init__(self, device: Device, listen: str) -> None:
        self._device = device
        self._server = listener(listen)
        self._client: socket.socket | None = None
        self.url = url_of("tcp", self._server)

    @property
    def has_sender(self) -> bool:
        return self._client is not None

    def readable(self, wait: float) -> bool:
        return is_ready((self._client or self._server).fileno(), wait)

    def take_in(self) -> None:
        try:
            if not self._client:
                self._client = self._server.accept()[0]
                self._client.setblocking(False)
                self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._device.outbox.clear()
                return
            data = self._client.recv(self._device.room)
        except OSError:
            data = b""
        self._device.receive(data)
        if self._client and self._device.dropped:
            self._client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        if self._device.dropped or not data:
            self._disconnect()

    @property
    def holds_back(self) -> bool:
        return not self._device.room

    def answer(self, reply: bytes) -> None:
        # A sender that never reads its answers must not stop the printer.
        if self._client and reply:
            with contextlib.suppress(OSError):
                self._client.send(reply)

    def _disconnect(self) -> None:
        self._device.hang_up()
        if self._client:
            self._client.close()
            self._client = None

    def close(self) -> None:
        self._disconnect()
        self._server.close()


class TerminalPort:
    """A serial printer that is set to XON/XOFF. It cannot see senders come and go."""

    has_sender = False

    def __init__(self, device: Device) -> None:
        if sys.platform == "win32":
            raise ReceiptError("Windows has no pseudo-terminals", hint="use --listen")
        import tty

        self._device = device
        self._paused = False
        # Holding the far end open too keeps the terminal alive between senders.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.url = f"serial://{os.ttyname(self._far)}"

    def readable(self, wait: float) -> bool:
        return is_ready(self._near, wait)

    @property
    def _sender_obeys_xoff(self) -> bool:
        import termios

        return bool(termios.tcgetattr(self._far)[0] & termios.IXON)

    @property
    def holds_back(self) -> bool:
        """A sender that obeys XOFF loses nothing, even if we were scheduled too late to send it in time."""
        return not self._device.room and self._sender_obeys_xoff

    def take_in(self) -> None:
        size = self._device.room if self._sender_obeys_xoff else 1 << 16
        with contextlib.suppress(BlockingIOError):
            self._device.receive(os.read(self._near, size))

    def answer(self, reply: bytes) -> None:
        pause = self._device.fill > (_RESUME_AT if self._paused else _PAUSE_AT)
        if pause != self._paused:
            self._paused = pause
            reply += _XOFF if pause else _XON
        if reply:
            with contextlib.suppress(OSError):
                os.write(self._near, reply)

    def close(self) -> None:
        self._device.hang_up()
        os.close(self._near)
        os.close(self._far)
