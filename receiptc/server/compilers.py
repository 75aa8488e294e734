"""The processes that compile, so that the server itself only passes bytes along.

As many tasks run at once as there are lanes. A slow task gives up its lane and runs on, and a further process is
started for those behind it. The standard library's pool cannot do that, and breaks as a whole when one process dies.
"""

import asyncio
import contextlib
import pickle
import sys
import time
from dataclasses import replace

from receiptc.server.refusals import Refusal
from receiptc.server.settings import Settings
from receiptc.server.worker import LENGTH, Product, Task, packed

_SLOW_SECONDS = 0.5
_SPARE_PROCESSES = 6
_SPARE_IDLE_SECONDS = 60
_MOST_WAITING = 200
# A task's own limit counts processor time. This is for one that hangs where that limit is not checked.
_PATIENCE = 20


class _Process:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self.last_used = time.monotonic()

    @property
    def alive(self) -> bool:
        return self._process.returncode is None

    async def ask(self, message: object) -> object:
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(packed(message))
        (length,) = LENGTH.unpack(await self._process.stdout.readexactly(LENGTH.size))
        answer = pickle.loads(await self._process.stdout.readexactly(length))
        self.last_used = time.monotonic()
        return answer

    async def end(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            self._process.kill()
        await self._process.communicate()


class Compilers:
    """Belongs to one event loop."""

    def __init__(self, settings: Settings) -> None:
        self._settings = replace(settings, token="", database="")
        self._lanes = asyncio.Semaphore(settings.workers)
        self._processes = asyncio.Semaphore(settings.workers + _SPARE_PROCESSES)
        # The most recently used comes last.
        self._idle: list[_Process] = []
        self._waiting = 0

    async def start(self) -> None:
        """Has one process ready for the first request."""
        self._idle.append(await self._new_process())

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop().end()

    async def run(self, task: Task) -> Product:
        """Raises the Refusal that says what is wrong with the task."""
        if self._waiting >= _MOST_WAITING:
            raise Refusal(503, "too many receipts are waiting to be compiled", headers={"Retry-After": "1"})
        self._waiting += 1
        try:
            async with self._processes:
                async with self._lanes:
                    running = asyncio.ensure_future(self._run_in(await self._free_process(), task))
                    await asyncio.wait([running], timeout=_SLOW_SECONDS)
                answer = await running
        finally:
            self._waiting -= 1
        await self._end_a_spare()
        if isinstance(answer, Refusal):
            raise answer
        assert isinstance(answer, Product)
        return answer

    async def _run_in(self, process: _Process, task: Task) -> object:
        try:
            async with asyncio.timeout(max(1, self._settings.limits.seconds) * _PATIENCE):
                answer = await process.ask(task)
        except (TimeoutError, asyncio.IncompleteReadError, ConnectionError):
            await process.end()
            return Refusal(500, "the compiler stopped without an answer", "nothing was queued; see the server's log")
        except asyncio.CancelledError:
            await process.end()
            raise
        self._idle.append(process)
        return answer

    async def _free_process(self) -> _Process:
        while self._idle:
            if (process := self._idle.pop()).alive:
                return process
        return await self._new_process()

    async def _new_process(self) -> _Process:
        # -P keeps the current folder's files from being imported. In a session of its own, the process is spared
        # the terminal's Ctrl-C, and can finish its task.
        started = await asyncio.create_subprocess_exec(
            sys.executable,
            "-P",
            "-c",
            "from receiptc.server.worker import main; main()",
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            start_new_session=True,
        )
        process = _Process(started)
        await process.ask(self._settings)
        return process

    async def _end_a_spare(self) -> None:
        has_spare = len(self._idle) > self._settings.workers
        if has_spare and time.monotonic() - self._idle[0].last_used > _SPARE_IDLE_SECONDS:
            await self._idle.pop(0).end()
