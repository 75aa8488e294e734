"""The TH180's commands, with Epson's additions. A profile's `lacks` says which a model is without."""

from receiptc.backends.commands.fields import Cursor, Data, Field, Length, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.dialects.thermal.commands import SHARED_COMMANDS, N, counted_barcode


def _glyphs_size(cursor: Cursor) -> int:
    size = 0
    for _ in range(cursor["first"], cursor["last"] + 1):
        size += 1 + cursor["depth"] * cursor.peek(size)
    return size


def _images_size(cursor: Cursor) -> int:
    size = 0
    for _ in range(cursor["count"]):
        size += 4 + 8 * cursor.peek(size, 2) * cursor.peek(size + 2, 2)
    return size


def _function(name: str, number: str, meaning: str, *fields: Field) -> Command:
    return Command(name, meaning, Length(), key("fn", number), *fields)


def _fixed(*values: int) -> list[Number]:
    return [Number(f"d{index}", str(value)) for index, value in enumerate(values, 1)]


def _graphics(name: str, length: Length) -> list[Command]:
    def function(number: str, meaning: str, *fields: Field) -> Command:
        return Command(name, meaning, length, key("m", "48"), key("fn", number), *fields)

    def plane_size(cursor: Cursor) -> int:
        return (cursor["width"] + 7) // 8 * cursor["height"]

    code = Number("kc1", "32-126"), Number("kc2", "32-126")
    return [
        function("0,48", "ask for the size of NV graphics memory"),
        function("2,50", "print the buffered graphics"),
        function("3,51", "ask for the free NV graphics memory"),
        function("64", "ask for the NV graphics keys", *_fixed(75, 67)),
        function("65", "erase all NV graphics", Number("d1", "67"), Number("d2", "76"), Number("d3", "82,83")),
        function("66", "erase NV graphics", *code),
        function(
            "67", "store NV graphics", Number("a", "48"), *code, Number("colors", "1,2"), word("width", "1-8192"),
            word("height", "1-2304"), Data("data", lambda v: v["colors"] * (1 + plane_size(v))),
        ),
        function("69", "print NV graphics", *code, Number("wide", "1,2"), Number("tall", "1,2")),
        function(
            "112", "buffer graphics", Number("a", "48"), Number("wide", "1,2"), Number("tall", "1,2"),
            Number("color", "49,50"), word("width", "1-1024"), word("height", "1-1662"), Data("data", plane_size),
        ),
    ]  # fmt: skip


def _symbol(kind: int, number: int, meaning: str, *fields: Field) -> Command:
    return Command("GS ( k", meaning, Length(), key("cn", str(kind)), key("fn", str(number)), *fields)


def _symbol_data(kind: int, name: str, *prefix: Field) -> list[Command]:
    m = Number("m", "48")
    return [
        _symbol(kind, 80, f"store {name} data", m, *prefix, Data("data", least=1)),
        _symbol(kind, 81, f"print the {name}", m),
        _symbol(kind, 82, f"ask for the size of the {name}", m),
    ]


_SCALE = Number("m", "0-3,48-51")
_TIMES = Number("on"), Number("off")
_SWITCH = Number("a", "1,2,8,125-127")
_CHARACTERS = Number("first", "128-255"), Number("last", "128-255")

