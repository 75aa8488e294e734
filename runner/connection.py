"""An open connection to one printer."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from threading import Event
from time import monotonic
from types import TracebackType
from typing import Self, SupportsBytes

from receiptc.backends import speller_for
from receiptc.compiler.profile import Profile
from receiptc.grammar.errors import ReceiptError
from receiptc.runner import cards
from receiptc.runner.channel import Channel
from receiptc.runner.protocols import protocol_for
from receiptc.runner.protocols.base import Stopped
from receiptc.runner.protocols.escpos import EscPosProtocol
from receiptc.runner.status import Delivery, DeliveryIncomplete, PrinterNotReady, Status
from receiptc.runner.transports import open_link, parse_address
from receiptc.runner.transports.link import Refused

_QUIET_SECONDS = 0.2
_NO_ANSWER = "check the printer's name and the link's settings; if it never answers, use --no-status"


def _cause(error: OSError) -> str:
    return error.strerror or str(error) or "the time ran out"


def _not_ready(message: str, hint: str, status: Status) -> PrinterNotReady:
    error = PrinterNotReady(message, hint=hint)
    error.status = status
    return error


class Connection:
    """Made by `receiptc.connect`. Every wait ends after `timeout` seconds without progress."""

    def __init__(self, url: str, profile: Profile, timeout: float) -> None:
        if not 0 < timeout <= 86_400:
            raise ReceiptError(
                f"a time-out of {timeout} seconds is not possible", hint="give more than 0 and up to 86400"
            )
        self._url, self._profile = url, profile
        address = parse_address(url)
        with self._reaching():
            self._channel = Channel(open_link(address, profile, timeout), timeout)
        try:
            self._protocol = protocol_for(profile, self._channel, address)
        except ReceiptError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        self._channel.link.close()

    @contextlib.contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            hint = "check that the printer is on and connected, and that the address is right"
            raise _not_ready(f"cannot reach {self._url}: {_cause(error)}", hint, Status()) from None

    def status(self) -> Status:
        """Its state is "unknown" if the printer does not answer, or the link is one-way."""
        if not self._channel.link.two_way:
            return Status()
        with self._reaching():
            self._protocol.begin(True)
            status = self._protocol.status()
            self._protocol.end()
            return status

    def send(
        self, job: SupportsBytes, *, check_status: bool = True, progress: Callable[[int, int], None] | None = None
    ) -> Delivery:
        """Never repeats any part that may have printed. `progress` gets the bytes sent and the total."""
        return self._send(bytes(job), check_status, progress, last=False)

    def _send(
        self, job: bytes, check_status: bool, progress: Callable[[int, int], None] | None, last: bool
    ) -> Delivery:
        protocol, sent = self._protocol, 0
        listening = check_status and self._channel.link.two_way and self._profile.status != "none"
        with self._reaching():
            protocol.begin(listening)
            before = protocol.status() if listening else Status()
            if listening and not before.ready:
                protocol.end()
                cause = f"is not ready: {before}" if before.raw else "does not answer, so its status is unknown"
                raise _not_ready(
                    f"the printer {cause}; nothing was sent",
                    "put it right and send again" if before.raw else _NO_ANSWER,
                    before,
                )

        def written(count: int) -> None:
            nonlocal sent
            sent += count
            if progress:
                progress(sent, len(job))

        try:
            protocol.transmit(job, written, listening)
            if listening:
                self._channel.drain()
            printed, after = protocol.confirm(len(job)) if listening else (False, Status())
            self._finish(checked=listening, last=last)
        except OSError as error:
            raise self._failure(error, 0 if isinstance(error, Refused) else sent, len(job)) from None
        except KeyboardInterrupt:
            raise self._failure(OSError("it was interrupted"), sent, len(job)) from None
        return Delivery(len(job), printed, after if after.raw else before)

    def _finish(self, checked: bool, last: bool) -> None:
        # Once the printer has answered after the job, a link that breaks has lost nothing.
        with contextlib.suppress(*[OSError] * checked):
            self._protocol.end()
            self._channel.drain()
            if last and not checked:
                self._channel.link.end()

    def _failure(self, error: OSError, sent: int, total: int) -> ReceiptError:
        status = error.status if isinstance(error, Stopped) else Status()
        if not sent:
            return _not_ready(
                f"nothing was sent to {self._url}: {_cause(error)}", "put it right and send again", status
            )
        extent = (
            f"all {total:,} bytes were sent, but"
            if sent == total
            else f"at most {sent:,} of {total:,} bytes were sent:"
        )
        failure = DeliveryIncomplete(
            f"{extent} {_cause(error)}",
            hint="look at the paper before sending again: the job may have printed, or may still",
        )
        failure.sent, failure.total, failure.status = sent, total, status
        return failure

    def _settings(self) -> EscPosProtocol:
        if not (isinstance(self._protocol, EscPosProtocol) and self._channel.link.two_way):
            raise ReceiptError(
                f"{self._profile.name} cannot be asked this here", hint="it takes an ESC/POS printer on a two-way link"
            )
        return self._protocol

    def identity(self) -> dict[str, str]:
        with self._reaching():
            return self._settings().identity()

    def memory_switches(self) -> dict[int, str]:
        """The eight bits of each switch, bit 7 first."""
        with self._reaching():
            return self._settings().memory_switches()

    def recover(self, *, discard: bool = False) -> None:
        """After an error has been put right, goes on printing, or with `discard` drops the rest of the job."""
        with self._reaching():
            self._settings().recover(discard)

    def _reader_command(self, name: str, *arguments: int | bytes) -> bytes:
        if self._profile.card_reader == "none" or not self._channel.link.two_way:
            raise ReceiptError(
                f"{self._profile.name} has no card reader on this link",
                hint="it takes a Woosim or Star mobile printer on a two-way link",
            )
        command = speller_for(self._profile).command(name, *arguments)
        if not self.status().raw:
            raise _not_ready("the printer does not answer", "check the link's settings", Status())
        return command

    def read_card(
        self, tracks: Sequence[str] = (), *, wait: float = 30, cancel: Event | None = None
    ) -> cards.Card | None:
        """Waits for a swipe. None if `wait` seconds pass, or `cancel` is set, first."""
        if self._profile.card_reader == "secured":
            raise ReceiptError(
                "a secured reader's data is in a format of its own",
                hint="use secured_reader() or 'receiptc card --secured'",
            )
        letter, names = cards.mode_for(
            self._profile.card_reader.replace("none", "12"), [str(track) for track in tracks]
        )
        command, card = self._reader_command("ESC M", ord(letter)), None
        with self._reaching():
            self._channel.discard()
            self._channel.write(command)
            deadline = monotonic() + wait
            try:
                while card is None and monotonic() < deadline and not (cancel and cancel.is_set()):
                    card = self._channel.expect(lambda inbox: cards.take_card(inbox, names), 0.05)
            finally:
                self._channel.inbox.clear()
                if card is None:
                    self._channel.write(speller_for(self._profile).command("EOT"))
                    self._channel.drain()
        return card

    def _exchange(self, request: bytes) -> bytes:
        """The reader's own formats are not public, so its answer is all that comes before a pause."""
        with self._reaching():
            channel, answer = self._channel, b""
            channel.discard()
            channel.write(request)
            deadline = monotonic() + channel.timeout
            while monotonic() < deadline and ((more := channel.link.read(_QUIET_SECONDS)) or not answer):
                answer += more
            return answer

    @contextlib.contextmanager
    def _reader_mode(
        self, enter: bytes, leave: bytes, wrap: Callable[[bytes], bytes]
    ) -> Iterator[Callable[[bytes], bytes]]:
        with self._reaching():
            self._channel.write(enter)
        try:
            yield lambda request: self._exchange(wrap(request))
        finally:
            with self._reaching():
                self._channel.write(leave)
                self._channel.drain()

    def smart_card(self) -> contextlib.AbstractContextManager[Callable[[bytes], bytes]]:
        """In smart-card mode, gives a function that sends bytes to the reader and returns its answer."""
        return self._reader_mode(self._reader_command("ESC N"), speller_for(self._profile).command("~ EOT ~"), bytes)

    def secured_reader(self) -> contextlib.AbstractContextManager[Callable[[bytes], bytes]]:
        """Gives a function that passes a command to a secured reader, or for no bytes waits for a swipe."""
        command = speller_for(self._profile).command

        def wrap(request: bytes) -> bytes:
            return command("ESC M", 83, request) if request else command("ESC M", 67)

        return self._reader_mode(b"", self._reader_command("ESC M", 88), wrap)
