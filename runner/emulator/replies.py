"""What each family of printers answers."""

from receiptc.backends.table import Token
from receiptc.compiler.profile import Profile
from receiptc.runner.cards import JIS, MODES
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.protocols.mobile import STATUS_BITS

# Answered on arrival, and answered in their turn; neither kind is part of a job.
AT_ONCE = ("DLE EOT", "DLE EOT EOT", "DLE ENQ", "ENQ", "ESC ACK SOH")
IN_TURN = ("GS ( H", "GS I", "GS r", "ESC u", "ESC v", "ETB")
_TRACK_SIZES = {"1": 76, "2": 37, "3": 104, JIS: 69}


def is_question(token: Token, profile: Profile) -> bool:
    reader = profile.card_reader != "none" and token.name in ("ESC M", "EOT")
    return not token.fault and (reader or token.name in IN_TURN or (token.name == "GS ( E" and token.arguments[0] == 4))


def automatic_status(faults: Faults) -> bytes:
    first = 0x10 | 0x08 * faults.stopped | 0x20 * faults.cover_open
    return bytes([first, 0, 0x03 * faults.paper_low | 0x0C * faults.paper_out, 0x0F])


def _escpos(token: Token, profile: Profile, faults: Faults) -> bytes:
    name, number = token.name, token.arguments[0] if token.arguments else 1
    if name == "DLE EOT":
        bits = (
            0x08 * faults.stopped,
            0x04 * faults.cover_open | 0x20 * faults.paper_out,
            0,
            0x0C * faults.paper_low | 0x60 * faults.paper_out,
        )
        return bytes([0x12 | bits[int(number) - 1]])
    if name == "GS ( H":
        identifier = token.arguments[-1]
        return b"\x37\x22" + identifier + b"\0" if profile.confirms and isinstance(identifier, bytes) else b""
    if name == "GS ( E":
        return b"\x37\x21" + b"0" * 8 + b"\0"
    if name == "GS I":
        texts = {65: "1.0", 66: "receiptc", 67: profile.name, 68: "EMULATOR"}
        return b"\x5f" + texts.get(int(number), "").encode("ascii", "replace") + b"\0" if int(number) > 64 else b"\x02"
    return b"" if name == "DLE ENQ" else bytes([0x03 * faults.paper_low * (number in (1, 49))])


def _card_frame(letter: str, profile: Profile, faults: Faults) -> bytes:
    names = MODES.get(profile.card_reader, {}).get(letter)
    if not names or not faults.card:
        return b""
    swiped = dict(zip("123", faults.card, strict=False)) | {JIS: faults.card[0]}
    tracks = b"\x1c".join(
        swiped.get(name, "").encode("ascii", "replace").ljust(_TRACK_SIZES[name], b"\0") for name in names
    )
    if letter == "J":
        return b"\xf2J11\x1c" + tracks + b"\x1c\xf3\r\n"
    return (
        b"\x02"
        + letter.encode()
        + b"11\x1c"
        + b"\x1c" * (len(names) > 1)
        + tracks
        + b"\x1c" * (letter not in "DG")
        + b"\x03\r\n"
    )


def sp300_status(faults: Faults, empty: bool, errors: int) -> bytes:
    return bytes([errors | 0x04 * faults.cover_open | 0x08 * faults.paper_out | 0x20 * empty])


def reply_to(token: Token, profile: Profile, faults: Faults, counter: int) -> bytes:
    """`counter` is how often a Star printer has passed an ETB."""
    if profile.status == "escpos":
        answer = _escpos(token, profile, faults)
        noise = automatic_status(faults)
        return noise[:2] + b"\x13" + noise[2:] + b"\x11" + answer if faults.chatter else answer
    if token.name == "ESC M":
        return _card_frame(chr(int(token.arguments[0])), profile, faults)
    if profile.status in STATUS_BITS and token.name != "EOT":
        fixed, masks = STATUS_BITS[profile.status]
        return bytes(
            [fixed | sum(0x0C if mask == 0xFF else mask for name, mask in masks.items() if getattr(faults, name))]
        )
    if token.name == "ESC ACK SOH":
        printer, paper = (
            0x08 * faults.stopped | 0x20 * faults.cover_open,
            0x04 * faults.paper_low | 0x08 * faults.paper_out,
        )
        return bytes([0x23, 0x06, printer, 0, 0, paper, 0, (counter & 7) << 1 | (counter & 24) << 2, 0])
    return b""
