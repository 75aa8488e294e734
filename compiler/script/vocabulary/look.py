"""The attributes that blocks hand down to the statements inside them."""

from collections.abc import Mapping
from typing import Any

from receiptc.compiler.script import conversions
from receiptc.compiler.script.vocabulary.words import Word, flag, length, one_of
from receiptc.compiler.target import FONT_NAMES

_LONGEST_LEADER = 8


def _rotate(value: Any) -> bool:
    if isinstance(value, int | str) and str(value) in ("0", "90"):
        return str(value) == "90"
    return conversions.flag(value)


def _leader(value: Any) -> str:
    text = conversions.text(value)
    if text in ("", "none"):
        return ""
    if not text.strip() or not text.isprintable() or len(text) > _LONGEST_LEADER:
        raise conversions.Unfit(f'write a pattern of up to {_LONGEST_LEADER} characters such as ".", or none')
    return text


LOOK: Mapping[str, Word] = {
    "align": one_of("Where it stands. `start` and `end` follow the direction of reading.", *conversions.ALIGNMENTS),
    "dir": one_of("The direction of reading. `auto` follows the locale.", "ltr", "rtl", "auto"),
    "bold": flag("Heavier strokes."),
    "italic": flag("Slanted letters."),
    "strike": flag("A line through the text."),
    "underline": flag("A line under the text. `underline=2` is a thick one.", conversions.underline),
    "overline": flag("A line over the text."),
    "invert": flag("White on black."),
    "color": one_of("Red needs a printer with two colours.", "black", "red"),
    "font": Word(conversions.text, "One of the printer's fonts, or a .ttf or .otf file.", FONT_NAMES),
    "size": Word(
        conversions.size, "A factor, width by height as in `2x1`, or a height as in `8mm`.", ("2", "2x1", "1x2")
    ),
    "spacing": length("The room after each character."),
    "line_height": length("The distance from one line to the next."),
    "margin": Word(conversions.margin, "Blank room at both sides, or `[left, right]`. A bare number is characters."),
    "rotate": flag("Turns each character by 90 degrees.", _rotate),
    "smooth": flag("Smooths enlarged characters, where the printer can."),
    "overflow": one_of("What becomes of text that is too long for its line.", "wrap", "clip", "ellipsis"),
    "indent": length("How far wrapped lines are set in. A bare number is characters."),
    "leader": Word(_leader, 'A pattern between the cells of a row, such as ".".', ('"."', "none")),
    "upside_down": flag("Turns all of it by 180 degrees."),
}


def all_but(*names: str) -> tuple[str, ...]:
    return tuple(name for name in LOOK if name not in names)


ALL = all_but()
# For what holds no text.
PLACING = ("align", "margin", "upside_down")
