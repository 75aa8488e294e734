"""The part of ESC/POS that Epson's dot-matrix printers have, and the commands of their head and ribbon."""

from receiptc.backends.commands.fields import Data, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.escpos.commands import TABLE as THERMAL_TABLE
from receiptc.backends.dialects.escpos.commands import every_command

# In the order of ESC M and of the lowest bit of ESC !. Epson calls them A and B.
FONT_NUMBERS = ("wide", "normal")

_SAME_AS_THERMAL = (
    "HT", "LF", "ESC SP", "ESC !", "ESC %", "ESC &", "ESC -", "ESC 2", "ESC 3", "ESC =", "ESC ?", "ESC @", "ESC D",
    "ESC E", "ESC G", "ESC J", "ESC R", "ESC a", "ESC c 3", "ESC c 4", "ESC c 5", "ESC d", "ESC i", "ESC m", "ESC t",
    "ESC u", "ESC v", "ESC {", "FS !", "FS &", "FS -", "FS .", "FS C", "FS S", "GS ( A", "GS ( D", "GS ( E", "GS I",
    "GS V", "GS a", "GS r", "DLE DC4", "DLE ENQ", "DLE EOT",
)  # fmt: skip

TABLE = CommandTable([
    *(command for name in _SAME_AS_THERMAL for command in THERMAL_TABLE.by_name[name]),
    Command("CR", "print without feeding"),
    Command("ESC *", "bit image, 8 pins", key("m", "0,1"), word("width", "0-1023"), Data("data", lambda v: v["width"])),
    Command("ESC <", "move the head to its home"),
    Command("ESC K", "print and feed backwards", Number("n")),
    Command("ESC M", "select a font", Number("n", "0,1,48,49")),
    Command("ESC U", "print in one direction", Number("n")),
    Command("ESC e", "print and feed lines backwards", Number("n")),
    Command("ESC p", "open a drawer", key("m", "0,1,48,49"), Number("on"), Number("off")),
    Command("ESC r", "select the colour", Number("n", "0,1,48,49")),
], foreign=every_command)  # fmt: skip
