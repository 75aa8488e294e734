"""The TH180's commands, with Epson's additions. A profile's `lacks` says which a model is without."""

from receiptc.backends.commands.fields import Cursor, Data, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.escpos.foreign import foreign_commands
from receiptc.backends.dialects.escpos.functions import FUNCTION_COMMANDS, KEY_CODES, constants
from receiptc.backends.dialects.thermal.commands import SHARED_COMMANDS, N, counted_barcode


def _glyphs_size(cursor: Cursor) -> int:
    """Each download character is its width in one byte, and then its columns."""
    size = 0
    for _ in range(cursor["first"], cursor["last"] + 1):
        width = cursor.peek(size)
        size += 1 + width * cursor["depth"]
    return size


def _images_size(cursor: Cursor) -> int:
    """Each NV bit image is its width and its height in units of 8 dots, and then its columns."""
    size = 0
    for _ in range(cursor["count"]):
        width = cursor.peek(size, 2)
        depth = cursor.peek(size + 2, 2)
        size += 4 + 8 * width * depth
    return size


def _bmp_size(cursor: Cursor) -> int:
    """A BMP file states its size after its first two bytes."""
    return max(6, cursor.peek(2, 4))


_SCALE = Number("m", "0-3,48-51")
_TIMES = Number("on"), Number("off")

_COMMANDS = (
    *SHARED_COMMANDS,
    *FUNCTION_COMMANDS,
    Command("CR", "ignored, unless automatic line feed is on"),
    Command("ESC %", "use download characters", N),
    Command(
        "ESC &", "define download characters", Number("depth", "2,3"), Number("first", "32-126"),
        Number("last", "32-126"), Data("data", _glyphs_size, least=1),
    ),
    Command("ESC ?", "erase a download character", Number("n", "32-126")),
    Command("ESC =", "select the device", N),
    Command("ESC B", "beep", Number("times", "1-9"), Number("length", "1-9")),
    Command("ESC G", "set double strike", N),
    Command("ESC M", "select a font", Number("n", "0-2,48-50,128-130,176-178")),
    Command("ESC R", "select a national set", Number("n", "0-15"), selects="national"),
    Command("ESC V", "turn characters by 90 degrees", Number("n", "0,1,48,49")),
    Command("ESC c 3", "choose the sensors that signal paper out", N),
    Command("ESC c 4", "choose the sensors that stop printing", N),
    Command("ESC m", "cut partially"),
    Command("ESC p", "open a drawer", key("m", "0,1,48,49"), *_TIMES),
    Command("ESC p", "sound the buzzer", key("m", "2,50"), *_TIMES),
    Command("ESC p", "sound a buzzer pattern", key("m", "3,51"), *_TIMES, Number("times", "0-5")),
    Command("ESC p", "light a lamp", key("m", "4,5,52,53"), *_TIMES),
    Command("ESC t", "select a code page", N, selects="page"),
    Command("ESC u", "ask for the drawer status", Number("n", "0")),
    Command("FS &", "enter Kanji mode", selects="double_byte"),
    Command("FS .", "leave Kanji mode", selects="single_byte"),
    Command("FS C", "select the Kanji code system", Number("n", "0,1,48,49"), selects="code_system"),
    Command("FS -", "set Kanji underline", Number("n", "0-2,48-50")),
    Command("FS !", "set Kanji modes", N),
    Command("FS S", "set Kanji spacing", Number("left"), Number("right")),
    Command("GS FF", "feed to where printing starts on the next label"),
    Command("FS p", "print an NV bit image", Number("n", "1-255"), _SCALE),
    Command("FS q", "store NV bit images", Number("count", "1-255"), Data("data", _images_size)),
    Command("GS !", "set character size", Number("n", "0-7,16-23,32-39,48-55,64-71,80-87,96-103,112-119")),
    Command(
        "GS *", "define a bit image", Number("width", "1-255"), Number("depth", "1-48"),
        Data("data", lambda cursor: cursor["width"] * cursor["depth"] * 8),
    ),
    Command("GS /", "print the defined bit image", _SCALE),
    Command("GS :", "start or end a macro"),
    Command("GS ^", "run the macro", Number("times"), Number("wait"), Number("m", "0,1")),
    Command(
        "GS D", "store a BMP file as NV or download graphics", Number("m", "48"), Number("fn", "67,83"),
        Number("a", "48"), *KEY_CODES, Number("tones", "48,52"), Number("color", "49"), Data("file", _bmp_size),
    ),
    Command("GS H", "place a barcode's text", Number("n", "0-3,48-51")),
    Command("GS I", "ask for the printer's identity", Number("n", "1-3,49-51,65-69,112")),
    Command("GS P", "set motion units", Number("x"), Number("y")),
    Command("GS T", "return to the start of the line", Number("n", "0,1,48,49")),
    Command("GS V", "cut", key("m", "0,1,48,49")),
    Command("GS V", "feed to the blade and cut", key("m", "65,66"), N),
    Command("GS V", "cut when this place reaches the blade", key("m", "97,98"), N),
    Command("GS V", "feed to the blade, cut and feed back", key("m", "103,104"), N),
    Command("GS a", "set automatic status", N),
    Command("GS b", "set smoothing", N),
    Command("GS f", "select the font of a barcode's text", Number("n", "0-2,48-50")),
    Command("GS h", "set barcode height", Number("n", "1-255")),
    counted_barcode("65-78"),
    Command("GS r", "ask for status", Number("n", "1,2,49,50")),
    Command(
        "GS v 0", "print a raster image", _SCALE, word("stride", "1-65535"), word("height", "1-2303"),
        Data("data", lambda cursor: cursor["stride"] * cursor["height"]),
    ),
    Command("GS w", "set barcode module", Number("n", "1-6")),
    Command("DLE EOT", "ask for status at once", Number("n", "1-4")),
    Command("DLE ENQ", "recover from an error", Number("n", "0-2")),
    Command("DLE DC4", "pulse a drawer or the buzzer at once", key("fn", "1"), Number("m", "0-2"), Number("t", "1-8")),
    Command("DLE DC4", "power off", key("fn", "2"), *constants(1, 8)),
    Command("DLE DC4", "clear the buffers", key("fn", "8"), *constants(1, 3, 20, 1, 6, 2, 8)),
)  # fmt: skip

TABLE = CommandTable(_COMMANDS, foreign=foreign_commands)


def every_command() -> list[Command]:
    """All of ESC/POS, for the `foreign` of a dialect that has only a part of it."""
    return [*foreign_commands(), *_COMMANDS]
