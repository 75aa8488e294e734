"""The firmware of an emulated printer: its buffer, its answers and its faults. It knows nothing of sockets."""

from collections import deque
from collections.abc import Callable
from functools import reduce
from operator import xor
from random import Random

from receiptc.backends import table_for
from receiptc.backends.commands.table import CUT_SHORT, Token
from receiptc.backends.profiles.profile import Profile
from receiptc.core.limits import DEFAULT_LIMITS
from receiptc.runner.emulator import replies
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.emulator.logos import LogoMemory
from receiptc.runner.protocols.sp300 import CAN, ENQ, ETX, OVERFLOW, PARITY_ERROR, STX

_RESETS = ("ESC @", "ESC * r R")
_MOST_BYTES = DEFAULT_LIMITS.stream_bytes // 2
_READ_SIZE = 1 << 16


class Device:
    """Takes bytes through `receive`, gives each job to `on_job`, and leaves its answers in `outbox`."""

    def __init__(self, profile: Profile, faults: Faults, on_job: Callable[[bytes], None], seed: int) -> None:
        self.profile = profile
        self.faults = faults
        self.outbox = bytearray()
        # Set this to a bytearray to have all that is printed added to it, as it reaches the paper.
        self.roll: bytearray | None = None
        self._on_job = on_job
        self._random = Random(seed)
        self._job = bytearray()
        self._seen: dict[str, int] = {}
        self._tokens_read = 0
        self._logos = LogoMemory(profile)
        # How often a Star printer has passed an ETB.
        self._counter = 0
        self._print_end_counter = 0
        self._now = 0.0
        self._reset()

    def _reset(self) -> None:
        self.dropped = False
        self._received = 0
        self._awake_at: float | None = None
        # The start of a command, whole commands that wait their turn, and the SP300's open block.
        self._partial = bytearray()
        self._queue: deque[tuple[Token, bytes]] = deque()
        self._queued_bytes = 0
        self._block: bytearray | None = None
        # How many of those bytes the mechanism has not got through, or how many more it had time for.
        self._backlog = 0.0
        self._spare = 0.0
        self._errors = 0
        # The rest of the command in which the paper ran out.
        self._unprinted = b""
        self._slip_asked_at: float | None = None
        self._in_smart_card_mode = False

    @property
    def room(self) -> int:
        """A stopped printer reads on, so that it can still be asked for its status."""
        faults = self.faults
        if not (faults.buffer and faults.speed) or faults.stopped:
            return _READ_SIZE
        return max(0, int(faults.buffer - self._backlog + self._spare))

    @property
    def fill(self) -> float:
        """The share of a small buffer that is in use."""
        return self._backlog / self.faults.buffer if self.faults.buffer and not self.faults.stopped else 0

    @property
    def busy(self) -> bool:
        return bool(self._queue or self._backlog) and not self.faults.stopped

    def receive(self, data: bytes) -> None:
        """What does not fit into the buffer is lost."""
        faults = self.faults
        if faults.sleep and self._awake_at is None:
            self._awake_at = self._now + faults.sleep
        if self.dropped or self._now < (self._awake_at or 0):
            return
        if faults.drop_after and self._received + len(data) >= faults.drop_after:
            data, self.dropped = data[: max(0, faults.drop_after - self._received)], True
        self._received += len(data)
        if self.profile.status == "sp300":
            for byte in data:
                self._receive_checked(bytes([byte]))
        else:
            self._accept(data[: self.room])
        self._work()

    def _damaged(self, data: bytes) -> bytes:
        chance, random = self.faults.noise, self._random
        if not chance:
            return data
        return bytes(byte ^ 1 << random.randrange(8) if random.random() < chance else byte for byte in data)

    def _receive_checked(self, sent: bytes) -> None:
        """The SP300 holds a block between STX and ETX, and forgets it at CAN."""
        if self._partial or sent not in STX + ETX + ENQ + CAN:
            byte = self._damaged(sent)
            self._errors |= PARITY_ERROR * (byte != sent)
            if self._block is not None:
                self._block += byte[: _MOST_BYTES - len(self._block)]
            elif self.room:
                self._accept(byte)
            else:
                self._errors |= OVERFLOW
        elif sent == ENQ:
            self._work()
            empty = not (self._queue or self._block)
            check = b"" if self._block is None else bytes([reduce(xor, self._block, 0)])
            self._answer(replies.sp300_status(self.faults, empty, self._errors) + check)
            self._errors = 0
        elif sent == STX:
            self._block = bytearray()
        elif self._block is None:
            self._accept(sent)
        else:
            block, self._block = bytes(self._block), None
            self._accept(block if sent == ETX else b"")

    def _answer(self, reply: bytes) -> None:
        if not (self.faults.silent or self.dropped):
            self.outbox += reply

    def _accept(self, data: bytes) -> None:
        self._partial += data
        if self.faults.speed:
            at_once = min(len(data), self._spare)
            self._backlog, self._spare = self._backlog + len(data) - at_once, self._spare - at_once
        stream, used = bytes(self._partial), 0
        for token in table_for(self.profile).decode(stream, seen=self._seen):
            if token.fault == CUT_SHORT and len(stream) < _MOST_BYTES:
                break
            used = token.end
            self._tokens_read += 1
            self._seen[token.name] = self._tokens_read
            if replies.acts_at_once(token, self.profile):
                self._work(ahead=len(stream) - token.offset)
                self._answer(replies.reply_to(token, self.profile, self.faults, self._counter))
            elif self._queued_bytes < _MOST_BYTES:
                self._queue.append((token, stream[token.offset : token.end]))
                self._queued_bytes += token.end - token.offset
        del self._partial[:used]

    def tick(self, now: float) -> None:
        """Lets the mechanism catch up with the clock."""
        done, self._now = (now - self._now) * self.faults.speed, now
        if not self.faults.stopped:
            self._spare = max(0, done - self._backlog)
            self._backlog = max(0, self._backlog - done) if self.faults.speed else 0
        self._work()

    def _work(self, ahead: int | None = None) -> None:
        """Prints the commands that are through. `ahead` bytes came after the last of them."""
        ahead = len(self._partial) if ahead is None else ahead
        if self._unprinted and not self.faults.stopped:
            rest, self._unprinted = self._unprinted, b""
            self._print(rest)
        while self._queue and not self.faults.stopped:
            token, content = self._queue[0]
            if self._queued_bytes - len(content) + ahead < self._backlog:
                break
            if token.name == "GS" and self._waits_for_slip():
                break
            self._queue.popleft()
            self._queued_bytes -= len(content)
            self._obey(token, content)

    def _waits_for_slip(self) -> bool:
        if self._slip_asked_at is None:
            self._slip_asked_at = self._now
        if self._now < self._slip_asked_at + self.faults.slip_after:
            return True
        self._slip_asked_at = None
        return False

    def _obey(self, token: Token, content: bytes) -> None:
        faults = self.faults
        if self._in_smart_card_mode or (token.name == "ESC N" and self.profile.card_reader != "none"):
            self._in_smart_card_mode = token.name != "~ EOT ~"
        elif token.name == "ESC GS ETX" and replies.is_question(token, self.profile):
            function = token.arguments[0]
            if function == 1:
                self._print_end_counter += 1
            elif function == 2:
                self._print_end_counter = 0
            self._answer(replies.print_end_echo(content, self._print_end_counter))
        elif (listing := self._logos.answer(token, content)) is not None:
            self._answer(listing)
        elif replies.is_question(token, self.profile):
            if token.name == "ETB":
                self._counter += 1
            elif token.name == "ESC RS E":
                self._counter = 0
            self._answer(replies.reply_to(token, self.profile, faults, self._counter))
        else:
            starts_job = token.name in _RESETS and len(self._job) > len(content)
            if starts_job or len(self._job) > _MOST_BYTES:
                self.end_job()
            self._print(content if self.profile.status == "sp300" else self._damaged(content))

    def _print(self, content: bytes) -> None:
        faults = self.faults
        paper_left = max(0, faults.paper_out_after - len(self._job))
        runs_out = faults.paper_out_after > 0 and len(content) >= paper_left
        printed = content[:paper_left] if runs_out else content
        self._job += printed
        if self.roll is not None:
            self.roll += printed
        if runs_out:
            self._unprinted = content[paper_left:]
            faults.paper_out, faults.paper_out_after = True, 0
            self._answer(replies.automatic_status(faults) if self.profile.status == "escpos" else b"")

    def end_job(self) -> None:
        job, self._job = bytes(self._job), bytearray()
        if job:
            self._on_job(job)

    def hang_up(self) -> None:
        """The sender has gone. What a stopped printer still holds is dropped, as by switching it off and on."""
        self._backlog = 0
        self._work()
        if not (self.faults.stopped or self.dropped):
            self._print(bytes(self._partial))
        self.end_job()
        self._reset()
