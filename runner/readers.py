"""Drives the card readers of Woosim and Star mobile printers."""

import contextlib
import time
from collections.abc import Callable, Iterator, Sequence
from threading import Event
from typing import TypeAlias

from receiptc.backends import commands_for
from receiptc.backends.commands.table import is_lacking
from receiptc.backends.profiles.profile import Profile
from receiptc.core.errors import ReceiptError
from receiptc.runner import cards
from receiptc.runner.channel import Channel

Exchange: TypeAlias = Callable[[bytes], bytes]
_CANCEL_POLL = 0.05
_QUIET_SECONDS = 0.2


class Reader:
    """Each method checks its commands against the profile first, and only then calls `wake`."""

    def __init__(self, profile: Profile, channel: Channel, wake: Callable[[], None]) -> None:
        if profile.card_reader == "none" or not channel.link.two_way:
            raise ReceiptError(
                f"{profile.name} has no card reader on this link",
                hint="it takes a Woosim or Star mobile printer on a two-way link",
            )
        self._kind = profile.card_reader
        self._profile = profile
        self._command = commands_for(profile).encode
        self._channel = channel
        self._wake = wake

    def read_card(self, tracks: Sequence[str], wait: float, cancel: Event | None) -> cards.Card | None:
        if self._kind == "secured":
            raise ReceiptError(
                "a secured reader's data is in a format of its own",
                hint="use secured_reader() or 'receiptc card --secured'",
            )
        letter, names = cards.mode_for(self._kind, tracks)
        if is_lacking(self._profile, "ESC M", (ord(letter),)):
            raise ReceiptError(
                f"the reader of {self._profile.name} cannot read the tracks '{','.join(names)}'",
                hint="choose other tracks",
            )
        start, channel, card = self._command("ESC M", ord(letter)), self._channel, None
        self._wake()
        channel.discard()
        channel.write(start)
        deadline = time.monotonic() + wait
        try:
            while card is None and time.monotonic() < deadline and not (cancel and cancel.is_set()):
                card = channel.expect(lambda inbox: cards.take_card(inbox, letter, names), _CANCEL_POLL)
        finally:
            if card is None:
                channel.write(self._command("EOT"))
                channel.drain()
                # A swipe that crossed the EOT must not be read as the next status.
                channel.until_quiet(_QUIET_SECONDS)
        return card

    def smart_card(self, wait: float) -> contextlib.AbstractContextManager[Exchange]:
        leave = self._command("~ EOT ~")

        def wrap(request: bytes) -> bytes:
            if leave in request:
                raise ReceiptError("7E 04 7E in a request would end smart-card mode, and print the rest")
            return request

        return self._mode(self._command("ESC N"), leave, wrap, wait)

    def secured(self, wait: float) -> contextlib.AbstractContextManager[Exchange]:
        if self._kind != "secured":
            raise ReceiptError(
                "an ordinary reader would print a secured reader's commands",
                hint="if this printer has one, give it the option card_reader=secured",
            )

        def wrap(request: bytes) -> bytes:
            return self._command("ESC M", ord("S"), request) if request else self._command("ESC M", ord("C"))

        return self._mode(b"", self._command("ESC M", ord("X")), wrap, wait)

    @contextlib.contextmanager
    def _mode(self, enter: bytes, leave: bytes, wrap: Callable[[bytes], bytes], wait: float) -> Iterator[Exchange]:
        channel = self._channel

        def exchange(request: bytes) -> bytes:
            """The readers' own formats are not public, so an answer is all that comes before a pause."""
            channel.discard()
            channel.write(wrap(request))
            answers = channel.expect(lambda inbox: bool(inbox) or None, wait)
            return channel.until_quiet(_QUIET_SECONDS) if answers else b""

        self._wake()
        with channel.link.transparent():
            channel.write(enter)
            try:
                yield exchange
            finally:
                channel.write(leave)
                channel.drain()
