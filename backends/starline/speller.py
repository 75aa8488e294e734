"""Spells Star Line Mode and StarPRNT."""

from collections.abc import Sequence

from receiptc.backends import bands
from receiptc.backends.speller import SymbolBytes
from receiptc.backends.star import StarSpeller
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.ir import LEFT, Code, Raster, Symbol
from receiptc.compiler.style import Style
from receiptc.compiler.symbols import RETAIL
from receiptc.compiler.symbols.checks import expand_upce

BARCODE_KINDS = ("upce", "upca", "ean8", "ean13", "code39", "itf", "code128", "code93", "codabar")
_STRIPE = 24
# ITF's modes 7 to 9 have the same bars as the others' modes 1 to 3.
_ITF_MODES = 6


class StarLineSpeller(StarSpeller):
    settings = ("font", "size", "bold", "underline", "overline", "spacing", "invert")
    picks_code_sets = True

    def resume(self) -> bytes:
        # A memory switch sets the spacing at power-on.
        return self.command("ESC z", 1)

    def setting(self, name: str, style: Style) -> bytes | None:
        traits = style.traits
        if name == "font":
            return self.command("ESC RS F", int(traits.font == "small"))
        if name == "size":
            return self.command("ESC i", int(traits.size[1]) - 1, int(traits.size[0]) - 1)
        return self.command("ESC SP", traits.spacing) if name == "spacing" else super().setting(name, style)

    def select_page(self, old: int, new: int) -> bytes:
        return self.command("ESC GS t", new)

    def align(self, alignment: int) -> bytes:
        return self.command("ESC GS a", alignment)

    def absolute(self, x: int) -> bytes:
        return self.command("ESC GS A", x)

    def spacing(self, rows: int) -> bytes | None:
        return self.command("ESC 0") if rows == 24 else self.command("ESC z", 1) if rows == 32 else None

    def step(self, rows: int) -> bytes:
        return self.command("ESC I", rows)

    def strip(self, bitmap: Bitmap) -> bytes | None:
        return self.command("ESC X", bitmap.width, bitmap.column_bytes(3))

    def defused(self, raster: Raster) -> Raster:
        """Line Mode prints only whole stripes."""
        spare = -raster.bitmap.height % _STRIPE if self.raster_forms()[0] == "stripes" else 0
        return raster._replace(bitmap=raster.bitmap.padded(bottom=spare))

    def _rows(self, x: int, y: int, planes: Sequence[Bitmap]) -> bytes:
        return self.command("ESC GS S", 1, planes[0].stride, planes[0].height, 0, planes[0].row_bytes())

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        if form == "raster":
            return bands.pack(self.profile, x, planes, self._rows, movable=False)
        if planes[0].height % _STRIPE:
            return None
        spelt = b""
        for top in range(0, planes[0].height, _STRIPE):
            stripe = planes[0].band(top, top + _STRIPE)
            left, right = stripe.ink_columns()
            if left < right:
                inked = stripe.slice(left, right).padded(left=(x + left) % 8)
                start = (x + left) // 8 * 8
                spelt += (self.absolute(start) if start else b"") + self.command(
                    "ESC k", inked.stride, inked.row_bytes()
                )
            spelt += self.step(_STRIPE)
        return spelt

    def _barcode(self, code: Code) -> bytes | None:
        data = expand_upce(code.data) if code.kind == "upce" else code.data[:-1] if code.kind in RETAIL else code.data
        data = data.replace("%", "%0") if code.kind in ("code128", "code93") else data
        if not 2 <= code.module <= 4 or code.bar_height > 255 or len(data) > 255:
            return None
        mode = code.module - 1 + _ITF_MODES * (code.kind == "itf")
        return self.command(
            "ESC b", BARCODE_KINDS.index(code.kind), 1 + (code.hri != "none"), mode, code.bar_height, data.encode()
        )

    def symbol_parts(self, symbol: Symbol) -> SymbolBytes | None:
        code, start = symbol.code, self.absolute(symbol.x) if symbol.align == LEFT and symbol.x else b""
        if code.kind in BARCODE_KINDS:
            body = self._barcode(code)
            return SymbolBytes({}, start + body) if body else None
        if code.kind != "qr" or code.module > self.profile.max_square_module:
            return None
        settings = {"ESC GS y S 0": 2, "ESC GS y S 1": "LMQH".index(code.ec), "ESC GS y S 2": code.module}
        body = self.command("ESC GS y D 1", 0, code.data.encode()) + start + self.command("ESC GS y P")
        return SymbolBytes({name: self.command(name, value) for name, value in settings.items()}, body)

    def symbol_defaults(self) -> dict[str, bytes]:
        return {
            name: self.command(name, value)
            for name, value in {"ESC GS y S 0": 2, "ESC GS y S 1": 0, "ESC GS y S 2": 3}.items()
        }

    def action_cut(self, extra: int, full: int) -> bytes:
        if self.profile.cutter == "none":
            return super().action_cut(extra, full)
        return self.feed(extra, self.profile.line_spacing, 0) + self.command("ESC d", 2 if full else 3)

    def action_beep(self, times: int, pattern: int) -> bytes | None:
        return self.command("ESC GS BEL", 1, 7, 7) * times if self.profile.buzzer else None

    def action_logo(self, number: int, align: int) -> bytes | None:
        if number > self.profile.logos:
            return None
        spelt = self.command("ESC FS p", number, 0)
        return self.align(align) + spelt + self.align(LEFT) if align else spelt


SPELLER = StarLineSpeller
