"""Which character each byte prints, under a code page and a national set.

The answers for each printer are cached here, since layout, the passes and the emitter ask them for every line.
"""

import codecs
import unicodedata
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from receiptc.compiler.target import Metrics
from receiptc.compiler.text.page_tables import UNDEFINED as UNDEFINED
from receiptc.compiler.text.page_tables import is_writable
from receiptc.compiler.text.page_tables import upper_half as upper_half

# In place of a page's or a national set's number: it depends on the printer's setup.
UNKNOWN = -1
# In place of a page's number: the printer reads its double-byte font.
DOUBLE_BYTE = 256
DOUBLE_BYTE_CODECS = {
    "shift_jis": "shift_jis",
    "gb18030": "gb18030",
    "gb2312": "gb2312",
    "big5": "big5",
    "korean": "euc_kr",
}

# The characters whose bytes a national set gives other meanings.
VARIABLE_ASCII = "#$@[\\]^`{|}~"
# In the order in which printers number them.
NATIONAL_SETS = (
    VARIABLE_ASCII,  # USA
    "#$à°ç§^`éùè¨",  # France
    "#$§ÄÖÜ^`äöüß",  # Germany
    "£$@[\\]^`{|}~",  # United Kingdom
    "#$@ÆØÅ^`æøå~",  # Denmark I
    "#¤ÉÄÖÅÜéäöåü",  # Sweden
    "#$@°\\é^ùàòèì",  # Italy
    "₧$@¡Ñ¿^`¨ñ}~",  # Spain I
    "#$@[¥]^`{|}" + UNDEFINED,  # Japan, on whose last place the manuals differ
    "#¤ÉÆØÅÜéæøåü",  # Norway
    "#$ÉÆØÅÜéæøåü",  # Denmark II
    "#$á¡Ñ¿é`íñóú",  # Spain II
    "#$á¡Ñ¿éüíñóú",  # Latin America
    "#$@[₩]^`{|}~",  # Korea
    "#$ŽŠĐĆČžšđćč",  # Slovenia and Croatia
    "#¥@[\\]^`{|}~",  # China
)

_PRINTABLE_ASCII = "".join(map(chr, range(32, 127)))
_ASCII_BYTES = _PRINTABLE_ASCII.encode()
_NO_BREAK_SPACE = "\xa0"
# Up to this many different characters, `distinct` is quicker than making a set.
_FEW_CHARACTERS = 16


class Table(NamedTuple):
    """A code page and a national set, by the printer's numbers for them."""

    page: int
    national: int


def page_name(profile: Metrics, table: Table) -> str:
    """The name of a table's code page."""
    return profile.code_pages.get(table.page, "unknown")


def lower_half(profile: Metrics, table: Table) -> str:
    """The characters of bytes 00h to 7Fh. Control codes and doubtful characters are UNDEFINED."""
    national = UNDEFINED * len(VARIABLE_ASCII) if table.national == UNKNOWN else NATIONAL_SETS[table.national]
    # Japanese fonts may show a yen sign for the backslash.
    if table.page == DOUBLE_BYTE or page_name(profile, table).endswith("katakana"):
        national = national.replace("\\", UNDEFINED)
    printable = _PRINTABLE_ASCII.translate(str.maketrans(VARIABLE_ASCII, national))
    return UNDEFINED * 32 + printable + UNDEFINED


def _stands_alone(character: str) -> bool:
    """Whether a character has a cell and a shape of its own, as control codes and combining marks do not."""
    return unicodedata.category(character)[0] not in "CM" and character != _NO_BREAK_SPACE


def usable_pages(profile: Metrics) -> list[int]:
    """The numbers of the pages that text may be sent in."""
    return [number for number, name in profile.code_pages.items() if is_writable(name)]


