"""The parts of an encoder that ESC/POS shares with the dialect of Woosim and Star mobile printers."""

from collections.abc import Mapping

from receiptc.backends.commands.command_set import CommandSet
from receiptc.backends.dialects.thermal.commands import FONT_NUMBERS
from receiptc.backends.feeding import LinePaper
from receiptc.backends.parts import Devices, Pages, Symbols, Text
from receiptc.compiler.ir.ops import Action, Cut, Drawer, Page, Panel
from receiptc.compiler.symbols import CLASSIC, RETAIL, matrix
from receiptc.compiler.symbols.checks import expand_upce
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

# The name of the shortcut ESC !, which sets the font, bold, double size and underline at once.
MODES = "modes"
_SETTINGS = ("font", "size", "bold", "underline", "spacing", "rotate", "smooth", "download", "red", "invert")
_USUAL_PULSE_MS = 100
_FIRST_COUNTED_BARCODE = 65
# The modules across one column of a PDF417's data, and across all the rest of it.
_PDF417_COLUMN = 17
_PDF417_FRAMES = {"pdf417": 69, "pdf417_truncated": 35}


class ThermalPaper(LinePaper):
    """Feeds in motion units, of which a row has `feed_units`."""

    def __init__(self, commands: CommandSet) -> None:
        super().__init__(commands)
        self.longest_step = 255 // self.profile.feed_units

    def spacing(self, rows: int) -> bytes | None:
        if rows == self.profile.line_spacing:
            return self.command("ESC 2")
        units = rows * self.profile.feed_units
        return self.command("ESC 3", units) if units <= 255 else None

    def step(self, rows: int) -> bytes:
        return self.command("ESC J", rows * self.profile.feed_units)

    def lines(self, count: int) -> bytes:
        return self.command("ESC d", count)


class ThermalText(Text):
    """Text with the shortcut `MODES`."""

    font_numbers: tuple[str, ...] = FONT_NUMBERS
    # The commands that take a setting's value as their one parameter.
    switches: Mapping[str, str] = {"bold": "ESC E", "underline": "ESC -", "spacing": "ESC SP", "invert": "GS B"}

    def __init__(self, commands: CommandSet) -> None:
        super().__init__(commands)
        present = {"font", "size", *self.profile.styles}
        if self.profile.two_color:
            present.add("red")
        if self.profile.download_glyphs:
            present.add("download")
        self.settings = tuple(name for name in _SETTINGS if name in present)

    def setting(self, name: str, style: Style) -> bytes | None:
        if name == "size":
            return self._size(style)
        if name == MODES:
            return self._modes(style)
        if name in self.switches:
            return self.command(self.switches[name], int(getattr(style.traits, name)))
        return None

    def _size(self, style: Style) -> bytes:
        wide, tall = (int(factor) - 1 for factor in style.traits.size)
        if self.profile.size_order == "width_high":
            return self.command("GS !", wide << 4 | tall)
        return self.command("GS !", tall << 4 | wide)

    def font_by_modes(self, style: Style) -> str:
        """The font that ESC ! selects for a style."""
        return style.traits.font

    def _size_by_modes(self, style: Style) -> tuple[float, float]:
        return style.traits.size if max(style.traits.size) <= 2 else (1, 1)

    def _modes(self, style: Style) -> bytes:
        wide, tall = self._size_by_modes(style)
        modes = self.font_numbers.index(self.font_by_modes(style))
        modes |= style.traits.bold << 3 | (tall == 2) << 4 | (wide == 2) << 5 | bool(style.traits.underline) << 7
        return self.command("ESC !", modes)

    def shortcuts(self, style: Style, thin_underlines: bool) -> Mapping[str, Mapping[str, object]]:
        underline: int | None = 0
        if style.traits.underline:
            # ESC ! underlines with the thickness last chosen.
            underline = 1 if thin_underlines else None
        effect = {
            "font": self.font_by_modes(style),
            "size": self._size_by_modes(style),
            "bold": style.traits.bold,
            "underline": underline,
        }
        return {MODES: effect}

    def align(self, alignment: int) -> bytes:
        return self.command("ESC a", alignment)

    def flip(self, flipped: bool) -> bytes | None:
        return self.command("ESC {", int(flipped)) if "upside_down" in self.profile.styles else None

    def jump(self, x: int) -> bytes:
        return self.command("ESC $", x)

    def skip(self, distance: int) -> bytes:
        return self.command("ESC \\", distance)

    def strip(self, bitmap: Bitmap) -> bytes | None:
        return self.safe(self.command("ESC *", 33, bitmap.width, bitmap.column_bytes(3)))


class ThermalSymbols(Symbols):
    """The classic barcodes."""

    def fits_bars(self, code: Code) -> bool:
        """Whether the printer has this module and height."""
        is_in_range = self.profile.min_bar_module <= code.module <= len(self.profile.wide_bars)
        return is_in_range and self.has("GS w", code.module) and code.bar_height <= 255

    def fits_columns(self, code: Code) -> bool:
        """Whether a PDF417's data fits its columns. The printer would print nothing, where a drawn one widens."""
        try:
            # The printer may pack the data as plain bytes.
            loosest = matrix.modules(code.kind, b"\x80" * len(code.payload), code.ec, code.columns)
        except ReceiptError:
            return False
        return loosest.width == _PDF417_FRAMES[code.kind] + _PDF417_COLUMN * code.columns

    def classic_barcode(self, code: Code) -> bytes | None:
        """Any of the manuals' kinds but CODE128. The printer adds check digits, and takes UPC-E at full length."""
        data = code.data
        if code.kind == "upce":
            data = expand_upce(data)
        elif code.kind in RETAIL:
            data = data[:-1]
        if len(data) > 255:
            return None
        return self.command("GS k", _FIRST_COUNTED_BARCODE + CLASSIC.index(code.kind), data.encode())


class ThermalPages(Pages):
    """Entering, turning and leaving page mode."""

    def open(self, page: Page) -> bytes:
        return self.command("ESC L") + self.command("ESC W", page.x, 0, page.width, page.height)

    def close(self, page: Page) -> bytes:
        return self.command("FF")

    def direction(self, direction: int) -> bytes:
        return self.command("ESC T", direction)


class ThermalDevices(Devices):
    """The cutter, the drawers and the panel."""

    def encode(self, action: Action) -> bytes | None:
        match action:
            case Cut():
                return self.cut(action.feed, action.full)
            case Drawer() if action.number <= self.profile.drawers:
                # The unit is 2 ms. A drawer's coil needs four times as long to cool as it was on.
                on = (action.pulse or _USUAL_PULSE_MS) // 2
                return self.command("ESC p", action.number - 1, on, min(255, 4 * on))
            case Panel() if self.profile.panel_lock:
                return self.command("ESC c 5", int(action.locked))
        return None

    def cut(self, feed: int, full: bool) -> bytes:
        """Feeds to the blade or tear bar and `feed` rows further, and cuts if it can."""
        encoded = self.feed(self.profile.cut_distance + feed)
        if self.profile.cutter != "none":
            encoded += self.command("GS V", 0 if full else 1)
        return encoded
