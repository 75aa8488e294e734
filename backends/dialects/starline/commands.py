"""The commands of Star Line Mode, and those that StarPRNT adds."""

from collections.abc import Callable, Iterator, Sequence

from receiptc.backends.commands.fields import Cursor, Data, Ended, Length, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable, Token
from receiptc.backends.dialects.star.commands import (
    CONTROL_COMMANDS,
    DRAWER_COMMANDS,
    LATER_TEXT_COMMANDS,
    SWITCH,
    TEXT_COMMANDS,
    THERMAL_COMMANDS,
)
from receiptc.backends.dialects.stargraphic.commands import RASTER_COMMANDS, ROW_COMMANDS

# The functions of ESC GS P.
ENTER_PAGE, LEAVE_PAGE, PAGE_DIRECTION, PAGE_AREA, PAGE_ROW, PAGE_STEP, PRINT_PAGE, END_PAGE, CLEAR_PAGE = b"012345678"

_FACTOR = "0-5,48-53"
_N = Number("n")
_GLYPH_FONT = Number("c1", "1,49")
_GLYPH_CODE = Number("code", "32-127")
_THREE_NUMBERS = Number("m"), Number("n1"), Number("n2")
_END_OF_SOUNDS = 0xFF
_SOUND_SETTING_SIZE = 9


def _fixed(name: str, size: int) -> Data:
    return Data(name, lambda cursor: size)


def _blocks(header: int, length: int) -> Callable[[Cursor], int]:
    """The size of `count` blocks. Each has `header` bytes, then its size in `length` bytes, then its data."""

    def size_of_all(cursor: Cursor) -> int:
        size = 0
        for _ in range(cursor["count"]):
            size += header + length + cursor.peek(size + header, length)
        return size

    return size_of_all


def _marks_size(cursor: Cursor) -> int:
    count = cursor.values["count"]
    return int(count) if count.isdigit() else 0


def _sound_settings_size(cursor: Cursor) -> int:
    size = 0
    while cursor.peek(size) != _END_OF_SOUNDS:
        size += _SOUND_SETTING_SIZE
    return size + 1


_CHARACTERS = (
    Command("ESC RS F", "select a font", Number("n", "0-2,16")),
    Command("ESC R", "select a national set", Number("n", "0-14,48-57,64-69"), selects="national"),
    Command("ESC SP", "set character spacing", Number("n", "0-15,48-57,65-70")),
    Command("ESC M", "set no character spacing"),
    Command("ESC g", "set a character spacing of 2 dots"),
    Command("ESC P", "set a character spacing of 3 dots"),
    Command("ESC :", "set a character spacing of 4 dots"),
    Command("ESC i", "set character size", Number("tall", _FACTOR), Number("wide", _FACTOR)),
    Command("ESC W", "set character width", Number("n", _FACTOR)),
    Command("ESC h", "set character height", Number("n", _FACTOR)),
    Command("ESC SO", "start double height"),
    Command("ESC DC4", "end double height"),
    Command("ESC GS b", "set smoothing", SWITCH),
    Command("ESC GS ) U", "set how UTF-8 is read", Length(), Number("fn"), Data("data")),
    Command("ESC RS c", "select the colour", SWITCH),
    Command("ESC RS R", "set how Thai letters combine", _N),
    Command("ESC &", "define a download character", _GLYPH_FONT, key("c2", "1,49"), _GLYPH_CODE, _fixed("data", 48)),
    Command("ESC &", "delete a download character", _GLYPH_FONT, key("c2", "0,48"), _GLYPH_CODE),
    Command("ESC r", "define a download Kanji", Number("c1"), Number("c2"), _fixed("data", 72)),
    Command("ESC GS =", "store the blank code page", Length(), Data("data")),
    Command("ESC C", "set the form length in lines", key("n", "1-127")),
    Command("ESC C", "set the form length in units of 24 mm", key("n", "0"), Number("units", "1-22")),
)

_IMAGES = (
    Command("ESC K", "bit image, 8 rows, coarse", word("width", "1-65535"), Data("data", lambda v: v["width"])),
    Command("ESC L", "bit image, 8 rows", word("width", "1-65535"), Data("data", lambda v: v["width"])),
    Command("ESC X", "bit image, 24 rows by columns", word("width", "1-65535"), Data("data", lambda v: 3 * v["width"])),
    Command("ESC k", "bit image, 24 rows", word("stride", "1-255"), Data("data", lambda v: 24 * v["stride"])),
    Command(
        "ESC GS S", "print a raster image", Number("m", "1"), word("stride", "1-128"), word("height", "1-65535"),
        Number("n", "0"), Data("data", lambda v: v["stride"] * v["height"]),
    ),
    Command(
        "ESC GS X", "print a packed raster image", Number("m", "1"), word("stride", "1-128"), word("height", "1-65535"),
        Number("size", size=4), Number("n", "0"), Data("data", lambda v: v["size"]),
    ),
    Command("ESC GS ( L", "stored graphics", Length(), Number("m", "48"), Number("fn"), Data("data")),
    Command("ESC GS 8 L", "stored graphics", Length(4), Number("m", "48"), Number("fn"), Data("data")),
)  # fmt: skip

