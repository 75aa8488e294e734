"""An open connection to one printer."""

import contextlib
import dataclasses
from collections.abc import Callable, Iterator, Sequence
from threading import Event
from types import TracebackType
from typing import Self, SupportsBytes

from receiptc.backends.profiles import is_built_in, load_profile
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.runner.cards import Card
from receiptc.runner.channel import Channel
from receiptc.runner.protocols import PROTOCOLS
from receiptc.runner.protocols.base import Transfer
from receiptc.runner.protocols.escpos import EscPosProtocol
from receiptc.runner.readers import Exchange, Reader
from receiptc.runner.status import Delivery, PrinterNotReady, Status, Stopped, failure, incomplete, not_ready
from receiptc.runner.transports import open_link, parse_address
from receiptc.runner.transports.link import JobLink, Refused
from receiptc.runner.workload import no_longer

_LONGEST_WAIT = 86_400
_QUIET_SECONDS = 0.2
_CHECK_LINK = "check that the printer is on and connected, and that its name and address are right"


def _cause(error: OSError) -> str:
    return error.strerror or str(error) or "the time ran out"


def unreachable(url: str, error: OSError) -> PrinterNotReady:
    """The error for a link that fails outside a job."""
    return PrinterNotReady(f"cannot reach {url}: {_cause(error)}", hint=_CHECK_LINK)


def checked_wait(seconds: float) -> float:
    """The seconds, if they are a possible time-out."""
    if not (isinstance(seconds, int | float) and 0 < seconds <= _LONGEST_WAIT):
        raise ReceiptError(
            f"a wait of {seconds!r} seconds is not possible", hint=f"give more than 0 and up to {_LONGEST_WAIT}"
        )
    return seconds


