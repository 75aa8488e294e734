"""One character in one cell. The preview shows printers' fonts with these glyphs too."""

from functools import lru_cache
from typing import TYPE_CHECKING

from receiptc.compiler.text import fonts, shaping
from receiptc.compiler.text.fitting import BASELINE, fitted
from receiptc.core.bitmap import Bitmap

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

# DejaVu Sans Mono fills a 12 by 24 cell at 20 pixels, and gives 5 by 7 capitals at 9.
_EM_PER_ROW = 20 / 24
_DOT_MATRIX_EM = 9
# Glyphs that are too busy to be reduced from an outline, as rows of seven half dots.
_DOT_MATRIX = {
    "€": "..#.#.# .#..... #.#.#.. .#..... #.#.#.. .#..... ..#.#.#",
    "₹": "#.#.#.# ....#.. #.#.#.# ....#.. #.#.... ..#.... ....#..",
    "₱": ".#.#... .#...#. #.#.#.# .#...#. .#.#... .#..... .#.....",
    "₺": "..#.... ..#.#.. #.#.... ..#.#.. #.#...# ..#...# ..#.#..",
    "฿": "..#.... #.#.#.. #.#...# #.#.#.. #.#...# #.#.#.. ..#....",
    "₩": "#.....# #..#..# #..#..# #.#.#.# #.#.#.# .#...#. .#...#.",
    "m": "....... ....... #.#.#.. #..#..# #..#..# #..#..# #..#..#",
    "w": "....... ....... #.....# #..#..# #..#..# #.#.#.# .#...#.",
    "M": "#.....# #.#.#.# #..#..# #..#..# #.....# #.....# #.....#",
    "W": "#.....# #.....# #.....# #..#..# #..#..# #.#.#.# .#...#.",
    "V": "#.....# #.....# .#...#. .#...#. ..#.#.. ..#.#.. ...#...",
    "*": "....... ...#... #..#..# ..#.#.. #..#..# ...#... .......",
}
_DOT_MATRIX |= {"М": _DOT_MATRIX["M"], "Μ": _DOT_MATRIX["M"]}
# The arms of each light box character: left, right, up and down.
_LIGHT_BOX = {
    "─": "lr", "│": "ud", "┌": "rd", "┐": "ld", "└": "ru", "┘": "lu", "╭": "rd", "╮": "ld", "╰": "ru", "╯": "lu",
    "├": "rud", "┤": "lud", "┬": "lrd", "┴": "lru", "┼": "lrud",
}  # fmt: skip


@lru_cache(maxsize=32)
def _monospace(size: float) -> "FreeTypeFont":
    from PIL import ImageFont

    return ImageFont.truetype(fonts.monospace(), size, layout_engine=ImageFont.Layout.BASIC)


def _in_monospace(grapheme: str) -> bool:
    return len(grapheme) == 1 and (
        grapheme < "\u0180" or "\u2500" <= grapheme < "\u25a0" or fonts.covers(fonts.monospace(), grapheme)
    )


def _hinted(character: str, em: float, width: int, above: int, below: int) -> Bitmap:
    from PIL import Image, ImageDraw

    natural, height = round(em * 0.6), above + below
    sheet = Image.new("L", (natural, 3 * height))
    pencil = ImageDraw.Draw(sheet)
    pencil.fontmode = "1" if em < 12 else "L"
    pencil.text((0, 2 * height), character, 255, _monospace(em), "ls")
    ink = sheet.resize((width, sheet.height), Image.Resampling.BOX).point([0] * 104 + [255] * 152, "1")
    return fitted(Bitmap.from_image(ink), 2 * height, above, below)


def _graphic(character: str, width: int, height: int) -> Bitmap:
    """Box and block characters reach the cell's edges, so that they join."""
    from PIL import Image, ImageDraw

    sheet = Image.new("L", (48, 92))
    ImageDraw.Draw(sheet).text((0, 74), character, 255, _monospace(80), "ls")
    return Bitmap.from_image(sheet.resize((width, height), Image.Resampling.BOX).point([0] * 128 + [255] * 128, "1"))


@lru_cache(maxsize=4096)
def glyph(grapheme: str, width: int, height: int) -> Bitmap:
    """A grapheme that fills a cell of a thermal printer."""
    if "\u2500" <= grapheme < "\u25a0":
        return _graphic(grapheme[0], width, height)
    above = round(height * BASELINE)
    if _in_monospace(grapheme):
        return _hinted(grapheme, round(height * _EM_PER_ROW), width, above, height - above)
    em = height * _EM_PER_ROW
    pen = shaping.Pen(fonts.face_for(grapheme), False, em * width / height * 2, em, height)
    return shaping.draw(grapheme, pen, max(1, width - 1)).padded(right=min(1, width - 1))


@lru_cache(maxsize=2048)
def dot_matrix_glyph(grapheme: str, width: int, height: int) -> Bitmap:
    """A glyph of eight rows in half dots. In the narrowest font it takes seven of them."""
    if grapheme in _DOT_MATRIX:
        span = 6 if width == 10 else width * 2 // 3
        drawn = (
            [round(x * span / 6) for x, dot in enumerate(row) if dot == "#"] for row in _DOT_MATRIX[grapheme].split()
        )
        return Bitmap(width, tuple(sum(1 << width - 1 - x for x in row) for row in drawn)).padded(bottom=height - 7)
    if grapheme in _LIGHT_BOX:
        return _light_box(grapheme, width, height)
    if "\u2500" <= grapheme < "\u25a0":
        return _graphic(grapheme[0], width, height).thinned()
    if _in_monospace(grapheme):
        dots = _hinted(grapheme, _DOT_MATRIX_EM, 5, 7, 1)
    else:
        dots = shaping.draw(grapheme, shaping.Pen(fonts.face_for(grapheme), True, 9, 10, 9), 5)
        dots = fitted(dots, 7, 7, 1)
    left, right = dots.ink_columns()
    pitch = width // 6 + (width == 10)
    rows = [row[left:right] for row in dots.bits()]
    if width == 10 and right - left == 5:
        rows = [_five_in_seven(row) for row in rows]
    else:
        spread = [("0" * (pitch - 1)).join(row) for row in rows]
        rows = [row.center(7 if width == 10 else 4 * pitch + 1, "0") for row in spread]
    return Bitmap.from_bits([row.ljust(width, "0") for row in rows]).thinned().padded(bottom=height - 8)


def _light_box(character: str, width: int, height: int) -> Bitmap:
    """These lines are thinner than a row of pins, so they would vanish if they were reduced from an outline."""
    arms = _LIGHT_BOX[character]
    middle_x, middle_y = width // 4 * 2, height // 2
    across = range(0 if "l" in arms else middle_x, width if "r" in arms else middle_x + 1, 2)
    down = range(0 if "u" in arms else middle_y, height if "d" in arms else middle_y + 1)
    rows = [1 << width - 1 - middle_x if y in down else 0 for y in range(height)]
    rows[middle_y] = sum(1 << width - 1 - x for x in across)
    return Bitmap(width, tuple(rows))


def _five_in_seven(row: str) -> str:
    """Five dots across on seven half dots. The outer and middle ones, which are the stems, come first."""
    if "1111" in row:
        return f"{row[0]}01010{row[4]}"
    first, second, middle, fourth, last = (dot == "1" for dot in row)
    places = (
        first,
        second and middle and not first,
        second and not middle,
        middle,
        fourth and not middle,
        fourth and middle and not last,
        last,
    )
    return "".join("01"[dot] for dot in places)
