"""Runs an emulated printer: moves bytes between it and its port, and keeps its time."""

import contextlib
import time
from collections.abc import Callable
from threading import Event

from receiptc.backends.profiles.profile import Profile
from receiptc.runner.emulator.device import Device
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.ports import NetworkPort, TerminalPort
from receiptc.runner.emulator.service import Service

_TICK = 0.005
# A pause this long ends a job. On a terminal, one six times as long means that the sender has gone.
_PAUSE_SECONDS = 0.5
_PAUSES_UNTIL_GONE = 6


class Emulator(Service):
    """Listens on `listen`, or without it on a pseudo-terminal. `url` is where to send."""

    def __init__(
        self,
        profile: Profile,
        listen: str | None,
        on_job: Callable[[bytes], None],
        faults: Faults,
        seed: int = 0,
        pause: float = _PAUSE_SECONDS,
    ) -> None:
        self.device = Device(profile, faults, on_job, seed)
        self._port = TerminalPort(self.device) if listen is None else NetworkPort(self.device, listen)
        self.url = self._port.url
        self._pause = pause
        self._active_at = time.monotonic()
        self._settled: Event | None = None

    def serve(self) -> None:
        with contextlib.closing(self._port):
            while not self.stopping:
                settled = self._settled
                if not self._step() and settled and not self._port.has_sender:
                    self.device.hang_up()
                    self._settled = None
                    settled.set()
            # What a sender has already handed over still belongs to its job.
            deadline = time.monotonic() + self._pause
            while self._port.readable(0) and time.monotonic() < deadline:
                self._step()

    def settle(self, timeout: float = 60) -> None:
        """Once a sender has closed: waits until its job is printed and ended, without the usual pause."""
        self._settled = settled = Event()
        if not settled.wait(timeout):
            raise TimeoutError("the emulator does not come to rest")

    def _step(self) -> bool:
        """Whether anything was going on."""
        device, port = self.device, self._port
        if port.holds_back:
            time.sleep(_TICK)
        readable = port.readable(0 if port.holds_back else _TICK)
        device.tick(now := time.monotonic())
        if readable and not port.holds_back:
            port.take_in()
        reply, device.outbox = bytes(device.outbox), bytearray()
        port.answer(reply)
        if readable or device.busy:
            self._active_at = now
            return True
        if now - self._active_at > self._pause * _PAUSES_UNTIL_GONE and not port.has_sender:
            device.hang_up()
        elif now - self._active_at > self._pause:
            device.end_job()
        return False
