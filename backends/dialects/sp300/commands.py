"""The commands of the SP300."""

from receiptc.backends.commands.fields import Cursor, Data, Ended, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.star.commands import DRAWER_COMMANDS, SWITCH, TEXT_COMMANDS

FONT_COMMANDS = {"normal": "ESC M", "wide": "ESC P", "wider": "ESC :"}
GLYPH_RANGE = Number("first", "33-127"), Number("last", "33-127")


def glyph_count(cursor: Cursor) -> int:
    """How many download characters `GLYPH_RANGE` stands for."""
    return max(0, cursor["last"] - cursor["first"] + 1)


def _glyphs_size(cursor: Cursor) -> int:
    """A glyph is one byte, and then seven columns in the 7 x 9 font or five in the others."""
    last_choice = max(("ESC @", "CAN", *FONT_COMMANDS.values()), key=lambda name: cursor.seen.get(name, -1))
    columns = 5 if last_choice in ("ESC P", "ESC :") else 7
    return glyph_count(cursor) * (1 + columns)


# Star's later dot-matrix printers have these too.
IMPACT_COMMANDS = (
    *DRAWER_COMMANDS,
    *TEXT_COMMANDS,
    Command("ESC C", "set the form length in lines", key("n", "1-255")),
    Command("ESC C", "set the form length in inches", key("n", "0"), Number("inches", "1-127")),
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
    Command("ESC &", "define download characters", key("m", "0"), *GLYPH_RANGE, Data("data", _glyphs_size, least=1)),
    Command("ESC U", "set one-way printing", SWITCH),
    Command("DC1", "select the printer"),
    Command("DC3", "deselect the printer"),
)

TABLE = CommandTable([
    *IMPACT_COMMANDS,
    Command("ESC R", "select a national set", Number("n", "0-8"), selects="national"),
    Command("ESC Q", "set the right margin", Number("n", "2-40")),
    Command("ESC B", "set vertical tabs", Ended("lines", most=16, rising=True)),
    Command("ESC D", "set tab stops", Ended("columns", most=16, rising=True)),
    Command("ESC K", "bit image of whole dots", word("width", "1-200"), Data("data", lambda v: v["width"])),
    Command("ESC L", "bit image of half dots", word("width", "1-400"), Data("data", lambda v: v["width"])),
    Command("ESC d", "cut", SWITCH),
    Command("STX", "start a checked block"),
    Command("ETX", "print the checked block"),
    Command("GS", "print a line on a slip", Ended("text", terminator=10, most=32)),
])  # fmt: skip
