"""The commands of Star Graphic Mode. Those of raster mode write their numbers in ASCII digits."""

from receiptc.backends.commands.fields import Cursor, Data, Ended, Length, Number, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.star.commands import CONTROL_COMMANDS, DRAWER_COMMANDS, THERMAL_COMMANDS

_DIGITS = Ended("digits", most=255)
_SETTINGS = {
    "D": "open drawers",
    "E": "choose what ESC FF EOT does",
    "F": "choose what ESC FF NUL does",
    "e": "choose what ESC FF EM does",
    "K": "set the colour",
    "P": "set the page length",
    "Q": "set print quality",
    "T": "set the top margin",
    "t": "set the top margin in millimetres",
    "V": "sound the external buzzer",
    "Y": "skip rows",
    "m l": "set the left margin",
    "m r": "set the right margin",
    "s": "choose a stored sound",
}


def _discarded_size(cursor: Cursor) -> int:
    digits = cursor.values["digits"]
    return int(digits) if digits.isdigit() else 0


# Line Mode printers have raster mode too.
RASTER_COMMANDS = (
    Command("ESC * r R", "reset raster mode"),
    Command("ESC * r A", "enter raster mode"),
    Command("ESC * r B", "leave raster mode"),
    Command("ESC * r C", "clear the rows"),
    Command("ESC * r S", "play the stored sound"),
    Command("ESC * r a", "start a block"),
    Command("ESC * r b", "end the block"),
    Command("ESC * r N", "discard bytes", Ended("digits", most=4), Data("data", _discarded_size)),
    *(Command(f"ESC * r {letter}", meaning, _DIGITS) for letter, meaning in _SETTINGS.items()),
    Command("ESC FF NUL", "end the page"),
    Command("ESC FF EOT", "end the document"),
    Command("ESC FF EM", "feed and cut, even without rows"),
    Command("ESC FF LF", "print once the data pauses"),
)
# Outside raster mode, these two are letters.
ROW_COMMANDS = (
    Command("b", "a row of dots", Length(), Data("data", least=1)),
    Command("k", "dots in this row", Length(), Data("data", least=1)),
)

TABLE = CommandTable([
    *DRAWER_COMMANDS,
    *CONTROL_COMMANDS,
    *THERMAL_COMMANDS,
    *RASTER_COMMANDS,
    *ROW_COMMANDS,
    Command("ESC @", "reset"),
    Command("ESC GS ETX", "start or end a document", Number("s", "3-5"), Number("n1"), Number("n2")),
    Command("ESC RS S", "start printing by page or by line", Number("n", "0,1,48,49")),
    Command("ESC GS L DC1", "set how a lamp blinks", Number("m", "1,2,49,50"), Number("on"), Number("off")),
    Command("ESC GS L DC2", "blink the lamps", Number("m", "1-3,49-51"), word("times", "1-20")),
    Command("ESC GS ( S", "store the serial number", Number("n", "5"), Length(1), Data("data")),
])  # fmt: skip
