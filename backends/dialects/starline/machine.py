"""A virtual Star Line Mode or StarPRNT printer."""

from receiptc.backends.commands.table import TEXT, Token
from receiptc.backends.dialects.stargraphic.machine_raster import RasterMachine
from receiptc.backends.dialects.starline.commands import TABLE
from receiptc.backends.dialects.starline.machine_images import ImageMachine
from receiptc.backends.dialects.starline.machine_pages import PageMachine
from receiptc.backends.dialects.starline.machine_symbols import SymbolMachine
from receiptc.backends.dialects.starline.machine_text import TextMachine
from receiptc.backends.preview.machine import on

_NARROWEST_MM = 36


class StarLineMachine(RasterMachine, PageMachine, SymbolMachine, ImageMachine, TextMachine):
    """Joins the parts, and adds feeding."""

    commands = TABLE
    usual_form_lines = 42
    form_unit_mm = 24

    def obey(self, token: Token) -> None:
        """Raster mode has no text."""
        if self.in_raster_mode and token.name == TEXT:
            self.paper.note(token.offset, "text is not printed in raster mode")
        else:
            super().obey(token)

    @property
    def pitch(self) -> int:
        """Columns grow with the width and the spacing of the characters."""
        return self.style.advance

    @property
    def least_room(self) -> float:
        """Margins that leave less are ignored."""
        return self.profile.positions(_NARROWEST_MM)

    @on("ESC 0", "ESC z")
    def set_spacing(self, n: int = 0) -> None:
        """ESC z 1 sets lines 4 mm apart, and the others 3 mm."""
        self.spacing = 32 if n % 48 else 24

    @on("ESC I", "ESC J")
    def feed_dots(self, n: int) -> None:
        """Prints the line, and feeds by rows for ESC I or by pairs of rows for ESC J."""
        rows = n if self.token.name == "ESC I" else 2 * n
        self._shorten_line(rows)
        self.advance(rows)

    def _shorten_line(self, rows: int) -> None:
        """The paper moves no further than asked, and the rest of a taller line is lost."""
        ascent = max((item.ascent for item in self.items), default=0)
        kept = []
        loses_dots = False
        for item in self.items:
            shown = max(0, rows - ascent + item.ascent)
            loses_dots = loses_dots or any(item.bitmap.rows[shown:])
            if shown:
                kept.append(item._replace(bitmap=item.bitmap.band(0, shown)))
        if loses_dots:
            self.note(f"{self.token.name} feeds less than the height of the line, whose lower part is lost")
        self.items = kept

    @on("RS")
    def lack_own_buzzer(self) -> None:
        """Only dot-matrix printers sound a buzzer at this code."""
        self.note("RS is ignored: thermal printers have no such command")


MACHINE = StarLineMachine
