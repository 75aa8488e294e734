"""ESC/POS commands that no profile has, known by their length so that the preview can skip them.

They belong to slip and impact printers, to older models, and to other makers' extensions.
"""

from receiptc.backends.commands.fields import Data, Ended, Length, Number, key, word
from receiptc.backends.commands.table import Command

_KANJI_GLYPH_BYTES = 72
_PANEL_ROW_BYTES = 48


def _fixed(name: str, meaning: str, count: int = 0) -> Command:
    """A command with `count` bytes of parameters."""
    return Command(name, meaning, Data("parameters", lambda cursor: count))


def _families() -> list[Command]:
    """Every member of these states its length, whatever its letter and function."""
    meaning = "a function that states its length"
    letter = Number("letter")
    return [
        Command("ESC (", meaning, letter, Length(), Data("data")),
        Command("FS (", meaning, letter, Length(), Data("data")),
        Command("GS (", meaning, letter, Length(), Data("data")),
        Command("GS 8", meaning, letter, Length(4), Data("data")),
        Command("ESC GS )", meaning, letter, Length(), Data("data")),
    ]


def _of_epson() -> list[Command]:
    return [
        Command("DLE EOT", "ask for the status of ink or a device", key("n", "7,8,18"), Number("a")),
        Command("DLE DC4", "sound the buzzer at once", key("fn", "3"), Data("parameters", lambda cursor: 5)),
        Command("DLE DC4", "ask for one status at once", key("fn", "7"), Number("m")),
        _fixed("ESC <", "return the head"),
        _fixed("ESC C", "set the length to eject a slip by", 1),
        _fixed("ESC F", "eject slips backwards", 1),
        _fixed("ESC K", "print and feed backwards", 1),
        _fixed("ESC U", "print in one direction", 1),
        _fixed("ESC c 0", "choose the paper to print on", 1),
        _fixed("ESC c 1", "choose the paper that settings apply to", 1),
        _fixed("ESC e", "print and feed lines backwards", 1),
        _fixed("ESC f", "set the wait for a slip", 2),
        _fixed("ESC q", "release the slip"),
        _fixed("ESC r", "select the colour", 1),
        _fixed("ESC z", "print on receipt and journal together", 1),
        Command("FS ( C", "choose UTF-8, or the order of fonts", Length(), Data("data")),
        Command("FS ( E", "print a logo at the top or bottom of each receipt", Length(), Data("data")),
        _fixed("FS 2", "define a Kanji character", 2 + _KANJI_GLYPH_BYTES),
        _fixed("FS ?", "erase a Kanji character", 2),
        _fixed("FS L", "enter page mode at double density"),
        _fixed("FS W", "set quadruple-size Kanji", 1),
        _fixed("FS a 0", "read a cheque", 1),
        _fixed("FS a 1", "load a cheque"),
        _fixed("FS a 2", "eject a cheque"),
        _fixed("FS b", "ask for a cheque's reading"),
        _fixed("FS c", "clean the cheque reader"),
        Command("FS g 1", "write user NV memory", Number("m"), Number("address", size=4), Length(), Data("data")),
        _fixed("FS g 2", "read user NV memory", 7),
        Command("GS ( P", "set the printable area of a page", Length(), Data("data")),
        Command("GS ( Q", "draw a line or a rectangle", Length(), Data("data")),
        _fixed("GS <", "reset the mechanism"),
        _fixed("GS C 0", "set how the counter prints", 2),
        _fixed("GS C 1", "set the counter's range", 6),
        _fixed("GS C 2", "set the counter", 2),
        Command("GS C ;", "set up the counter", *(Ended(f"s{index}", ord(";"), most=5) for index in range(5))),
        _fixed("GS E", "set how the head is driven", 1),
        Command(
            "GS Q 0",
            "print a bit image of any height",
            Number("m"),
            word("width"),
            word("depth"),
            Data("data", lambda cursor: cursor["width"] * cursor["depth"]),
        ),
        _fixed("GS c", "print the counter"),
        _fixed("GS g 0", "reset a maintenance counter", 3),
        _fixed("GS g 2", "ask for a maintenance counter", 3),
        _fixed("GS j", "set automatic ink status", 1),
        Command("GS k", "print a barcode of a newer kind", key("m", "79-90"), Length(1), Data("data")),
        _fixed("GS z 0", "set the wait before going online", 2),
    ]


def _of_star() -> list[Command]:
    """What Star's printers add in their ESC/POS mode."""
    return [
        _fixed("ESC GS BEL", "sound the buzzer", 3),
        _fixed("ESC GS ETX", "use the print-end counter", 3),
        _fixed("ESC GS EM", "set up or sound the external buzzer", 4),
        _fixed("ESC GS SUB", "set up or light the presenter's lamp", 4),
        _fixed("ESC GS #", "set a memory switch", 8),
        _fixed("ESC GS t", "select a code page", 1),
        _fixed("ESC RS C", "select two colours", 1),
        _fixed("ESC RS F", "select a font", 1),
        _fixed("ESC RS L", "set up logo printing", 1),
        _fixed("ESC SYN", "control the presenter", 2),
    ]


def _of_other_makers() -> list[Command]:
    """What cheap printers add, and what the common libraries send to them."""
    version, level = Number("version"), Number("level")
    return [
        _fixed("DC2 #", "set the density", 1),
        Command(
            "DC2 *",
            "print a bitmap",
            Number("height"),
            Number("stride"),
            Data("data", lambda cursor: cursor["height"] * cursor["stride"]),
        ),
        _fixed("DC2 T", "print a test"),
        Command("DC2 V", "print rows", word("rows"), Data("data", lambda cursor: cursor["rows"] * _PANEL_ROW_BYTES)),
        _fixed("ESC +", "set line spacing in 360ths of an inch", 1),
        _fixed("ESC 7", "set the heating", 3),
        _fixed("ESC 8", "set the time until sleep", 2),
        _fixed("ESC 9", "select the Chinese code system", 1),
        _fixed("ESC A", "set line spacing in 60ths of an inch", 1),
        Command("ESC C", "beep and flash", key("times", "1-20"), key("length", "1-20"), key("n", "0-3")),
        Command("ESC Z", "print a 2D symbol", version, level, Number("module"), Length(), Data("data")),
        _fixed("GS Z", "select the 2D symbol", 1),
        Command("GS k", "print a 2D symbol", key("m", "32-34"), version, level, Ended("data")),
        Command("GS k", "print a 2D symbol", key("m", "97-99"), version, level, Length(), Data("data")),
        _fixed("GS x", "set the space before a barcode", 1),
        _fixed("GS |", "set the density", 1),
    ]


def foreign_commands() -> list[Command]:
    """The commands, for a table's `foreign`. Where two makers use one opcode, the narrower form comes first."""
    return [*_of_other_makers(), *_of_epson(), *_of_star(), *_families()]
