"""Shapes and draws text in a proportional font, with HarfBuzz."""

from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple, TypeAlias

from receiptc.compiler.text.fitting import BASELINE, fitted
from receiptc.compiler.text.fonts import font_of
from receiptc.core.bitmap import Bitmap
from receiptc.core.memo import Memo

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


# A glyph's number in its font, its x and its y. It is a plain tuple because that is made five times as fast.
_Glyph: TypeAlias = tuple[int, float, float]


class _Shaped(NamedTuple):
    """Placed glyphs, and how far their ink and their advance reach from the start of their baseline. Up is positive."""

    glyphs: list[_Glyph]
    left: float
    right: float
    bottom: float
    top: float
    # The whole positions from `left` to `right`.
    width: int


def measure(text: str, pen: Pen, right_to_left: bool = False) -> int:
    """The positions that some text takes, with any ink that overhangs its advance."""
    return _shaped(text, pen, right_to_left).width


@lru_cache(maxsize=512)
def draw(text: str, pen: Pen, width: int, right_to_left: bool = False) -> Bitmap:
    """The text centred in `width`, and narrowed if it is wider."""
    shaped = _shaped(text, pen, right_to_left)
    if shaped.width > width:
        pen = pen._replace(across=pen.across * width / shaped.width)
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
    ink_boxes, spacing = _ink_boxes(font), pen.spacing
    glyphs = []
    advance = left = right = bottom = top = 0.0
    # This runs for every glyph, and comparing is several times as fast as min() and max().
    for info, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
        number = info.codepoint
        x, y = advance + position.x_offset * across, position.y_offset * down
        glyphs.append((number, x, y))
        if position.x_advance:
            advance += position.x_advance * across + spacing
        if box := ink_boxes[number]:
            box_left, box_right, box_bottom, box_top = box
            if (edge := x + box_left * across) < left:
                left = edge
            if (edge := x + box_right * across) > right:
                right = edge
            if (edge := y + box_bottom * down) < bottom:
                bottom = edge
            if (edge := y + box_top * down) > top:
                top = edge
    right = max(right, advance)
    return _Shaped(glyphs, left, right, bottom, top, max(1, ceil(right - left)))


@lru_cache(maxsize=64)
def _ink_boxes(font: Any) -> Memo[int, tuple[int, int, int, int] | None]:
    """The left, right, bottom and top of each glyph. A variable font has to work out an outline to tell them."""

    def ink_box(glyph: int) -> tuple[int, int, int, int] | None:
        extents = font.get_glyph_extents(glyph)
        if extents is None:
            return None
        left, top, width, height = extents
        return left, left + width, top + height, top

    return Memo(ink_box)
