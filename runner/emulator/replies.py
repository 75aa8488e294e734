"""What each family of printers answers."""

from receiptc.backends.commands.table import Token, is_lacking
from receiptc.backends.profiles.profile import Profile
from receiptc.runner.cards import JIS, MODES, TRACK_SIZES
from receiptc.runner.emulator import identity
from receiptc.runner.emulator.faults import Faults
from receiptc.runner.protocols.mobile import STATUS_TABLES

# Answered on arrival, and answered in their turn; neither kind is part of a job.
_AT_ONCE = ("DLE EOT", "DLE EOT EOT", "DLE ENQ", "ENQ", "ESC ACK SOH", "DC1", "DC3")
_IN_TURN = (*identity.QUESTIONS, "GS ( H", "GS r", "ESC u", "ESC v", "ETB", "ESC RS E", "ESC GS ETX")


def _is_obeyed(token: Token, profile: Profile) -> bool:
    return not (token.fault or is_lacking(profile, token.name, token.arguments))


def acts_at_once(token: Token, profile: Profile) -> bool:
    return token.name in _AT_ONCE and _is_obeyed(token, profile)


def is_question(token: Token, profile: Profile) -> bool:
    to_reader = profile.card_reader != "none" and token.name in ("ESC M", "EOT")
    for_switch = token.name == "GS ( E" and token.arguments[:1] == (4,)
    return (to_reader or for_switch or token.name in _IN_TURN) and _is_obeyed(token, profile)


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
        return identity.name_reply(token, profile, faults)
    return b"" if name == "DLE ENQ" else bytes([0x03 * faults.paper_low * (number in (1, 49))])


def _track(text: str, size: int) -> bytes:
    return text.encode("ascii", "replace")[:size].ljust(size, b"\0") if text else b""


def _card_frame(letter: str, profile: Profile, faults: Faults) -> bytes:
    names = MODES.get(profile.card_reader, {}).get(letter)
    if not names or not faults.card:
        return b""
    swiped = dict(zip("123", faults.card, strict=False)) | {JIS: faults.card[0]}
    if not any(map(swiped.get, names)):
        return b"\x1bM1\r\n"
    tracks = b"\x1c".join(_track(swiped.get(name, ""), TRACK_SIZES[name]) for name in names)
    if letter == "J":
        return b"\xf2J11\x1c" + tracks + b"\x1c\xf3\r\n"
    before, after = b"\x1c" * (len(names) > 1), b"\x1c" * (letter not in "DG")
    return b"\x02%s11\x1c%s\x03\r\n" % (letter.encode(), before + tracks + after)


def _mobile(profile: Profile, faults: Faults) -> bytes:
    """A model without a cover sensor sees no paper while its cover is open."""
    fixed, masks = STATUS_TABLES[profile.status]
    paper_out = faults.paper_out or (faults.cover_open and "cover_open" not in masks)
    active = {"paper_out": paper_out, "paper_low": faults.paper_low, "cover_open": faults.cover_open}
    bits = sum(mask for name, mask in masks.items() if active[name])
    return bytes([bits & 0x0C if profile.status == "panel" else fixed | bits])


def star_status(faults: Faults, counter: int) -> bytes:
    printer = 0x08 * faults.stopped | 0x20 * faults.cover_open
    paper = 0x04 * faults.paper_low | 0x08 * faults.paper_out
    return bytes([0x23, 0x06, printer, 0, 0, paper, 0, (counter & 7) << 1 | (counter & 24) << 2, 0])


def print_end_echo(command: bytes, counter: int) -> bytes:
    """The answer to Star's `ESC GS ETX s n1 n2`, which has one if s is 0 or 1."""
    return command + bytes([counter % 256, 0]) if command[3] in (0, 1) else b""


def sp300_status(faults: Faults, empty: bool, errors: int) -> bytes:
    return bytes([errors | 0x04 * faults.cover_open | 0x08 * faults.paper_out | 0x20 * empty])


def reply_to(token: Token, profile: Profile, faults: Faults, counter: int) -> bytes:
    """`counter` is how often a Star printer has passed an ETB."""
    if profile.status == "escpos" and profile.speaks_escpos:
        answer = _escpos(token, profile, faults)
        noise = automatic_status(faults)
        return noise[:2] + b"\x13" + noise[2:] + b"\x11" + answer if faults.chatter else answer
    if token.name in identity.QUESTIONS:
        return identity.name_reply(token, profile, faults)
    if token.name == "ESC M" and token.arguments:
        return _card_frame(chr(int(token.arguments[0])), profile, faults)
    if profile.status in STATUS_TABLES and token.name != "EOT":
        return _mobile(profile, faults)
    return star_status(faults, counter) if token.name == "ESC ACK SOH" else b""
