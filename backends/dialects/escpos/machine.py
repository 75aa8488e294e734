"""A virtual ESC/POS printer: its macro, its cutter and other devices, and its stored settings."""

from receiptc.backends.commands.fields import Value
from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.escpos.commands import TABLE
from receiptc.backends.dialects.escpos.machine_text import TextMachine
from receiptc.backends.dialects.thermal.commands import digit
from receiptc.backends.dialects.thermal.machine import USUAL_PAGE_HEIGHT
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.core.limits import Limits

_MACRO_BYTES = 2048
_LONGEST_FEED_MM = 900

# The modes of GS V.
_FULL_CUTS = (0, 48, 65, 97, 103)
_LATER_CUTS = (97, 98)
# The devices of ESC p and DLE DC4.
_DRAWERS = (0, 1)
_SECOND_DRAWER = 1
_BUZZERS = (2, 3)
# The functions of DLE DC4.
_PULSE, _POWER_OFF = 1, 2
# The functions of GS ( E.
_ENTER_SETUP, _LEAVE_SETUP = 1, 2
_STORED_SETTINGS = (3, 5, 11)
# The function of GS ( M that only reads.
_LOAD_SETTINGS = 2
# The functions of FS ( L that move the paper.
_LABEL_FEEDS = (65, 66, 67)
# The functions of GS ( G, and the bits with which it chooses the roll.
_CHOOSE_SHEET, _EJECT_SHEET = 80, 85
_CHEQUE_FUNCTIONS = range(60, 72)
_ROLL = 0x03


