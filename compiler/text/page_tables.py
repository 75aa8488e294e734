"""The upper halves of code pages, by name: Python's codecs, and the pages that only printers have.

The preview reads more than the compiler writes, since a doubtful character is worth showing but not worth sending.
Epson's Katakana, Vietnamese, Thai and 853 tables follow escpos-printer-db (CC BY 4.0) and CodepageEncoder (MIT).
"""

import codecs
from collections.abc import Callable
from functools import cache

from receiptc.core.cache import kept, stamp_of

UNDEFINED = "\ufffe"
# In a profile, this before a page's name lets the preview read it, and keeps the compiler from writing it.
READ_ONLY_PREFIX = "read:"

_FIRST = 0x80
_GAP = "_"
_BLANK = UNDEFINED * 128

_READ_ONLY = frozenset(
    {
        # Firmware shapes Arabic and stacks Thai in undocumented ways, so the compiler draws them.
        "cp720", "cp864", "cp1256", "iso8859-6", "cp874", "thai11", "thai18", "thai42",
        # What Star's page 0 holds depends on a memory switch.
        "star-normal",
        # No manual at hand shows these.
        "star-katakana", "cp853", "tcvn3", "tcvn3-capitals",
    }
)  # fmt: skip


# The codecs that built-in profiles name. Each is a module to import, so their halves are kept in the cache on disk.
_USUAL_CODECS = (
    *(f"cp{number}" for number in (437, 720, 737, 775, 850, 852, 855, 857, 858, 869, 874, 1125)),
    *(f"cp{number}" for number in (*range(860, 867), *range(1250, 1259))),
    *("iso8859-2", "iso8859-7", "iso8859-15", "kz1048", "shift_jis"),
)
_STAMP = stamp_of(["receiptc.compiler.text"])


@cache
def _usual_halves() -> dict[str, str]:
    return kept("code pages", _STAMP, lambda: {name: _decoded_half(name) for name in _USUAL_CODECS})


def _codec(name: str) -> str:
    return _usual_halves().get(name) or _decoded_half(name)


def _decoded_half(name: str) -> str:
    decode = codecs.getdecoder(name)
    return "".join([decode(bytes([code]), "ignore")[0] or UNDEFINED for code in range(_FIRST, 256)])


def _patched(half: str, runs: dict[int, str]) -> str:
    """A half with runs of characters, each from its byte on. An underscore in a run is a gap."""
    characters = list(half)
    for code, run in runs.items():
        start = code - _FIRST
        characters[start : start + len(run)] = run.replace(_GAP, UNDEFINED)
    return "".join(characters)


def _parts(codec: str, *spans: tuple[int, int]) -> str:
    """What a codec has from the first to the last byte of each span."""
    whole = _codec(codec)
    return _patched(_BLANK, {first: whole[first - _FIRST : last + 1 - _FIRST] for first, last in spans})


def _katakana() -> str:
    return _parts("shift_jis", (0xA1, 0xDF))


def _epson_katakana() -> str:
    return _patched(_katakana(), {0x8F: "┼┴┬┤├_─│_┌┐└┘╭╮╰╯", 0xE8: "♠♥♦♣●○"})


def _thai() -> str:
    """What Thai codes 11 to 18 share, which is TIS-620."""
    return _parts("cp874", (0xA1, 0xFB))


def _thai42() -> str:
    return _patched(
        _BLANK,
        {
            0x80: "┌┐└┘│─├┤┴┬┼█←↑→↓๐๑๒๓๔๕๖๗๘๙ฃฅ",
            0xA1: "กขคฆงจฉชซฌญฎฏฐฑฒณดตถทธนบปผฝพฟภมยรฤลวศษสหฬอฮะฦาำเแโใไๆฯ",
            0xD7: "\u0e38\u0e39\u0e34\u0e35\u0e36\u0e37\u0e31\u0e4d\u0e47\u0e48\u0e49\u0e4a\u0e4b\u0e4c",
        },
    )


def _tcvn3() -> str:
    return _patched(
        _BLANK,
        {0xA8: "ăâêôơưđ", 0xB5: "àảãáạ_ằẳẵắ", 0xC6: "ặầẩẫấậè_ẻẽéẹềểễếệìỉ___ĩíịò_ỏõóọồổỗốộờởỡớợù_ủũúụừửữứựỳỷỹýỵ"},
    )


