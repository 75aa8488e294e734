"""The firmware of an emulated printer: its buffer, its answers and its faults. It knows nothing of sockets."""

from collections import deque
from collections.abc import Callable
from functools import reduce
from operator import xor
from random import Random

from receiptc.backends import table_for
from receiptc.backends.table import CUT_SHORT, Token
from receiptc.compiler.profile import Profile
from receiptc.grammar.limits import DEFAULT_LIMITS
from receiptc.runner.emulator import replies
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.protocols.sp300 import CAN, ENQ, ETX, OVERFLOW, STX

_IDLE_SECONDS = 0.5
_DOZE_SECONDS = 3
_XON, _XOFF = b"\x11", b"\x13"
_RESETS = ("ESC @", "ESC * r R")
_PARITY_ERROR = 0x01


class Device:
    """Takes bytes through `receive`, and leaves its answers in `outbox`."""

    def __init__(
        self, profile: Profile, faults: Faults, on_job: Callable[[bytes], None], xonxoff: bool, seed: int
    ) -> None:
        self.profile = profile
        self.faults = faults
        self.on_job = on_job
        self.xonxoff = xonxoff
        self.random = Random(seed)
        self.outbox = bytearray()
        self.dropped = False
        self._partial = bytearray()
        self._seen: dict[str, int] = {}
        self._tokens_read = 0
        self._queue: deque[tuple[Token, bytes]] = deque()
        # Bytes in the buffer that the mechanism has not got through yet.
        self._backlog = 0.0
        self._job = bytearray()
        self._received = 0
        self._block: bytearray | None = None
        self._errors = 0
        self._counter = 0
        self._paused = False
        self._awake_at: float | None = None
        self._last_byte = self._last_tick = 0.0

    @property
    def room(self) -> int:
        """How much to read. Without XON/XOFF a full buffer holds the sender back, as hardware flow control does."""
        return 65536 if self.xonxoff or not self.faults.buffer else max(0, self.faults.buffer - int(self._backlog))

    @property
    def busy(self) -> bool:
        return bool(self._queue) and not self.faults.stopped

    def receive(self, data: bytes, now: float) -> None:
        faults, self._last_byte = self.faults, now
        if faults.sleep and self._awake_at is None:
            self._awake_at = now + faults.sleep
        if self.dropped or now < (self._awake_at or 0):
            return
        if faults.drop_after and self._received + len(data) >= faults.drop_after:
            data, self.dropped = data[: faults.drop_after - self._received], True
        self._received += len(data)
        if faults.buffer and self._backlog + len(data) > faults.buffer:
            data = data[: max(0, faults.buffer - int(self._backlog))]
            self._errors |= OVERFLOW
        if self.profile.status == "sp300":
            for byte in data:
                self._receive_checked(bytes([byte]))
        else:
            self._accept(data if len(data) < 8 else self._damaged(data))
        if self.dropped:
            self.outbox.clear()
        self.tick(now)

    def _damaged(self, data: bytes) -> bytes:
        if not self.faults.noise:
            return data
        damaged = bytes(
            byte ^ 1 << self.random.randrange(8) if self.random.random() < self.faults.noise else byte for byte in data
        )
        self._errors |= _PARITY_ERROR * (damaged != data)
        return damaged

    def _receive_checked(self, byte: bytes) -> None:
        """The SP300 holds a block between STX and ETX, and forgets it at CAN."""
        byte = byte if byte in STX + ETX + ENQ + CAN else self._damaged(byte)
        if self._block is None and (byte not in STX + ENQ or self._partial):
            self._accept(byte)
        elif byte == ENQ:
            check = b"" if self._block is None else bytes([reduce(xor, self._block, 0)])
            self._answer(replies.sp300_status(self.faults, not self._queue and not self._block, self._errors) + check)
            self._errors = 0
        elif self._block is None:
            self._block = bytearray()
        elif byte in ETX + CAN:
            block, self._block = bytes(self._block), None
            self._accept(block if byte == ETX else b"")
        else:
            self._block += byte

    def _answer(self, reply: bytes) -> None:
        if not (self.faults.silent or self.dropped):
            self.outbox += reply

    def _accept(self, data: bytes) -> None:
        self._partial += data
        self._backlog += len(data) * bool(self.faults.speed)
        stream, used = bytes(self._partial), 0
        for token in table_for(self.profile).decode(stream, seen=self._seen):
            if token.fault == CUT_SHORT and len(stream) < DEFAULT_LIMITS.stream_bytes:
                break
            used = token.end
            self._tokens_read += 1
            self._seen[token.name] = self._tokens_read
            if token.name in replies.AT_ONCE and not token.fault:
                self._answer(replies.reply_to(token, self.profile, self.faults, self._counter))
            else:
                self._queue.append((token, stream[token.offset : token.end]))
        del self._partial[:used]

    def tick(self, now: float) -> None:
        faults, elapsed, self._last_tick = self.faults, now - self._last_tick, now
        if not faults.stopped:
            self._backlog = max(0, self._backlog - elapsed * faults.speed) if faults.speed else 0
        waiting = sum(len(content) for _, content in self._queue) + len(self._partial) if self._backlog else 0
        while self.busy and (not self._backlog or waiting - len(self._queue[0][1]) >= self._backlog):
            token, content = self._queue.popleft()
            waiting -= len(content)
            self._print(token, content)
        if (
            self.xonxoff
            and faults.buffer
            and self._paused != (pause := self._backlog > faults.buffer / (4 if self._paused else 2))
        ):
            self._paused = pause
            self.outbox += _XOFF if pause else _XON
        if now - self._last_byte > _IDLE_SECONDS and not self.busy and not self._backlog:
            self.hang_up(keep_partial=not self.dropped)

    def _print(self, token: Token, content: bytes) -> None:
        faults = self.faults
        if replies.is_question(token, self.profile):
            self._counter += token.name == "ETB"
            self._answer(replies.reply_to(token, self.profile, faults, self._counter))
            return
        if (token.name in _RESETS and len(self._job) > len(content)) or len(
            self._job
        ) > DEFAULT_LIMITS.stream_bytes // 2:
            self._end_job()
        self._job += content
        if faults.paper_out_after and len(self._job) >= faults.paper_out_after:
            faults.paper_out, faults.paper_out_after = True, 0
            self._answer(replies.automatic_status(faults) if self.profile.status == "escpos" else b"")

    def _end_job(self) -> None:
        job, self._job = bytes(self._job), bytearray()
        if job:
            self.on_job(job)

    def hang_up(self, keep_partial: bool = False) -> None:
        """The sender has gone or fallen quiet. What a stopped printer still holds is dropped, as by its reset."""
        if not keep_partial:
            while self.busy:
                self._print(*self._queue.popleft())
            self._job += self._partial * (not self.faults.stopped)
            self._queue.clear()
            self._partial.clear()
            self._block, self._backlog, self._errors = None, 0, 0
        self._end_job()
        self._received, self.dropped = 0, False
        if not keep_partial or self._last_tick > self._last_byte + _DOZE_SECONDS:
            self._awake_at = None