class EscPosMachine(TextMachine):
    """The whole printer."""

    commands = TABLE
    realtime_commands = ("DLE EOT", "DLE ENQ", "DLE DC4")

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # These outlast a reset.
        self.macro: list[Token] = []
        # The offset at which the macro began, while it is being defined.
        self.macro_start: int | None = None
        self.selected = True
        self.in_setup = False
        super().__init__(profile, limits)

    @property
    def usual_page_height(self) -> int:
        return min(USUAL_PAGE_HEIGHT, self.longest_page)

    def obey(self, token: Token) -> None:
        is_realtime = token.name in self.realtime_commands
        if not (self.selected or is_realtime or token.name == "ESC ="):
            self.clock.check()
            return
        if self.macro_start is not None and not is_realtime and token.name not in ("GS :", "GS ^"):
            is_recorded = self.record(token, self.macro_start)
            if is_recorded and not self.profile.macro_prints:
                return
        if token.name == "ESC D" and token.fault and token.arguments:
            self.paper.note(token.end, "the tab stops end here, since they must rise and be at most 32")
            token = token._replace(fault="")
        super().obey(token)

    def finish(self) -> None:
        super().finish()
        if self.macro_start is not None:
            self.paper.note(self.macro_start - 2, "the stream ends before this macro does")

    @on("ESC =")
    def select_device(self, n: int) -> None:
        """While it is deselected, the printer obeys only real-time commands."""
        self.selected = bool(n & 1)
        if not self.selected:
            self.note("the printer ignores all from here until ESC = selects it again")

    def record(self, token: Token, start: int) -> bool:
        """Adds a command to the macro whose definition began at `start`. False if that ends the definition."""
        if token.name in ("GS v 0", "FS q"):
            self.paper.note(token.offset, f"{token.name} cannot be in a macro, so the macro is lost")
            self.forget_macro()
            return False
        if token.end <= start + _MACRO_BYTES:
            self.macro.append(token)
        elif token.offset <= start + _MACRO_BYTES:
            self.paper.note(token.offset, f"the macro is cut off here, since it holds {_MACRO_BYTES} bytes")
        return True

    def forget_macro(self) -> None:
        """Erases the macro, and ends its definition."""
        self.macro = []
        self.macro_start = None

    @on("GS :")
    def define_macro(self) -> None:
        """Starts the macro's definition, or ends it."""
        if self.macro_start is None:
            self.macro = []
            self.macro_start = self.token.end
        else:
            self.macro_start = None

    @on("GS ^")
    def run_macro(self, times: int, wait: int, m: int) -> None:
        """Repeats the macro. Inside its definition, this erases it."""
        if self.macro_start is not None or not self.macro:
            self.note("GS ^ is ignored: no macro is defined")
            self.forget_macro()
        for token in self.macro * times:
            self.obey(token)

    def advance(self, rows: float) -> None:
        longest = self.profile.rows(_LONGEST_FEED_MM)
        if rows > longest:
            self.note(f"one feed stops at {_LONGEST_FEED_MM} mm")
        super().advance(min(rows, longest))

    @on("GS V")
    def cut_paper(self, m: int, n: int | None = None) -> None:
        """Cuts at once, or `n` units below what is printed: by feeding there, or when later printing gets there."""
        is_full = m in _FULL_CUTS
        if n is None:
            self.cut(is_full)
        elif m not in _LATER_CUTS:
            self.cut(is_full, feed=n * self.units.down)
        elif self.can_cut():
            self.record_cut(is_full, int(self.paper.y + n * self.units.down))

    @on("ESC i", "ESC m")
    def cut_at_once(self) -> None:
        """Cuts without feeding. ESC m leaves more of the paper uncut."""
        self.cut(full=self.token.name == "ESC i")

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int, times: int = 1) -> None:
        """Drives a drawer, a buzzer in the second drawer's place, or the TH180's buzzer or lamps."""
        device = digit(m)
        has_pulsed_buzzer = self.profile.buzzer and self.profile.buzzer_command == "pulse"
        if device in _BUZZERS or (device == _SECOND_DRAWER and has_pulsed_buzzer):
            self.paper.event("beep", f"{times} x {on * 2} ms")
        elif device in _DRAWERS:
            self.open_drawer(device + 1)
        else:
            self.paper.event("lamp")

    @on("DLE DC4")
    def act_at_once(self, function: int, m: int, *values: int) -> None:
        """Pulses a drawer or the buzzer, powers off, or clears the buffers, without waiting for its turn."""
        if function == _POWER_OFF:
            self.note("this powers the printer off")
        elif function != _PULSE:
            self.note("this clears all that is not yet printed")
        elif m in _DRAWERS:
            self.open_drawer(m + 1)
        else:
            self.paper.event("beep")

    @on("ESC ( A")
    def beep(self, function: int, sound: int, times: int, on: int | None = None, off: int = 0) -> None:
        """Sounds Epson's buzzer. The external one has only patterns. The unit of the others' times is not known."""
        if on is None:
            self.paper.event("beep", f"{times} x pattern {sound}")
        else:
            self.paper.event("beep", f"{times} x")

    @on("ESC B")
    def beep_on_clone(self, times: int, length: int) -> None:
        """Sounds the buzzer of other makers' printers, in steps of 50 ms."""
        self.paper.event("beep", f"{times} x {length * 50} ms")

    @on("FS ( L")
    def label_function(self, function: int, *values: Value) -> None:
        """Three of the functions feed to a label or a black mark."""
        if function in _LABEL_FEEDS:
            self.feed_to_mark()

    @on("GS FF")
    def feed_to_mark(self) -> None:
        """Feeds to the next label or mark, from the start of a line. How far that is, only the paper knows."""
        if not self.profile.black_mark:
            self.note(f"{self.token.name} needs labels or marked paper, and the profile option black_mark")
        elif self.in_standard_mode() and self.at_line_start():
            self.paper.event("mark")

    @on("GS ( G")
    def sheet_function(self, function: int, value: Value) -> None:
        """Chooses between the roll and a cut sheet, such as a slip or a cheque, and handles the sheet."""
        if function == _CHOOSE_SHEET and isinstance(value, int):
            if self.in_standard_mode() and self.at_line_start():
                self.paper.event("sheet", "roll" if value & _ROLL else "slip")
        elif function == _EJECT_SHEET:
            self.paper.event("sheet", "eject")
        elif function in _CHEQUE_FUNCTIONS:
            self.note("this reads or scans a cheque, which the preview does not show")

    @on("GS ( A")
    def print_test(self, paper: int, kind: int) -> None:
        """Prints a test sheet, and restarts."""
        self.note("the printer prints a test sheet here and restarts; the sheet is not shown")
        self.reset()

    @on("GS ( E")
    def set_up(self, function: int, *values: Value) -> None:
        """Settings such as density and speed go to flash memory, in setup mode only. Leaving it restarts."""
        if function == _ENTER_SETUP:
            self.in_setup = self.at_line_start()
        elif function in (_LEAVE_SETUP, *_STORED_SETTINGS) and not self.in_setup:
            self.note("GS ( E is ignored outside setup mode, which its function 1 enters")
        elif function == _LEAVE_SETUP:
            self.in_setup = False
            self.reset()
        elif function in _STORED_SETTINGS:
            self.paper.event("nv_write")

    @on("GS ( M")
    def keep_settings(self, function: int, m: int) -> None:
        """Saving the settings, or choosing which to load at a reset, writes to flash memory."""
        if digit(function) != _LOAD_SETTINGS:
            self.paper.event("nv_write")


MACHINE = EscPosMachine