def _tcvn3_capitals() -> str:
    """The letters with tone marks stand where the small ones do. The others stand apart."""
    return _patched(_tcvn3().upper(), {0xA1: "ĂÂ____Đ__ÊÔƠƯ_"})


def _mik() -> str:
    letters = "".join(map(chr, range(ord("А"), ord("я") + 1)))
    return _patched(_codec("cp437"), {0x80: letters, 0xC0: "└┴┬├─┼╣║╚╔╩╦╠═╬┐░▒▓│┤№§╗╝┘┌█▄▌▐▀"})


def _cp851() -> str:
    shared = _parts("cp869", (0xA0, 0xEE), (0xF1, 0xF6), (0xF8, 0xFE))
    return _patched(shared, {0x80: "ÇüéâäàΆçêëèïîΈÄΉΊ_ΌôöΎûùΏÖÜά£έήί"})


def _cp853() -> str:
    changes = {
        0x86: "ĉ", 0x8F: "Ĉ", 0x91: "ċĊ", 0x98: "İ", 0x9B: "ĝ£Ĝ×ĵ", 0xA6: "ĞğĤĥ_½Ĵş", 0xB8: "Ş", 0xBD: "Żż",
        0xC6: "Ŝŝ", 0xD0: "__", 0xDD: "_", 0xE4: "ĠġµĦħ", 0xEC: "Ŭŭ_", 0xF1: "_ℓŉ˘", 0xFA: "˙_",
    }  # fmt: skip
    return _patched(_codec("cp850"), changes)


def _star_europe() -> str:
    """The characters that are legible in the SP300's manual."""
    return _patched(_BLANK, {0xA0: "ÄÖÜß§_______¥___éè_êï____ö____ü_ù_ûç_________ä_à_â___________±÷"})


_OWN_PAGES: dict[str, Callable[[], str]] = {
    "unknown": lambda: _BLANK,
    "katakana": _katakana,
    "epson-katakana": _epson_katakana,
    "star-katakana": _epson_katakana,
    "epson-cp857": lambda: _codec("cp857"),
    "thai11": _thai,
    "thai18": _thai,
    "thai42": _thai42,
    "tcvn3": _tcvn3,
    "tcvn3-capitals": _tcvn3_capitals,
    "cp851": _cp851,
    "cp853": _cp853,
    "cp866-2": lambda: _parts("cp866", (0x80, 0xAF), (0xE0, 0xF1)),
    "iso8859-7-1987": lambda: _parts("iso8859-7", (0xA0, 0xA3), (0xA6, 0xA9), (0xAB, 0xFF)),
    "mik": _mik,
    "sp300-ibm1": lambda: _parts("cp437", (0xA0, 0xF9)),
    "sp300-ibm2": lambda: _parts("cp437", (0x80, 0xF9)),
    "sp300-europe": _star_europe,
    "star-normal": _star_europe,
}

# What the preview reads besides.
_READ_BESIDES = {
    "epson-cp857": {0xD5: "€"},
    "epson-katakana": {
        0x80: "▁▂▃▄▅▆▇█▏▎▍▌▋▊▉",
        0x94: "▔",
        0x97: "▕",
        0xA0: " ",
        0xE0: "═╞╪╡◢◣◥◤",
        0xEE: "╱╲╳円年月日時分秒〒市区町村人▓ ",
    },
    "thai11": {0x99: "┌┐└┘│├┤ ", 0xDB: "─┴┬┼"},
    "thai18": {0x80: "┌┐└┘│─├┤┴┬┼█←↑→↓", 0xA0: " "},
}


@cache
def upper_half(page: str) -> str:
    """The characters of bytes 80h to FFh. Doubtful ones are UNDEFINED. Raises LookupError for an unknown name."""
    name = page.removeprefix(READ_ONLY_PREFIX)
    return _OWN_PAGES[name]() if name in _OWN_PAGES else _codec(name)


def readable_half(page: str) -> str:
    """The upper half as the preview reads it."""
    return _patched(upper_half(page), _READ_BESIDES.get(page.removeprefix(READ_ONLY_PREFIX), {}))


def is_writable(page: str) -> bool:
    """Whether the compiler may send text in a page."""
    return page not in _READ_ONLY and not page.startswith(READ_ONLY_PREFIX)
