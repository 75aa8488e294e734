"""Reads a printer's text bytes, and gives the stand-in glyph for each character."""

from collections.abc import Iterator
from functools import lru_cache

from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.codepages import DOUBLE_BYTE_CODECS, UNDEFINED, Table, characters
from receiptc.compiler.drawing import fonts, lettering, shaping
from receiptc.compiler.profile import Profile
from receiptc.compiler.style import Style
from receiptc.grammar.errors import ReceiptError


def decode_text(profile: Profile, table: Table, data: bytes, double_byte: bool) -> Iterator[tuple[str, int, int]]:
    """Each character, empty if it is unknown, with its first byte and its size in bytes."""
    shown, index = characters(profile, table), 0
    while index < len(data):
        code = data[index]
        if double_byte and code > 0x80 and profile.double_byte:
            pair = data[index : index + 2].decode(DOUBLE_BYTE_CODECS[profile.double_byte], "ignore")
            if len(pair) == 1 and not pair.isascii() and index + 1 < len(data) and not "\uff61" <= pair <= "\uff9f":
                yield pair, code, 2
                index += 2
                continue
        yield "\\" if shown[code] == UNDEFINED and code == 0x5C else shown[code].replace(UNDEFINED, ""), code, 1
        index += 1


def _hollow(width: int, height: int) -> Bitmap:
    full, sides = (1 << width - 3) - 1 << 2, 1 << width - 2 | 4
    return Bitmap(width, (0, full, *(sides,) * (height - 4), full, 0))


@lru_cache(maxsize=8192)
def glyph_for(character: str, style: Style, double_byte: bool) -> Bitmap:
    """A hollow box stands for a character that is unknown, or that no installed font has."""
    size = style.profile.double_byte_size
    cell = (size, size) if double_byte else style.cell
    try:
        if double_byte:
            glyph = shaping.draw(
                character, shaping.Pen(fonts.face_for(character), False, size * 0.9, size * 0.9, size), size
            )
        else:
            glyph = (
                lettering.base_glyph(character if character.isprintable() else " ", style)
                if character
                else _hollow(*cell)
            )
    except ReceiptError:
        glyph = _hollow(*cell)
    return lettering.styled(glyph, style)
