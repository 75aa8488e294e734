"""A virtual ESC/POS printer."""

from typing import Any

from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.escpos.commands import TABLE
from receiptc.backends.dialects.escpos.machine_images import ImageMachine
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS
from receiptc.backends.dialects.thermal.machine import USUAL_PAGE_HEIGHT
from receiptc.backends.preview.machine import on
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits

_MACRO_BYTES = 2048
_LONGEST_FEED_MM = 900


class EscPosMachine(ImageMachine):
    """Adds macros, fonts, Kanji, margins and devices."""

    commands = TABLE
    realtime_commands = ("DLE EOT", "DLE ENQ", "DLE DC4")

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # These outlast a reset.
        self.macro: list[Token] = []
        self.macro_start: int | None = None
        self.selected = True
        self.in_setup = False
        super().__init__(profile, limits)

    def reset(self) -> None:
        super().reset()
        profile = self.profile
        self.stops = [8 * profile.cell[0] * count for count in range(1, 33)]
        # Epson's vertical unit is half a dot until GS P says otherwise.
        self.usual_units = self.units = 1.0, 0.5 if profile.set_motion_units else 1 / profile.feed_units
        self.struck_twice = self.emphasized = self.rotated = False
        # Chinese and Korean models start in Kanji mode, and Japanese ones outside it.
        self.kanji_mode = profile.double_byte not in ("", "shift_jis")
        self.shift_jis = False
        self.kanji_size: tuple[float, float] = 1, 1
        self.kanji_underline = 0

    @property
    def usual_page_height(self) -> int:
        return min(USUAL_PAGE_HEIGHT, self.longest_page)

    def obey(self, token: Token) -> None:
        if not self.selected and token.name not in ("ESC =", *self.realtime_commands):
            self.clock.check()
            return
        if self.macro_start is not None and token.name not in ("GS :", "GS ^", *self.realtime_commands):
            self.record(token, self.macro_start)
            if self.macro_start is not None and not self.profile.macro_prints:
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

    def record(self, token: Token, start: int) -> None:
        """Adds a command to the macro whose definition began at `start`."""
        if token.name in ("GS v 0", "FS q"):
            self.paper.note(token.offset, f"{token.name} cannot be in a macro, so the macro is lost")
            self.macro, self.macro_start = [], None
        elif token.end <= start + _MACRO_BYTES:
            self.macro.append(token)
        elif token.offset <= start + _MACRO_BYTES:
            self.paper.note(token.offset, f"the macro is cut off here, since it holds {_MACRO_BYTES} bytes")

    @on("GS :")
    def define_macro(self) -> None:
        """Starts the macro's definition, or ends it."""
        if self.macro_start is None:
            self.macro, self.macro_start = [], self.token.end
        else:
            self.macro_start = None

    @on("GS ^")
    def run_macro(self, times: int, wait: int, m: int) -> None:
        """Repeats the macro."""
        if self.macro_start is not None or not self.macro:
            self.note("GS ^ is ignored: no macro is defined")
            self.macro, self.macro_start = [], None
        for token in self.macro * times:
            self.obey(token)

    def font_of_modes(self, n: int) -> str:
        # The TH180's memory switch that makes font B ten dots wide also has ESC ! select font C.
        return "normal" if not n & 1 else "tiny" if self.profile.font_small == "10x24" else "small"

    def restyle(self, **changes: Any) -> None:
        self.emphasized = changes.pop("bold", self.emphasized)
        bold, rotate = self.emphasized or self.struck_twice, self.rotated and not self.in_page
        super().restyle(**changes, bold=bold, rotate=rotate)

    @on("ESC G")
    def set_double_strike(self, n: int) -> None:
        """A thermal printer shows double strike as bold."""
        self.struck_twice = bool(n & 1)
        self.restyle()

    @on("ESC M")
    def select_font(self, n: int) -> None:
        self.restyle(font=FONT_NUMBERS[n % 128 % 48])

    @on("ESC V")
    def set_rotation(self, n: int) -> None:
        """Turns each character a quarter clockwise, except in page mode."""
        self.rotated = bool(n % 48)
        self.restyle()

    @on("GS ( N")
    def select_color(self, function: int, m: int) -> None:
        """Chooses black or red."""
        self.restyle(red=m == 50 and self.has_second_color())

    @on("ESC t")
    def select_page(self, n: int) -> None:
        self.table = self.table._replace(page=n)

    @property
    def double_byte_style(self) -> Style | None:
        reads_pairs = self.shift_jis if self.profile.double_byte == "shift_jis" else self.kanji_mode
        if not (reads_pairs and self.profile.double_byte):
            return None
        return self.style.changed(
            font="normal", size=self.kanji_size, underline=self.kanji_underline, spacing=0, download=False
        )

    def text(self, data: bytes) -> None:
        if self.profile.double_byte == "shift_jis" and self.kanji_mode and not self.shift_jis:
            self.note("the printer reads this as JIS code, which the preview does not; FS C 1 selects Shift-JIS")
        super().text(data)

    @on("FS &", "FS .")
    def set_kanji_mode(self) -> None:
        self.kanji_mode = self.token.name == "FS &"

    @on("FS C")
    def select_code_system(self, n: int) -> None:
        """Chooses JIS or Shift-JIS for double-byte characters."""
        self.shift_jis = bool(n % 48)

    @on("FS -")
    def set_kanji_underline(self, n: int) -> None:
        self.kanji_underline = n % 48

    @on("FS !")
    def set_kanji_modes(self, n: int) -> None:
        self.kanji_size, self.kanji_underline = (1 + (n >> 2 & 1), 1 + (n >> 3 & 1)), n >> 7

    @on("FS S")
    def set_kanji_spacing(self, left: int, right: int) -> None:
        if (left or right) and self.profile.double_byte:
            self.note("the preview does not show the spacing of double-byte characters")

    def set_size(self, n: int) -> None:
        super().set_size(n)
        self.kanji_size = self.style.traits.size

    @on("ESC %")
    def use_downloads(self, n: int) -> None:
        """Codes that have a download character then print as that."""
        self.restyle(download=bool(n & 1))

    @on("ESC &")
    def define_glyphs(self, depth: int, first: int, last: int, data: bytes) -> None:
        """Each character is its width, then its columns. It belongs to the current font."""
        width, height = self.style.cell
        for code in range(first, last + 1):
            columns, data = data[1 : 1 + depth * data[0]], data[1 + depth * data[0] :]
            glyph = Bitmap.from_columns(columns, depth)
            if glyph.width > width or glyph.height < height:
                self.note("a download character does not fit the font's cell")
                return
            self.downloads[self.style.traits.font, code] = glyph.band(0, height).padded(right=width - glyph.width)

    @on("ESC ?")
    def erase_glyph(self, code: int) -> None:
        self.downloads.pop((self.style.traits.font, code), None)

    @on("GS P")
    def set_units(self, x: int, y: int) -> None:
        """Sets the motion units in parts of an inch. 0 takes the usual one."""
        self.units = (
            self.profile.dpi / x if x else self.usual_units[0],
            self.profile.dpi / y if y else self.usual_units[1],
        )

    @on("GS L")
    def set_margin(self, x: int) -> None:
        """Sets the left margin, which leaves room for at least one character."""
        if self.at_line_start():
            self.left = min(int(x * self.units[0]), self.profile.width - self.profile.cell[0])

    @on("GS W")
    def set_width(self, width: int) -> None:
        """Sets the width of the print area, from the left margin on."""
        if self.at_line_start():
            self.area_width = max(int(width * self.units[0]), self.profile.cell[0])

    def tab(self) -> None:
        if self.x > self.room:
            self.note("the line is full, so the printer wraps it here")
            self.line_feed()
        super().tab()

    @on("GS T")
    def return_to_start(self, n: int) -> None:
        """Prints or discards the line, and starts a new one."""
        if n % 48 and self.items:
            self.line_feed()
        elif self.items:
            self.note("GS T discards the line that is in the buffer")
        self.items, self.x = [], 0

    def advance(self, rows: float) -> None:
        longest = self.profile.rows(_LONGEST_FEED_MM)
        if rows > longest:
            self.note(f"one feed stops at {_LONGEST_FEED_MM} mm")
        super().advance(min(rows, longest))

    @on("GS V")
    def cut_paper(self, m: int, n: int | None = None) -> None:
        """Cuts at once, or with `n` after feeding to the blade and that much further."""
        self.cut(m in (0, 48, 65), None if n is None else n * self.units[1])

    @on("ESC i", "ESC m")
    def cut_at_once(self) -> None:
        self.cut(self.token.name == "ESC i")

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int, times: int = 1) -> None:
        """Drives a drawer, or on the TH180 the buzzer or a lamp."""
        if m % 48 < 2:
            self.open_drawer(m % 48 + 1)
        else:
            self.paper.event("beep" if m % 48 < 4 else "lamp", f"{times} x {on * 2} ms" if m % 48 < 4 else "")

    @on("DLE DC4")
    def act_at_once(self, function: int, m: int, *values: int) -> None:
        """The real-time commands that pulse, power off and clear."""
        if function != 1:
            self.note("this powers the printer off" if function == 2 else "this clears all that is not yet printed")
        elif m < 2:
            self.open_drawer(m + 1)
        else:
            self.paper.event("beep")

    @on("GS ( A")
    def print_test(self, paper: int, kind: int) -> None:
        self.note("the printer prints a test sheet here and restarts; the sheet is not shown")
        self.reset()

    @on("GS ( E")
    def set_up(self, function: int, *values: int | bytes) -> None:
        """Settings such as density and speed go to flash memory, in setup mode only. Leaving it restarts."""
        if function == 1:
            self.in_setup = self.at_line_start()
        elif function in (2, 3, 5, 11) and not self.in_setup:
            self.note("GS ( E is ignored outside setup mode, which its function 1 enters")
        elif function == 2:
            self.in_setup = False
            self.reset()
        elif function in (3, 5, 11):
            self.paper.event("nv_write")

    @on("GS ( M")
    def keep_settings(self, function: int, m: int) -> None:
        """Saving the settings, or choosing which to load at a reset, writes to flash memory."""
        if function % 48 != 2:
            self.paper.event("nv_write")

    @on("ESC ( A")
    def beep(self, function: int, sound: int, times: int, on: int | None = None, off: int = 0) -> None:
        """Sounds Epson's buzzer. Its times are in tenths of a second, and the external one has only patterns."""
        if on is None:
            self.paper.event("beep", f"{times} x pattern {sound}")
        else:
            self.paper.event("beep", f"{times} x {on * 100} ms")

    @on("ESC B")
    def beep_on_clone(self, times: int, length: int) -> None:
        """Sounds the buzzer of other makers' printers, in steps of 50 ms."""
        self.paper.event("beep", f"{times} x {length * 50} ms")

    @on("FS ( L")
    def label_function(self, function: int, *values: int | bytes) -> None:
        """Three of the functions feed to a label or a black mark."""
        if function in (65, 66, 67):
            self.feed_to_mark()

    @on("GS FF")
    def feed_to_mark(self) -> None:
        """Counts only at the start of a line. Where the next mark is, only the paper knows."""
        if self.in_standard_mode() and self.at_line_start():
            self.paper.event("mark")


MACHINE = EscPosMachine
