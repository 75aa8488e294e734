"""A virtual ESC/POS printer."""

from typing import Any

from receiptc.backends.escpos.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.backends.table import Token
from receiptc.backends.thermal import FONT_NUMBERS
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.codepages import DOUBLE_BYTE
from receiptc.compiler.profile import Profile
from receiptc.grammar.limits import Limits

_MACRO_BYTES = 2048


def _enlarged(bitmap: Bitmap, m: int) -> Bitmap:
    return bitmap.scaled(1 + (m & 1), 1 + (m >> 1 & 1))


class EscPosMachine(SymbolMachine):
    realtime_commands = ("DLE EOT", "DLE ENQ", "DLE DC4")

    def __init__(self, profile: Profile, limits: Limits) -> None:
        # These outlast a reset.
        self.stored: dict[tuple[int, ...], dict[int, Bitmap]] = {}
        self.macro: list[Token] = []
        self.recording = False
        super().__init__(profile, limits)

    def reset(self) -> None:
        super().reset()
        self.stops = [8 * self.profile.cell[0] * count for count in range(1, 33)]
        # Epson's vertical unit is half a dot until GS P says otherwise.
        self.usual_units = self.units = 1.0, 0.5 if self.profile.set_motion_units else 1 / self.profile.feed_units
        self.single_byte_page = self.table.page
        self.defined_image: Bitmap | None = None
        self.graphics: dict[int, Bitmap] = {}
        self.struck_twice = self.emphasized = False

    def obey(self, token: Token) -> None:
        if self.recording and token.name not in ("GS :", "GS ^"):
            if token.name in ("GS v 0", "FS q") or (self.macro and token.end - self.macro[0].offset > _MACRO_BYTES):
                self.paper.note(token.offset, "the macro is lost here: it is too long, or holds a raster image")
                self.macro, self.recording = [], False
            else:
                self.macro.append(token)
                if not self.profile.macro_prints:
                    return
        super().obey(token)

    @on("GS :")
    def define_macro(self) -> None:
        self.recording = not self.recording
        self.macro = [] if self.recording else self.macro

    @on("GS ^")
    def run_macro(self, times: int, wait: int, m: int) -> None:
        if self.recording or not self.macro:
            self.note("GS ^ is ignored: no macro is defined")
            self.macro, self.recording = [], False
        for token in self.macro * times:
            self.obey(token)

    def font_of_modes(self, n: int) -> str:
        # The TH180's memory switch that makes font B ten dots wide also has ESC ! select font C.
        return "normal" if not n & 1 else "tiny" if self.profile.font_small == "10x24" else "small"

    def restyle(self, **changes: Any) -> None:
        self.emphasized = changes.pop("bold", self.emphasized)
        super().restyle(**changes, bold=self.emphasized or self.struck_twice)

    @on("ESC G")
    def set_double_strike(self, n: int) -> None:
        self.struck_twice = bool(n & 1)
        self.restyle()

    @on("ESC M")
    def select_font(self, n: int) -> None:
        self.restyle(font=FONT_NUMBERS[n % 128 % 48])

    @on("ESC V")
    def set_rotation(self, n: int) -> None:
        self.restyle(rotate=bool(n % 48) and not self.in_page)

    @on("GS ( N")
    def select_color(self, function: int, m: int) -> None:
        if m == 50 and not self.profile.two_color:
            self.note("the second colour needs two-colour paper, and the profile option two_color")
        else:
            self.restyle(red=m == 50)

    @on("ESC t")
    def select_page(self, n: int) -> None:
        self.single_byte_page = n
        if self.table.page != DOUBLE_BYTE:
            self.table = self.table._replace(page=n)

    @on("FS &", "FS .")
    def set_kanji_mode(self) -> None:
        kanji = self.token.name == "FS &" and self.profile.double_byte
        self.table = self.table._replace(page=DOUBLE_BYTE if kanji else self.single_byte_page)

    @on("ESC %")
    def use_downloads(self, n: int) -> None:
        self.restyle(download=bool(n & 1))

    @on("ESC &")
    def define_glyphs(self, depth: int, first: int, last: int, data: bytes) -> None:
        (width, height), start = self.style.cell, 0
        for code in range(first, last + 1):
            columns, start = data[start + 1 : start + 1 + depth * data[start]], start + 1 + depth * data[start]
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
        self.units = (
            self.profile.dpi / x if x else self.usual_units[0],
            self.profile.dpi / y if y else self.usual_units[1],
        )

    @on("GS L")
    def set_margin(self, x: int) -> None:
        if self.in_page or self.at_line_start():
            self.left = min(int(x * self.units[0]), self.profile.width - self.profile.cell[0])

    @on("GS W")
    def set_width(self, width: int) -> None:
        if self.in_page or self.at_line_start():
            self.area_width = max(int(width * self.units[0]), self.profile.cell[0])

    @on("GS T")
    def return_to_start(self, n: int) -> None:
        if n % 48:
            self.line_feed()
        self.items, self.x = [], 0

    @on("GS v 0")
    def raster(self, m: int, stride: int, height: int, data: bytes) -> None:
        self.print_block(_enlarged(Bitmap.from_rows(data, stride), m), "", turns=False)

    @on("GS *")
    def define_image(self, width: int, depth: int, data: bytes) -> None:
        self.defined_image = Bitmap.from_columns(data, depth)

    @on("GS /")
    def print_image(self, m: int) -> None:
        if self.defined_image:
            self.print_block(_enlarged(self.defined_image, m), "")
        else:
            self.note("GS / is ignored: no image is defined")

    @on("FS q")
    def store_images(self, count: int, data: bytes) -> None:
        self.paper.event("nv_write")
        self.stored, start = {}, 0
        for number in range(1, count + 1):
            width, depth = (int.from_bytes(data[at : at + 2], "little") for at in (start, start + 2))
            if not (1 <= width <= 1023 and 1 <= depth <= 288 and len(data) <= 1 << 18):
                self.note("an NV bit image is out of range")
                return
            self.stored[number,] = {49: Bitmap.from_columns(data[start + 4 : start + 4 + 8 * width * depth], depth)}
            start += 4 + 8 * width * depth

    def print_planes(self, planes: dict[int, Bitmap], wide: int = 1, tall: int = 1) -> None:
        size = max(plane.width for plane in planes.values()), max(plane.height for plane in planes.values())
        black, red = (planes.get(color, Bitmap(0, ())) for color in (49, 50))
        black, red = (
            plane.padded(0, size[0] - plane.width, 0, size[1] - plane.height).scaled(wide, tall)
            for plane in (black, red)
        )
        if 50 in planes and not self.profile.two_color:
            self.note("the second colour needs two-colour paper, and the profile option two_color")
        self.print_block(black, "", red if 50 in planes and self.profile.two_color else None)

    def print_logo(self, key: tuple[int, ...], number: int, wide: int, tall: int) -> None:
        if key in self.stored:
            self.print_planes(self.stored[key], wide, tall)
        else:
            self.print_stored(f"logo {number}")

    @on("FS p")
    def print_numbered_logo(self, n: int, m: int) -> None:
        self.print_logo((n,), n, 1 + (m & 1), 1 + (m >> 1 & 1))

    @on("GS ( L", "GS 8 L")
    def graphics_function(self, m: int, function: int, *values: Any) -> None:
        if function == 112:
            _, wide, tall, color, width, _, data = values
            self.graphics[color] = Bitmap.from_rows(data, (width + 7) // 8, width).scaled(wide, tall)
        elif function in (2, 50) and self.graphics:
            self.print_planes(self.graphics)
            self.graphics = {}
        elif function == 69:
            self.print_logo(values[:2], (values[0] - 32) * 95 + values[1] - 31, *values[2:])
        elif function == 67:
            _, *key, colors, width, _, data = values
            parts = (data[start : start + len(data) // colors] for start in range(0, len(data), len(data) // colors))
            self.stored[tuple(key)] = {
                50 if part[0] == 50 else 49: Bitmap.from_rows(part[1:], (width + 7) // 8, width) for part in parts
            }
        elif function in (65, 66):
            self.stored = {key: planes for key, planes in self.stored.items() if function == 66 and key != values}
        if function in (65, 66, 67):
            self.paper.event("nv_write")

    @on("GS V")
    def cut_paper(self, m: int, n: int | None = None) -> None:
        self.cut(m in (0, 48, 65), None if n is None else n * self.units[1])

    @on("ESC i", "ESC m")
    def cut_at_once(self) -> None:
        self.cut(self.token.name == "ESC i")

    @on("ESC p")
    def pulse(self, m: int, on: int, off: int, times: int = 1) -> None:
        if m % 48 < 2:
            self.open_drawer(m % 48 + 1)
        else:
            self.paper.event("beep" if m % 48 < 4 else "lamp", f"{times} x {on * 2} ms" if m % 48 < 4 else "")

    @on("DLE DC4")
    def act_at_once(self, function: int, m: int, *values: int) -> None:
        if function != 1:
            self.note("this powers the printer off" if function == 2 else "this clears all that is not yet printed")
        elif m < 2:
            self.open_drawer(m + 1)
        else:
            self.paper.event("beep")


MACHINE = EscPosMachine
