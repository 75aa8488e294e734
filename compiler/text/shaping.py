"""Shapes and draws text in a proportional font, with HarfBuzz."""

from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple

from receiptc.compiler.text.fitting import BASELINE, fitted
from receiptc.compiler.text.fonts import font_of
from receiptc.core.bitmap import Bitmap

# Coverage from which a pixel is ink. Below a half, since thin strokes must not break up.
_LEAST_INK = 104
_AS_BINARY_DIGIT = b"0" * _LEAST_INK + b"1" * (256 - _LEAST_INK)


class Pen(NamedTuple):
    """A font, with its em in positions across and rows down, in a line of `height` rows."""

    face: str
    bold: bool
    across: float
    down: float
    height: int
    spacing: int = 0


class _Glyph(NamedTuple):
    number: int
    x: float
    y: float


class _Shaped(NamedTuple):
    """Placed glyphs, and how far their ink and their advance reach from the start of their baseline. Up is positive."""

    glyphs: list[_Glyph]
    left: float
    right: float
    bottom: float
    top: float


def measure(text: str, pen: Pen, right_to_left: bool = False) -> int:
    """The positions that some text takes, with any ink that overhangs its advance."""
    shaped = _shaped(text, pen, right_to_left)
    return max(1, ceil(shaped.right - shaped.left))


@lru_cache(maxsize=512)
def draw(text: str, pen: Pen, width: int, right_to_left: bool = False) -> Bitmap:
    """The text centred in `width`, and narrowed if it is wider."""
    natural = measure(text, pen, right_to_left)
    if natural > width:
        pen = pen._replace(across=pen.across * width / natural)
    shaped = _shaped(text, pen, right_to_left)
    # Marks that are piled up higher or lower than this are cut off.
    over = min(2 * pen.height, max(1, ceil(shaped.top) + 1))
    under = min(pen.height, max(1, 1 - floor(shaped.bottom)))
    above = round(pen.height * BASELINE)
    return fitted(_rasterised(shaped, pen, width, over, under), over, above, pen.height - above)


def _rasterised(shaped: _Shaped, pen: Pen, width: int, over: int, under: int) -> Bitmap:
    """The glyphs as `over` rows above their baseline and `under` below it."""
    import uharfbuzz

    font = font_of(pen.face, pen.bold)
    across, down = _scale(font, pen)
    margin = (width - (shaped.right - shaped.left)) // 2
    start = max(margin - shaped.left, -shaped.left)
    raster = uharfbuzz.RasterDraw()
    raster.extents = uharfbuzz.RasterExtents(0, -under, width, over + under, 0)
    for number, x, y in shaped.glyphs:
        raster.transform = (across, 0, 0, down, start + x, y)
        raster.draw_glyph(font, number)
    image = raster.render()
    pixels, stride = bytes(image.buffer).translate(_AS_BINARY_DIGIT), image.extents.stride
    # HarfBuzz gives the lowest row first.
    row_starts = range((over + under - 1) * stride, -1, -stride)
    return Bitmap(width, tuple([int(pixels[row : row + width], 2) for row in row_starts]))


def _scale(font: Any, pen: Pen) -> tuple[float, float]:
    """The positions and the rows that one unit of a font takes."""
    units = font.face.upem
    return pen.across / units, pen.down / units


@lru_cache(maxsize=2048)
def _shaped(text: str, pen: Pen, right_to_left: bool) -> _Shaped:
    import uharfbuzz

    font = font_of(pen.face, pen.bold)
    buffer = uharfbuzz.Buffer()
    buffer.add_str(text)
    buffer.direction = "rtl" if right_to_left else "ltr"
    buffer.language = "und"
    buffer.guess_segment_properties()
    uharfbuzz.shape(font, buffer)
    across, down = _scale(font, pen)
    glyphs = []
    advance = left = right = bottom = top = 0.0
    for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        glyph = _Glyph(info.codepoint, advance + position.x_offset * across, position.y_offset * down)
        glyphs.append(glyph)
        advance += position.x_advance * across + (pen.spacing if position.x_advance else 0)
        if box := _ink_box(font, glyph.number):
            x_bearing, y_bearing, width, height = box
            left = min(left, glyph.x + x_bearing * across)
            right = max(right, glyph.x + (x_bearing + width) * across)
            top = max(top, glyph.y + y_bearing * down)
            bottom = min(bottom, glyph.y + (y_bearing + height) * down)
    return _Shaped(glyphs, left, max(right, advance), bottom, top)


@lru_cache(maxsize=8192)
def _ink_box(font: Any, glyph: int) -> Any:
    """A variable font has to work out a glyph's outline to answer this."""
    return font.get_glyph_extents(glyph)
