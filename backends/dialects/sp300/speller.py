"""Spells the SP300's commands.

It is open whether the printer acts on control codes such as CAN and SUB inside other commands. So they are kept out
of all data, and out of every parameter that has another spelling. National sets and forms have none.
"""

from receiptc.backends.commands.table import CommandTable
from receiptc.backends.dialects.sp300.commands import FONT_COMMANDS
from receiptc.backends.speller import consecutive
from receiptc.backends.star import StarSpeller
from receiptc.compiler.ir import Action
from receiptc.compiler.profile import Profile
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_PINS = 8
_GLYPH_COLUMNS = 7
_FIXED_SPACINGS: dict[int, tuple[str, tuple[int, ...]]] = {
    12: ("ESC z", (1,)),
    9: ("ESC 0", ()),
    7: ("ESC 1", ()),
    6: ("ESC z", (0,)),
}


class Sp300Speller(StarSpeller):
    needs_plain_blocks = True

    def __init__(self, profile: Profile, table: CommandTable) -> None:
        super().__init__(profile, table)
        # Highlighting comes last, since a command for a line cancels it.
        highlight = "red" if profile.two_color else "invert"
        self.settings = ("font", "wide", "tall", "bold", "underline", "overline", "download", highlight)

    def setting(self, name: str, style: Style) -> bytes | None:
        wide, tall = style.traits.size
        if name == "font":
            return self.command(FONT_COMMANDS[style.traits.font])
        if name == "wide":
            return self.command("SO" if wide == 2 else "DC4")
        if name == "tall":
            return self.command("ESC h", int(tall == 2))
        return super().setting(name, style)

    def select_page(self, old: int, new: int) -> bytes:
        names = {"sp300-ibm1": "ESC 7", "sp300-ibm2": "ESC 6"}
        return self.command(names[page]) if (page := self.profile.code_pages.get(new, "")) in names else b""

    def spacing(self, rows: int) -> bytes | None:
        if rows in _FIXED_SPACINGS:
            name, arguments = _FIXED_SPACINGS[rows]
            return self.command(name, *arguments)
        return self.safe(self.command("ESC A", rows) + self.command("ESC 2")) if 0 < rows <= 85 else None

    def step(self, rows: int) -> bytes:
        first = next(count for count in range(rows, 0, -1) if self.safe(bytes([count])))
        return self.command("ESC J", first) + (self.step(rows - first) if first < rows else b"")

    def _columns(self, bitmap: Bitmap, whole_dots: bool) -> bytes | None:
        data = bitmap.column_bytes(1)
        if whole_dots and (any(data[1::2]) or len(data) % 2):
            return None
        data = data[::2] if whole_dots else data
        return self.safe(self.command("ESC K" if whole_dots else "ESC L", len(data), data))

    def strip(self, bitmap: Bitmap) -> bytes | None:
        if any(bitmap.rows[_PINS:]):
            return None
        return self._columns(bitmap.band(0, _PINS), True) or self._columns(bitmap.band(0, _PINS), False)

    def glyphs(self, bitmaps: tuple[Bitmap, ...]) -> bytes | None:
        if any(bitmap.ink_columns()[1] > _GLYPH_COLUMNS or any(bitmap.rows[_PINS:]) for bitmap in bitmaps):
            return None
        spelt = b""
        for first, group in consecutive(bitmaps):
            data = b"".join(
                b"\x80" + bitmap.slice(0, _GLYPH_COLUMNS).band(0, _PINS).column_bytes(1) for bitmap in group
            )
            spelt += self.command("ESC &", 0, first, first + len(group) - 1, data)
        return self.safe(spelt)

    def _stripe(self, x: int, stripe: Bitmap) -> bytes | None:
        """Up to eight rows, reached with spaces. A count that is a control code is avoided with white."""
        left, right = stripe.ink_columns()
        if left == right:
            return b""
        cell, start, end = self.profile.cell[0], x + left, x + right
        for unit in (2, 1):
            shapes = (
                (spaces, stop)
                for spaces in range(start // cell, -1, -1)
                for stop in range(end, min(end + 12, self.profile.width + 1))
                if stop % unit == 0 and self.safe(bytes([(stop - spaces * cell) // unit % 256]))
            )
            if shape := next(shapes, None):
                spaces, stop = shape
                padded = stripe.slice(left, right).padded(start - spaces * cell, stop - end)
                if spelt := self._columns(padded, whole_dots=unit == 2):
                    return b" " * spaces + spelt
        return None

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        """With four pins or fewer no column reads as a control code, so some stripe always works."""
        bitmap, spelt, top = planes[0], b"", 0
        while top < bitmap.height:
            for pins in range(min(_PINS, bitmap.height - top), 0, -1):
                if (stripe := self._stripe(x, bitmap.band(top, top + pins))) is not None:
                    break
            else:
                return None
            spelt += stripe + self.step(pins)
            top += pins
        return spelt

    def action(self, action: Action) -> bytes | None:
        profile = self.profile
        if action.kind == "validate":
            return self.command("GS", action.text.encode()) if profile.validation else None
        if action.kind in ("vtab", "formfeed"):
            return self.command("VT" if action.kind == "vtab" else "FF") if profile.forms else None
        return super().action(action)

    def action_form(self, lines: int, inches: int, bottom: int, *tabs: int) -> bytes | None:
        spelt = self.command("ESC C", lines) if lines else self.command("ESC C", 0, inches) if inches else b""
        spelt += self.command("ESC B", bytes(tabs)) if tabs else b""
        spelt += b"" if bottom < 0 else self.command("ESC N", bottom) if bottom else self.command("ESC O")
        return spelt if self.profile.forms else None

    def action_one_way(self) -> bytes:
        return self.command("ESC U", 1)

    def action_beep(self, times: int, pattern: int) -> bytes | None:
        return self.command("RS") * times if self.profile.buzzer else None


SPELLER = Sp300Speller
