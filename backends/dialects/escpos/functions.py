"""The ESC/POS commands that state their length. Each is a group of functions, which a number tells apart."""

from receiptc.backends.commands.fields import Cursor, Data, Field, Length, Number, key, word
from receiptc.backends.commands.table import Command
from receiptc.backends.dialects.thermal.commands import N

# The kinds of 2D symbol, as GS ( k numbers them.
PDF417, QR, MAXICODE, DATABAR, COMPOSITE, AZTEC, DATAMATRIX = range(48, 55)
# The two characters that name stored graphics.
KEY_CODES = Number("kc1", "32-126"), Number("kc2", "32-126")


def constants(*values: int) -> list[Number]:
    """Parameters that have only one value, which guards a command against being sent by accident."""
    return [Number(f"d{index}", str(value)) for index, value in enumerate(values, 1)]


def _function(name: str, number: str, meaning: str, *fields: Field) -> Command:
    return Command(name, meaning, Length(), key("fn", number), *fields)


def _rows_size(cursor: Cursor) -> int:
    return (cursor["width"] + 7) // 8 * cursor["height"]


def _columns_size(cursor: Cursor) -> int:
    return (cursor["height"] + 7) // 8 * cursor["width"]


def _graphics(name: str, length: Length) -> list[Command]:
    """GS ( L and GS 8 L have the same functions, and differ in how long they can be."""

    def function(number: int | str, meaning: str, *fields: Field) -> Command:
        return Command(name, meaning, length, key("m", "48"), key("fn", str(number)), *fields)

    tones = Number("a", "48,52")
    scale = Number("wide", "1,2"), Number("tall", "1,2")
    stored = tones, *KEY_CODES, Number("colors", "1-4"), word("width", "1-8192"), word("height", "1-2304")
    buffered = tones, *scale, Number("color", "49-52"), word("width", "1-1024"), word("height", "1-1662")
    # In stored graphics, each plane follows the number of its colour.
    planes_of_rows = Data("data", lambda cursor: cursor["colors"] * (1 + _rows_size(cursor)))
    planes_of_columns = Data("data", lambda cursor: cursor["colors"] * (1 + _columns_size(cursor)))

    commands = [
        function("2,50", "print the buffered graphics"),
        function(112, "buffer graphics", *buffered, Data("data", _rows_size)),
        function(113, "buffer graphics by columns", *buffered, Data("data", _columns_size)),
        function("0,48", "ask for the size of NV graphics memory"),
        function("1,49", "set the density of graphics", Number("x", "50,51"), Number("y", "50,51")),
        function("3,51", "ask for the free NV graphics memory"),
        function("4,52", "ask for the free download graphics memory"),
    ]
    for first, memory in ((64, "NV"), (80, "download")):
        commands += [
            function(first, f"ask for the {memory} graphics keys", *constants(75, 67)),
            function(first + 1, f"erase all {memory} graphics", *constants(67, 76), Number("d3", "82,83")),
            function(first + 2, f"erase {memory} graphics", *KEY_CODES),
            function(first + 3, f"store {memory} graphics", *stored, planes_of_rows),
            function(first + 4, f"store {memory} graphics by columns", *stored, planes_of_columns),
            function(first + 5, f"print {memory} graphics", *KEY_CODES, *scale),
        ]
    return commands


def _symbol(kind: int, number: int, meaning: str, *fields: Field) -> Command:
    return Command("GS ( k", meaning, Length(), key("cn", str(kind)), key("fn", str(number)), *fields)


def _symbol_data(kind: int, name: str, *prefix: Field) -> list[Command]:
    """The functions that every kind of 2D symbol has."""
    m = Number("m", "48")
    return [
        _symbol(kind, 80, f"store {name} data", m, *prefix, Data("data", least=1)),
        _symbol(kind, 81, f"print the {name}", m),
        _symbol(kind, 82, f"ask for the size of the {name}", m),
    ]


