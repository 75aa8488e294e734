"""Encodes the page mode of Star Line Mode and StarPRNT."""

from receiptc.backends.dialects.starline.commands import END_PAGE, ENTER_PAGE, PAGE_AREA, PAGE_DIRECTION, PAGE_ROW
from receiptc.backends.parts import Pages
from receiptc.compiler.ir.ops import Page, Raster
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

_STRIPE = 24
# This many rows of a character hang below the position, at its normal height.
_DESCENT = 4


class StarLinePages(Pages):
    """Text and bit images stand on the position. Symbols are drawn, since the manual does not say where they stand."""

    def open(self, page: Page) -> bytes:
        area = self.command("ESC GS P", PAGE_AREA, page.x, 0, page.width, page.height)
        # Page mode has a character spacing of its own, and a reset is not said to restore its direction.
        return self.command("ESC GS P", ENTER_PAGE) + area + self.direction(0) + self._no_spacing()

    def _no_spacing(self) -> bytes:
        kanji = self.command("ESC s", 0, 0) if self.profile.double_byte else b""
        return self.command("ESC SP", 0) + kanji

    def close(self, page: Page) -> bytes:
        return self.command("ESC GS P", END_PAGE)

    def direction(self, direction: int) -> bytes:
        return self.command("ESC GS P", PAGE_DIRECTION, direction)

    def baseline(self, row: int, style: Style) -> bytes:
        bottom = row + style.height - style.ascent
        return self.command("ESC GS P", PAGE_ROW, bottom - _DESCENT * int(style.traits.size[1]))

    def raster(self, y: int, raster: Raster) -> bytes:
        encoded = b""
        for top in range(0, raster.bitmap.height, _STRIPE):
            stripe = raster.bitmap.band(top, top + _STRIPE)
            left, right = stripe.ink_columns()
            if left < right:
                encoded += self.command("ESC GS A", raster.x + left)
                encoded += self.command("ESC GS P", PAGE_ROW, y + top + stripe.height)
                encoded += self._stripe(stripe.slice(left, right))
        return encoded

    def _stripe(self, stripe: Bitmap) -> bytes:
        # A short stripe gets its white at the top, so that its position stays inside the area.
        padded = stripe.padded(top=_STRIPE - stripe.height)
        return self.command("ESC X", padded.width, padded.column_bytes(3))
