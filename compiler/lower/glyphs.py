"""The download characters of one job: drawn glyphs that the printer then sets as its own."""

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import GLYPH_CODES
from receiptc.compiler.text import lettering
from receiptc.compiler.text.style import plain_style
from receiptc.core.bitmap import Bitmap

# A definition that costs this many bytes more than a strip pays only for a sign that recurs.
_DEAR = 10


class DownloadGlyphs:
    def __init__(self, costs: Costs) -> None:
        self._costs = costs
        self._room = min(len(GLYPH_CODES), costs.capabilities.download_glyphs)
        self._codes: dict[str, str] = {}
        self._uses: dict[str, int] = {}
        self.bitmaps: list[Bitmap] = []

    def can_wait(self, grapheme: str) -> bool:
        """Whether one more strip is better than a definition. It is, until the strips have cost as much."""
        if grapheme in self._codes or len(self.bitmaps) >= self._room:
            return False
        glyph = self._glyph(grapheme)
        definition = self._costs.glyph(glyph)
        strip = self._costs.strip(glyph)
        if definition is None or strip is None or definition < strip + _DEAR:
            return False
        uses = self._uses.get(grapheme, 0)
        self._uses[grapheme] = uses + 1
        return uses * strip < definition

    def _glyph(self, grapheme: str) -> Bitmap:
        return lettering.base_glyph(grapheme, plain_style(self._costs.capabilities))

    def code_for(self, grapheme: str) -> str | None:
        """The character that prints a grapheme, which is defined at its first use. None if it cannot be."""
        if grapheme not in self._codes and len(self.bitmaps) < self._room:
            glyph = self._glyph(grapheme)
            if self._costs.glyph(glyph) is not None:
                self._codes[grapheme] = GLYPH_CODES[len(self.bitmaps)]
                self.bitmaps.append(glyph)
        return self._codes.get(grapheme)

    def keep_first(self, count: int) -> None:
        """Takes back the later definitions, when what needed them is drawn after all."""
        while len(self.bitmaps) > count:
            self.bitmaps.pop()
            self._codes.popitem()
