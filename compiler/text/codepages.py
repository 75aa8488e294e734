"""Which character each byte prints, under a code page and a national set."""

import codecs
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from receiptc.compiler.target import Metrics

UNKNOWN = -1
DOUBLE_BYTE = 256
UNDEFINED = "\ufffe"
DOUBLE_BYTE_CODECS = {
    "shift_jis": "shift_jis",
    "gb18030": "gb18030",
    "gb2312": "gb2312",
    "big5": "big5",
    "korean": "euc_kr",
}

VARIABLE_ASCII = "#$@[\\]^`{|}~"
# In the order of ESC R. The manuals differ on the last place of Japan's set.
NATIONAL_SETS = (
    VARIABLE_ASCII, "#$à°ç§^`éùè¨", "#$§ÄÖÜ^`äöüß", "£$@[\\]^`{|}~", "#$@ÆØÅ^`æøå~", "#¤ÉÄÖÅÜéäöåü",
    "#$@°\\é^ùàòèì", "₧$@¡Ñ¿^`¨ñ}~", "#$@[¥]^`{|}\ufffe", "#¤ÉÆØÅÜéæøåü", "#$ÉÆØÅÜéæøåü", "#$á¡Ñ¿é`íñóú",
    "#$á¡Ñ¿éüíñóú", "#$@[₩]^`{|}~", "#$ŽŠĐĆČžšđćč", "#¥@[\\]^`{|}~",
)  # fmt: skip

# Pages that are read but never written. Firmware shapes and stacks Arabic and Thai in undocumented ways, so
# these are drawn; and what Star's page 0 holds depends on a memory switch.
_READ_ONLY = frozenset({"cp720", "cp864", "cp1256", "iso8859-6", "cp874", "thai18", "star-normal"})


class Table(NamedTuple):
    """A code page and a national set, by the printer's numbers for them."""

    page: int
    national: int


def _standard(codec: str) -> str:
    decode = codecs.getdecoder(codec)
    return "".join([decode(bytes([code]), "ignore")[0] or UNDEFINED for code in range(128, 256)])


def _only(upper: str, *kept: range) -> str:
    return "".join(c if any(code in part for part in kept) else UNDEFINED for code, c in enumerate(upper, 128))


@cache
def upper_half(page: str) -> str:
    """The characters of bytes 80h to FFh. Doubtful positions are left undefined."""
    match page:
        case "unknown":
            return UNDEFINED * 128
        case "katakana":
            return _only(_standard("shift_jis"), range(0xA1, 0xE0))
        case "epson-katakana":
            kana = upper_half("katakana")
            return kana[:15] + "┼┴┬┤├\ufffe─│\ufffe┌┐└┘╭╮╰╯" + kana[32:104] + "♠♥♦♣●○" + kana[110:]
        case "thai18":
            return _only(_standard("cp874"), range(0xA1, 0xFC))
        case "cp866-2":
            return _only(_standard("cp866"), range(0x80, 0xB0), range(0xE0, 0xF2))
        case "iso8859-7-1987":
            return _only(_standard("iso8859-7"), range(0xA0, 0xA4), range(0xA6, 0xAA), range(0xAB, 0x100))
        case "mik":
            letters = "".join(map(chr, range(0x410, 0x450)))
            return letters + "└┴┬├─┼╣║╚╔╩╦╠═╬┐░▒▓│┤№§╗╝┘┌█▄▌▐▀" + _standard("cp437")[96:]
        case "cp851":
            shared = _only(_standard("cp869"), range(0xA0, 0xEF), range(0xF1, 0xF7), range(0xF8, 0xFF))
            return "ÇüéâäàΆçêëèïîΈÄΉΊ\ufffeΌôöΎûùΏÖÜά£έήί" + shared[32:]
        case "sp300-ibm1":
            return _only(_standard("cp437"), range(0xA0, 0xFA))
        case "sp300-ibm2":
            return _only(_standard("cp437"), range(0x80, 0xFA))
        case "sp300-europe" | "star-normal":
            legible = dict(zip((0xA0, 0xA1, 0xA2, 0xA3, 0xA4, 0xAC, 0xB0, 0xB1, 0xB3, 0xB4), "ÄÖÜß§¥éèêï", strict=True))
            legible |= dict(
                zip((0xB9, 0xBE, 0xC0, 0xC2, 0xC3, 0xCD, 0xCF, 0xD1, 0xDD, 0xDE), "öüùûçäàâ±÷", strict=True)
            )
            return "".join(legible.get(code, UNDEFINED) for code in range(128, 256))
    return _standard(page)


