"""Spells Star Graphic Mode. Settings and drawers count only while no rows are waiting."""

from functools import lru_cache

from receiptc.backends.speller import Speller
from receiptc.backends.star import drawer_pulse
from receiptc.compiler.ir import Action
from receiptc.core.bitmap import Bitmap

_NO_CUT, _FULL_CUT, _PARTIAL_CUT = b"1", b"9", b"13"


class StarGraphicSpeller(Speller):
    def reset(self) -> bytes:
        entry = self.command("ESC * r R") + self.command("ESC * r A")
        return entry + self.command("ESC * r P", b"0") + self.command("ESC * r F", _NO_CUT)

    def open_sheet(self, cut: Action | None) -> bytes:
        if cut is None or self.profile.cutter == "none":
            return self.command("ESC * r E", _NO_CUT)
        _, full = cut.values
        return self.command("ESC * r E", _FULL_CUT if full else _PARTIAL_CUT)

    def finish(self, is_cut: bool) -> bytes:
        return (b"" if is_cut else self.command("ESC FF EOT")) + self.command("ESC * r B")

    @lru_cache(maxsize=1024)
    def feed(self, rows: int, spacing: int, height: int) -> bytes:
        return self.command("ESC * r Y", str(rows).encode()) if rows else b""

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        padded = planes[0].padded(left=x)
        data, stride = padded.row_bytes(), padded.stride
        rows = (data[start : start + stride].rstrip(b"\0") or b"\0" for start in range(0, len(data), stride))
        row_command = self.table.by_name["b"][0]
        return b"".join(row_command.write([row]) or b"" for row in rows)

    def action_cut(self, extra: int, full: int) -> bytes:
        tear = self.profile.cut_distance * (self.profile.cutter == "none")
        # Ending a document that has no rows does nothing.
        return self.feed(extra + tear, 0, 0) + self.command("b", b"\0") + self.command("ESC FF EOT")

    def action_drawer(self, number: int, pulse: int) -> bytes | None:
        if number > self.profile.drawers:
            return None
        timing = drawer_pulse(self, pulse) if number == 1 else b""
        return self.command("ESC FF NUL") + timing + self.command("ESC * r D", str(number).encode())


SPELLER = StarGraphicSpeller
