"""The commands that ESC/POS shares with the dialect of Woosim and Star mobile printers."""

from receiptc.backends.commands.fields import Data, Ended, Length, Number, key, word
from receiptc.backends.commands.table import Command

FONT_NUMBERS = ("normal", "small", "tiny")
N = Number("n")
SHARED_COMMANDS = (
    Command("HT", "move to the next tab stop"),
    Command("LF", "print and feed a line"),
    Command("FF", "print the page and leave page mode"),
    Command("CAN", "clear the page area"),
    Command("ESC FF", "print the page"),
    Command("ESC SP", "set character spacing", N),
    Command("ESC !", "set font, bold, double size and underline", N),
    Command("ESC $", "move to a position", word("x")),
    Command("ESC \\", "move by a distance", word("x")),
    Command("ESC *", "bit image, 8 rows", key("m", "0,1"), word("width", "0-1023"), Data("data", lambda v: v["width"])),
    Command(
        "ESC *",
        "bit image, 24 rows",
        key("m", "32,33"),
        word("width", "0-1023"),
        Data("data", lambda v: 3 * v["width"]),
    ),
    Command("ESC -", "set underline", Number("n", "0-2,48-50")),
    Command("ESC 2", "set the usual line spacing"),
    Command("ESC 3", "set line spacing", N),
    Command("ESC @", "reset", selects="reset"),
    Command("ESC D", "set tab stops", Ended("columns", most=32, rising=True)),
    Command("ESC E", "set bold", N),
    Command("ESC J", "print and feed", N),
    Command("ESC L", "enter page mode"),
    Command("ESC S", "leave page mode without printing"),
    Command("ESC T", "set the direction in page mode", Number("n", "0-3,48-51")),
    Command("ESC W", "set the page area", word("x"), word("y"), word("width", "1-65535"), word("height", "1-65535")),
    Command("ESC a", "set alignment", Number("n", "0-2,48-50")),
    Command("ESC c 5", "lock or unlock the panel", N),
    Command("ESC d", "print and feed lines", N),
    Command("ESC i", "cut"),
    Command("ESC v", "ask for the paper status"),
    Command("ESC {", "set upside-down printing", N),
    Command("GS $", "move to a row in page mode", word("y")),
    Command("GS \\", "move by rows in page mode", word("y")),
    Command("GS B", "set white on black", N),
    Command("GS L", "set the left margin", word("x")),
    Command("GS W", "set the width of the print area", word("width")),
    Command("GS k", "print a barcode", key("m", "0-6"), Ended("data", most=255)),
)


def digit(n: int) -> int:
    """Many parameters may be a small number or its ASCII digit, so that 1 and 49 mean the same."""
    return n % ord("0")


def counted_barcode(types: str) -> Command:
    """The form of GS k that states the length of its data."""
    return Command("GS k", "print a barcode", key("m", types), Length(1), Data("data", least=1))