@lru_cache(maxsize=512)
def characters(profile: Metrics, table: Table) -> str:
    """What each of the 256 bytes prints as."""
    page = profile.code_pages.get(table.page, "unknown")
    lower = [chr(code) if 32 <= code < 127 else UNDEFINED for code in range(128)]
    national = UNDEFINED * 12 if table.national == UNKNOWN else NATIONAL_SETS[table.national]
    for usual, shown in zip(VARIABLE_ASCII, national, strict=True):
        # Japanese fonts may show a yen sign for the backslash.
        doubtful = shown == "\\" and (page.endswith("katakana") or table.page == DOUBLE_BYTE)
        lower[ord(usual)] = UNDEFINED if doubtful else shown
    return "".join(lower) + upper_half(page)


def _stands_alone(character: str) -> bool:
    return unicodedata.category(character)[0] not in "CM" and character != "\xa0"


def usable_pages(profile: Metrics) -> list[int]:
    """The numbers of the pages that text may be sent in."""
    return [number for number, name in profile.code_pages.items() if name not in _READ_ONLY]


@lru_cache(maxsize=512)
def encoding_map(profile: Metrics, table: Table) -> Any:
    """A map for `codecs.charmap_encode`. Byte 0 has to stand for NUL, which no text holds, to get the fast kind."""
    shown = [character if _stands_alone(character) else UNDEFINED for character in characters(profile, table)]
    # Of two bytes for one character, the first is used.
    unique = (UNDEFINED if character in shown[:code] else character for code, character in enumerate(shown))
    return codecs.charmap_build("\0" + "".join(unique)[1:])


@lru_cache(maxsize=64)
def repertoire(profile: Metrics) -> frozenset[str]:
    """Every one-cell character that some table of the printer has."""
    pages = "".join(upper_half(profile.code_pages[number]) for number in usable_pages(profile))
    everything = "".join(map(chr, range(32, 127))) + pages + "".join(NATIONAL_SETS[: profile.national_sets])
    return frozenset(filter(_stands_alone, set(everything)))


@lru_cache(maxsize=64)
def plain_characters(metrics: Metrics) -> frozenset[str]:
    """The printer's one-cell characters that need no reordering, and the no-break space."""
    in_order = (character for character in repertoire(metrics) if unicodedata.bidirectional(character) != "R")
    return frozenset(in_order) | {"\xa0"}


def double_byte_code(profile: Metrics, character: str) -> bytes | None:
    """The two bytes of a character in the printer's double-byte font, if it is to be printed from there."""
    if not profile.double_byte:
        return None
    # Signs such as ※ are wide in these fonts. Greek and Cyrillic letters are too, but read badly that way.
    width = unicodedata.east_asian_width(character)
    if width not in "WF" and (width != "A" or character.isalpha() or character in repertoire(profile)):
        return None
    code = character.encode(DOUBLE_BYTE_CODECS[profile.double_byte], "ignore")
    return code if len(code) == 2 else None


def encode_prefix(profile: Metrics, table: Table, text: str) -> tuple[bytes, str]:
    """The bytes for as much of `text` as the table has, and the rest of the text."""
    mapping, encoded = encoding_map(profile, table), b""
    while True:
        try:
            return encoded + codecs.charmap_encode(text, "strict", mapping)[0], ""
        except UnicodeEncodeError as error:
            encoded += codecs.charmap_encode(text[: error.start], "strict", mapping)[0]
            text = text[error.start :]
        if not (table.page == DOUBLE_BYTE and (code := double_byte_code(profile, text[0]))):
            return encoded, text
        encoded, text = encoded + code, text[1:]


def distinct(text: str) -> frozenset[str]:
    """The characters of a text. Most have few, and taking those out one by one is quicker than looking at all."""
    found: list[str] = []
    while text and len(found) < 16:
        found.append(text[0])
        text = text.replace(text[0], "")
    return frozenset(found).union(text) if text else frozenset(found)


@lru_cache(maxsize=128)
def starting_table(profile: Metrics) -> Table:
    """The table that a reset selects."""
    return Table(profile.default_page, profile.default_national)


def neighbours(profile: Metrics, table: Table) -> list[Table]:
    """The tables that one switch leads to."""
    pages = usable_pages(profile) + [DOUBLE_BYTE] * bool(profile.double_byte)
    nationals = range(profile.national_sets)
    return [table._replace(page=page) for page in pages] + [table._replace(national=number) for number in nationals]


def first_table_with(profile: Metrics, table: Table, character: str) -> Table:
    """A table that has a character, as few switches away from `table` as can be."""
    near = neighbours(profile, table)
    candidates = (*near, *(far for step in near for far in neighbours(profile, step)))
    return next(candidate for candidate in candidates if not encode_prefix(profile, candidate, character)[1])