@lru_cache(maxsize=512)
def encoding_map(profile: Metrics, table: Table) -> Any:
    """A map for `codecs.charmap_encode`. Of two bytes for one character, it has the first."""
    characters = lower_half(profile, table) + upper_half(page_name(profile, table))
    # Python builds its fast kind of map only if byte 0 stands for NUL, which no text holds.
    usable = "\0"
    for character in characters[1:]:
        is_usable = _stands_alone(character) and character not in usable
        usable += character if is_usable else UNDEFINED
    return codecs.charmap_build(usable)


@lru_cache(maxsize=64)
def repertoire(profile: Metrics) -> frozenset[str]:
    """Every one-cell character that some table of the printer has."""
    characters = set(_PRINTABLE_ASCII)
    characters.update(*NATIONAL_SETS[: profile.national_sets])
    for number in usable_pages(profile):
        characters.update(upper_half(profile.code_pages[number]))
    return frozenset(filter(_stands_alone, characters))


@lru_cache(maxsize=64)
def plain_characters(metrics: Metrics) -> frozenset[str]:
    """The printer's one-cell characters that need no reordering, and the no-break space."""
    in_order = (character for character in repertoire(metrics) if unicodedata.bidirectional(character) != "R")
    return frozenset(in_order) | {_NO_BREAK_SPACE}


def _belongs_in_wide_font(profile: Metrics, character: str) -> bool:
    width = unicodedata.east_asian_width(character)
    if width == "A":
        # Signs such as ※ are wide in these fonts. Greek and Cyrillic letters are too, but read badly that way.
        return not character.isalpha() and character not in repertoire(profile)
    return width in ("W", "F")


def double_byte_code(profile: Metrics, character: str) -> bytes | None:
    """The two bytes of a character in the printer's double-byte font, if it is to be printed from there."""
    if not profile.double_byte or not _belongs_in_wide_font(profile, character):
        return None
    code = character.encode(DOUBLE_BYTE_CODECS[profile.double_byte], "ignore")
    return code if len(code) == 2 else None


def encode_prefix(profile: Metrics, table: Table, text: str) -> tuple[bytes, str]:
    """The bytes for as much of `text` as the table has, and the rest of the text."""
    mapping = encoding_map(profile, table)
    encoded = b""
    while True:
        try:
            return encoded + codecs.charmap_encode(text, "strict", mapping)[0], ""
        except UnicodeEncodeError as error:
            encoded += codecs.charmap_encode(text[: error.start], "strict", mapping)[0]
            text = text[error.start :]
        pair = double_byte_code(profile, text[0]) if table.page == DOUBLE_BYTE else None
        if pair is None:
            return encoded, text
        encoded += pair
        text = text[1:]


def beyond_ascii(text: str) -> str:
    """A text without its printable ASCII, which every printer has."""
    return text.encode(errors="surrogatepass").translate(None, _ASCII_BYTES).decode(errors="surrogatepass")


def distinct(text: str) -> frozenset[str]:
    """The characters of a text. Most have few, and taking those out one by one is quicker than looking at all."""
    found: list[str] = []
    while text and len(found) < _FEW_CHARACTERS:
        found.append(text[0])
        text = text.replace(text[0], "")
    return frozenset(found).union(text)


def starting_table(profile: Metrics) -> Table:
    """The table that a reset selects."""
    return Table(profile.default_page, profile.default_national)


def neighbours(profile: Metrics, table: Table) -> list[Table]:
    """The tables that one switch leads to."""
    pages = usable_pages(profile)
    if profile.double_byte:
        pages.append(DOUBLE_BYTE)
    by_page = [Table(page, table.national) for page in pages]
    by_national_set = [Table(table.page, number) for number in range(profile.national_sets)]
    return by_page + by_national_set


def first_table_with(profile: Metrics, table: Table, character: str) -> Table:
    """A table that has a character, as few switches away from `table` as can be."""

    def has_it(candidate: Table) -> bool:
        _, rest = encode_prefix(profile, candidate, character)
        return not rest

    near = neighbours(profile, table)
    far = (further for step in near for further in neighbours(profile, step))
    return next(filter(has_it, chain(near, far)))
