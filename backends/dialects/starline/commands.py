"""The commands of Star Line Mode and StarPRNT that receipts use."""

from receiptc.backends.commands.fields import Data, Ended, Length, Number, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.star.commands import SHARED_COMMANDS, THERMAL_STATUS_COMMANDS

_FACTOR = "0-5,48-53"
_MODE = Number("mode", "1-9,49-57")
_N = Number("n")

TABLE = CommandTable([
    *SHARED_COMMANDS,
    *THERMAL_STATUS_COMMANDS,
    Command("ESC RS F", "select a font", Number("n", "0,1")),
    Command("ESC GS t", "select a code page", _N),
    Command("ESC R", "select a national set", Number("n", "0-14,48-57")),
    Command("ESC /", "set the slashed zero", Number("n", "0,1,48,49")),
    Command("ESC SP", "set character spacing", Number("n", "0-15,48-57,65-70")),
    Command("ESC M", "set no character spacing"),
    Command("ESC g", "set a character spacing of 2 dots"),
    Command("ESC P", "set a character spacing of 3 dots"),
    Command("ESC :", "set a character spacing of 4 dots"),
    Command("ESC s", "set Kanji spacing", Number("left"), Number("right")),
    Command("ESC $", "set Shift-JIS mode", Number("n", "0,1,48,49")),
    Command("ESC i", "set character size", Number("tall", _FACTOR), Number("wide", _FACTOR)),
    Command("ESC W", "set character width", Number("n", _FACTOR)),
    Command("ESC h", "set character height", Number("n", _FACTOR)),
    Command("ESC SO", "start double height"),
    Command("ESC DC4", "end double height"),
    Command("ESC Q", "set the right margin", _N),
    Command("ESC I", "print and feed dots", Number("n", "1-255")),
    Command("ESC GS a", "set alignment", Number("n", "0-2,48-50")),
    Command("ESC GS A", "move to a position", word("x")),
    Command("ESC GS R", "move by a distance", word("x")),
    Command("ESC K", "bit image, 8 rows, coarse", word("width", "1-65535"), Data("data", lambda v: v["width"])),
    Command("ESC L", "bit image, 8 rows", word("width", "1-65535"), Data("data", lambda v: v["width"])),
    Command("ESC X", "bit image, 24 rows by columns", word("width", "1-65535"), Data("data", lambda v: 3 * v["width"])),
    Command("ESC k", "bit image, 24 rows", word("stride", "1-255"), Data("data", lambda v: 24 * v["stride"])),
    Command(
        "ESC GS S", "print a raster image", Number("m", "1"), word("stride", "1-128"), word("height", "1-65535"),
        Number("n", "0"), Data("data", lambda v: v["stride"] * v["height"]),
    ),
    Command("ESC FS p", "print a stored logo", Number("n", "1-255"), Number("m", "0-3,48-51")),
    Command(
        "ESC b", "print a barcode", Number("type", "0-13,48-57"), Number("hri", "1-4,49-52"), _MODE,
        Number("height", "1-255"), Ended("data", terminator=30, most=255),
    ),
    Command("ESC GS y S 0", "select the QR model", Number("n", "1,2")),
    Command("ESC GS y S 1", "set QR error correction", Number("n", "0-3")),
    Command("ESC GS y S 2", "set the QR module", Number("n", "1-8")),
    Command("ESC GS y D 1", "store QR data", Number("m", "0"), Length(), Data("data", least=1)),
    Command("ESC GS y P", "print the QR code"),
    Command("ESC GS x S 0", "set the PDF417 size", Number("n", "0,1"), Number("rows"), Number("columns")),
    Command("ESC GS x S 1", "set PDF417 error correction", Number("n", "0-8")),
    Command("ESC GS x S 2", "set the PDF417 module", Number("n", "1-10")),
    Command("ESC GS x S 3", "set the PDF417 row height", Number("n", "1-10")),
    Command("ESC GS x D", "store PDF417 data", Length(), Data("data", least=1)),
    Command("ESC GS x P", "print the PDF417"),
    Command("ESC GS P", "enter or leave page mode", Number("n", "48,49")),
    Command("ESC * r R", "reset raster mode"),
    Command("ESC * r A", "enter raster mode"),
    Command("ESC d", "cut", Number("n", "0-3,48-51")),
])  # fmt: skip
