"""Reads a printer's text bytes, and gives the stand-in glyph for each character."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text import fonts, lettering, shaping
from receiptc.compiler.text.codepages import DOUBLE_BYTE_CODECS, UNDEFINED, Table, characters
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError


class Letter(NamedTuple):
    """A character, empty if it is unknown, with its first byte and its size in bytes."""

    character: str
    code: int
    size: int


def _double_byte_character(profile: Profile, pair: bytes) -> str:
    try:
        character = pair.decode(DOUBLE_BYTE_CODECS[profile.double_byte])
    except UnicodeDecodeError:
        return ""
    return character if len(pair) == 2 and len(character) == 1 else ""


def decode_text(profile: Profile, table: Table, data: bytes, double_byte: bool) -> Iterator[Letter]:
    """The characters that bytes print as under a code table."""
    shown, index = characters(profile, table), 0
    while index < len(data):
        code = data[index]
        if double_byte and code > 0x80 and (wide := _double_byte_character(profile, data[index : index + 2])):
            yield Letter(wide, code, 2)
            index += 2
        else:
            # The compiler avoids the backslash of Japanese pages, which may be a yen sign; other programs do not.
            yield Letter(shown[code].replace(UNDEFINED, "\\" if code == 0x5C else ""), code, 1)
            index += 1


def _hollow(width: int, height: int) -> Bitmap:
    full, sides = (1 << width - 3) - 1 << 2, 1 << width - 2 | 4
    return Bitmap(width, (0, full, *(sides,) * (height - 4), full, 0))


@lru_cache(maxsize=8192)
def glyph_for(character: str, style: Style, double_byte: bool) -> Bitmap:
    """A hollow box stands for a character that is unknown, or that no installed font has."""
    size = style.metrics.double_byte_size
    cell = (size, size) if double_byte else style.cell
    try:
        if not character:
            glyph = _hollow(*cell)
        elif double_byte:
            pen = shaping.Pen(fonts.face_for(character), False, size * 0.9, size * 0.9, size)
            glyph = shaping.draw(character, pen, size)
        else:
            glyph = lettering.base_glyph(character if character.isprintable() else " ", style)
    except ReceiptError:
        glyph = _hollow(*cell)
    return lettering.styled(glyph, style)
