"""Fills lines with atoms."""

import re
import unicodedata
from collections.abc import Iterator

from receiptc.compiler.layout import bidi
from receiptc.compiler.layout.atoms import Atom, Kind, graphemes, measured, simple_characters
from receiptc.compiler.text.style import Style
from receiptc.core.errors import ReceiptError

_AMOUNT = re.compile(r"[-+(]?(?P<before>[^\d]{0,5}?)(?P<figures>\d(?:[\d.,'\xa0 ]{0,40}\d)?)(?P<after>[^\d]{0,6})")


_DIGIT = re.compile(r"\d")


class TooNarrow(ReceiptError):
    """An amount or a single character is wider than its room. A table answers by widening the column."""


def is_amount(text: str) -> bool:
    match = _AMOUNT.fullmatch(text)
    if not match:
        return False
    signs = match["before"] + match["after"]
    for sign in signs:
        if unicodedata.category(sign) == "Sc" or sign in "\xa0円元원":
            return True
    figures, word = match["figures"], signs.strip(" -)%")
    if word and not (len(word) == 3 and word.isupper()):
        return False
    # A long row of bare digits is a reference number, which may be broken.
    return len(figures) <= 9 or (not figures.replace(" ", "").isdigit() and "  " not in figures)


def width_of(atoms: list[Atom]) -> int:
    return sum([atom.width for atom in atoms])


def text_of(atoms: list[Atom]) -> str:
    return "".join([atom.text for atom in atoms])


def words(atoms: list[Atom]) -> Iterator[list[Atom]]:
    word: list[Atom] = []
    for atom in atoms:
        if atom.starts_word and word:
            yield word
            word = []
        word.append(atom)
    if word:
        yield word


def paragraphs(atoms: list[Atom]) -> list[list[Atom]]:
    found: list[list[Atom]] = [[]]
    for atom in atoms:
        if atom.kind is Kind.NEWLINE:
            found.append([])
        else:
            found[-1].append(atom)
    return found


def least_width(atoms: list[Atom]) -> int:
    """The room below which an amount would break, or a character not fit."""
    least = 0
    for paragraph in paragraphs(atoms):
        for word in [paragraph] if is_amount(text_of(paragraph)) else words(paragraph):
            if is_amount(text_of(word)):
                least = max(least, width_of(word))
            else:
                whole = (Kind.WIDE, Kind.DOUBLE_BYTE)
                least = max(least, *(atom.width if atom.kind in whole else atom.style.advance for atom in word))
    return least


def simple_widths(text: str, style: Style) -> tuple[int, int] | None:
    """The width and the least width of one line of the printer's own text, where no atoms are needed to tell."""
    if not (style.native and simple_characters(style.profile).issuperset(text)):
        return None
    width = len(text) * style.advance
    if not _DIGIT.search(text):
        return width, min(width, style.advance)
    return (width, width) if is_amount(text) else None


def _split(atom: Atom, room: int) -> tuple[list[Atom], list[Atom]]:
    """As much of an atom as fits, and the rest."""

    def part(text: str) -> list[Atom]:
        return [measured(atom.kind, text, atom.style, False, atom.level, atom.face)] if text else []

    if atom.kind in (Kind.OWN, Kind.SPACE) and not atom.face:
        cut = max(0, room // atom.style.advance)
    elif atom.kind is Kind.SHAPED:
        cut = 0
        for grapheme in graphemes(atom.text):
            if width_of(part(atom.text[: cut + len(grapheme)])) > room:
                break
            cut += len(grapheme)
    else:
        return [], [atom]
    return part(atom.text[:cut]), part(atom.text[cut:])


def take(atoms: list[Atom], start: int, room: int) -> tuple[list[Atom], int]:
    """The atoms from `start` that fit, and where the rest starts. The rest of a split atom replaces it."""
    taken: list[Atom] = []
    for index in range(start, len(atoms)):
        if atoms[index].width > room:
            head, tail = _split(atoms[index], room)
            atoms[index : index + 1] = tail
            return taken + head, index
        taken.append(atoms[index])
        room -= atoms[index].width
    return taken, len(atoms)


def _too_narrow(atoms: list[Atom]) -> TooNarrow:
    text = text_of(atoms)
    what = f"the amount {text}" if is_amount(text) else f"the character {text[:1]!r}"
    return TooNarrow(f"{what} is wider than the room for it", hint="use a smaller size, or give it more room")


def _wrapped(paragraph: list[Atom], width: int) -> Iterator[list[Atom]]:
    line: list[Atom] = []
    spaces: list[Atom] = []
    room = width
    for word in words(paragraph):
        if word[0].kind is Kind.SPACE:
            spaces += word
            continue
        if (needed := width_of(spaces) + width_of(word)) <= room:
            line += spaces + word
            room, spaces = room - needed, []
            continue
        if line:
            yield line
        if width_of(word) > width and is_amount(text_of(word)):
            raise _too_narrow(word)
        line, start = take(word, 0, width)
        while start < len(word):
            if not line:
                raise _too_narrow(word[start:])
            yield line
            line, start = take(word, start, width)
        room, spaces = width - width_of(line), []
    yield line + take(spaces, 0, room)[0]


def _clipped(paragraph: list[Atom], width: int, ellipsis: bool) -> list[Atom]:
    style = paragraph[-1].style
    dots = measured(
        Kind.SHAPED if style.traits.face else Kind.OWN, "...", style, False, paragraph[-1].level, style.traits.face
    )
    ending = [dots] if ellipsis and width > dots.width else []
    line, room = [], width - width_of(ending)
    for word in words(paragraph):
        if width_of(word) > room:
            # Part of an amount would read as another amount.
            line += [] if is_amount(text_of(word)) else take(word, 0, room)[0]
            if not line:
                raise _too_narrow(word)
            break
        line += word
        room -= width_of(word)
    return line + ending


def reordered(line: list[Atom]) -> list[Atom]:
    if not any(atom.level for atom in line):
        return line
    ordered = [line[index] for index in bidi.visual_order([atom.level for atom in line])]
    unshaped = (Kind.OWN, Kind.NARROW)
    return [
        a._replace(text=bidi.mirrored(a.text))
        if a.level % 2 and a.kind in unshaped and (a.kind is Kind.OWN or len(a.text) == 1)
        else a
        for a in ordered
    ]


def lines_for(atoms: list[Atom], width: int, overflow: str) -> Iterator[list[Atom]]:
    """Lines no wider than `width`, each in visual order."""
    for paragraph in paragraphs(atoms):
        if width_of(paragraph) <= width:
            yield reordered(paragraph)
        elif is_amount(text_of(paragraph)):
            raise _too_narrow(paragraph)
        elif overflow == "wrap":
            yield from map(reordered, _wrapped(paragraph, width))
        else:
            yield reordered(_clipped(paragraph, width, overflow == "ellipsis"))
