"""The commands of Star Graphic Mode. Their numbers are written in ASCII digits."""

from receiptc.backends.commands.fields import Data, Ended, Length
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.star.commands import DRAWER_COMMANDS, THERMAL_STATUS_COMMANDS

_DIGITS = Ended("digits", most=9)
_SETTINGS = {
    "D": "open drawers",
    "E": "choose what ESC FF EOT does",
    "F": "choose what ESC FF NUL does",
    "K": "set the colour",
    "P": "set the page length",
    "Q": "set print quality",
    "T": "set the top margin",
    "Y": "skip rows",
    "m l": "set the left margin",
    "m r": "set the right margin",
}

TABLE = CommandTable([
    *DRAWER_COMMANDS,
    *THERMAL_STATUS_COMMANDS,
    Command("ESC @", "reset"),
    Command("ESC * r R", "reset raster mode"),
    Command("ESC * r A", "enter raster mode"),
    Command("ESC * r B", "leave raster mode"),
    Command("ESC * r C", "clear the rows"),
    *(Command(f"ESC * r {letter}", meaning, _DIGITS) for letter, meaning in _SETTINGS.items()),
    Command("b", "a row of dots", Length(), Data("data", least=1)),
    Command("k", "dots in this row", Length(), Data("data", least=1)),
    Command("ESC FF NUL", "end the page"),
    Command("ESC FF EOT", "end the document"),
])  # fmt: skip
