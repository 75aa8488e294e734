"""The bars of one-row barcodes, as a string with a 1 for each black dot."""

import re
from itertools import zip_longest

from receiptc.compiler.symbols import RETAIL, TWO_WIDTHS, code128, matrix
from receiptc.compiler.symbols.checks import gs1_stream

# Which UPC-E digits take the even-parity code, by check digit.
_UPCE_PARITY = ("BBBAAA", "BBABAA", "BBAABA", "BBAAAB", "BABBAA", "BAABBA", "BAAABB", "BABABA", "BABAAB", "BAABAB")


def _retail(kind: str, digits: str) -> str:
    from barcode.charsets.ean import CODES, EDGE, LEFT_PATTERN, MIDDLE

    def spelt(part: str, sets: str) -> str:
        return "".join(CODES[name][int(digit)] for digit, name in zip(part, sets, strict=False))

    if kind == "upce":
        return f"{EDGE}{spelt(digits[1:7], _UPCE_PARITY[int(digits[7])])}010101"
    first, digits = (digits[0], digits[1:]) if kind == "ean13" else ("0", digits)
    half = len(digits) // 2
    return f"{EDGE}{spelt(digits[:half], LEFT_PATTERN[int(first)])}{MIDDLE}{spelt(digits[half:], 'C' * 6)}{EDGE}"


def _elements(kind: str, data: str) -> str:
    """N and W for narrow and wide bars; n and w for spaces."""
    from barcode.charsets import codabar, code39, itf

    if kind == "codabar":
        return "n".join({**codabar.CODES, **codabar.STARTSTOP}[character] for character in data)
    if kind == "itf":
        pairs = (
            zip_longest(itf.CODES[int(a)].upper(), itf.CODES[int(b)].lower())
            for a, b in zip(data[::2], data[1::2], strict=True)
        )
        return f"{itf.START}{''.join(bar + space for pair in pairs for bar, space in pair)}{itf.STOP}"
    bits = "0".join([code39.EDGE, *(code39.CODES[code39.REF.index(character)] for character in data), code39.EDGE])
    return re.sub("111|000|1|0", lambda match: {"111": "W", "000": "w", "1": "N", "0": "n"}[match[0]], bits)


def widened(modules: str, module: int) -> str:
    return modules.replace("0", "0" * module).replace("1", "1" * module)


def bars(kind: str, data: str, module: int, wide_bar: int = 0, code_sets: str = "BCA") -> str:
    if kind in TWO_WIDTHS:
        wide = wide_bar or (5 * module + 1) // 2
        return _elements(kind, data).translate({78: "1" * module, 110: "0" * module, 87: "1" * wide, 119: "0" * wide})
    if kind in RETAIL:
        modules = _retail(kind, data)
    elif kind in ("code128", "gs1_128"):
        modules = code128.modules(
            code128.values(code128.plan(gs1_stream(data) if kind == "gs1_128" else data, code_sets))
        )
    else:
        modules = matrix.modules(kind, data).bits()[0]
    return widened(modules, module)
