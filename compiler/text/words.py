"""Where a line may break in Thai, Lao, Khmer and Burmese, which are written without spaces between words.

Finding words takes a dictionary, which the extra `icu` has. Without it, lines break only at places that surely lie
between two syllables. The rules below miss some such places, and are meant never to give a wrong one.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache
from itertools import accumulate

_SCRIPTS = "\u0e01-\u0e3e\u0e40-\u0eff\u1000-\u109f\u1780-\u17d9"
needs_dictionary = re.compile(f"[{_SCRIPTS}]").search


def _thai_rule(consonants: str, leading: str, signs: str, closing: str, needs_final: str, silencer: str) -> str:
    """Thai and Lao build their syllables alike, each with its own characters."""
    consonant, sign = f"[{consonants}]", f"[{signs}]"
    # Some consonants carry a vowel that is not spoken, at the end of a word from Sanskrit.
    begins = f"(?={consonant}{sign})(?![ตธมทร][ิุ])(?!..{silencer})"
    return "|".join(
        [
            # A vowel that is written before its consonant starts a syllable.
            f"(?<=[^{leading}])(?=[{leading}])",
            f"(?<=[{closing}])(?={consonant})(?!.{{1,2}}{silencer})",
            # A consonant with a vowel of its own starts one, unless it may belong to the letters before it.
            f"(?<={sign})(?<![{needs_final}])(?<![{needs_final}].){begins}",
            f"(?<={sign}{consonant})(?<![หอຫ])(?![รลวຣລວ]){begins}",
        ]
    )


_BETWEEN_SYLLABLES = "|".join(
    [
        _thai_rule("ก-ฮ", "เ-ไ", "ะ-ู่-๋", "ะำๆฯ", "ั", "์"),
        _thai_rule("ກ-ຮໜໝ", "ເ-ໄ", "ະ-ົ່-໋ໍ", "ະຳໆຯ", "ັົ", "໌"),
        # Khmer: a consonant with a vowel sign, unless it is stacked under another.
        "(?<=[\u1780-\u17d1\u17d3-\u17d9])(?=[\u1780-\u17a2][\u17c9\u17ca]?[\u17b6-\u17c5])",
        # Burmese: any consonant that is not stacked, and that has no sign to make it the end of a syllable.
        "(?<=[\u1000-\u1038\u103a-\u104f])(?=[\u1000-\u1021](?!\u1037?[\u1039\u103a]))",
    ]
)


def syllable_breaks(text: str) -> list[int]:
    """The indexes at which a syllable surely starts, but for the first."""
    return [match.start() for match in re.finditer(_BETWEEN_SYLLABLES, text) if match.start()]


def word_breaks(text: str) -> list[int]:
    """The indexes at which a line may start, but for the first."""
    split = _dictionary()
    if split is None:
        return syllable_breaks(text)
    return list(accumulate(map(len, split(text))))[:-1]


@cache
def _dictionary() -> Callable[[str], Iterable[str]] | None:
    try:
        from icu4py.breakers import LineBreaker
    except ImportError:
        return None
    # The script chooses the dictionary, whatever the locale.
    return lambda text: LineBreaker(text, "th")
