"""How a run of text is set on one printer: its attributes and the measures that follow from them."""

from functools import lru_cache
from typing import Any, NamedTuple

from receiptc.compiler.target import Metrics


class Traits(NamedTuple):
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


_PLAIN = Traits()


class Style:
    """Made only by `style_of`, so that styles compare and hash by identity, which is quick."""

    def __init__(self, profile: Metrics, traits: Traits) -> None:
        self.profile = profile
        self.traits = traits
        self.cell = width, height = profile.fonts[traits.font]
        wide, tall = traits.size
        self.glyph_size = max(1, round(width * wide)), max(1, round(height * tall))
        across, self.height = self.glyph_size[::-1] if traits.rotate else self.glyph_size
        self.advance = across + round(traits.spacing * wide)
        below = 0 if traits.rotate else round(profile.descent * height // 24 * tall)
        self.ascent = self.height - below
        self.underline = 0 if traits.invert or traits.rotate else traits.underline
        self.descent = below + self.underline * profile.underline_below
        self.shows_blanks = bool(self.underline or traits.overline or traits.invert)
        self.native = self._is_native()
        # What a back end may have a command for: each trait, and each half of the size.
        self.settings: dict[str, object] = {**traits._asdict(), "wide": wide, "tall": tall}

    def _is_native(self) -> bool:
        profile, traits = self.profile, self.traits
        wanted = {
            name for name in ("bold", "underline", "overline", "spacing", "rotate", "invert") if getattr(traits, name)
        }
        wanted |= {"thick_underline"} if traits.underline == 2 else set()
        clash = profile.exclusive_styles and (traits.invert or traits.red) and (traits.underline or traits.overline)
        return (
            profile.prints_text
            and not traits.face
            and all(factor == int(factor) and 1 <= factor <= profile.max_size for factor in traits.size)
            and wanted.issubset(profile.styles)
            and not (clash or (traits.rotate and traits.spacing))
            and not (profile.exclusive_styles and profile.two_color and traits.invert)
            and traits.spacing <= profile.max_spacing
            and traits.spacing * traits.size[0] <= 255
        )

    def changed(self, **changes: Any) -> "Style":
        return style_of(self.profile, self.traits._replace(**changes))

    @property
    def blank(self) -> "Style":
        """The plain style of the same font."""
        return style_of(self.profile, Traits(self.traits.font))


@lru_cache(maxsize=4096)
def style_of(profile: Metrics, traits: Traits) -> Style:
    return Style(profile, traits)


def plain_style(profile: Metrics) -> Style:
    return style_of(profile, _PLAIN)
