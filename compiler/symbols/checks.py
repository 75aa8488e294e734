"""Checks a symbol's data, and completes its check digit."""

import re

from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.core.errors import ReceiptError, brief

FNC1 = "\xf1"
_FIELD = re.compile(r"[(\[]([0-9]{2,4})[)\]]([!\"%-'*-?A-Z_a-z]+)")
# Fields whose identifier starts like this have a fixed length, and need no separator.
_FIXED_LENGTH = re.compile(r"0[0-4]|1[1-9]|20|3[1-6]|41")
# The digits that the largest QR code holds. No symbol holds more.
_MOST_CHARACTERS = 7089


def check_digit(digits: str) -> str:
    """The GS1 check digit, whose weights are 3 and 1 in turn from the right."""
    from_the_right = [int(digit) for digit in reversed(digits)]
    total = 3 * sum(from_the_right[::2]) + sum(from_the_right[1::2])
    return str(-total % 10)


def _completed(kind: str, data: str, length: int) -> str:
    if not re.fullmatch(r"[0-9]+", data) or len(data) not in (length - 1, length):
        hint = "give the digits as a string, so that leading zeros are kept"
        raise ReceiptError(
            f"{kind} takes {length - 1} digits, or {length} with the check digit, not {brief(data)}", hint=hint
        )
    whole = data[: length - 1] + check_digit(data[: length - 1])
    if not whole.startswith(data):
        raise ReceiptError(
            f"the check digit of {kind} {data} is wrong: it should be {whole[-1]}",
            hint="correct the number, or leave the last digit out to have it added",
        )
    return whole


def expand_upce(short: str) -> str:
    """The eleven UPC-A digits for a number system and six UPC-E digits."""
    last = short[6]
    if last in "012":
        return short[:3] + last + "0000" + short[3:6]
    if last == "3":
        return short[:4] + "00000" + short[4:6]
    if last == "4":
        return short[:5] + "00000" + short[5]
    return short[:6] + "0000" + last


def compress_upce(long: str) -> str | None:
    """The eight UPC-E digits for twelve of UPC-A, if its zeros allow."""
    forms = (
        long[:3] + long[8:11] + long[3],
        long[:4] + long[9:11] + "3",
        long[:5] + long[10] + "4",
        long[:6] + long[10],
    )
    for form in forms:
        if long[0] == "0" and expand_upce(form) == long[:11]:
            return form + long[11]
    return None


def _upce(data: str) -> str:
    digits = "0" + data if len(data) == 6 else data
    if re.fullmatch(r"[0-9]{7,8}", digits):
        digits = expand_upce(digits) + digits[7:]
    short = compress_upce(_completed("upce", digits, 12)) if re.fullmatch(r"[0-9]{11,12}", digits) else None
    if not short:
        raise ReceiptError(
            f"{brief(data)} is not a UPC-E number",
            hint="give 6 to 8 digits, or a UPC-A number that starts with 0 and can be shortened",
        )
    return short


def gs1_fields(data: str) -> list[tuple[str, str]]:
    """Each field's identifier and value."""
    return _FIELD.findall(data)


def gs1_stream(data: str) -> str:
    """The fields as CODE128 carries them."""
    stream = FNC1
    for identifier, value in gs1_fields(data):
        stream += identifier + value
        if not _FIXED_LENGTH.match(identifier):
            stream += FNC1
    return stream.removesuffix(FNC1)


def _gs1(kind: str, data: str) -> str:
    from receiptc.compiler.symbols.matrix import check_gs1

    if _FIELD.sub("", data):
        raise ReceiptError(
            f"{kind} takes GS1 fields, not {brief(data)}", hint='write them as in "(01)09501101530003(17)260704"'
        )
    lengths = {"00": 18, "01": 14, "02": 14}
    fields = [
        (key, _completed(f"field ({key})", value, lengths[key]) if key in lengths else value)
        for key, value in gs1_fields(data)
    ]
    data = "".join(f"({key}){value}" for key, value in fields)
    check_gs1(data)
    return data


def checked(kind: str, data: str) -> str:
    """The data in the one form that the rest of the compiler works with."""
    if not data:
        raise ReceiptError(f"the {kind} has no data", hint="fill it in, or put the statement under an 'if'")
    if len(data) > _MOST_CHARACTERS or re.search("[\ud800-\udfff]", data):
        raise ReceiptError(f"no symbol can hold this data ({len(data):,} characters)", hint="shorten it, or link to it")
    symbology = SYMBOLOGIES[kind]
    if kind == "upce":
        return _upce(data)
    if symbology.holds_gs1_fields:
        return _gs1(kind, data)
    if symbology.digits:
        digits = data.removeprefix("(01)") if symbology.family == "databar" else data
        return _completed(kind, digits, symbology.digits)
    if kind == "codabar":
        data = data.upper()
    alphabet = symbology.alphabet
    if alphabet and (stray := re.search(alphabet.stray, data)):
        hint = f"it takes {alphabet.description}; a qr takes anything"
        raise ReceiptError(f"{kind} cannot hold {stray[0]!r}", hint=hint)
    if kind == "itf" and len(data) % 2:
        raise ReceiptError(f"itf takes an even number of digits, not {len(data)}", hint="put a 0 in front")
    if kind == "codabar" and not re.fullmatch(r"[A-D][^A-D]+[A-D]", data):
        raise ReceiptError(
            "codabar needs a start and a stop letter from A to D, and none between", hint='write it as in "A1234B"'
        )
    return data


def readable(kind: str, data: str) -> str:
    """The line that people read under the bars."""
    symbology = SYMBOLOGIES[kind]
    text = f"(01){data}" if symbology.family == "databar" and symbology.digits else data
    return "".join(character if character.isprintable() else " " for character in text)
