"""The bars of one-row barcodes, as a string with a 1 for each black dot."""

import re

from receiptc.compiler.symbols import RETAIL, TWO_WIDTHS, code128, matrix
from receiptc.compiler.symbols.checks import gs1_stream

# Which UPC-E digits take the even-parity code, by check digit.
_UPCE_PARITY = ("BBBAAA", "BBABAA", "BBAABA", "BBAAAB", "BABBAA", "BAABBA", "BAAABB", "BABABA", "BABAAB", "BAABAB")
_UPCE_END = "010101"
_RETAIL_MODULES = {"ean13": 95, "upca": 95, "ean8": 67, "upce": 51}
# python-barcode gives CODE39 as modules, with wide elements three times the narrow ones.
_CODE39_ELEMENTS = {"111": "W", "000": "w", "1": "N", "0": "n"}


def bars(kind: str, data: str, module: int, wide_bar: int = 0, code_sets: str = "BCA") -> str:
    """`wide_bar` is in dots, and by default two and a half modules. `code_sets` are those that CODE128 may use."""
    if kind in TWO_WIDTHS:
        wide = wide_bar or (5 * module + 1) // 2
        dots = str.maketrans({"N": "1" * module, "n": "0" * module, "W": "1" * wide, "w": "0" * wide})
        return _elements(kind, data).translate(dots)
    if kind in RETAIL:
        modules = _retail(kind, data)
    elif kind in ("code128", "gs1_128"):
        pieces = code128.plan(gs1_stream(data) if kind == "gs1_128" else data, code_sets)
        modules = code128.modules(code128.values(pieces))
    else:
        modules = matrix.modules(kind, data).bits()[0]
    return widened(modules, module)


def width(kind: str, data: str, module: int, wide_bar: int = 0, code_sets: str = "BCA") -> int:
    """The length of `bars`. The common kinds need not be spelt for it."""
    if kind in _RETAIL_MODULES:
        return _RETAIL_MODULES[kind] * module
    if kind == "code128":
        return code128.module_count(data, code_sets) * module
    return len(bars(kind, data, module, wide_bar, code_sets))


def widened(modules: str, module: int) -> str:
    """Modules as dots."""
    return modules.replace("0", "0" * module).replace("1", "1" * module)


def _retail(kind: str, digits: str) -> str:
    from barcode.charsets.ean import CODES, EDGE, LEFT_PATTERN, MIDDLE

    def encoded(part: str, code_sets: str) -> str:
        return "".join(CODES[code_set][int(digit)] for digit, code_set in zip(part, code_sets, strict=False))

    if kind == "upce":
        return f"{EDGE}{encoded(digits[1:7], _UPCE_PARITY[int(digits[7])])}{_UPCE_END}"
    # The first digit of EAN-13 has no bars. It lies in the choice of codes for the left half.
    hidden = 0
    if kind == "ean13":
        hidden, digits = int(digits[0]), digits[1:]
    half = len(digits) // 2
    left = encoded(digits[:half], LEFT_PATTERN[hidden])
    right = encoded(digits[half:], "C" * half)
    return f"{EDGE}{left}{MIDDLE}{right}{EDGE}"


def _elements(kind: str, data: str) -> str:
    """N and W for narrow and wide bars; n and w for spaces."""
    from barcode.charsets import codabar, code39, itf

    if kind == "codabar":
        codes = {**codabar.CODES, **codabar.STARTSTOP}
        return "n".join(codes[character] for character in data)
    if kind == "itf":
        # Of each pair of digits, the first is in the bars and the second in the spaces between them.
        in_bars = "".join(itf.CODES[int(digit)] for digit in data[::2]).upper()
        in_spaces = "".join(itf.CODES[int(digit)] for digit in data[1::2]).lower()
        interleaved = "".join(bar + space for bar, space in zip(in_bars, in_spaces, strict=True))
        return f"{itf.START}{interleaved}{itf.STOP}"
    characters = [code39.CODES[code39.REF.index(character)] for character in data]
    modules = "0".join([code39.EDGE, *characters, code39.EDGE])
    return re.sub("111|000|1|0", lambda match: _CODE39_ELEMENTS[match[0]], modules)
