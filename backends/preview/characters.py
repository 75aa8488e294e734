"""Reads a printer's text bytes, and gives the stand-in glyph for each character."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text import fonts, lettering, shaping
from receiptc.compiler.text.codepages import DOUBLE_BYTE_CODECS, Table, lower_half, page_name
from receiptc.compiler.text.page_tables import UNDEFINED, readable_half
from receiptc.compiler.text.style import Style
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError

_BACKSLASH = 0x5C
# The share of its cell that a double-byte character fills.
_WIDE_FACE = 0.9


class Letter(NamedTuple):
    """A character, empty if it is unknown, with its first byte and its size in bytes."""

    character: str
    code: int
    size: int


@lru_cache(maxsize=64)
def _single_byte_letters(profile: Profile, table: Table) -> list[Letter]:
    characters = list(lower_half(profile, table) + readable_half(page_name(profile, table)))
    # The compiler avoids the backslash of Japanese pages, which may be a yen sign; other programs do not.
    if characters[_BACKSLASH] == UNDEFINED:
        characters[_BACKSLASH] = "\\"
    return [Letter(character.replace(UNDEFINED, ""), code, 1) for code, character in enumerate(characters)]


def _double_byte_character(profile: Profile, pair: bytes) -> str:
    try:
        character = pair.decode(DOUBLE_BYTE_CODECS[profile.double_byte])
    except UnicodeDecodeError:
        return ""
    return character if len(pair) == 2 and len(character) == 1 else ""


def decode_text(profile: Profile, table: Table, data: bytes, double_byte: bool) -> Iterator[Letter]:
    """The characters that bytes print as under a code table."""
    letters = _single_byte_letters(profile, table)
    index = 0
    while index < len(data):
        code = data[index]
        if double_byte and code > 0x80 and (wide := _double_byte_character(profile, data[index : index + 2])):
            yield Letter(wide, code, 2)
            index += 2
        else:
            yield letters[code]
            index += 1


def _hollow_box(width: int, height: int) -> Bitmap:
    inner = width - 3
    edge = "1" * inner
    sides = "1" + "0" * (inner - 2) + "1"
    return Bitmap.from_bits([edge, *[sides] * (height - 4), edge]).padded(left=1, right=2, top=1, bottom=1)


def _plain_glyph(character: str, style: Style, double_byte: bool) -> Bitmap:
    if double_byte:
        size = style.metrics.double_byte_size
        pen = shaping.Pen(fonts.face_for(character), False, size * _WIDE_FACE, size * _WIDE_FACE, size)
        return shaping.draw(character, pen, size)
    return lettering.base_glyph(character if character.isprintable() else " ", style)


@lru_cache(maxsize=8192)
def glyph_for(character: str, style: Style, double_byte: bool) -> Bitmap:
    """A hollow box stands for a character that is unknown, or that no installed font has."""
    if character:
        with suppress(ReceiptError):
            return lettering.styled(_plain_glyph(character, style, double_byte), style)
    size = style.metrics.double_byte_size
    width, height = (size, size) if double_byte else style.cell
    return lettering.styled(_hollow_box(width, height), style)
