"""Spells Star Line Mode and StarPRNT."""

from collections.abc import Sequence

from receiptc.backends import bands
from receiptc.backends.speller import SymbolBytes
from receiptc.backends.star import StarSpeller
from receiptc.compiler.ir import LEFT, Raster, Symbol
from receiptc.compiler.symbols import RETAIL
from receiptc.compiler.symbols.checks import expand_upce
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

BARCODE_KINDS = ("upce", "upca", "ean8", "ean13", "code39", "itf", "code128", "code93", "codabar")
_STRIPE = 24
_QR_DEFAULTS = {"ESC GS y S 0": 2, "ESC GS y S 1": 0, "ESC GS y S 2": 3}
# ITF's modes 7 to 9 have the same bars as the others' modes 1 to 3.
_ITF_MODES = 6


class StarLineSpeller(StarSpeller):
    settings = ("font", "size", "bold", "underline", "overline", "spacing", "invert")
    picks_code_sets = True

    def reset(self) -> bytes:
        # ESC @ takes the character spacing from a memory switch, and the font is not among what it is said to reset.
        return super().reset() + self.command("ESC SP", 0) + self.command("ESC RS F", 0)

    def resume(self) -> bytes:
        # Memory switches set the line spacing, and Kanji mode, in which code pages do not work.
        return self._usual_spacing() + self.command("ESC $", 0)

    def _usual_spacing(self) -> bytes:
        return self.spacing(self.profile.line_spacing) or b""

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

    def raster(self, raster: Raster) -> bytes | None:
        # It is open whether a short feed ends a stripe early, so only a picture's last stripe may be short.
        if raster.form == "stripes" and raster.bitmap.height % _STRIPE:
            return None
        return super().raster(raster)

    def _rows(self, x: int, y: int, planes: Sequence[Bitmap]) -> bytes:
        return self.command("ESC GS S", 1, planes[0].stride, planes[0].height, 0, planes[0].row_bytes())

    def _stripe(self, x: int, stripe: Bitmap) -> bytes:
        left, right = stripe.ink_columns()
        if left == right:
            return b""
        start, odd = divmod(x + left, 8)
        inked = stripe.slice(left, right).padded(left=odd, bottom=_STRIPE - stripe.height)
        return (self.absolute(8 * start) if start else b"") + self.command("ESC k", inked.stride, inked.row_bytes())

    def bitmap(self, x: int, planes: tuple[Bitmap, ...], form: str) -> bytes | None:
        if form == "raster":
            return bands.pack(self.profile, x, planes, self._rows, movable=False)
        bitmap = planes[0]
        whole, rest = divmod(bitmap.height, _STRIPE)
        stripes = [self._stripe(x, bitmap.band(top, top + _STRIPE)) for top in range(0, whole * _STRIPE, _STRIPE)]
        # Line feeds keep the paper moving, where ESC I stops it after each stripe.
        fed = self.command("ESC 0") + b"".join(stripe + b"\n" for stripe in stripes) + self._usual_spacing()
        stepped = b"".join(stripe + self.step(_STRIPE) for stripe in stripes)
        last = self._stripe(x, bitmap.band(whole * _STRIPE, bitmap.height)) + self.step(rest) if rest else b""
        return min(fed, stepped, key=len) + last

    def _barcode(self, code: Code) -> bytes | None:
        data = expand_upce(code.data) if code.kind == "upce" else code.data[:-1] if code.kind in RETAIL else code.data
        data = data.replace("%", "%0") if code.kind in ("code128", "code93") else data
        if not 2 <= code.module <= 4 or code.bar_height > 255 or len(data) > 255:
            return None
        mode = code.module - 1 + _ITF_MODES * (code.kind == "itf")
        hri = 1 if code.hri == "none" else 2
        return self.command("ESC b", BARCODE_KINDS.index(code.kind), hri, mode, code.bar_height, data.encode())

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
        return {name: self.command(name, value) for name, value in _QR_DEFAULTS.items()}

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