TABLE = CommandTable([
    *SHARED_COMMANDS,
    Command("CR", "ignored, unless automatic line feed is on"),
    Command("ESC %", "use download characters", N),
    Command(
        "ESC &", "define download characters", Number("depth", "2,3"), Number("first", "32-126"),
        Number("last", "32-126"), Data("data", _glyphs_size, least=1),
    ),
    Command("ESC ?", "erase a download character", Number("n", "32-126")),
    Command("ESC =", "select the device", N),
    _function("ESC ( A", "48", "beep", Number("tone"), Number("times", "0-63"), Number("cycle")),
    _function("ESC ( A", "97", "sound a pattern on the external buzzer", Number("pattern", "0-7"), Number("times")),
    _function("ESC ( A", "97", "beep", Number("n", "100"), Number("times", "0-63"), *_TIMES),
    Command("ESC B", "beep", Number("times", "1-9"), Number("length", "1-9")),
    Command("ESC G", "set double strike", N),
    Command("ESC M", "select a font", Number("n", "0-2,48-50,128-130,176-178")),
    Command("ESC R", "select a national set", Number("n", "0-15")),
    Command("ESC V", "turn characters by 90 degrees", Number("n", "0,1,48,49")),
    Command("ESC c 3", "choose the sensors that signal paper out", N),
    Command("ESC c 4", "choose the sensors that stop printing", N),
    Command("ESC m", "cut partially"),
    Command("ESC p", "open a drawer", key("m", "0,1,48,49"), *_TIMES),
    Command("ESC p", "sound the buzzer", key("m", "2,50"), *_TIMES),
    Command("ESC p", "sound a buzzer pattern", key("m", "3,51"), *_TIMES, Number("times", "0-5")),
    Command("ESC p", "light a lamp", key("m", "4,5,52,53"), *_TIMES),
    Command("ESC t", "select a code page", N),
    Command("ESC u", "ask for the drawer status", Number("n", "0")),
    Command("FS &", "enter Kanji mode"),
    Command("FS .", "leave Kanji mode"),
    Command("FS C", "select the Kanji code system", Number("n", "0,1,48,49")),
    Command("FS -", "set Kanji underline", Number("n", "0-2,48-50")),
    Command("FS !", "set Kanji modes", N),
    Command("FS S", "set Kanji spacing", Number("left"), Number("right")),
    Command("FS ( A", "select the Kanji font", Length(), Data("data")),
    _function("FS ( L", "33", "set the layout of labels", Number("origin", "48-51"), Data("distances")),
    _function("FS ( L", "34", "ask for the layout of labels", N),
    _function("FS ( L", "48", "ask where the label stands", Number("m", "48")),
    _function("FS ( L", "65", "feed the label to the peeler", Number("m", "48,49")),
    _function("FS ( L", "66", "feed the label or mark to the blade", Number("m", "48,49")),
    _function("FS ( L", "67", "feed to where printing starts on a label", Number("m", "48-50")),
    Command("GS FF", "feed to where printing starts on the next label"),
    Command("FS p", "print an NV bit image", Number("n", "1-255"), _SCALE),
    Command("FS q", "store NV bit images", Number("count", "1-255"), Data("data", _images_size)),
    Command("GS !", "set character size", Number("n", "0-7,16-23,32-39,48-55,64-71,80-87,96-103,112-119")),
    Command(
        "GS *", "define a bit image", Number("width", "1-255"), Number("depth", "1-48"),
        Data("data", lambda v: v["width"] * v["depth"] * 8),
    ),
    Command("GS /", "print the defined bit image", _SCALE),
    Command("GS :", "start or end a macro"),
    Command("GS ^", "run the macro", Number("times"), Number("wait"), Number("m", "0,1")),
    Command("GS H", "place a barcode's text", Number("n", "0-3,48-51")),
    Command("GS I", "ask for the printer's identity", Number("n", "1-3,49-51,65-69,112")),
    Command("GS P", "set motion units", Number("x"), Number("y")),
    Command("GS T", "return to the start of the line", Number("n", "0,1,48,49")),
    Command("GS V", "cut", key("m", "0,1,48,49")),
    Command("GS V", "feed to the blade and cut", key("m", "65,66"), N),
    Command("GS a", "set automatic status", N),
    Command("GS b", "set smoothing", N),
    Command("GS f", "select the font of a barcode's text", Number("n", "0-2,48-50")),
    Command("GS h", "set barcode height", Number("n", "1-255")),
    counted_barcode("65-78"),
    Command("GS r", "ask for status", Number("n", "1,2,49,50")),
    Command(
        "GS v 0", "print a raster image", _SCALE, word("stride", "1-65535"), word("height", "1-2303"),
        Data("data", lambda v: v["stride"] * v["height"]),
    ),
    Command("GS w", "set barcode module", Number("n", "1-6")),
    Command("DLE EOT", "ask for status at once", Number("n", "1-4")),
    Command("DLE ENQ", "recover from an error", Number("n", "0-2")),
    Command("DLE DC4", "pulse a drawer or the buzzer at once", key("fn", "1"), Number("m", "0-2"), Number("t", "1-8")),
    Command("DLE DC4", "power off", key("fn", "2"), *_fixed(1, 8)),
    Command("DLE DC4", "clear the buffers", key("fn", "8"), *_fixed(1, 3, 20, 1, 6, 2, 8)),
    Command("GS ( A", "print a test", Length(), Number("n", "0-2,48-50"), Number("m", "1-4,49-52")),
    Command("GS ( C", "edit user NV memory", Length(), Data("data", least=2)),
    Command("GS ( D", "allow or ignore real-time commands", Length(), Number("m", "20"), Data("pairs", least=2)),
    _function("GS ( E", "1", "enter setup mode", *_fixed(73, 78)),
    _function("GS ( E", "2", "leave setup mode and restart", *_fixed(79, 85, 84)),
    _function("GS ( E", "3", "set memory switches", _SWITCH, Data("bits", least=8)),
    _function("GS ( E", "4", "ask for a memory switch", _SWITCH),
    _function("GS ( E", "5", "set custom values", Number("a", "1,3,5,6,124-126"), Data("values", least=2)),
    _function("GS ( E", "6", "ask for a custom value", Number("a", "1,3,5,6,124-126")),
    _function(
        "GS ( E", "7", "copy the user code page", Number("a", "12,17,18"), Number("d1", "30,31"), Number("d2", "30,31")
    ),
    _function("GS ( E", "8", "define characters by columns", Number("y", "2,3"), *_CHARACTERS, Data("data", least=1)),
    _function("GS ( E", "9", "define characters by rows", Number("x", "1,2"), *_CHARACTERS, Data("data", least=1)),
    _function("GS ( E", "10", "erase user characters", *_CHARACTERS),
    _function("GS ( E", "11", "set the serial interface", Number("a", "1-4"), Data("digits", least=1)),
    _function("GS ( E", "12", "ask for a serial setting", Number("a", "1-4")),
    _function("GS ( H", "48", "ask for this ID once all is printed", Number("m", "48"), Data("id", lambda v: 4)),
    _function("GS ( H", "49", "set the offline response", Number("m", "48,49"), Number("d", "0-2,48-50")),
    Command("GS ( K", "select print control", Length(), Number("fn"), Number("m")),
    *_graphics("GS ( L", Length()),
    *_graphics("GS 8 L", Length(4)),
    _function("GS ( M", "1,49", "save the settings", Number("m", "1,49")),
    _function("GS ( M", "2,50", "load the settings", Number("m", "0,1,48,49")),
    _function("GS ( M", "3,51", "load the settings at each reset", Number("m", "0,1,48,49")),
    _function("GS ( N", "48", "select the colour", Number("m", "49,50")),
    _symbol(49, 65, "select the QR model", Number("n1", "49-51"), Number("n2", "0")),
    _symbol(49, 67, "set the QR module", Number("n", "1-16")),
    _symbol(49, 69, "set QR error correction", Number("n", "48-51")),
    *_symbol_data(49, "QR code"),
    _symbol(48, 65, "set PDF417 columns", Number("n", "0-30")),
    _symbol(48, 66, "set PDF417 rows", Number("n", "0,3-90")),
    _symbol(48, 67, "set the PDF417 module", Number("n", "2-8")),
    _symbol(48, 68, "set the PDF417 row height", Number("n", "2-8")),
    _symbol(48, 69, "set the PDF417 error correction level", key("m", "48"), Number("n", "48-56")),
    _symbol(48, 69, "set the PDF417 error correction ratio", key("m", "49"), Number("n", "1-40")),
    _symbol(48, 70, "choose standard or truncated PDF417", Number("m", "0,1")),
    *_symbol_data(48, "PDF417"),
    _symbol(50, 65, "select the MaxiCode mode", Number("n", "50-54")),
    *_symbol_data(50, "MaxiCode"),
    _symbol(51, 67, "set the DataBar module", Number("n", "2-8")),
    _symbol(51, 71, "set the widest stacked DataBar", word("width")),
    *_symbol_data(51, "stacked DataBar", Number("type", "72,73,76")),
    Command("GS ( k", "set up or print a composite symbol", Length(), key("cn", "52"), Number("fn"), Data("data")),
])  # fmt: skip
