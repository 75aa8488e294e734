"""Applies a style to glyphs as a printer would: size, weight, rotation, lines and inversion."""

from collections.abc import Iterable
from functools import lru_cache

from receiptc.compiler.text import cells
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap

# No printer enlarges its characters further than this.
_LARGEST_FACTOR = 8
# The dots that italic leans for each row.
_SLANT = 0.25
# These two are shares of a line's height.
_MIDDLE_OF_LETTERS = 0.5
_STRIKE_THICKNESS = 1 / 12


def base_glyph(grapheme: str, style: Style) -> Bitmap:
    """A grapheme in one cell of the style's font, without any other attribute."""
    if style.metrics.coarse:
        return cells.dot_matrix_glyph(grapheme, *style.cell)
    return cells.glyph(grapheme, *style.cell)


@lru_cache(maxsize=4096)
def lettered(grapheme: str, style: Style) -> Bitmap:
    """A grapheme in the style's font, size and weight, followed by its spacing."""
    is_printer_size = all(factor == int(factor) and factor <= _LARGEST_FACTOR for factor in style.traits.size)
    if is_printer_size or style.metrics.coarse:
        return styled(base_glyph(grapheme, style), style)
    # There is no enlarged character of a printer's to match, so it is drawn smooth.
    glyph = cells.glyph(grapheme, *style.glyph_size)
    if style.traits.bold:
        for _ in range(round(style.traits.size[0])):
            glyph = _thickened(glyph)
    return _spaced(glyph, style)


@lru_cache(maxsize=4096)
def styled(glyph: Bitmap, style: Style) -> Bitmap:
    """A glyph of the style's font in its size and weight, followed by its spacing."""
    traits = style.traits
    wide, tall = traits.size
    # A dot-matrix head strikes every other half dot, so enlarged strokes are filled and then thinned again.
    is_widened_in_half_dots = style.metrics.coarse and wide > 1
    if traits.bold or is_widened_in_half_dots:
        glyph = _thickened(glyph)
    if wide == int(wide) and tall == int(tall):
        glyph = glyph.scaled(int(wide), int(tall))
    else:
        glyph = _resized(glyph, *style.glyph_size)
    if is_widened_in_half_dots and not traits.bold:
        glyph = glyph.thinned()
    return _spaced(glyph, style)


def side_by_side(glyphs: Iterable[Bitmap]) -> Bitmap:
    """Bitmaps of one height as one."""
    parts = list(glyphs)
    rows = [0] * parts[0].height
    for part in parts:
        width = part.width
        rows = [row << width | more for row, more in zip(rows, part.rows, strict=True)]
    return Bitmap(sum(part.width for part in parts), tuple(rows))


def decorated(bitmap: Bitmap, style: Style) -> Bitmap:
    """A bitmap with the style's slant, lines and inversion. An underline may add rows below it."""
    traits = style.traits
    if traits.italic:
        bitmap = _slanted(bitmap, style)
    if not style.shows_blanks:
        return bitmap
    full = (1 << bitmap.width) - 1
    rows = list(bitmap.rows)
    line = full
    if traits.invert:
        strokes = _thickened(bitmap) if style.metrics.coarse else bitmap
        rows = [~row & full for row in strokes.rows]
        line = 0
    if style.underline and style.metrics.underline_below:
        rows += [full] * style.underline
    if style.underline:
        # On black, a white line in the very last row would pass for the paper.
        bottom = len(rows) - (1 if traits.invert else 0)
        rows[bottom - style.underline : bottom] = [line] * style.underline
    if traits.overline:
        rows[0] = line
    if traits.strike:
        thickness = 1 if style.metrics.coarse else max(1, round(_STRIKE_THICKNESS * bitmap.height))
        top = round(bitmap.height * _MIDDLE_OF_LETTERS - thickness / 2)
        rows[top : top + thickness] = [line] * thickness
    return Bitmap(bitmap.width, tuple(rows))


def _slanted(bitmap: Bitmap, style: Style) -> Bitmap:
    """Leans the letters about their middle, so that they stay in their cells. No row is moved off the bitmap."""
    wide, tall = style.traits.size
    slope = _SLANT * style.metrics.aspect * wide / tall
    middle = bitmap.height * _MIDDLE_OF_LETTERS
    rows = []
    for y, row in enumerate(bitmap.rows):
        shift = round((middle - y - 0.5) * slope)
        if row and shift > 0:
            blank_at_the_right = (row & -row).bit_length() - 1
            row >>= min(shift, blank_at_the_right)
        elif row:
            row <<= min(-shift, bitmap.width - row.bit_length())
        rows.append(row)
    return Bitmap(bitmap.width, tuple(rows))


def _thickened(glyph: Bitmap) -> Bitmap:
    return Bitmap(glyph.width, tuple(row | row >> 1 for row in glyph.rows))


def _resized(bitmap: Bitmap, width: int, height: int) -> Bitmap:
    """Takes the nearest dot, as a printer's own enlarging does."""
    bits = bitmap.bits()
    columns = [x * bitmap.width // width for x in range(width)]
    rows = [bits[y * bitmap.height // height] for y in range(height)]
    return Bitmap.from_bits(["".join([row[x] for x in columns]) for row in rows])


def _spaced(glyph: Bitmap, style: Style) -> Bitmap:
    if style.traits.rotate:
        glyph = glyph.turned(1)
    return glyph.padded(right=max(0, style.advance - glyph.width))
