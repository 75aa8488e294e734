"""What an emulated printer answers when it is asked for its name."""

from receiptc.backends.commands.table import Token
from receiptc.backends.profiles.profile import Profile
from receiptc.backends.profiles.recognition import reported_by
from receiptc.runner.emulator.faults import Faults

QUESTIONS = ("GS I", "ESC # * LF NUL")
_FIRST_TEXT = 65


def name_reply(token: Token, profile: Profile, faults: Faults) -> bytes:
    """The answer to one of the QUESTIONS. Like most clones, a printer of no known model gives none."""
    name = faults.claims or reported_by(profile.name)
    if not name:
        return b""
    maker, model = (text.encode("ascii", "replace") for text in name)
    if token.name != "GS I":
        return b"\x1b#*," + model + b"Ver1.0\n\0"
    number = int(token.arguments[0])
    if number < _FIRST_TEXT:
        return b"\x02"
    texts = {65: b"1.0", 66: maker, 67: model, 68: b"EMULATOR"}
    return b"\x5f" + texts.get(number, b"") + b"\0"
