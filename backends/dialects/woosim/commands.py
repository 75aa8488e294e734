"""The commands of Woosim 2.6 and of Star mobile 1.0 and 1.3. A profile's `lacks` says which a model is without."""

from receiptc.backends.commands.fields import Data, Ended, Length, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.thermal.commands import SHARED_COMMANDS, N, counted_barcode
from receiptc.backends.dialects.woosim.run_length import packed_size

_BAND = Number("stride", "1-255"), Number("height", "1-255")


def _escpos_commands() -> list[Command]:
    """Programs often send these printers ESC/POS, of which they have only a part."""
    from receiptc.backends.dialects.escpos.commands import every_command

    return every_command()


TABLE = CommandTable([
    *SHARED_COMMANDS,
    Command("DLE EOT EOT", "ask for status at once"),
    Command("EOT", "stop reading cards"),
    Command("~ EOT ~", "leave smart-card mode"),
    Command("ESC M", "read a magnetic card", key("n", "67-71,74")),
    Command("ESC M", "stop the secured card reader", key("n", "88")),
    Command("ESC M", "pass a command to the secured card reader", key("n", "83"), Length(2, "big"), Data("data")),
    Command("ESC N", "enter smart-card mode"),
    Command("ESC O", "move to a point in page mode", word("x"), word("y")),
    Command("ESC P", "set the feed after a black mark", word("rows")),
    Command("ESC R", "select a national set", Number("n", "0-10"), selects="national"),
    Command("ESC X 2", "print the bit image", Number("height", "1-255")),
    Command("ESC X 3", "run-length bit image", *_BAND, Data("data", packed_size)),
    Command("ESC X 4", "bit image", *_BAND, Data("data", lambda v: v["stride"] * v["height"])),
    Command("ESC Z", "print a 2D symbol", Number("m", "0-144"), N, Number("k"), Length(), Data("data", least=1)),
    Command("ESC f", "print a stored logo", Number("n", "0-254")),
    Command("ESC p", "open a drawer", Number("m", "0,1,48,49"), Number("on"), Number("off")),
    Command("ESC t", "select a code page", Number("n", "0-50,255"), selects="page"),
    Command("ESC z ESC y", "feed to the black mark"),
    Command("GS !", "set character size", N),
    Command("GS 1", "print a DataBar", Number("type", "0-6"), Number("segments", "0-20"), Ended("data", most=255)),
    Command("GS H", "print a barcode's text or not", Number("n", "0,1,48,49")),
    Command("GS V", "cut", Number("n", "0,1")),
    Command("GS Z", "select the 2D symbol", Number("n", "0-5")),
    Command("GS h", "set barcode height", N),
    Command("GS i", "draw a line or box in page mode", word("width"), word("height"), Number("thickness")),
    counted_barcode("65-73"),
    Command("GS w", "set barcode module", Number("n", "1-8")),
], foreign=_escpos_commands)  # fmt: skip
