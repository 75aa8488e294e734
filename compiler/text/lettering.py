"""Applies a style to glyphs as a printer would: size, weight, rotation, lines and inversion."""

from collections.abc import Iterable
from functools import lru_cache

from receiptc.compiler.text import cells
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap


def base_glyph(grapheme: str, style: Style) -> Bitmap:
    return (cells.dot_matrix_glyph if style.profile.coarse else cells.glyph)(grapheme, *style.cell)


def _resized(bitmap: Bitmap, width: int, height: int) -> Bitmap:
    bits = bitmap.bits()
    rows = (bits[y * bitmap.height // height] for y in range(height))
    return Bitmap.from_bits(["".join(row[x * bitmap.width // width] for x in range(width)) for row in rows])


@lru_cache(maxsize=4096)
def styled(glyph: Bitmap, style: Style) -> Bitmap:
    """A glyph of the style's font in its size and weight, followed by its spacing."""
    (wide, tall), coarse = style.traits.size, style.profile.coarse
    if (coarse and wide > 1) or style.traits.bold:
        glyph = Bitmap(glyph.width, tuple(row | row >> 1 for row in glyph.rows))
    if wide == int(wide) and tall == int(tall):
        glyph = glyph.scaled(int(wide), int(tall))
    else:
        glyph = _resized(glyph, *style.glyph_size)
    if coarse and wide > 1 and not style.traits.bold:
        glyph = glyph.thinned()
    return _spaced(glyph, style)


def _spaced(glyph: Bitmap, style: Style) -> Bitmap:
    if style.traits.rotate:
        glyph = glyph.turned(1)
    return glyph.padded(right=max(0, style.advance - glyph.width))


def lettered(grapheme: str, style: Style) -> Bitmap:
    if style.profile.coarse or all(factor == int(factor) and factor <= 8 for factor in style.traits.size):
        return styled(base_glyph(grapheme, style), style)
    # No printer has this size, so it is drawn smooth instead of enlarged.
    glyph = cells.glyph(grapheme, *style.glyph_size)
    weight = round(style.traits.size[0]) if style.traits.bold else 0
    for _ in range(weight):
        glyph = Bitmap(glyph.width, tuple(row | row >> 1 for row in glyph.rows))
    return _spaced(glyph, style)


def side_by_side(glyphs: Iterable[Bitmap]) -> Bitmap:
    parts = list(glyphs)
    rows = [0] * parts[0].height
    for part in parts:
        width = part.width
        rows = [row << width | more for row, more in zip(rows, part.rows, strict=True)]
    return Bitmap(sum(part.width for part in parts), tuple(rows))


def decorated(bitmap: Bitmap, style: Style) -> Bitmap:
    """With the style's underline, overline or inversion. An underline may add rows below."""
    if not style.shows_blanks:
        return bitmap
    full, rows, coarse = (1 << bitmap.width) - 1, list(bitmap.rows), style.profile.coarse
    if style.traits.invert:
        rows = [~(row | row >> 1 if coarse else row) & full for row in rows]
    if style.underline:
        rows[len(rows) - (0 if style.profile.underline_below else style.underline) :] = [full] * style.underline
    if style.traits.overline:
        rows[0] = 0 if style.traits.invert else full
    return Bitmap(bitmap.width, tuple(rows))