_SYMBOLS = (
    _symbol(QR, 65, "select the QR model", Number("n1", "49-51"), Number("n2", "0")),
    _symbol(QR, 67, "set the QR module", Number("n", "1-16")),
    _symbol(QR, 69, "set QR error correction", Number("n", "48-51")),
    *_symbol_data(QR, "QR code"),
    _symbol(PDF417, 65, "set PDF417 columns", Number("n", "0-30")),
    _symbol(PDF417, 66, "set PDF417 rows", Number("n", "0,3-90")),
    _symbol(PDF417, 67, "set the PDF417 module", Number("n", "2-8")),
    _symbol(PDF417, 68, "set the PDF417 row height", Number("n", "2-8")),
    _symbol(PDF417, 69, "set the PDF417 error correction level", key("m", "48"), Number("n", "48-56")),
    _symbol(PDF417, 69, "set the PDF417 error correction ratio", key("m", "49"), Number("n", "1-40")),
    _symbol(PDF417, 70, "choose standard or truncated PDF417", Number("m", "0,1")),
    *_symbol_data(PDF417, "PDF417"),
    _symbol(MAXICODE, 65, "select the MaxiCode mode", Number("n", "50-54")),
    *_symbol_data(MAXICODE, "MaxiCode"),
    _symbol(DATABAR, 67, "set the DataBar module", Number("n", "2-8")),
    _symbol(DATABAR, 71, "set the widest stacked DataBar", word("width")),
    *_symbol_data(DATABAR, "stacked DataBar", Number("type", "72,73,76")),
    Command(
        "GS ( k", "set up or print a composite symbol", Length(), key("cn", str(COMPOSITE)), Number("fn"),
        Data("data"),
    ),
    _symbol(AZTEC, 66, "set the Aztec code's form", Number("compact", "0,1,48,49"), Number("layers", "0-32")),
    _symbol(AZTEC, 67, "set the Aztec module", Number("n", "2-16")),
    _symbol(AZTEC, 69, "set Aztec error correction", Number("percent", "5-95")),
    *_symbol_data(AZTEC, "Aztec code"),
    _symbol(
        DATAMATRIX, 66, "set the DataMatrix's form", Number("rectangle", "0,1,48,49"), Number("columns", "0-144"),
        Number("rows", "0-144"),
    ),
    _symbol(DATAMATRIX, 67, "set the DataMatrix module", Number("n", "2-16")),
    *_symbol_data(DATAMATRIX, "DataMatrix"),
)  # fmt: skip

_SWITCH = Number("a", "1,2,8,125-127")
_CHARACTERS = Number("first", "128-255"), Number("last", "128-255")
_COLOR = Number("m", "48-51")

FUNCTION_COMMANDS = (
    _function("ESC ( A", "48", "beep", Number("tone"), Number("times", "0-63"), Number("cycle")),
    _function("ESC ( A", "97", "sound a pattern on the external buzzer", Number("pattern", "0-7"), Number("times")),
    _function("ESC ( A", "97", "beep", Number("n", "100"), Number("times", "0-63"), Number("on"), Number("off")),
    Command("FS ( A", "select the Kanji font", Length(), Data("data")),
    _function("FS ( L", "33", "set the layout of labels", Number("origin", "48-51"), Data("distances")),
    _function("FS ( L", "34", "ask for the layout of labels", N),
    _function("FS ( L", "48", "ask where the label stands", Number("m", "48")),
    _function("FS ( L", "65", "feed the label to the peeler", Number("m", "48,49")),
    _function("FS ( L", "66", "feed the label or mark to the blade", Number("m", "48,49")),
    _function("FS ( L", "67", "feed to where printing starts on a label", Number("m", "48-50")),
    Command("GS ( A", "print a test", Length(), Number("n", "0-2,48-50"), Number("m", "1-4,49-52")),
    Command("GS ( C", "edit user NV memory", Length(), Data("data", least=2)),
    Command("GS ( D", "allow or ignore real-time commands", Length(), Number("m", "20"), Data("pairs", least=2)),
    _function("GS ( E", "1", "enter setup mode", *constants(73, 78)),
    _function("GS ( E", "2", "leave setup mode and restart", *constants(79, 85, 84)),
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
    _function("GS ( H", "48", "ask for this ID once all is printed", Number("m", "48"), Data("id", lambda cursor: 4)),
    _function("GS ( H", "49", "set the offline response", Number("m", "48,49"), Number("d", "0-2,48-50")),
    Command("GS ( K", "select print control", Length(), Number("fn"), Number("m")),
    _function("GS ( M", "1,49", "save the settings", Number("m", "1,49")),
    _function("GS ( M", "2,50", "load the settings", Number("m", "0,1,48,49")),
    _function("GS ( M", "3,51", "load the settings at each reset", Number("m", "0,1,48,49")),
    _function("GS ( G", "80", "choose the roll or a cut sheet", Number("m")),
    _function("GS ( G", "85", "eject the cut sheet", Number("m", "48,49")),
    _function("GS ( G", "32,48,81-84", "prepare a cut sheet", Number("m")),
    _function("GS ( G", "60,61,64-71", "read or scan a cheque", Data("data")),
    _function("GS ( N", "48", "select the colour", _COLOR),
    _function("GS ( N", "49", "select the background's colour", _COLOR),
    _function("GS ( N", "50", "set the characters' shadow", Number("on", "0,1,48,49"), _COLOR),
    *_graphics("GS ( L", Length()),
    *_graphics("GS 8 L", Length(4)),
    *_SYMBOLS,
)  # fmt: skip
