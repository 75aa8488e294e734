"""Fills lines with atoms."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from receiptc.compiler.text import bidi, words
from receiptc.compiler.text.amounts import is_amount
from receiptc.compiler.text.atoms import Atom, graphemes, measured, text_of, width_of
from receiptc.core.errors import ReceiptError


class TooNarrow(ReceiptError):
    """An amount or a single character is wider than its room. A table answers by widening the column."""


class BrokenLine(NamedTuple):
    """Atoms from left to right, and how far they are set in."""

    atoms: list[Atom]
    indent: int = 0


def break_lines(atoms: list[Atom], width: int, overflow: str, indent: int = 0) -> Iterator[BrokenLine]:
    """Lines no wider than `width`. `overflow` is "wrap", "clip" or "ellipsis".

    A line that wrapping starts is narrower by `indent`.
    """
    for line in hard_lines(atoms):
        if width_of(line) <= width:
            yield BrokenLine(in_visual_order(line))
        elif is_amount(text_of(line)):
            raise _too_narrow(line)
        elif overflow == "wrap":
            parted = [part for atom in line for part in _by_dictionary(atom, width - indent)]
            for number, wrapped in enumerate(_wrapped(parted, width, width - indent)):
                if len(parted) > len(line):
                    wrapped = _rejoined(wrapped)
                yield BrokenLine(in_visual_order(wrapped), indent if number else 0)
        else:
            yield BrokenLine(in_visual_order(_clipped(line, width, overflow == "ellipsis")))


def hard_lines(atoms: list[Atom]) -> list[list[Atom]]:
    """The atoms between the text's own line breaks."""
    lines: list[list[Atom]] = [[]]
    for atom in atoms:
        if atom.kind == "newline":
            lines.append([])
        else:
            lines[-1].append(atom)
    return lines


def least_width(line: list[Atom]) -> int:
    """The room below which an amount of a line would break, or a character not fit."""
    if is_amount(text_of(line)):
        return width_of(line)
    least = 0
    for word in _words(line):
        if is_amount(text_of(word)):
            least = max(least, width_of(word))
            continue
        for atom in word:
            is_one_character = atom.kind in ("wide", "double_byte")
            least = max(least, atom.width if is_one_character else atom.style.advance)
    return least


def in_visual_order(line: list[Atom]) -> list[Atom]:
    levels = [atom.level for atom in line]
    if not any(levels):
        return line
    return [_facing_right(line[index]) for index in bidi.visual_order(levels)]


def _facing_right(atom: Atom) -> Atom:
    """Shaping turns right-to-left text round by itself. Characters in cells have to be turned here."""
    is_in_cells = atom.kind == "own" or (atom.kind == "narrow" and len(atom.text) == 1)
    if atom.level % 2 and is_in_cells:
        return Atom(atom.kind, bidi.mirrored(atom.text), atom.style, atom.width, atom.starts_word, atom.level)
    return atom


def take(atoms: list[Atom], start: int, room: int) -> tuple[list[Atom], int]:
    """The atoms from `start` that fit, and where the rest starts. The rest of a split atom replaces it in `atoms`."""
    taken: list[Atom] = []
    for index in range(start, len(atoms)):
        atom = atoms[index]
        if atom.width > room:
            cut = _characters_that_fit(atom, room)
            if cut:
                taken += _part(atom, atom.text[:cut])
                atoms[index : index + 1] = _part(atom, atom.text[cut:])
            return taken, index
        taken.append(atom)
        room -= atom.width
    return taken, len(atoms)


