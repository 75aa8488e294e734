"""The commands of the SP700."""

from receiptc.backends.commands.fields import Cursor, Data, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.sp300.commands import GLYPH_RANGE, IMPACT_COMMANDS, glyph_count
from receiptc.backends.dialects.star.commands import CONTROL_COMMANDS, LATER_TEXT_COMMANDS

# The print widths in half dots, in the order of ESC RS A.
PRINT_WIDTHS = (420, 320, 400, 300, 380, 360)


def column_depth(mode: int) -> int:
    """The bytes in a column of ESC ^, whose modes come in pairs for 9, 16 and 18 pins."""
    return 3 if mode % 48 >= 4 else 2


def _thai_glyphs_size(cursor: Cursor) -> int:
    columns = 7 if cursor["m"] == 1 else 9
    return glyph_count(cursor) * 2 * columns


TABLE = CommandTable([
    *IMPACT_COMMANDS,
    *CONTROL_COMMANDS,
    *LATER_TEXT_COMMANDS,
    Command("ESC R", "select a national set", Number("n", "0-14,64"), selects="national"),
    Command("ESC SP", "set character spacing", Number("n", "0-15")),
    Command("ESC GS 4", "choose what highlighting does with one colour", Number("m", "1,2,49,50,83"), Number("n")),
    Command("ESC RS i", "turn characters sideways", Number("n")),
    Command("ESC i", "set character size, on thermal printers", Number("tall"), Number("wide")),
    Command("ESC K", "bit image of whole dots", word("width", "1-255"), Data("data", lambda v: v["width"])),
    Command("ESC L", "bit image of half dots", word("width", "1-65535"), Data("data", lambda v: v["width"])),
    Command(
        "ESC ^", "bit image of 9, 16 or 18 pins", Number("m", "0-5,48-53"), word("width", "1-65535"),
        Data("data", lambda v: column_depth(v["m"]) * v["width"]),
    ),
    Command(
        "ESC &", "define download characters for the Thai fonts", key("m", "1,2"), *GLYPH_RANGE,
        Data("data", _thai_glyphs_size, least=1),
    ),
])  # fmt: skip
