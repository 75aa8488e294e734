"""Atoms: the pieces that lines are filled with, each measured and of one kind."""

import re
from functools import lru_cache
from itertools import chain
from typing import Literal, TypeAlias

from receiptc.compiler.text import shaping
from receiptc.compiler.text.style import Style
from receiptc.core.lazy_dataclasses import dataclass

# own:          characters of the printer's own, one cell each
# double_byte:  characters of the printer's double-byte font
# narrow, wide: one grapheme that is drawn, in one cell or in a wide one
# shaped:       a word that is shaped and drawn in a proportional font
Kind: TypeAlias = Literal["space", "newline", "own", "double_byte", "narrow", "wide", "shaped"]

# A line of drawn script on a dot-matrix head needs two passes to be legible.
_COARSE_ROWS = 16
_THAI_LEADING_VOWELS = "เแโใไ"
# Common letters and signs that join no other character in a grapheme: Latin, Greek, Cyrillic, Hebrew, Arabic and money.
_is_one_each = re.compile("[\n -\u02ff\u0370-\u0482\u05d0-\u05ea\u0620-\u064a\u0660-\u066f\u20a0-\u20bf]*").fullmatch
_HALF_WIDTH_VOICING_MARK = re.compile("([\uff9e\uff9f])")


@dataclass(slots=True)
class Atom:
    kind: Kind
    text: str
    style: Style
    width: int
    # Whether a line may break before it.
    starts_word: bool = True
    # Its level in the reading order; odd ones run right to left.
    level: int = 0
    # The font that draws it, if that is not the font of the cells.
    face: str = ""

    @property
    def is_own(self) -> bool:
        """Whether it is characters of the printer's own that take one cell each."""
        return self.kind in ("own", "space") and not self.face

    @property
    def ascent(self) -> int:
        """The rows that it takes above the baseline."""
        style = self.style
        if self.kind == "wide" and style.traits.rotate:
            return 2 * style.glyph_size[0] - (style.height - style.ascent)
        if self.face:
            return pen_for(style, self.face).height - (style.height - style.ascent)
        return style.ascent


def measured(kind: Kind, text: str, style: Style, starts_word: bool = True, level: int = 0, face: str = "") -> Atom:
    """An atom with its width worked out."""
    metrics = style.metrics
    if kind == "wide" and style.traits.rotate:
        width = pen_for(style, face).height
    elif kind == "wide":
        width = style.advance * (3 if metrics.coarse else 2)
    elif kind == "double_byte":
        width = len(text) * metrics.double_byte_size * int(style.traits.size[0])
    elif face:
        width = shaping.measure(text, pen_for(style, face), level % 2 == 1)
        if metrics.on_grid and not style.traits.face:
            width += -width % style.cell[0]
    elif kind == "narrow":
        width = style.advance
    else:
        width = style.advance * len(text)
    return Atom(kind, text, style, width, starts_word, level, face)


@lru_cache(maxsize=1024)
def pen_for(style: Style, face: str) -> shaping.Pen:
    """The pen that draws a font as large as the style's own characters."""
    metrics, traits = style.metrics, style.traits
    wide, tall = traits.size
    cell_width, cell_height = style.cell
    rows = _COARSE_ROWS if metrics.coarse else cell_height
    em = rows * (0.9 if "CJK" in face else 5 / 6)
    # Beside a narrow font of the printer's, drawn letters are narrowed to match.
    narrowing = 1 if metrics.coarse or traits.face else min(1, 2.4 * cell_width / cell_height)
    return shaping.Pen(
        face=face,
        bold=traits.bold,
        across=em * wide * narrowing * metrics.aspect,
        down=em * tall,
        height=max(4, round(rows * tall)),
        spacing=round(traits.spacing * wide) if face == traits.face else 0,
    )


def graphemes(text: str) -> list[str]:
    """The characters of a text as a reader counts them, which no line break may part."""
    if _is_one_each(text):
        return list(text)
    from wcwidth import iter_graphemes

    clusters: list[str] = []
    # The voicing marks of half-width kana have cells of their own.
    parts = _HALF_WIDTH_VOICING_MARK.split(text)
    for cluster in chain.from_iterable(map(iter_graphemes, parts)):
        if clusters and clusters[-1] in _THAI_LEADING_VOWELS:
            clusters[-1] += cluster
        else:
            clusters.append(cluster)
    return clusters


def width_of(atoms: list[Atom]) -> int:
    return sum([atom.width for atom in atoms])


def text_of(atoms: list[Atom]) -> str:
    return "".join([atom.text for atom in atoms])
