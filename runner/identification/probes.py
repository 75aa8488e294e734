"""The questions that tell dialects and models apart. docs/identify.md says what each does on every dialect.

Until the dialect is known, only control codes are sent that no dialect prints or acts on, however it groups them.
That rules out STX, which opens a block on the SP300, and GS, which starts a slip there.
"""

import re
from typing import Literal, NamedTuple, TypeAlias

from receiptc.backends.profiles import load_profile
from receiptc.runner.channel import XON_XOFF, Channel
from receiptc.runner.identification.device_id import readable
from receiptc.runner.protocols.escpos import EscPosProtocol
from receiptc.runner.protocols.star import first_frame
from receiptc.runner.transports.link import Address

# Dialects that answer alike are one family.
Family: TypeAlias = Literal["", "escpos", "star", "mobile", "sp300"]

_STAR_STATUS = b"\x1b\x06\x01"
_ESCPOS_STATUS = b"\x10\x04\x01"
_MOBILE_STATUS = b"\x10\x04\x04"
_SP300_STATUS = b"\x05"
_GREETING = _STAR_STATUS + _ESCPOS_STATUS + _MOBILE_STATUS + _SP300_STATUS
_CANCEL = b"\x18"
_RESET = b"\x1b@"

_STAR_VERSION = b"\x1b#*\n\0"
_STAR_VERSION_REPLY = re.compile(rb"\x1b#\*,([^\n\0]*)\n\0")
# Star's earlier firmware is not known to have the version question, and would print its asterisk.
_LEAST_STAR_STATUS_VERSION = 3
_MODEL_NUMBER, _MAKER, _MODEL = b"\x1dI\x01", b"\x1dIB", b"\x1dIC"
_TEXT_HEADER = b"\x5f"
_ESCPOS_OFFLINE = _STAR_OFFLINE = 0x08
_MOBILE_ANSWERS = range(0x30, 0x38)

_WAKING_SECONDS = 1.3
_ANSWER_SECONDS = 2.0
_QUIET_SECONDS = 0.15
# The greeting goes out twice at most, and these printers answer it with one byte.
_MOST_SINGLE_ANSWERS = 2


class Answers(NamedTuple):
    """What a printer said. Without a `family` it was silent, or if `heard` is not empty, not understood."""

    family: Family = ""
    maker: str = ""
    model: str = ""
    # A printer that has stopped gives its status, but holds back every other answer.
    stopped: bool = False
    heard: bytes = b""


def _take_any(inbox: bytearray) -> bytes | None:
    return bytes(inbox.translate(None, XON_XOFF)) or None


def _is_escpos_status(byte: int) -> bool:
    # A mobile printer's 32h and 36h have the same fixed bits. From ESC/POS they would come with the offline bit.
    return byte & 0x93 == 0x12 and byte not in _MOBILE_ANSWERS


class Interview:
    """Questions one printer over a two-way link."""

    def __init__(self, channel: Channel, address: Address) -> None:
        self._channel = channel
        self._patience = min(channel.timeout, _ANSWER_SECONDS)
        # This reads the replies of any ESC/POS printer, whatever its model.
        self._escpos = EscPosProtocol(load_profile("epson-tm-t20"), channel, address)

    def _hear(self, question: bytes, seconds: float) -> bytes:
        """Sends a real-time question, and gives all that comes back before a pause."""
        self._channel.write(question, urgent=True)
        if not self._channel.expect(_take_any, seconds):
            return b""
        return self._channel.until_quiet(_QUIET_SECONDS).translate(None, XON_XOFF)

    def ask(self) -> Answers:
        """Finds the family, and then asks for the model in that family's own way."""
        channel = self._channel
        channel.discard()
        # A sleeping printer discards the first greeting.
        heard = self._hear(_GREETING, min(channel.timeout, _WAKING_SECONDS)) or self._hear(_GREETING, channel.timeout)
        if not heard:
            # Under IBM set 2 an SP300 is silent, and has taken our codes for card suits. Only CAN clears its line.
            channel.write(_CANCEL, urgent=True)
            return Answers()
        if frame := first_frame(heard):
            return self._ask_star(frame)
        if any(map(_is_escpos_status, heard)):
            statuses = list(filter(_is_escpos_status, self._hear(_ESCPOS_STATUS, self._patience)))
            if statuses:
                return self._ask_escpos(statuses[-1])
        elif len(heard) <= _MOST_SINGLE_ANSWERS:
            if len(self._hear(_MOBILE_STATUS, self._patience)) == 1:
                return Answers("mobile")
            if len(self._hear(_SP300_STATUS, self._patience)) == 1:
                return Answers("sp300")
        return Answers(heard=heard)

    def _ask_star(self, frame: bytes) -> Answers:
        if frame[2] & _STAR_OFFLINE:
            return Answers("star", stopped=True)
        # The version is in bits 1, 2, 3 and 5.
        if frame[1] >> 1 & 7 | frame[1] >> 2 & 8 < _LEAST_STAR_STATUS_VERSION:
            return Answers("star")
        self._channel.write(_STAR_VERSION)
        reply = self._channel.expect(
            lambda inbox: _STAR_VERSION_REPLY.search(inbox.translate(None, XON_XOFF)), self._patience
        )
        if not reply:
            return Answers("star")
        return Answers("star", "Star", re.sub(r"\s*Ver\.? ?\d.*", "", readable(reply[1])))

    def _ask_escpos(self, status: int) -> Answers:
        if status & _ESCPOS_OFFLINE:
            return Answers("escpos", stopped=True)
        # A clone without GS I would print the letters B and C, so it is first tried with a control code.
        self._channel.write(_MODEL_NUMBER)
        knows_command = self._escpos.reply(lambda frame: len(frame) == 1 and not frame[0] & 0x90, self._patience)
        maker = self._escpos_text(_MAKER) if knows_command else ""
        model = self._escpos_text(_MODEL) if maker else ""
        if not model:
            self._clear_escpos_line()
        return Answers("escpos", maker, model)

    def _escpos_text(self, question: bytes) -> str:
        self._channel.write(question)
        reply = self._escpos.reply(lambda frame: frame.startswith(_TEXT_HEADER), self._patience)
        return readable(reply[1:]) if reply else ""

    def _clear_escpos_line(self) -> None:
        """A printer that did not know a question may hold some of its bytes as text. A reset discards them."""
        self._channel.write(_RESET)

    def echoes_marks(self) -> bool:
        """Whether an ESC/POS printer confirms jobs by GS ( H, as Epson's do and clones seldom do."""
        if self._escpos.echoes_marks(self._patience):
            return True
        self._clear_escpos_line()
        return False