class Connection:
    """Made by `receiptc.connect`. Every wait ends after `timeout` seconds without progress."""

    def __init__(self, url: str, profile: Profile, timeout: float) -> None:
        self._url, self._profile = url, profile
        self._closed = False
        # The bytes of the jobs that were reported as sent since the printer was last heard.
        self._unheard = 0
        # Whether a question was given up on, so that its answer may still come.
        self._answer_overdue = False
        protocol = PROTOCOLS[profile.status]
        address = parse_address(url, protocol.options)
        with self._reaching():
            self._channel = Channel(open_link(address, profile, checked_wait(timeout)), timeout)
        try:
            self._protocol = protocol(profile, self._channel, address)
        except ReceiptError:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            self.close()
        except ReceiptError as loss:
            if error is None:
                raise
            error.add_note(str(loss))

    def close(self) -> None:
        """Raises DeliveryIncomplete if the link shows only now that a job without status was thrown away."""
        if self._closed:
            return
        self._closed = True
        try:
            if self._unheard:
                self._channel.link.linger(self._channel.timeout)
        except OSError as error:
            raise failure(_cause(error), self._unheard, self._unheard) from None
        finally:
            with contextlib.suppress(OSError):
                self._channel.link.close()

    @contextlib.contextmanager
    def _reaching(self) -> Iterator[None]:
        """Turns a failure of the link outside a job into our own error."""
        if self._closed:
            raise ReceiptError("the connection is closed", hint="make a new one with receiptc.connect")
        try:
            yield
        except OSError as error:
            if self._unheard:
                raise self._earlier_loss(_cause(error), Status()) from None
            raise unreachable(self._url, error) from None

    def _earlier_loss(self, cause: str, status: Status) -> ReceiptError:
        """The error for a link that is found broken after jobs without status, which it may have lost."""
        size, self._unheard = self._unheard, 0
        message = f"the {size:,} bytes sent earlier without status may be lost: {cause}; nothing more was sent"
        return incomplete(message, size, size, status)

    def _ask_status(self) -> Status:
        link = self._channel.link
        if isinstance(link, JobLink):
            return link.status(self._channel.timeout)
        if not link.two_way:
            return Status()
        overdue, self._answer_overdue = self._answer_overdue, True
        self._protocol.begin(listening=True)
        try:
            status = self._protocol.status()
            if overdue and status.raw:
                # That may have been the answer to an older question, with ours still to come.
                self._channel.until_quiet(_QUIET_SECONDS)
                status = self._protocol.status()
        except TimeoutError:
            # A printer that has stopped may send XOFF, and then cannot be asked.
            if (status := self._protocol.volunteered()).raw and not status.ready:
                return status
            raise
        if status.raw:
            self._answer_overdue = False
            self._unheard = 0
        return status

    def _release(self) -> None:
        """The outcome is known by now, so a link that breaks matters only to earlier jobs without status."""
        if not self._channel.link.two_way:
            return
        with self._reaching() if self._unheard else contextlib.suppress(OSError):
            self._protocol.end()
            self._channel.drain()

    def status(self) -> Status:
        """Its state is "unknown" if the printer does not answer, or the link is one-way."""
        with self._reaching():
            status = self._ask_status()
        self._release()
        return status

    def _content_of(self, job: SupportsBytes) -> bytes:
        if not isinstance(job, SupportsBytes | bytearray | memoryview):
            raise ReceiptError(f"a {type(job).__name__} cannot be sent", hint="give a compiled job, or bytes")
        target = getattr(job, "printer", "")
        # A profile's file may have moved since the job was compiled, so only built-in ones are compared.
        if target and is_built_in(target) and load_profile(target).dialect != self._profile.dialect:
            raise ReceiptError(
                f"the job was compiled for {target}, whose commands {self._profile.name} would misread",
                hint="compile it for this printer",
            )
        return bytes(job)

    def send(
        self,
        job: SupportsBytes,
        *,
        check_status: bool = True,
        progress: Callable[[int, int], None] | None = None,
        notice: Callable[[str], None] | None = None,
        on_start: Callable[[], None] | None = None,
    ) -> Delivery:
        """Delivers the whole job, or raises. It never repeats any part that may have printed.

        `progress` gets the bytes sent and the total. `notice` gets a sentence when the printer needs a person.
        `on_start` is called just before the job's first byte can leave; if it raises, nothing is sent.
        """
        content = self._content_of(job)
        listening = check_status and self._channel.link.two_way and self._profile.status != "none"
        with self._reaching():
            before = self._prepare(check_status, listening)
        if on_start:
            on_start()
        sent = 0

        def written(count: int) -> None:
            nonlocal sent
            sent += count
            if progress:
                progress(sent, len(content))

        self._protocol.workload.add(content)
        self._channel.longest_pause = lambda: self._protocol.longest_pause(sent)
        try:
            delivery = self._deliver(Transfer(content, listening, written, notice or (lambda sentence: None)))
        except OSError as error:
            raise self._explained(error, 0 if isinstance(error, Refused) else sent, len(content)) from None
        finally:
            self._channel.longest_pause = no_longer
        if listening:
            self._release()
        return delivery if delivery.status.raw else dataclasses.replace(delivery, status=before)

    def _prepare(self, check_status: bool, listening: bool) -> Status:
        """Gets the printer's attention, and where it can be asked makes sure that it is ready."""
        link = self._channel.link
        if isinstance(link, JobLink):
            link.discard()
            if check_status and link.asks_printer:
                return self._require_ready()
        if listening:
            return self._require_ready()
        if self._unheard and link.two_way:
            # Reading shows a broken link, which a write may not.
            self._channel.discard()
        self._protocol.begin(listening=False)
        return Status()

    def _deliver(self, transfer: Transfer) -> Delivery:
        protocol, link, size = self._protocol, self._channel.link, len(transfer.job)
        if transfer.listening:
            self._answer_overdue = True
            protocol.transmit(transfer)
            self._channel.drain()
            printed, status = protocol.confirm(transfer)
            self._answer_overdue = False
            protocol.workload.clear()
            return Delivery(size, printed, status)
        protocol.transmit(transfer)
        protocol.end()
        self._channel.drain()
        if isinstance(link, JobLink):
            try:
                delivery = link.submit(self._channel.timeout, protocol.workload.seconds)
            finally:
                protocol.workload.clear()
            return dataclasses.replace(delivery, sent=size)
        if link.reaches_printer:
            self._unheard += size
        return Delivery(size, False, Status())

    def _require_ready(self) -> Status:
        status = self._ask_status()
        if status.ready:
            return status
        self._release()
        if status.raw:
            raise not_ready(f"the printer is not ready: {status}; nothing was sent", status)
        raise PrinterNotReady(
            "the printer does not answer, so its status is unknown; nothing was sent",
            hint="-p may name another model, or the serial speed may be wrong: 'receiptc identify' asks the printer. "
            "Use --no-status only if both are right",
        )

    def _explained(self, error: OSError, sent: int, total: int) -> ReceiptError:
        """The error for a job that failed, with the printer's own reason if it gave one."""
        stop = error if isinstance(error, Stopped) else Stopped(Status(), _cause(error))
        if not stop.status.raw and self._channel.link.two_way:
            with contextlib.suppress(OSError):
                if not (status := self._protocol.volunteered()).ready:
                    stop = Stopped(status, str(stop))
        cause = str(stop)
        if self._unheard:
            if not sent:
                return self._earlier_loss(cause, stop.status)
            cause += f"; the {self._unheard:,} bytes sent earlier without status may be lost too"
            self._unheard = 0
        return failure(cause, sent, total, stop.status)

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

    def logos(self) -> list[int]:
        """The numbers of the logos in the printer's memory."""
        with self._reaching():
            return self._settings().logos()

    def recover(self, *, discard: bool = False) -> Status:
        """After an error has been put right, goes on printing, or with `discard` drops the rest of the job."""
        with self._reaching():
            return self._settings().recover(discard)

    def _reader(self) -> Reader:
        def wake() -> None:
            if not self.status().raw:
                raise PrinterNotReady("the printer does not answer", hint=_CHECK_LINK)

        return Reader(self._profile, self._channel, wake)

    def read_card(self, tracks: Sequence[str] = (), *, wait: float = 30, cancel: Event | None = None) -> Card | None:
        """Waits for a swipe. None if `wait` seconds pass, or `cancel` is set, first."""
        listed = tracks.replace(",", " ").split() if isinstance(tracks, str) else tracks
        with self._reaching():
            return self._reader().read_card([str(track).lower() for track in listed], checked_wait(wait), cancel)

    def smart_card(self, *, wait: float = 30) -> contextlib.AbstractContextManager[Exchange]:
        """In smart-card mode, gives a function that sends bytes to the reader and returns its answer."""
        return self._exchanging(self._reader().smart_card(checked_wait(wait)))

    def secured_reader(self, *, wait: float = 30) -> contextlib.AbstractContextManager[Exchange]:
        """Gives a function that passes a command to a secured reader, or for no bytes waits for a swipe."""
        return self._exchanging(self._reader().secured(checked_wait(wait)))

    @contextlib.contextmanager
    def _exchanging(self, mode: contextlib.AbstractContextManager[Exchange]) -> Iterator[Exchange]:
        """Only the link's errors become ours; those of the caller's own block pass as they are."""
        with self._reaching():
            exchange = mode.__enter__()
        try:
            yield self._reaching()(exchange)
        finally:
            with self._reaching():
                mode.__exit__(None, None, None)
