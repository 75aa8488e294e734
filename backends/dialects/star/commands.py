"""The commands that several of Star's dialects share."""

from receiptc.backends.commands.fields import Cursor, Data, Ended, Length, Number, word
from receiptc.backends.commands.table import Command

SWITCH = Number("n", "0,1,48,49")
_N = Number("n")
_TERMINAL = Number("m", "1,2,49,50")
_KANJI_SPACES = Number("left", "0-7,48-55"), Number("right", "0-15,48-57,65-70")


class Stops(Ended):
    """Tab stops. After one that is out of order, the printer discards all up to the NUL."""

    def read(self, cursor: Cursor) -> bytes:
        stops = Ended(self.name).read(cursor)
        if len(stops) > self.most or list(stops) != sorted(set(stops)):
            cursor.fault = f"the {self.name} must rise, and be at most {self.most}"
        return stops


def _logos_size(cursor: Cursor) -> int:
    """Each logo is its width and height, in units of eight dots, and then its dots."""
    size = 0
    for _ in range(cursor["count"]):
        size += 4 + 8 * cursor.peek(size, 2) * cursor.peek(size + 2, 2)
    return size


DRAWER_COMMANDS = (
    Command("ESC BEL", "set the pulse of drawer 1", Number("on", "1-127"), Number("off", "1-127")),
    Command("BEL", "open drawer 1"),
    Command("FS", "open drawer 1 at once"),
    Command("SUB", "open drawer 2 at once"),
    Command("EM", "open drawer 2 at once"),
)

# What every printer with fonts has.
TEXT_COMMANDS = (
    Command("LF", "print and feed a line"),
    Command("CR", "as LF, unless switched off"),
    Command("HT", "move to the next tab stop"),
    Command("VT", "feed to the next vertical tab"),
    Command("FF", "feed to the next form"),
    Command("SO", "start double width"),
    Command("DC4", "end double width"),
    Command("SI", "start upside-down printing"),
    Command("DC2", "end upside-down printing"),
    Command("CAN", "clear the buffers and reset"),
    Command("RS", "sound the buzzer"),
    Command("ENQ", "ask for status"),
    Command("ESC @", "reset", selects="reset"),
    Command("ESC E", "start bold"),
    Command("ESC F", "end bold"),
    Command("ESC -", "set underline", SWITCH),
    Command("ESC _", "set overline", SWITCH),
    Command("ESC 4", "start highlighting"),
    Command("ESC 5", "end highlighting"),
    Command("ESC 0", "set narrow line spacing"),
    Command("ESC z", "select a line spacing", SWITCH),
    Command("ESC a", "print and feed lines", Number("n", "1-127")),
    Command("ESC J", "print and feed", Number("n", "1-255")),
    Command("ESC N", "set the bottom margin", _N),
    Command("ESC O", "cancel the bottom margin"),
    Command("ESC l", "set the left margin", _N),
    Command("ESC %", "use download characters", SWITCH),
)

# What every printer after the SP300 has: status, an external buzzer and the setup.
CONTROL_COMMANDS = (
    Command("ESC ACK SOH", "ask for status at once"),
    Command("EOT", "ask for the paper status"),
    Command("ETB", "count up in the status once all is printed"),
    Command("ESC RS a", "set automatic status", _N),
    Command("ESC RS E", "clear the ETB counter", Number("n", "0,48")),
    Command("ESC GS EM DC1", "set the external buzzer's pulse", _TERMINAL, Number("on"), Number("off")),
    Command("ESC GS EM DC2", "sound the external buzzer", _TERMINAL, word("times", "1-20")),
    Command("ESC RS A", "select the print width", _N),
    Command("ESC RS C", "select the print mode, such as two colours", _N),
    Command("ESC GS #", "set a memory switch", Number("m"), Ended("setting", most=6)),
    Command("ESC ? LF NUL", "restart and print the self-test"),
    Command("ESC # * LF NUL", "ask for the model and version"),
    Command("ESC # # W", "store the USB serial number", Ended("number")),
    Command("ESC GS (", "a command that states its length", Number("family"), Length(), Data("data")),
    Command("ESC GS )", "a command that states its length", Number("family"), Length(), Data("data")),
)

# What the SP700 and the thermal printers with fonts add to `TEXT_COMMANDS`.
LATER_TEXT_COMMANDS = (
    Command("ESC GS t", "select a code page", _N, selects="page"),
    Command("ESC /", "set the slashed zero", SWITCH),
    Command("ESC GS a", "set alignment", Number("n", "0-2,48-50")),
    Command("ESC GS A", "move to a position", word("x")),
    Command("ESC GS R", "move by a distance", word("x")),
    Command("ESC B", "set vertical tabs", Stops("lines", most=16)),
    Command("ESC D", "set tab stops", Stops("columns", most=16)),
    Command("ESC Q", "set the right margin", _N),
    Command("ESC I", "print and feed the smallest steps", Number("n", "1-255")),
    Command("ESC p", "start JIS Kanji mode"),
    Command("ESC q", "end JIS Kanji mode"),
    Command("ESC $", "set Shift-JIS mode", SWITCH, selects="code_system"),
    Command("ESC s", "set Kanji spacing", *_KANJI_SPACES),
    Command("ESC t", "set the spacing of one-byte Kanji", *_KANJI_SPACES),
    Command("ESC FS q", "store logos", Number("count", "1-255"), Data("logos", _logos_size)),
    Command("ESC FS p", "print a stored logo", Number("n", "1-255"), Number("m", "0-3,48-51")),
    Command("ESC RS L", "print or erase all stored logos", Number("m", "0-3,48-51,255")),
    Command("ESC GS ETX", "work the end-of-print counter", Number("s"), Number("n1"), Number("n2")),
    Command("ESC ACK CAN", "restart at once"),
    Command("ESC d", "cut", Number("n", "0-3,48-51")),
)

# What all the thermal printers have.
THERMAL_COMMANDS = (
    Command("ESC RS d", "set print density", _N),
    Command("ESC RS r", "set print speed", _N),
    Command("ESC GS BEL", "sound an external buzzer", _TERMINAL, Number("on", "1-255"), Number("off", "1-255")),
    Command("ESC GS c", "set reduced printing", Number("across"), Number("down")),
    Command("ESC GS B @", "send data to the customer display", Length(), Data("data", least=1)),
    Command("ESC GS B B", "ask for the customer display's data"),
    Command("ESC GS B C", "clear the customer display's buffer"),
    Command("ESC RS B A", "ask for the customer display's status"),
)
