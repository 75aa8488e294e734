"""What magnetic card readers send. Card data is never logged or put into a message."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from receiptc.core.errors import ReceiptError, brief

JIS = "jis"
TRACK_SIZES = {"1": 76, "2": 37, "3": 104, JIS: 69}
# For each kind of reader, the tracks that each letter of ESC M reads.
MODES: dict[str, dict[str, tuple[str, ...]]] = {
    "12": {"C": ("1",), "D": ("2",), "E": ("1", "2"), "J": (JIS,)},
    "23": {"C": ("2",), "D": ("3",), "E": ("2", "3"), "J": (JIS,)},
    "123": {"C": ("1",), "D": ("2",), "E": ("1", "2"), "F": ("1", "2", "3"), "G": ("3",)},
}
_SEPARATOR = b"\x1c"
_JIS_FRAME = rb"\xf2J11\x1c([^\xf2\xf3]{0,300})\xf3\r\n"
_ISO_FRAME = rb"\x02%s11\x1c([^\x02\x03]{0,300})\x03\r\n"
# Only a number that opens the track is the card's; digits further on may be its secrets.
_CARD_NUMBER = re.compile(r"[%;]?[A-Z]?[0-9]{12,21}(?=[=^])")


def masked(track: str) -> str:
    """All but the last four digits of the card's number are hidden."""
    number = _CARD_NUMBER.match(track)
    shown = range(number.end() - 4, number.end()) if number else ()
    return "".join(character if index in shown else "*" for index, character in enumerate(track))


@dataclass(frozen=True)
class Card:
    """The tracks that could be read, by name: "1", "2", "3" or "jis". Its repr shows none of them."""

    tracks: Mapping[str, str] = field(repr=False)

    def masked(self) -> dict[str, str]:
        return {name: masked(track) for name, track in self.tracks.items()}


def mode_for(reader: str, tracks: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """The letter of ESC M that reads some tracks, or by default the most."""
    modes = MODES[reader]
    wanted = tuple(sorted(set(tracks))) or max(modes.values(), key=len)
    for letter, read in modes.items():
        if read == wanted:
            return letter, read
    choices = "; ".join(",".join(read) for read in modes.values())
    raise ReceiptError(
        f"this reader cannot read the tracks {brief(','.join(wanted))}",
        hint=f"it reads {choices}; see the printer option card_reader",
    )


def _fits(name: str, content: bytes) -> bool:
    """A track that is filled up with NUL has exactly its size."""
    return len(content) == TRACK_SIZES[name] or (len(content) < TRACK_SIZES[name] and b"\0" not in content)


def take_card(inbox: bytearray, letter: str, names: tuple[str, ...]) -> Card | None:
    """After a bad swipe the reader waits for another, so its report is just passed over."""
    frame = re.search(_JIS_FRAME if letter == "J" else _ISO_FRAME % letter.encode(), bytes(inbox))
    if not frame:
        return None
    inbox.clear()
    # Frames of several tracks start with one more separator, and most end with one.
    content = frame[1].removeprefix(_SEPARATOR) if len(names) > 1 else frame[1]
    parts = content.removesuffix(_SEPARATOR).split(_SEPARATOR)
    if len(parts) != len(names) or not all(map(_fits, names, parts)):
        raise ReceiptError(
            "the card's data does not have the layout of these tracks",
            hint="swipe again; if it stays so, set the printer option card_reader to 12, 23 or 123",
        )
    tracks = {name: part.rstrip(b"\0").decode("latin-1") for name, part in zip(names, parts, strict=True)}
    if not any(tracks.values()):
        raise ReceiptError("these tracks of the card are blank", hint="swipe again, or ask for other tracks")
    return Card({name: track for name, track in tracks.items() if track})
