"""Cuts text into atoms: the pieces that lines are filled with, each measured and of one kind."""

import re
import unicodedata
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from itertools import chain, groupby
from typing import NamedTuple

from receiptc.compiler.document import Spans
from receiptc.compiler.layout.bidi import levels_of
from receiptc.compiler.layout.sheet import Sheet
from receiptc.compiler.target import Capabilities
from receiptc.compiler.text import fonts, shaping
from receiptc.compiler.text.codepages import double_byte_code, repertoire
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location, ReceiptError

# A line of drawn script on a dot-matrix head needs two passes to be legible.
_COARSE_ROWS = 16
_TOKEN = re.compile(
    r"\n| {1,200}|\u200b|[^ \n\u200b]{1,200}?(?:(?<=[^\W\d]-)(?=[^\W\d])|(?=[ \n\u200b])|$)|[^ \n\u200b]{200}"
)
_NO_BREAK_BEFORE = "、。，．・：；？！ー）」』】〉》〕］｝ぁぃぅぇぉっゃゅょァィゥェォッャュョ"
_NO_BREAK_AFTER = "（「『【〈《〔［｛￥＄￡"
_THAI_LEADING_VOWELS = "เแโใไ"


class Kind(Enum):
    SPACE = auto()
    NEWLINE = auto()
    # Characters of the printer's own, one cell each, or of its double-byte font.
    OWN = auto()
    DOUBLE_BYTE = auto()
    # One grapheme to be drawn, in one cell or in a wide one.
    NARROW = auto()
    WIDE = auto()
    SHAPED = auto()


class Atom(NamedTuple):
    """`starts_word` says that a line may break before it. `face` is the font that draws it, if not the cell font."""

    kind: Kind
    text: str
    style: Style
    width: int
    starts_word: bool = True
    level: int = 0
    face: str = ""


@lru_cache(maxsize=64)
def simple_characters(profile: Capabilities) -> frozenset[str]:
    """The printer's characters that need no reordering, and the no-break space."""
    return frozenset(c for c in repertoire(profile) if unicodedata.bidirectional(c) != "R") | {"\xa0"}


def graphemes(text: str) -> list[str]:
    if text.isascii():
        return list(text)
    from wcwidth import iter_graphemes

    clusters: list[str] = []
    # The voicing marks of half-width kana have cells of their own.
    for cluster in chain.from_iterable(map(iter_graphemes, re.split("([\uff9e\uff9f])", text))):
        if clusters and clusters[-1] in _THAI_LEADING_VOWELS:
            clusters[-1] += cluster
        else:
            clusters.append(cluster)
    return clusters


def pen_for(style: Style, face: str) -> shaping.Pen:
    profile, (wide, tall) = style.profile, style.traits.size
    rows = _COARSE_ROWS if profile.coarse else style.cell[1]
    narrowing = 1 if profile.coarse or style.traits.face else min(1, 2.4 * style.cell[0] / style.cell[1])
    em = rows * (0.9 if "CJK" in face else 5 / 6)
    spacing = round(style.traits.spacing * wide) if face == style.traits.face else 0
    return shaping.Pen(
        face, style.traits.bold, em * wide * narrowing * profile.aspect, em * tall, max(4, round(rows * tall)), spacing
    )


def measured(kind: Kind, text: str, style: Style, starts_word: bool = True, level: int = 0, face: str = "") -> Atom:
    profile = style.profile
    if kind is Kind.WIDE:
        width = pen_for(style, face).height if style.traits.rotate else style.advance * (3 if profile.coarse else 2)
    elif kind is Kind.DOUBLE_BYTE:
        width = len(text) * profile.double_byte_size * int(style.traits.size[0])
    elif face:
        width = shaping.measure(text, pen_for(style, face), level % 2 == 1)
        if profile.on_grid and not style.traits.face:
            width += -width % style.cell[0]
    else:
        width = style.advance * (1 if kind is Kind.NARROW else len(text))
    return Atom(kind, text, style, width, starts_word, level, face)


def atoms_of(sheet: Sheet, spans: Spans, location: Location) -> list[Atom]:
    simple = simple_characters(sheet.profile)
    texts = [text for text, _ in spans]
    complex_text = not all(text.isascii() or simple.issuperset(text) for text in texts)
    if complex_text and sheet.document.settings.get("missing", "draw") != "draw":
        texts = [
            text if sheet.style(look, location).traits.face else _without_missing(sheet, text, location)
            for text, look in spans
        ]
    levels = iter(levels_of("".join(texts), sheet.report.check_time)) if complex_text else None
    atoms: list[Atom] = []
    for text, (_, look) in zip(texts, spans, strict=True):
        style = sheet.style(look, location)
        face = style.traits.face
        for level, part in _by_level(text, levels):
            for token in _TOKEN.findall(part):
                last = atoms[-1] if atoms else None
                starts = last is None or last.kind in (Kind.SPACE, Kind.NEWLINE) or _may_break(last, token)
                if token == "\n":
                    atoms.append(Atom(Kind.NEWLINE, "", style, 0))
                elif token[0] == " " or token == "\u200b":
                    atoms.append(
                        measured(Kind.SPACE, token.strip("\u200b"), style, True, level, face if token[0] == " " else "")
                    )
                elif not face and (token.isascii() or simple.issuperset(token)):
                    atoms.append(Atom(Kind.OWN, token, style, style.advance * len(token), starts, level))
                else:
                    sheet.report.check_time()
                    atoms += _word_atoms(token, style, starts, level)
    return atoms


