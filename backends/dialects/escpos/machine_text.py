"""How a virtual ESC/POS printer sets text: fonts, colours, Kanji, download characters and margins."""

from typing import Any

from receiptc.backends.dialects.escpos.graphics_data import BLACK, RED
from receiptc.backends.dialects.escpos.machine_images import ImageMachine
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS, digit
from receiptc.backends.dialects.thermal.standard_mode import Units
from receiptc.backends.preview.machine import Item, on
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_USUAL_TAB_COLUMNS = 8
_MOST_TAB_STOPS = 32
# The bit of ESC M that selects the TH180's extension fonts, which have larger faces in the same cells.
_EXTENSION_FONT = 0x80
# The bits of FS !.
_KANJI_DOUBLE_WIDTH, _KANJI_DOUBLE_HEIGHT, _KANJI_UNDERLINE = 0x04, 0x08, 0x80
# The functions of GS ( N, and its colour that leaves the paper white.
_CHARACTER_COLOR, _BACKGROUND_COLOR, _SHADOW = 48, 49, 50
_NO_COLOR = 48


class TextMachine(ImageMachine):
    """The settings of characters and lines that Woosim's printers do not have."""

    def reset(self) -> None:
        super().reset()
        profile = self.profile
        interval = _USUAL_TAB_COLUMNS * profile.cell[0]
        self.stops = [interval * count for count in range(1, _MOST_TAB_STOPS + 1)]
        if profile.set_motion_units:
            # Epson's vertical unit is half a dot until GS P says otherwise.
            self.units = Units(1, 0.5)
        self.usual_units = self.units

        self.emphasized = False
        self.struck_twice = False
        self.rotated = False
        self.color = BLACK
        self.background = _NO_COLOR

        # Chinese and Korean models start in Kanji mode, and Japanese ones outside it.
        self.kanji_mode = profile.double_byte not in ("", "shift_jis")
        self.shift_jis = False
        self.kanji_size: tuple[float, float] = 1, 1
        self.kanji_underline = 0

    def font_of_modes(self, n: int) -> str:
        if not n & 1:
            return "normal"
        # The TH180's memory switch that makes font B ten dots wide also has ESC ! select font C.
        is_switched = self.profile.font_small == "10x24" and not self.profile.font_by_modes
        return "tiny" if is_switched else "small"

    def restyle(self, **changes: Any) -> None:
        """Two settings make text bold, and page mode suspends rotation."""
        self.emphasized = changes.pop("bold", self.emphasized)
        bold = self.emphasized or self.struck_twice
        super().restyle(**changes, bold=bold, rotate=self.rotated and not self.in_page)

    @on("ESC G")
    def set_double_strike(self, n: int) -> None:
        """Strikes each dot twice, which looks bold."""
        self.struck_twice = bool(n & 1)
        self.restyle()

    @on("ESC M")
    def select_font(self, n: int) -> None:
        """Selects font A, B or C."""
        self.restyle(font=FONT_NUMBERS[digit(n & ~_EXTENSION_FONT)])

    @on("ESC V")
    def set_rotation(self, n: int) -> None:
        """Turns each character a quarter clockwise, except in page mode."""
        self.rotated = bool(digit(n))
        self.restyle()

    @on("ESC t")
    def select_page(self, n: int) -> None:
        """Changes what the bytes from 80h on print as."""
        self.table = self.table._replace(page=n)

    @on("GS ( N")
    def set_effect(self, function: int, m: int, shadow_color: int = 0) -> None:
        """Chooses the colour of the characters or of their background, or gives them a shadow."""
        if function == _CHARACTER_COLOR:
            self.color = self._shown_color(m)
            self.restyle(red=self.color == RED)
        elif function == _BACKGROUND_COLOR:
            self.background = self._shown_color(m)
        elif function == _SHADOW and digit(m):
            self.note("the preview does not show the shadow of characters")

    def _shown_color(self, color: int) -> int:
        if color == RED and not self.has_second_color():
            return BLACK
        if color > RED:
            self.note("the preview shows the third colour as black")
            return BLACK
        return color

    def buffer(self, item: Item) -> None:
        is_plain = self.color != _NO_COLOR and self.background == _NO_COLOR
        if is_plain or self.token.command:
            super().buffer(item)
            return
        letters = item.bitmap
        if self.background != _NO_COLOR:
            full = (1 << letters.width) - 1
            around = Bitmap(letters.width, tuple(full & ~row for row in letters.rows))
            super().buffer(item._replace(bitmap=around, red=self.background == RED, text="", end=item.start))
            self.x = item.x
        if self.color == _NO_COLOR:
            item = item._replace(bitmap=Bitmap(letters.width, (0,) * letters.height))
        super().buffer(item)

    @property
    def double_byte_style(self) -> Style | None:
        """Kanji have their own size and underline, and only one font."""
        encoding = self.profile.double_byte
        reads_pairs = self.shift_jis if encoding == "shift_jis" else self.kanji_mode
        if not (encoding and reads_pairs):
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
        """Starts or stops reading pairs of bytes as one character."""
        self.kanji_mode = self.token.name == "FS &"

    @on("FS C")
    def select_code_system(self, n: int) -> None:
        """Chooses JIS or Shift-JIS for double-byte characters."""
        self.shift_jis = bool(digit(n))

    @on("FS -")
    def set_kanji_underline(self, n: int) -> None:
        """Underlines double-byte characters with one or two rows."""
        self.kanji_underline = digit(n)

    @on("FS !")
    def set_kanji_modes(self, n: int) -> None:
        """Sets the size and underline of double-byte characters at once."""
        wide = 2 if n & _KANJI_DOUBLE_WIDTH else 1
        tall = 2 if n & _KANJI_DOUBLE_HEIGHT else 1
        self.kanji_size = wide, tall
        self.kanji_underline = 1 if n & _KANJI_UNDERLINE else 0

    @on("FS S")
    def set_kanji_spacing(self, left: int, right: int) -> None:
        """Adds room on both sides of double-byte characters."""
        if (left or right) and self.profile.double_byte:
            self.note("the preview does not show the spacing of double-byte characters")

    def set_size(self, n: int) -> None:
        """Enlarges double-byte characters too."""
        super().set_size(n)
        self.kanji_size = self.style.traits.size

    @on("ESC %")
    def use_downloads(self, n: int) -> None:
        """While this is on, a code that has a download character prints as that."""
        self.restyle(download=bool(n & 1))

    @on("ESC &")
    def define_glyphs(self, depth: int, first: int, last: int, data: bytes) -> None:
        """Stores download characters for the current font. Each is its width, and then its columns."""
        width, height = self.style.cell
        end = 0
        for code in range(first, last + 1):
            start = end + 1
            end = start + depth * data[end]
            glyph = Bitmap.from_columns(data[start:end], depth)
            if glyph.width > width or glyph.height < height:
                self.note("a download character does not fit the font's cell")
                return
            self.downloads[self.style.traits.font, code] = glyph.band(0, height).padded(right=width - glyph.width)

    @on("ESC ?")
    def erase_glyph(self, code: int) -> None:
        """Gives a code its own character back, in the current font."""
        self.downloads.pop((self.style.traits.font, code), None)

    @on("GS P")
    def set_units(self, x: int, y: int) -> None:
        """Sets the motion units in parts of an inch. 0 takes the usual one."""
        across = self.profile.dpi / x if x else self.usual_units.across
        down = self.profile.dpi / y if y else self.usual_units.down
        self.units = Units(across, down)

    @on("GS L")
    def set_margin(self, x: int) -> None:
        """Sets the left margin, which leaves room for at least one character."""
        if self.at_line_start():
            self.left = min(int(x * self.units.across), self.profile.width - self.profile.cell[0])

    @on("GS W")
    def set_width(self, width: int) -> None:
        """Sets the width of the print area, from the left margin on."""
        if self.at_line_start():
            self.area_width = max(int(width * self.units.across), self.profile.cell[0])

    def tab(self) -> None:
        """After a tab has filled the line, the next one starts a new line first."""
        if self.x > self.room:
            self.note("the line is full, so the printer wraps it here")
            self.line_feed()
        super().tab()

    @on("GS T")
    def return_to_start(self, n: int) -> None:
        """Prints or discards the line, and starts a new one."""
        if self.items and digit(n):
            self.line_feed()
        elif self.items:
            self.note("GS T discards the line that is in the buffer")
        self.items = []
        self.x = 0
