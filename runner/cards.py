"""The card readers of Woosim and Star mobile printers. Card data is never logged or put into a message."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from receiptc.grammar.errors import ReceiptError

JIS = "jis"
# For each kind of reader, the tracks that each letter of ESC M reads.
MODES: dict[str, dict[str, tuple[str, ...]]] = {
    "12": {"C": ("1",), "D": ("2",), "E": ("1", "2"), "J": (JIS,)},
    "23": {"C": ("2",), "D": ("3",), "E": ("2", "3"), "J": (JIS,)},
    "123": {"C": ("1",), "D": ("2",), "E": ("1", "2"), "F": ("1", "2", "3"), "G": ("3",)},
}
BAD_SWIPE = b"\x1bM1\r\n"
_FRAME = re.compile(rb"\x02[C-G]11\x1c([^\x02\x03]*)\x03\r\n|\xf2J11\x1c([^\x1c]*)\x1c\xf3\r\n")


def masked(track: str) -> str:
    """All but the last four digits of the card's number are hidden."""
    number = re.search(r"\d{12,19}", track)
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
    wanted = tuple(sorted(tracks)) or max(modes.values(), key=len)
    for letter, read in modes.items():
        if read == wanted:
            return letter, read
    choices = "; ".join(",".join(read) for read in modes.values())
    raise ReceiptError(
        f"this reader cannot read the tracks {','.join(wanted)}",
        hint=f"it reads {choices}; see the printer option card_reader",
    )


def take_card(inbox: bytearray, names: tuple[str, ...]) -> Card | None:
    """After a bad swipe the reader waits for another, so its report is just passed over."""
    match = _FRAME.search(bytes(inbox))
    if not match:
        return None
    inbox[:] = inbox[match.end() :]
    # Frames of several tracks start with one more separator.
    parts = (match[1] or match[2] or b"").split(b"\x1c")[len(names) > 1 :]
    tracks = {name: part.rstrip(b"\0").decode("latin-1") for name, part in zip(names, parts, strict=False)}
    return Card({name: track for name, track in tracks.items() if track})