def _by_level(text: str, levels: Iterator[int] | None) -> Iterator[tuple[int, str]]:
    if levels is None:
        yield 0, text
    else:
        for level, pairs in groupby(zip(text, levels, strict=False), key=lambda pair: pair[1]):
            yield level, "".join(character for character, _ in pairs)


def _is_wide(grapheme: str) -> bool:
    return unicodedata.east_asian_width(grapheme[0]) in "WF" or fonts.is_emoji(grapheme)


def _may_break(last: Atom, text: str) -> bool:
    if last.text[-1] == "-":
        return len(last.text) > 1 and text[0].isalpha()
    if (
        text[0] in _NO_BREAK_BEFORE
        or last.text[-1] in _NO_BREAK_AFTER
        or (text[0] in "円元원" and last.text[-1].isdigit())
    ):
        return False
    return last.kind in (Kind.WIDE, Kind.DOUBLE_BYTE) or (text[0] > "\u1100" and _is_wide(text[0]))


def _classified(grapheme: str, style: Style) -> tuple[Kind, str]:
    profile, traits, first = style.profile, style.traits, grapheme[0]
    if traits.face:
        return Kind.SHAPED, traits.face if fonts.covers(traits.face, grapheme) else fonts.face_for(grapheme)
    if grapheme == "\xa0" or grapheme in repertoire(profile):
        return Kind.OWN, ""
    plain = style.native and traits.font == "normal" and not (traits.underline or traits.spacing or traits.rotate)
    if plain and len(grapheme) == 1 and double_byte_code(profile, grapheme):
        return Kind.DOUBLE_BYTE, ""
    if _is_wide(grapheme):
        return Kind.WIDE, fonts.face_for(grapheme)
    in_one_cell = (
        first < "\u0530"
        or "\u1d00" <= first < "\u2e80"
        or "\uff61" <= first <= "\uffee"
        or unicodedata.category(first) == "Sc"
    )
    face = fonts.face_for(grapheme)
    return (Kind.NARROW, "") if in_one_cell else (Kind.SHAPED, face)


def _word_atoms(word: str, style: Style, starts: bool, level: int) -> list[Atom]:
    clusters = [
        g if g[0] > "\u0530" or fonts.is_emoji(g) else g.rstrip("\u200c\u200d\ufe0e") or g for g in graphemes(word)
    ]
    clusters = [g for g in clusters if unicodedata.category(g[0]) != "Cf" or "\u0600" <= g[0] <= "\u08ff"]
    kinds = [_classified(grapheme, style) for grapheme in clusters]
    if any(kind is Kind.SHAPED for kind, _ in kinds):
        # Hebrew with vowel points is drawn whole, not half in the printer's font.
        kinds = [
            (Kind.SHAPED, fonts.face_for(g)) if "א" <= g <= "ת" else kind
            for g, kind in zip(clusters, kinds, strict=True)
        ]
    atoms: list[Atom] = []
    for (kind, face), members in groupby(zip(clusters, kinds, strict=True), key=lambda pair: pair[1]):
        parts = [grapheme for grapheme, _ in members]
        for text in ["".join(parts)] if kind in (Kind.OWN, Kind.SHAPED) else parts:
            atoms.append(measured(kind, text, style, _may_break(atoms[-1], text) if atoms else starts, level, face))
    return atoms


def _without_missing(sheet: Sheet, text: str, location: Location) -> str:
    """The text under the policies "transliterate" and "error"."""
    from anyascii import anyascii

    profile, parts = sheet.profile, []
    for grapheme in graphemes(text):
        own = (
            grapheme in repertoire(profile)
            or grapheme in "\n\xa0"
            or (len(grapheme) == 1 and double_byte_code(profile, grapheme))
        )
        if own or unicodedata.category(grapheme[0]) == "Cf":
            parts.append(grapheme)
        elif sheet.document.settings["missing"] == "error":
            hint = "write receipt missing=draw to have it drawn"
            raise ReceiptError(f"{profile.name} has no {grapheme!r} (U+{ord(grapheme[0]):04X})", location, hint)
        else:
            parts.append(anyascii(grapheme) or grapheme)
    if "".join(parts) != text:
        sheet.report.warn(f"characters that {profile.name} lacks were transliterated", location)
    return "".join(parts)
