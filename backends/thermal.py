"""The commands that ESC/POS shares with the dialect of Woosim and Star mobile printers."""

from collections.abc import Mapping

from receiptc.backends.commands.fields import Data, Ended, Length, Number, key, word
from receiptc.backends.commands.table import Command, CommandTable
from receiptc.backends.speller import Speller
from receiptc.compiler.profile import Profile
from receiptc.compiler.symbols import CLASSIC, RETAIL
from receiptc.compiler.symbols.checks import expand_upce
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

FONT_NUMBERS = ("normal", "small", "tiny")
N = Number("n")
SHARED_COMMANDS = (
    Command("HT", "move to the next tab stop"),
    Command("LF", "print and feed a line"),
    Command("FF", "print the page and leave page mode"),
    Command("CAN", "clear the page area"),
    Command("ESC FF", "print the page"),
    Command("ESC SP", "set character spacing", N),
    Command("ESC !", "set font, bold, double size and underline", N),
    Command("ESC $", "move to a position", word("x")),
    Command("ESC \\", "move by a distance", word("x")),
    Command("ESC *", "bit image, 8 rows", key("m", "0,1"), word("width", "0-1023"), Data("data", lambda v: v["width"])),
    Command(
        "ESC *",
        "bit image, 24 rows",
        key("m", "32,33"),
        word("width", "0-1023"),
        Data("data", lambda v: 3 * v["width"]),
    ),
    Command("ESC -", "set underline", Number("n", "0-2,48-50")),
    Command("ESC 2", "set the usual line spacing"),
    Command("ESC 3", "set line spacing", N),
    Command("ESC @", "reset"),
    Command("ESC D", "set tab stops", Ended("columns", most=32, rising=True)),
    Command("ESC E", "set bold", N),
    Command("ESC J", "print and feed", N),
    Command("ESC L", "enter page mode"),
    Command("ESC S", "leave page mode without printing"),
    Command("ESC T", "set the direction in page mode", Number("n", "0-3,48-51")),
    Command("ESC W", "set the page area", word("x"), word("y"), word("width", "1-65535"), word("height", "1-65535")),
    Command("ESC a", "set alignment", Number("n", "0-2,48-50")),
    Command("ESC c 5", "lock or unlock the panel", N),
    Command("ESC d", "print and feed lines", N),
    Command("ESC i", "cut"),
    Command("ESC v", "ask for the paper status"),
    Command("ESC {", "set upside-down printing", N),
    Command("GS $", "move to a row in page mode", word("y")),
    Command("GS \\", "move by rows in page mode", word("y")),
    Command("GS B", "set white on black", N),
    Command("GS L", "set the left margin", word("x")),
    Command("GS W", "set the width of the print area", word("width")),
    Command("GS k", "print a barcode", key("m", "0-6"), Ended("data", most=255)),
)


def counted_barcode(types: str) -> Command:
    return Command("GS k", "print a barcode", key("m", types), Length(1), Data("data", least=1))


class ThermalSpeller(Speller):
    def __init__(self, profile: Profile, table: CommandTable) -> None:
        super().__init__(profile, table)
        has = {*profile.styles, "font", "size", "red" * profile.two_color, "download" * bool(profile.download_glyphs)}
        order = ("font", "size", "bold", "underline", "spacing", "rotate", "smooth", "download", "red", "invert")
        self.settings = tuple(name for name in order if name in has)
        self.longest_step = 255 // profile.feed_units

    def setting(self, name: str, style: Style) -> bytes | None:
        traits = style.traits
        if name == "size":
            wide, tall = (int(factor) - 1 for factor in traits.size)
            return self.command(
                "GS !", wide << 4 | tall if self.profile.size_order == "width_high" else tall << 4 | wide
            )
        if name == "modes":
            effect = self.modes_effect(style) or {"font": "normal", "size": (1, 1)}
            wide, tall = (factor == 2 for factor in traits.size) if effect["size"] == traits.size else (False, False)
            font = FONT_NUMBERS.index(str(effect["font"]))
            return self.command("ESC !", font | traits.bold << 3 | tall << 4 | wide << 5 | bool(traits.underline) << 7)
        commands = {"bold": "ESC E", "underline": "ESC -", "spacing": "ESC SP", "invert": "GS B"}
        return self.command(commands[name], int(getattr(traits, name))) if name in commands else None

    def modes_effect(self, style: Style) -> Mapping[str, object] | None:
        traits = style.traits
        return {
            "font": traits.font,
            "size": traits.size if max(traits.size) <= 2 else (1, 1),
            "bold": traits.bold,
            "underline": min(1, traits.underline),
        }

    def align(self, alignment: int) -> bytes:
        return self.command("ESC a", alignment)

    def flip(self, flipped: bool) -> bytes:
        return self.command("ESC {", int(flipped)) if "upside_down" in self.profile.styles else b""

    def absolute(self, x: int) -> bytes:
        return self.command("ESC $", x)

    def spacing(self, rows: int) -> bytes | None:
        if rows == self.profile.line_spacing:
            return self.command("ESC 2")
        units = rows * self.profile.feed_units
        return self.command("ESC 3", units) if units <= 255 else None

    def step(self, rows: int) -> bytes:
        return self.command("ESC J", rows * self.profile.feed_units)

    def strip(self, bitmap: Bitmap) -> bytes | None:
        return self.safe(self.command("ESC *", 33, bitmap.width, bitmap.column_bytes(3)))

    def action_panel(self, locked: int) -> bytes | None:
        return self.command("ESC c 5", locked) if self.profile.panel_lock else None

    def action_drawer(self, number: int, pulse: int) -> bytes | None:
        # A drawer's coil needs four times as long to cool as it was on.
        on = (pulse or 100) // 2
        return self.command("ESC p", number - 1, on, min(255, 4 * on)) if number <= self.profile.drawers else None

    def fits_bars(self, code: Code) -> bool:
        return self.profile.min_bar_module <= code.module <= len(self.profile.wide_bars) and code.bar_height <= 255

    def classic_barcode(self, code: Code) -> bytes | None:
        """Any of the manuals' kinds but CODE128. The printer adds check digits, and takes UPC-E at full length."""
        data = expand_upce(code.data) if code.kind == "upce" else code.data[:-1] if code.kind in RETAIL else code.data
        return self.command("GS k", 65 + CLASSIC.index(code.kind), data.encode()) if len(data) <= 255 else None
