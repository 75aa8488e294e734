"""The commands of the SP300."""

from receiptc.backends.commands.fields import Cursor, Data, Ended, Number, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.star.commands import SHARED_COMMANDS, SWITCH

FONT_COMMANDS = {"normal": "ESC M", "wide": "ESC P", "wider": "ESC :"}


def _glyphs_size(cursor: Cursor) -> int:
    """A glyph has seven columns in the 7 x 9 font, and five in the others."""
    last_choice = max(("ESC @", "CAN", *FONT_COMMANDS.values()), key=lambda name: cursor.seen.get(name, -1))
    return max(0, cursor["last"] - cursor["first"] + 1) * (6 if last_choice in ("ESC P", "ESC :") else 8)


TABLE = CommandTable([
    *SHARED_COMMANDS,
    Command("ESC R", "select a national set", Number("n", "0-8")),
    Command("ESC Q", "set the right margin", Number("n", "2-40")),
    Command("ESC 6", "select IBM set 2"),
    Command("ESC 7", "select IBM set 1"),
    Command("ESC M", "select the 7 x 9 font"),
    Command("ESC P", "select the 5 x 9 font of two pulses"),
    Command("ESC :", "select the 5 x 9 font of three pulses"),
    Command("ESC W", "set double width", SWITCH),
    Command("ESC h", "set double height", SWITCH),
    Command("ESC 1", "set line spacing to 7/72 inch"),
    Command("ESC A", "define a line spacing in 1/72 inch", Number("n", "0-85")),
    Command("ESC 2", "use the defined line spacing"),
    Command("ESC 3", "set line spacing in 1/216 inch", Number("n", "1-255")),
    Command("ESC y", "set line spacing in 1/144 inch", Number("n", "1-255")),
    Command("ESC K", "bit image of whole dots", word("width", "1-200"), Data("data", lambda v: v["width"])),
    Command("ESC L", "bit image of half dots", word("width", "1-400"), Data("data", lambda v: v["width"])),
    Command(
        "ESC &", "define download characters", Number("m", "0"), Number("first", "33-127"), Number("last", "33-127"),
        Data("data", _glyphs_size, least=1),
    ),
    Command("ESC U", "set one-way printing", SWITCH),
    Command("ESC d", "cut", SWITCH),
    Command("DC1", "select the printer"),
    Command("DC3", "deselect the printer"),
    Command("STX", "start a checked block"),
    Command("ETX", "print the checked block"),
    Command("GS", "print a line on a slip", Ended("text", terminator=10, most=32)),
])  # fmt: skip
