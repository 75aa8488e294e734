"""A virtual Star Line Mode or StarPRNT printer."""

from receiptc.backends.commands.fields import signed
from receiptc.backends.commands.table import Token
from receiptc.backends.dialects.starline.commands import TABLE
from receiptc.backends.dialects.starline.machine_symbols import SymbolMachine
from receiptc.backends.preview.machine import on
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_PITCH_COMMANDS = {"ESC M": 0, "ESC g": 2, "ESC P": 3, "ESC :": 4}
_NARROWEST_MM = 36


class StarLineMachine(SymbolMachine):
    """Adds sizes, moves, bit images and devices."""

    commands = TABLE
    inch_mm = 24

    def obey(self, token: Token) -> None:
        if token.name == "ESC R" and token.arguments and not token.fault:
            # Sets are also named by ASCII digits, and the profile counts them by number.
            token = token._replace(arguments=(int(token.arguments[0]) % 48,))
        super().obey(token)

    def initialize(self) -> None:
        """Prints the line first, unlike the other dialects."""
        if self.items:
            self.line_feed()
        self.x = 0
        super().initialize()

    @property
    def pitch(self) -> int:
        return self.style.advance

    def has_room_between(self, left: int, right: int) -> bool:
        return right - left >= self.profile.positions(_NARROWEST_MM)

    @on("ESC RS F")
    def select_font(self, n: int) -> None:
        self.restyle(font="small" if n else "normal")

    @on("ESC GS t")
    def select_page(self, n: int) -> None:
        self.table = self.table._replace(page=n)

    @on("ESC SP")
    def set_character_spacing(self, n: int) -> None:
        """Takes a number or a hexadecimal digit."""
        self.restyle(spacing=n if n < 16 else int(chr(n), 16))

    @on(*_PITCH_COMMANDS)
    def select_pitch(self) -> None:
        """These older commands set the character spacing."""
        self.restyle(spacing=_PITCH_COMMANDS[self.token.name])

    @on("ESC i")
    def set_size(self, tall: int, wide: int) -> None:
        self.resize(wide % 48 + 1, tall % 48 + 1)

    @on("ESC SO", "ESC DC4")
    def switch_height(self) -> None:
        self.resize(tall=2 if self.token.name == "ESC SO" else 1)

    def decorated(self, glyphs: Bitmap, style: Style) -> Bitmap:
        """Underlines and overlines are two dots thick, and grow with the height of the text. Inversion keeps them."""
        rows = super().decorated(glyphs, style.changed(underline=0)).rows
        thickness = 2 * int(style.traits.size[1])
        line = (0,) * thickness if style.traits.invert else Bitmap.solid(glyphs.width, thickness).rows
        if style.traits.underline:
            rows = rows[:-thickness] + line
        if style.traits.overline and not style.traits.invert:
            rows = line + rows[thickness:]
        return Bitmap(glyphs.width, rows)

    @on("ESC 0", "ESC z")
    def set_spacing(self, n: int = 0) -> None:
        self.spacing = 32 if n % 48 else 24

    @on("ESC I", "ESC J")
    def feed_dots(self, n: int) -> None:
        """The paper moves no further than asked, and the rest of a taller line is lost."""
        rows = n if self.token.name == "ESC I" else 2 * n
        ascent = max((item.ascent for item in self.items), default=0)
        parts = [(item, max(0, rows - ascent + item.ascent)) for item in self.items]
        if any(any(item.bitmap.rows[shown:]) for item, shown in parts):
            self.note(f"{self.token.name} feeds less than the height of the line, whose lower part is lost")
        self.items = [item._replace(bitmap=item.bitmap.band(0, shown)) for item, shown in parts if shown]
        self.advance(rows)

    @on("ESC GS a")
    def set_alignment(self, n: int) -> None:
        self.align = n % 48

    @on("ESC GS A", "ESC GS R")
    def move(self, x: int) -> None:
        """Moves to a position, or by a distance."""
        self.move_to(x if self.token.name == "ESC GS A" else self.x + signed(x))

    @on("ESC K", "ESC L")
    def coarse_image(self, width: int, data: bytes) -> None:
        """Puts columns of 8 dots into the line, at three times their height."""
        self.buffer_image(Bitmap.from_columns(data, 1).scaled(3 if self.token.name == "ESC K" else 1, 3))

    @on("ESC X")
    def column_image(self, width: int, data: bytes) -> None:
        """Puts columns of 24 dots into the line."""
        self.buffer_image(Bitmap.from_columns(data, 3))

    @on("ESC k")
    def row_image(self, stride: int, data: bytes) -> None:
        """Puts a stripe of 24 rows into the line."""
        self.buffer_image(Bitmap.from_rows(data, stride))

    @on("ESC GS S")
    def raster(self, m: int, stride: int, height: int, n: int, data: bytes) -> None:
        """Prints rows of dots on lines of their own."""
        self.print_block(Bitmap.from_rows(data, stride), "")

    @on("ESC FS p")
    def stored_logo(self, n: int, m: int) -> None:
        self.print_stored(f"logo {n}")

    @on("ESC * r A")
    def enter_raster(self) -> None:
        self.note("raster mode is drawn only by a printer of the dialect stargraphic")

    @on("ESC GS P")
    def switch_page_mode(self, n: int) -> None:
        if n == ord("0"):
            self.note("Star's page mode is not drawn; what follows is shown line by line")

    @on("ESC d")
    def cut_paper(self, n: int) -> None:
        """Prints the line and cuts. The values 2 and 3 feed to the blade first."""
        if self.items:
            self.line_feed()
        self.cut(n % 2 == 0, 0 if n % 48 > 1 else None)

    @on("ESC GS BEL")
    def buzz(self, m: int, on: int, off: int) -> None:
        if not self.profile.buzzer:
            self.note("ESC GS BEL drives the drawer port as a buzzer, which can damage a drawer")
        self.beep()


MACHINE = StarLineMachine
