"""Reads the patterns of `date` and `time`, and sees where one was written for another language.

CLDR gives nearly every letter a meaning, so a pattern from JavaScript or PHP is valid and prints nonsense.
"""

import re
from functools import lru_cache
from typing import NamedTuple

_CLDR_PART = re.compile(r"'[^']*+'?|(?P<field>Do\b|(?P<letter>[A-Za-z])(?P=letter)*+)|[^A-Za-z']++")
STRFTIME_FIELD = re.compile(r"%(?P<flags>[-_0^#]*+)[EO]?(?P<letter>.)", re.DOTALL)

_DATE_LETTERS = frozenset("GyYuUrQqMLwWdDFgEec")
_TIME_LETTERS = frozenset("abBhHKkmsSA")
_ZONE_LETTERS = frozenset("zZOvVxX")
_HOUR_LETTERS = frozenset("hHKk")
# The letters for AM and PM in CLDR, PHP and C#.
_HALF_DAY_LETTERS = frozenset("abBAt")
# T means nothing in CLDR, but stands between the date and the time in ISO 8601.
_PATTERN_LETTERS = _DATE_LETTERS | _TIME_LETTERS | _ZONE_LETTERS | {"T"}
_WORD = re.compile(r"(?P<letters>[A-Za-z]{3,}+)[-_ ]?\d*+")
_PHP_DATE_FIELDS = {"j": "d", "n": "M", "F": "MMMM", "l": "EEEE"}
_STRFTIME_DATE_LETTERS = frozenset("aAbBcCdDeFgGhjmuUVwWxyY")


class Pattern(NamedTuple):
    """A pattern as it was `meant`, which is nearly always as it was written, and what it shows."""

    meant: str
    is_strftime: bool
    needs_date: bool
    needs_time: bool
    shows_zone: bool
    # Whether it is rather the name of a style that does not exist, such as `iso` or `Short`.
    is_word: bool = False
    # Whether it shows a date and `hh`, which counts to 12, but neither AM nor PM.
    lacks_half_day: bool = False


@lru_cache(maxsize=128)
def read_pattern(written: str) -> Pattern:
    """What a pattern asks for. This cache owns the patterns, so that a list of times reads its own once."""
    names_utc = "UTC" in written or "GMT" in written or written.endswith(("Z", "'Z'"))
    if "%" in written:
        meant = _corrected_strftime(written)
        letters = {field["letter"] for field in STRFTIME_FIELD.finditer(meant)}
        needs_date = bool(letters & _STRFTIME_DATE_LETTERS)
        return Pattern(meant, True, needs_date, False, names_utc or bool(letters & {"z", "Z", "s"}))
    meant = _corrected_cldr(written)
    letters = {part["letter"] for part in _CLDR_PART.finditer(meant)}
    shows_zone = names_utc or bool(letters & _ZONE_LETTERS)
    return Pattern(
        meant,
        is_strftime=False,
        needs_date=bool(letters & _DATE_LETTERS),
        needs_time=bool(letters & _TIME_LETTERS),
        shows_zone=shows_zone,
        is_word=_is_word(meant),
        lacks_half_day=_lacks_half_day(meant, letters),
    )


def _lacks_half_day(pattern: str, letters: set[str]) -> bool:
    """Without a date, `hh` alone may well be meant, as on a kitchen ticket."""
    if not letters & _DATE_LETTERS or letters & _HALF_DAY_LETTERS:
        return False
    return any(part["field"] == "hh" for part in _CLDR_PART.finditer(pattern))


def _is_word(pattern: str) -> bool:
    word = _WORD.fullmatch(pattern)
    return word is not None and not _PATTERN_LETTERS.issuperset(word["letters"])


def _corrected_strftime(pattern: str) -> str:
    pattern = re.sub(r"(%-?[HI]:%)m", r"\1M", pattern)
    pattern = re.sub(r"(%M:%)s", r"\1S", pattern)
    pattern = re.sub(r"%D(?=[-./]%[mM])|(?<=%[mM][-./])%D", "%d", pattern)
    return re.sub(r"(?<=%[dYy][-./])%M(?!:)|(?<!:)%M(?=[-./]%[dYy])", "%m", pattern)


class _Field(NamedTuple):
    """A run of one letter, with the text between it and the field before."""

    before: str
    text: str

    @property
    def letter(self) -> str:
        return self.text[:1]


def _corrected_cldr(pattern: str) -> str:
    # SQL spells hours and minutes with more than one letter.
    pattern = pattern.replace("HH24:MI", "HH:mm")
    fields = []
    between = ""
    for part in _CLDR_PART.finditer(pattern):
        if part["field"]:
            fields.append(_Field(between, part["field"]))
            between = ""
        else:
            between += part[0]
    letters = {field.letter for field in fields}
    nothing = _Field("", "")
    corrected = []
    for previous, field, following in zip([nothing, *fields], fields, [*fields[1:], nothing], strict=False):
        corrected.append(field.before + _meant(field, previous, following, letters))
    return "".join(corrected) + between


def _meant(field: _Field, previous: _Field, following: _Field, letters: set[str]) -> str:
    """The field that was meant, going by its neighbours and by the other letters of the pattern."""
    count = len(field.text)
    follows_hour = previous.letter in _HOUR_LETTERS
    match field.letter:
        case "D" if field.text == "Do":
            return "d"
        case "D" if count == 1 and letters & {"d", "j"} and "Y" in letters:
            return "EEE"
        case "j" | "n" | "F" | "l" if count == 1 and (("Y" in letters and "M" not in letters) or "j" in letters):
            return _PHP_DATE_FIELDS[field.letter]
        case "g" | "G" if count == 1 and following.letter == "i":
            return "h" if field.letter == "g" else "H"
        case "D" if letters & {"M", "L", "m"} and count <= 2:
            # D is the day of the year.
            return "d" * count
        case "d" if count > 2:
            return "E" * count
        case "Y" if "w" not in letters:
            # Y is the year that the week belongs to, which differs around New Year.
            return "y" * count
        case "M" if (
            follows_hour and count <= 2 and field.before in (":", ".", "") and following.letter not in ("d", "D")
        ):
            return "m" * count
        case "m" if not follows_hour and following.letter not in ("s", "S"):
            if {previous.letter, following.letter} & {"d", "D", "j", "y", "Y"}:
                return "M" * count
        case "i" if follows_hour or previous.letter in ("g", "G"):
            return "mm"
        case "S" if field.before == ":" and "s" not in letters:
            return "s" * count
        case "A" if count == 1 and letters & (_HOUR_LETTERS | {"i"}):
            # A is the milliseconds of the day.
            return "a"
        case "t" if count == 2 and letters & _HOUR_LETTERS:
            return "a"
    return field.text
