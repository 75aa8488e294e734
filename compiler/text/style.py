"""How a run of text is set on one printer: its attributes, and the measures that follow from them."""

from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from receiptc.compiler.target import Metrics

# A profile gives its descent for a cell of this height.
_DESCENT_CELL = 24
_WIDEST_SPACING = 255


class Traits(NamedTuple):
    """The attributes of text, in the printer's units. `face` is the file of a user's font."""

    font: str = "normal"
    size: tuple[float, float] = (1, 1)
    bold: bool = False
    underline: int = 0
    overline: bool = False
    spacing: int = 0
    rotate: bool = False
    smooth: bool = False
    download: bool = False
    red: bool = False
    invert: bool = False
    face: str = ""
    italic: bool = False
    strike: bool = False


class Style:
    """Traits with their measures. Only `style_of` makes one, so that styles compare by identity, which is quick."""

    def __init__(self, metrics: Metrics, traits: Traits) -> None:
        self.metrics = metrics
        self.traits = traits
        wide, tall = traits.size
        self.cell = metrics.fonts[traits.font]
        cell_width, cell_height = self.cell
        self.glyph_size = max(1, round(cell_width * wide)), max(1, round(cell_height * tall))
        if traits.rotate:
            self.height, glyph_width = self.glyph_size
            below_baseline = 0
        else:
            glyph_width, self.height = self.glyph_size
            below_baseline = round(metrics.descent * cell_height // _DESCENT_CELL * tall)
        # From the start of one character to the start of the next.
        self.advance = glyph_width + round(traits.spacing * wide)
        self.underline = traits.underline
        self.ascent = self.height - below_baseline
        self.descent = below_baseline + (traits.underline if metrics.underline_below else 0)
        # Whether a space in this style marks the paper.
        self.shows_blanks = bool(traits.underline or traits.overline or traits.invert or traits.strike)
        self.has_blank_spaces = not (self.shows_blanks or traits.download)
        # Whether the printer can set its own characters in this style.
        self.native = _has_each(metrics, traits) and _can_combine(metrics, traits)
        # What a back end may have a command for: each trait, and each half of the size.
        self.settings: dict[str, object] = {**traits._asdict(), "wide": wide, "tall": tall}

    def changed(self, **changes: Any) -> "Style":
        return style_of(self.metrics, self.traits._replace(**changes))

    @cached_property
    def blank(self) -> "Style":
        """The plain style of the same font."""
        return style_of(self.metrics, Traits(self.traits.font))


def _has_each(metrics: Metrics, traits: Traits) -> bool:
    if not metrics.prints_text or traits.face or traits.italic or traits.strike:
        return False
    for factor in traits.size:
        if factor != int(factor) or not 1 <= factor <= metrics.max_size:
            return False
    if traits.spacing > metrics.max_spacing or traits.spacing * traits.size[0] > _WIDEST_SPACING:
        return False
    for name in ("bold", "underline", "overline", "spacing", "rotate", "invert"):
        if getattr(traits, name) and name not in metrics.styles:
            return False
    return traits.underline != 2 or "thick_underline" in metrics.styles


def _can_combine(metrics: Metrics, traits: Traits) -> bool:
    """Printers drop one of two attributes that do not go together, without a sign."""
    if traits.rotate and (traits.spacing or traits.underline):
        return False
    if traits.invert and traits.underline and "inverse_underline" not in metrics.styles:
        return False
    if not metrics.exclusive_styles:
        return True
    # On such a head, one command gives inverse print, or red where the ribbon has it.
    if traits.invert and metrics.two_color:
        return False
    return not ((traits.invert or traits.red) and (traits.underline or traits.overline))


@lru_cache(maxsize=4096)
def style_of(metrics: Metrics, traits: Traits) -> Style:
    return Style(metrics, traits)


def plain_style(metrics: Metrics) -> Style:
    return style_of(metrics, _PLAIN)


_PLAIN = Traits()