def _characters_that_fit(atom: Atom, room: int) -> int:
    if atom.is_own:
        return max(0, room // atom.style.advance)
    count = 0
    if atom.kind == "shaped":
        for grapheme in graphemes(atom.text):
            if width_of(_part(atom, atom.text[: count + len(grapheme)])) > room:
                break
            count += len(grapheme)
    return count


def _part(atom: Atom, text: str) -> list[Atom]:
    return [measured(atom.kind, text, atom.style, False, atom.level, atom.face)] if text else []


def _words(atoms: list[Atom]) -> Iterator[list[Atom]]:
    word: list[Atom] = []
    for atom in atoms:
        if atom.starts_word and word:
            yield word
            word = []
        word.append(atom)
    if word:
        yield word


def _by_dictionary(atom: Atom, width: int) -> list[Atom]:
    """An atom of a script without spaces as its words, and a word that is longer than a line as its syllables."""
    if atom.kind != "shaped" or not words.needs_dictionary(atom.text):
        return [atom]
    parts = []
    for word in _cut(atom, words.word_breaks(atom.text)):
        parts += _cut(word, words.syllable_breaks(word.text)) if word.width > width else [word]
    return parts


def _cut(atom: Atom, breaks: list[int]) -> list[Atom]:
    parts = []
    for start, end in pairwise([0, *breaks, len(atom.text)]):
        starts_word = atom.starts_word or start > 0
        parts.append(measured(atom.kind, atom.text[start:end], atom.style, starts_word, atom.level, atom.face))
    return parts


def _rejoined(line: list[Atom]) -> list[Atom]:
    """Words that `_by_dictionary` has parted are shaped together again, so that no gap shows between them."""
    joined: list[Atom] = []
    for atom in line:
        last = joined[-1] if joined else None
        if last and last.kind == atom.kind == "shaped" and (last.style, last.face) == (atom.style, atom.face):
            both = measured("shaped", last.text + atom.text, last.style, last.starts_word, last.level, last.face)
            if words.needs_dictionary(atom.text) and both.width <= last.width + atom.width:
                joined[-1] = both
                continue
        joined.append(atom)
    return joined


def _wrapped(atoms: list[Atom], first_width: int, later_width: int) -> Iterator[list[Atom]]:
    line: list[Atom] = []
    room = width = first_width
    # Spaces wait for the next word, and are dropped if that starts a new line.
    spaces: list[Atom] = []
    for word in _words(atoms):
        if word[0].kind == "space":
            spaces += word
            continue
        needed = width_of(spaces) + width_of(word)
        if needed <= room:
            line += spaces + word
        else:
            if line:
                yield line
                width = later_width
            *full_lines, line = _broken_word(word, width, later_width)
            if full_lines:
                yield from full_lines
                width = later_width
            room, needed = width, width_of(line)
        room -= needed
        spaces = []
    last_spaces, _ = take(spaces, 0, room)
    yield line + last_spaces


def _broken_word(word: list[Atom], width: int, later_width: int) -> Iterator[list[Atom]]:
    """A word on lines of its own: one line, unless it is longer than that."""
    if width_of(word) > width and is_amount(text_of(word)):
        raise _too_narrow(word)
    start = 0
    while start < len(word):
        line, start = take(word, start, width)
        if not line:
            raise _too_narrow(word[start:])
        yield line
        width = later_width


def _clipped(atoms: list[Atom], width: int, with_ellipsis: bool) -> list[Atom]:
    last = atoms[-1]
    face = last.style.traits.face
    dots = measured("shaped" if face else "own", "...", last.style, False, last.level, face)
    ending = [dots] if with_ellipsis and width > dots.width else []
    line: list[Atom] = []
    room = width - width_of(ending)
    for word in _words(atoms):
        if width_of(word) > room:
            if not is_amount(text_of(word)):
                line += take(word, 0, room)[0]
            if not line:
                raise _too_narrow(word)
            break
        line += word
        room -= width_of(word)
    return line + ending


def _too_narrow(atoms: list[Atom]) -> TooNarrow:
    text = text_of(atoms)
    what = f"the amount {text}" if is_amount(text) else f"the character {text[:1]!r}"
    return TooNarrow(f"{what} is wider than the room for it", hint="use a smaller size, or give it more room")