_SYMBOLS = (
    Command(
        "ESC b", "print a barcode", Number("type", "0-13,48-57"), Number("hri", "1-4,49-52"),
        Number("mode", "1-9,49-57"), Number("height", "1-255"), Ended("data", terminator=30, most=255),
    ),
    Command("ESC GS y S 0", "select the QR model", Number("n", "1,2")),
    Command("ESC GS y S 1", "set QR error correction", Number("n", "0-3")),
    Command("ESC GS y S 2", "set the QR module", Number("n", "1-8")),
    Command("ESC GS y D 1", "store QR data", Number("m", "0"), Length(), Data("data", least=1)),
    Command("ESC GS y D 2", "store QR data in blocks", Number("count", "1-255"), Data("blocks", _blocks(1, 2))),
    Command("ESC GS y P", "print the QR code"),
    Command("ESC GS y I", "ask for the QR code's size"),
    Command("ESC GS x S 0", "set the PDF417 size", Number("n", "0,1"), Number("rows"), Number("columns")),
    Command("ESC GS x S 1", "set PDF417 error correction", Number("n", "0-8")),
    Command("ESC GS x S 2", "set the PDF417 module", Number("n", "1-10")),
    Command("ESC GS x S 3", "set the PDF417 row height", Number("n", "1-10")),
    Command("ESC GS x D", "store PDF417 data", Length(), Data("data", least=1)),
    Command("ESC GS x P", "print the PDF417"),
    Command("ESC GS x I", "ask whether the PDF417 can be printed"),
)  # fmt: skip

_PAGE_MODE = (
    Command("ESC GS P", "enter page mode", key("n", "48")),
    Command("ESC GS P", "discard the page and leave page mode", key("n", "49")),
    Command("ESC GS P", "set the direction in the page", key("n", "50"), Number("direction", "0-3,48-51")),
    Command(
        "ESC GS P", "set the area in the page", key("n", "51"), word("x"), word("y"), word("width", "1-65535"),
        word("height", "1-65535"),
    ),
    Command("ESC GS P", "move to a row of the page", key("n", "52"), word("y")),
    Command("ESC GS P", "move by rows in the page", key("n", "53"), word("y")),
    Command("ESC GS P", "print the page", key("n", "54")),
    Command("ESC GS P", "print the page and leave page mode", key("n", "55")),
    Command("ESC GS P", "clear the area in the page", key("n", "56")),
)  # fmt: skip

# Receipts need none of these. They are here so that their parameters are never taken for text.
_OTHERS = (
    Command("ESC GS +", "store macros", Number("count", "1-9"), Data("macros", _blocks(1, 2))),
    Command("ESC GS g 0", "start printing", Number("m"), _N),
    Command("ESC GS g 1", "set the timer that starts printing", Number("m"), _N),
    Command("ESC GS h 0", "turn whole receipts over", *_THREE_NUMBERS),
    Command("ESC GS h 1", "set the watermark", *_THREE_NUMBERS),
    Command("ESC GS * 0", "print lottery marks", _fixed("count", 3), Data("marks", _marks_size)),
    Command("ESC GS * 1", "set the height of marks", _fixed("digits", 6)),
    Command("ESC GS * 2", "set the colour and width of a mark", _fixed("digits", 5)),
    Command("ESC GS * W", "store the format of marks"),
    Command("ESC GS * C", "clear the format of marks"),
    Command("ESC GS /", "store or clear the automatic logo", key("n", "67,87")),
    Command("ESC GS /", "set the automatic logo", key("n", "49,50,53,54"), Number("value")),
    Command("ESC GS /", "set a macro of the automatic logo", key("n", "51,52"), Length(), Data("data")),
    Command("ESC SYN", "work the presenter", Number("function", "48-52"), _N),
    Command("ESC GS SUB", "work the snout's lamp", Number("function", "17-19"), *_THREE_NUMBERS),
    Command("ESC GS s O", "play a stored sound", _fixed("settings", 9)),
    Command("ESC GS s P", "stop the sound"),
    Command("ESC GS s R", "play a sound", Number("z"), Length(3), Data("data")),
    Command("ESC GS s I", "choose sounds for faults", key("z", "0"), Data("settings", _sound_settings_size)),
    Command("ESC GS s I", "restore the sounds for faults", key("z", "1")),
    Command("ESC GS s U", "store sounds", Number("z"), Number("count"), Data("sounds", _blocks(0, 3))),
    Command("ESC GS s T", "play all stored sounds", Number("a"), word("pause")),
)


class LineModeTable(CommandTable):
    """Reads the letters b and k as rows of dots while the printer is in raster mode."""

    def __init__(self, commands: Sequence[Command]) -> None:
        super().__init__([*commands, *ROW_COMMANDS])
        self._outside_raster_mode = CommandTable(commands)

    def decode(self, stream: bytes, start: int = 0, seen: dict[str, int] | None = None) -> Iterator[Token]:
        seen = {} if seen is None else seen
        while start < len(stream):
            in_raster_mode = seen.get("ESC * r A", -1) > seen.get("ESC * r B", -1)
            decode = super().decode if in_raster_mode else self._outside_raster_mode.decode
            for token in decode(stream, start, seen):
                yield token
                start = token.end
                if token.name in ("ESC * r A", "ESC * r B"):
                    break


TABLE = LineModeTable([
    *DRAWER_COMMANDS,
    *TEXT_COMMANDS,
    *LATER_TEXT_COMMANDS,
    *CONTROL_COMMANDS,
    *THERMAL_COMMANDS,
    *RASTER_COMMANDS,
    *_CHARACTERS,
    *_IMAGES,
    *_SYMBOLS,
    *_PAGE_MODE,
    *_OTHERS,
])  # fmt: skip
