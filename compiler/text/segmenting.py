"""Cuts styled text into atoms, and decides for each whether the printer has it or which font draws it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise, repeat
from operator import itemgetter
from typing import NamedTuple

from receiptc.compiler.report import Report
from receiptc.compiler.target import Metrics
from receiptc.compiler.text import bidi, fonts, words
from receiptc.compiler.text.atoms import Atom, Kind, graphemes, measured
from receiptc.compiler.text.codepages import double_byte_code, plain_characters, repertoire
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.compiler.text.style import Style
from receiptc.core.errors import Location

_ZERO_WIDTH_SPACE = "\u200b"
# A line break, some blanks, or a word. A word also ends after a hyphen between letters. No token is very long, so that
# shaping one takes little time.
_TOKEN = re.compile(
    r"\n| {1,200}|\u200b|[^ \n\u200b]{1,200}?(?:(?<=[^\W\d]-)(?=[^\W\d])|(?=[ \n\u200b])|$)|[^ \n\u200b]{200}"
)
_CONTROL = re.compile(f"[{bidi.CONTROLS}]")
# Japanese and Chinese lines do not start with punctuation, closing brackets, small kana or marks of repetition.
_NO_BREAK_BEFORE = (
    "、。，．・：；？！‼⁇⁈⁉…‥％℃,.:;?!%｡､･"
    "）」』】〉》〕］｝〙〗〟｠’”»)]}｣"
    "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿｧｨｩｪｫｬｭｮｯ"
    "ーｰ〜～゠‐–ゝゞヽヾ々〻゛゜ﾞﾟ"
)
# Nor do they end with an opening bracket or the sign before an amount.
_NO_BREAK_AFTER = "（「『【〈《〔［｛〘〖〝｟‘“«([{｢￥＄￡¥$£€"
# Long text without spaces is offered a break after every few words, so that no token ends inside a syllable.
_LONG_WORD = re.compile(r"[^ \n\u200b]{150,}")
_WORDS_IN_A_TOKEN = 8
# The dictionary cannot be interrupted. This much text is more paper than any receipt may have.
_MOST_LOOKED_UP = 200_000
_CURRENCY_WORDS = "円元원"
_ATOMS_BETWEEN_TIME_CHECKS = 1000
_has_hebrew_letter = re.compile("[א-ת]").search
_ASCII_OR_ONE = re.compile("[ -~]+|.", re.DOTALL)
# Latin, Greek and Cyrillic letters, dashes, quotation marks and currency signs neither join nor reorder a neighbour.
_stands_alone = re.compile("[\xa1-\u02ff\u0370-\u0482\u2010-\u2027\u20a0-\u20bf]").match
_source_in, _text_in = itemgetter(0), itemgetter(1)


class StyledText(NamedTuple):
    text: str
    style: Style


class _Source(NamedTuple):
    """Where the shape of a grapheme comes from."""

    kind: Kind
    face: str = ""


_NARROW = _Source("narrow")


class Segmenter:
    """Makes the atoms of one receipt."""

    def __init__(self, metrics: Metrics, missing: MissingCharacters, report: Report) -> None:
        self._is_plain = plain_characters(metrics).issuperset
        self._missing = missing
        self._check_time = report.check_time

    def atoms(self, parts: Sequence[StyledText], right_to_left: bool, location: Location) -> list[Atom]:
        """The atoms of a paragraph, in the order in which they are written."""
        if self._missing.policy != "draw":
            parts = [StyledText(self._missing.under_policy(text, style, location), style) for text, style in parts]
        atoms: list[Atom] = []
        for text, style, level in self._by_level(parts, right_to_left):
            if not text and atoms and atoms[-1].level > level:
                # The marks between two isolates print nothing, but keep them from being ordered as one.
                atoms.append(Atom("own", "", style, 0, False, level))
            if words.needs_dictionary(text):
                text = _LONG_WORD.sub(_with_offered_breaks, text)
            for match in _TOKEN.finditer(text):
                self._add_token(atoms, match[0], style, level, location)
                if len(atoms) % _ATOMS_BETWEEN_TIME_CHECKS < 2:
                    self._check_time()
        return atoms

    def cell_atoms(self, text: str, style: Style) -> list[Atom] | None:
        """The atoms of a text on one line, if each character takes one cell and they run from left to right."""
        atoms = []
        for part in _ASCII_OR_ONE.findall(text):
            if self._is_plain(part):
                atoms.append(Atom("own", part, style, style.advance * len(part)))
            elif self._missing.policy == "draw" and _stands_alone(part) and _cluster(part, style) == (_NARROW, part):
                atoms.append(Atom("narrow", part, style, style.advance))
            else:
                return None
        return atoms

    def _by_level(self, parts: Sequence[StyledText], right_to_left: bool) -> Iterator[tuple[str, Style, int]]:
        """The parts, split wherever their level in the reading order changes."""
        whole = "".join([part.text for part in parts])
        if not right_to_left and not bidi.has_right_to_left(whole):
            for text, style in parts:
                yield _CONTROL.sub("", text), style, 0
            return
        runs = iter(bidi.level_runs(whole, right_to_left, self._check_time))
        start = run_end = level = 0
        for text, style in parts:
            part_end = start + len(text)
            while start < part_end:
                if start == run_end:
                    run_end, level = next(runs)
                end = min(run_end, part_end)
                yield _CONTROL.sub("", whole[start:end]), style, level
                start = end

    def _add_token(self, atoms: list[Atom], token: str, style: Style, level: int, location: Location) -> None:
        face = style.traits.face
        if token == "\n":
            atoms.append(Atom("newline", "", style, 0))
        elif token == _ZERO_WIDTH_SPACE:
            atoms.append(Atom("space", "", style, 0, True, level))
        elif token[0] == " ":
            atoms.append(measured("space", token, style, True, level, face))
        elif not face and self._is_plain(token):
            atoms.append(Atom("own", token, style, style.advance * len(token), _may_break(atoms, token), level))
        else:
            self._check_time()
            for source, text in self._stretches(token, style, location):
                atoms.append(measured(source.kind, text, style, _may_break(atoms, text), level, source.face))

    def _stretches(self, word: str, style: Style, location: Location) -> list[tuple[_Source, str]]:
        """The parts of a word that become one atom each."""
        clusters = list(map(_cluster, graphemes(word), repeat(style)))
        printable = self._printable(clusters, style, location)
        # Hebrew with vowel points is drawn whole, not half in the printer's font.
        if _has_hebrew_letter(word) and any(source and source.kind == "shaped" for source, _ in clusters):
            printable = list(map(_with_hebrew_drawn, printable))
        stretches: list[tuple[_Source, str]] = []
        for source, members in groupby(printable, key=_source_in):
            if source.kind in ("own", "shaped"):
                stretches.append((source, "".join(map(_text_in, members))))
            else:
                stretches += members
        return stretches

    def _printable(
        self, clusters: list[tuple[_Source | None, str]], style: Style, location: Location
    ) -> list[tuple[_Source, str]]:
        """The clusters that show, with stand-ins for those that no font has."""
        printable = []
        for source, text in clusters:
            if source:
                printable.append((source, text))
            elif text:
                for stand_in in graphemes(self._missing.stand_in(text, location)):
                    printable.append((_source_of(stand_in, style) or _NARROW, stand_in))
        return printable


def _with_hebrew_drawn(cluster: tuple[_Source, str]) -> tuple[_Source, str]:
    _, text = cluster
    return (_Source("shaped", fonts.face_for(text)), text) if "א" <= text <= "ת" else cluster


def _with_offered_breaks(match: re.Match[str]) -> str:
    text = match[0]
    breaks = words.word_breaks(text[:_MOST_LOOKED_UP])[_WORDS_IN_A_TOKEN::_WORDS_IN_A_TOKEN]
    return _ZERO_WIDTH_SPACE.join(text[start:end] for start, end in pairwise([0, *breaks, len(text)]))


@lru_cache(maxsize=8192)
def _cluster(grapheme: str, style: Style) -> tuple[_Source | None, str]:
    """Where a grapheme comes from, and what of it shows, which may be nothing."""
    first = grapheme[0]
    is_arabic = "\u0600" <= first <= "\u08ff"
    if unicodedata.category(first) == "Cf" and not is_arabic:
        return None, ""
    # Joiners and selectors change nothing in the alphabets that come before Armenian.
    if first <= "\u0530" and not fonts.is_emoji(grapheme):
        grapheme = grapheme.rstrip("\u200c\u200d\ufe0e")
    return _source_of(grapheme, style), grapheme


def _source_of(grapheme: str, style: Style) -> _Source | None:
    """None if neither the printer nor any font has the grapheme."""
    metrics, traits = style.metrics, style.traits
    if traits.face and fonts.covers(traits.face, grapheme):
        return _Source("shaped", traits.face)
    if not traits.face:
        if grapheme == "\xa0" or grapheme in repertoire(metrics):
            return _Source("own")
        if len(grapheme) == 1 and _suits_double_byte_font(style) and double_byte_code(metrics, grapheme):
            return _Source("double_byte")
    face = fonts.find_face(grapheme)
    if face is None:
        return None
    if traits.face:
        return _Source("shaped", face)
    if _is_wide(grapheme):
        return _Source("wide", face)
    if _fits_one_cell(grapheme[0]):
        return _NARROW
    return _Source("shaped", face)


def _suits_double_byte_font(style: Style) -> bool:
    traits = style.traits
    return style.native and traits.font == "normal" and not (traits.underline or traits.spacing or traits.rotate)


def _is_wide(grapheme: str) -> bool:
    return unicodedata.east_asian_width(grapheme[0]) in "WF" or fonts.is_emoji(grapheme)


def _fits_one_cell(character: str) -> bool:
    """Latin, Greek and Cyrillic letters, signs, half-width kana and currency signs do."""
    return (
        character < "\u0530"
        or "\u1d00" <= character < "\u2e80"
        or "\uff61" <= character <= "\uffee"
        or unicodedata.category(character) == "Sc"
    )


def _may_break(atoms: list[Atom], text: str) -> bool:
    """Whether a line may break between the atoms so far and the text that follows them."""
    for last in reversed(atoms):
        if last.kind in ("space", "newline"):
            return True
        if last.text:
            break
    else:
        return True
    before, after = last.text[-1], text[0]
    if before == "-":
        return len(last.text) > 1 and after.isalpha()
    if after in _NO_BREAK_BEFORE or before in _NO_BREAK_AFTER:
        return False
    if after in _CURRENCY_WORDS and before.isdigit():
        return False
    return last.kind in ("wide", "double_byte") or (after > "\u1100" and _is_wide(after))
