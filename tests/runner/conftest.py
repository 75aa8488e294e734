"""Printers to send to: our emulator, and scripted ones that share no code with the product."""

import contextlib
import os
import re
import select
import socket
import struct
import tty
from threading import Event, Thread

import pytest

from receiptc.backends.profiles import load_profile
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.server import Emulator

FAST = "?baud=4000000"


class Scripted:
    """Answers each pattern in what it receives.

    A reply is bytes, a function of the match, or "reset" to break the link. Of a list, the last one repeats.
    """

    def __init__(self, script, link):
        self.script = {re.compile(key, re.DOTALL): [*r] if isinstance(r, list) else [r] for key, r in script.items()}
        self.so_far = b""
        self._answered = 0
        self._done = Event()
        self._closing = contextlib.ExitStack()
        self._server = self._line = None
        if link == "tcp":
            self._server = self._closing.enter_context(socket.create_server(("127.0.0.1", 0)))
            self.url = f"tcp://127.0.0.1:{self._server.getsockname()[1]}?"
        else:
            near, self.far_end = os.openpty()
            tty.setraw(self.far_end)
            self._closing.callback(os.close, self.far_end)
            self._line = open(near, "r+b", buffering=0)  # noqa: SIM115
            self.path = os.ttyname(self.far_end)
            self.url = f"serial://{self.path}{FAST}"
        self._thread = Thread(target=self._serve, daemon=True)
        self._thread.start()

    def _serve(self):
        while source := self._line or self._server:
            done = self._done.is_set()
            if not select.select([source], [], [], 0.01)[0]:
                if done:
                    return
            elif source is self._server:
                self._line = self._server.accept()[0]
                self._line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            else:
                try:
                    self._take(os.read(source.fileno(), 65536))
                except ConnectionError:
                    self._hang_up()

    def _take(self, data):
        if not data:
            return self._hang_up()
        self.so_far += data
        while matches := [match for key in self.script if (match := key.search(self.so_far, self._answered))]:
            match = min(matches, key=re.Match.start)
            self._answered, replies = match.end(), self.script[match.re]
            reply = replies.pop(0) if len(replies) > 1 else replies[0]
            reply = reply(match) if callable(reply) else reply
            if isinstance(reply, str):
                if self._server:
                    self._line.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
                return self._hang_up()
            self.say(reply or b"")

    def _hang_up(self):
        self._line.close()
        self._line = None

    def say(self, data):
        os.write(self._line.fileno(), data)

    @property
    def received(self):
        """All that was sent. This ends the printer."""
        self._done.set()
        self._thread.join()
        return self.so_far

    def close(self):
        self._done.set()
        self._thread.join()
        if self._line:
            self._hang_up()
        self._closing.close()


@pytest.fixture(params=["tcp", "pty"])
def link(request):
    return request.param


@pytest.fixture
def scripted():
    """Options are added to a printer's `url` with &."""
    with contextlib.ExitStack() as stack:
        yield lambda script, link="tcp": stack.enter_context(contextlib.closing(Scripted(script, link)))


class Emulated:
    def __init__(self, printer, link, faults):
        self._jobs = []
        self.faults = Faults(**faults)
        listen = "127.0.0.1:0" if link == "tcp" else None
        # With so long a pause, only a reset or a new sender ends a job, however slow the machine is.
        self.emulator = Emulator(load_profile(printer), listen, self._jobs.append, self.faults, pause=60)
        self.url = self.emulator.url + ("?" if listen else FAST)

    @property
    def jobs(self):
        self.emulator.settle()
        return self._jobs


@pytest.fixture
def emulated():
    with contextlib.ExitStack() as stack:

        def start(printer, link="tcp", **faults):
            started = Emulated(printer, link, faults)
            stack.enter_context(started.emulator.running())
            return started

        yield start
