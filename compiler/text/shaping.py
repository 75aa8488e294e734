"""Shapes and draws text in a proportional font, with HarfBuzz."""

from functools import lru_cache
from math import ceil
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


@lru_cache(maxsize=2048)
def _shaped(text: str, pen: Pen, right_to_left: bool) -> tuple[list[tuple[int, float, float]], float]:
    """Each glyph with its place, and the whole advance."""
    import uharfbuzz

    font, buffer = font_of(pen.face, pen.bold), uharfbuzz.Buffer()
    buffer.add_str(text)
    buffer.direction = "rtl" if right_to_left else "ltr"
    buffer.language = "und"
    buffer.guess_segment_properties()
    uharfbuzz.shape(font, buffer)
    across, down = pen.across / font.face.upem, pen.down / font.face.upem
    glyphs, x = [], 0.0
    for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        glyphs.append((info.codepoint, x + position.x_offset * across, position.y_offset * down))
        x += position.x_advance * across + (pen.spacing if position.x_advance else 0)
    return glyphs, x


def _extent(font: Any, glyphs: list[tuple[int, float, float]], advance: float, across: float) -> tuple[float, float]:
    left, right = 0.0, advance
    for glyph, x, _ in glyphs:
        if box := font.get_glyph_extents(glyph):
            left, right = min(left, x + box.x_bearing * across), max(right, x + (box.x_bearing + box.width) * across)
    return left, right


@lru_cache(maxsize=2048)
def measure(text: str, pen: Pen, right_to_left: bool = False) -> int:
    """The positions that some text takes, with any ink that overhangs its advance."""
    font = font_of(pen.face, pen.bold)
    left, right = _extent(font, *_shaped(text, pen, right_to_left), pen.across / font.face.upem)
    return max(1, ceil(right - left))


@lru_cache(maxsize=512)
def draw(text: str, pen: Pen, width: int, right_to_left: bool = False) -> Bitmap:
    """The text centred in `width`, and narrowed if it is wider."""
    import uharfbuzz

    if (natural := measure(text, pen, right_to_left)) > width:
        pen = pen._replace(across=pen.across * width / natural)
    font = font_of(pen.face, pen.bold)
    across, down = pen.across / font.face.upem, pen.down / font.face.upem
    glyphs, advance = _shaped(text, pen, right_to_left)
    left, right = _extent(font, glyphs, advance, across)
    start = (width - (right - left)) // 2 - left
    over, under = 2 * pen.height, pen.height
    raster = uharfbuzz.RasterDraw()
    raster.extents = uharfbuzz.RasterExtents(0, -under, width, over + under, 0)
    for glyph, x, y in glyphs:
        raster.transform = (across, 0, 0, down, max(start, -left) + x, y)
        raster.draw_glyph(font, glyph)
    image = raster.render()
    pixels, stride = bytes(image.buffer).translate(_AS_BINARY_DIGIT), image.extents.stride
    rows = tuple(int(pixels[top : top + width], 2) for top in range((over + under - 1) * stride, -1, -stride))
    above = round(pen.height * BASELINE)
    return fitted(Bitmap(width, rows), over, above, pen.height - above)
