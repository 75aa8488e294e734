"""The commands that Star's dot-matrix printers share with its thermal line-mode ones."""

from receiptc.backends.commands.fields import Ended, Number, key
from receiptc.backends.commands.table import Command

SWITCH = Number("n", "0,1,48,49")
_BUZZER_TIMES = Number("on", "1-255"), Number("off", "1-255")
DRAWER_COMMANDS = (
    Command("ESC BEL", "set the pulse of drawer 1", Number("on", "1-127"), Number("off", "1-127")),
    Command("BEL", "open drawer 1"),
    Command("FS", "open drawer 1 at once"),
    Command("SUB", "open drawer 2 at once"),
    Command("EM", "open drawer 2 at once"),
)
THERMAL_STATUS_COMMANDS = (
    Command("ESC ACK SOH", "ask for status at once"),
    Command("EOT", "ask for the paper status"),
    Command("ETB", "count up in the status once all is printed"),
    Command("ESC RS a", "set automatic status", Number("n")),
    Command("ESC RS E", "clear the ETB counter", Number("n", "0,48")),
    Command("ESC RS d", "set print density", Number("n")),
    Command("ESC RS r", "set print speed", Number("n")),
    Command("ESC GS ETX", "work the end-of-print counter", Number("s"), Number("n1"), Number("n2")),
    Command("ESC GS BEL", "sound an external buzzer", Number("m", "1,2,49,50"), *_BUZZER_TIMES),
)
SHARED_COMMANDS = (
    *DRAWER_COMMANDS,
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
    Command("ESC @", "reset"),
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
    Command("ESC C", "set the form length in lines", key("n", "1-255")),
    Command("ESC C", "set the form length in inches", key("n", "0"), Number("inches", "1-127")),
    Command("ESC B", "set vertical tabs", Ended("lines", most=16, rising=True)),
    Command("ESC D", "set tab stops", Ended("columns", most=16, rising=True)),
    Command("ESC N", "set the bottom margin", Number("n")),
    Command("ESC O", "cancel the bottom margin"),
    Command("ESC l", "set the left margin", Number("n")),
    Command("ESC %", "use download characters", SWITCH),
)
