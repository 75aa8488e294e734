"""Connects an emulated printer to a loopback port or a pseudo-terminal."""

import contextlib
import ipaddress
import os
import select
import socket
import struct
import sys
from collections.abc import Callable, Iterator
from threading import Event, Lock, Thread
from time import monotonic

from receiptc.compiler.profile import Profile
from receiptc.grammar.errors import ReceiptError
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults

_TICK = 0.005


def _listener(listen: str) -> socket.socket:
    host, _, port = listen.rpartition(":")
    try:
        address = ipaddress.ip_address("127.0.0.1" if host in ("", "localhost") else host.strip("[]"))
        if not address.is_loopback:
            raise ValueError
        return socket.create_server(
            (str(address), int(port)), family=socket.AF_INET6 if address.version == 6 else socket.AF_INET
        )
    except (ValueError, OverflowError):
        raise ReceiptError(f"'{listen}' is not a loopback address with a port", hint="write 127.0.0.1:9100") from None
    except OSError as error:
        raise ReceiptError(
            f"cannot listen on {listen}: {os.strerror(error.errno or 0)}", hint="choose another port, or 0 for any"
        ) from None


class Emulator:
    """Listens on `listen`, or without it on a pseudo-terminal. `url` is where to send."""

    def __init__(
        self, profile: Profile, listen: str | None, on_job: Callable[[bytes], None], faults: Faults, seed: int = 0
    ) -> None:
        self.device = Device(profile, faults, on_job, listen is None and profile.card_reader == "none", seed)
        self._stop = Event()
        self._lock = Lock()
        self._closing = contextlib.ExitStack()
        self._server: socket.socket | None = None
        self._client: socket.socket | None = None
        if listen is not None:
            self._server = self._closing.enter_context(_listener(listen))
            host, port = self._server.getsockname()[:2]
            self.url = f"tcp://{f'[{host}]' if ':' in host else host}:{port}"
        elif sys.platform == "win32":
            raise ReceiptError("Windows has no pseudo-terminals", hint="use --listen")
        else:
            import tty

            # Holding the far end open too keeps the terminal alive between senders.
            self._terminal, far_end = os.openpty()
            tty.setraw(far_end)
            os.set_blocking(self._terminal, False)
            self._closing.callback(os.close, far_end)
            self._closing.callback(os.close, self._terminal)
            self.url = f"serial://{os.ttyname(far_end)}"

    def serve(self) -> None:
        with self._closing:
            try:
                while not self._stop.is_set():
                    self._step(_TICK)
            finally:
                self._disconnect()

    @contextlib.contextmanager
    def running(self) -> Iterator["Emulator"]:
        thread = Thread(target=self.serve, daemon=True)
        thread.start()
        try:
            yield self
        finally:
            self._stop.set()
            thread.join()

    def settle(self) -> None:
        """Takes in all that has been sent, and ends the job, without waiting for the line to fall quiet."""
        while self._step(0.002) or self.device.busy:
            pass
        with self._lock:
            self.device.hang_up()

    def _step(self, wait: float) -> bool:
        """Whether there was anything to read."""
        source = self._client or self._server or self._terminal
        with contextlib.suppress(ValueError, OSError):
            select.select([source] if self.device.room else [], [], [], wait)
        with self._lock:
            source = self._client or self._server or self._terminal
            readable = bool(self.device.room and select.select([source], [], [], 0)[0])
            self.device.tick(monotonic())
            try:
                self._exchange(readable)
            except OSError:
                self._disconnect()
            return readable

    def _exchange(self, readable: bool) -> None:
        device, client = self.device, self._client
        if self._server and not client:
            self._client = self._server.accept()[0] if readable else None
            if self._client:
                self._client.settimeout(1)
                self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            device.outbox.clear()
            return
        if readable:
            data = client.recv(device.room) if client else os.read(self._terminal, device.room)
            if not data:
                raise ConnectionResetError
            device.receive(data, monotonic())
        answer, device.outbox = bytes(device.outbox), bytearray()
        if client and device.dropped:
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            raise ConnectionResetError
        if answer:
            # A sender that never reads its answers must not stop the printer.
            with contextlib.suppress(OSError):
                client.sendall(answer) if client else os.write(self._terminal, answer)

    def _disconnect(self) -> None:
        self.device.hang_up()
        if self._client:
            self._client.close()
            self._client = None
