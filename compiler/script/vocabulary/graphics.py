"""Images, barcodes and 2D symbols."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from receiptc.compiler.script import conversions
from receiptc.compiler.script.vocabulary import look
from receiptc.compiler.script.vocabulary.words import Form, Word, flag, length, one_of, whole
from receiptc.compiler.symbols import KINDS
from receiptc.compiler.symbols.matrix import DATAMATRIX_SIZES
from receiptc.core.errors import ReceiptError

DITHERS = ("auto", "threshold", "ordered", "diffusion", "atkinson")
_CAPTION_PLACES = ("none", "above", "below", "both")
_DECODINGS = ("base64", "hex")
_SHAPES = ("square", "rectangle", *(f"{rows}x{columns}" for rows, columns in DATAMATRIX_SIZES))


def _payload(value: Any) -> str | bytes:
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if isinstance(value, float):
        raise ReceiptError(f"the code {value} is a fraction, and may have lost digits", hint="give it as a string")
    return conversions.text(value)


def _hri(value: Any) -> str:
    if isinstance(value, bool):
        return "below" if value else "none"
    return str(conversions.choice(*_CAPTION_PLACES)(value))


def _encoding(value: Any) -> str:
    name = conversions.text(value)
    if name.lower() in _DECODINGS:
        raise conversions.Unfit(f"write decode={name.lower()} for data that spells out bytes")
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise conversions.Unfit("name a character set, such as latin-1, cp1252, shift_jis, big5 or utf-8") from None
    return name


def _postcode(value: Any) -> str:
    if not isinstance(value, str):
        raise conversions.Unfit("give it as a string, so that leading zeros are kept")
    return conversions.text(value)


def _gamma(value: Any) -> float:
    with suppress(conversions.Unfit):
        amount, unit = conversions.length(value)
        if not unit and 0.1 <= amount <= 10:
            return amount
    raise conversions.Unfit("write a number from 0.1 to 10, where 1 changes nothing")


def _unchanged(value: Any) -> Any:
    return value


_DATA = Word(_payload, "What the symbol holds.")
_SYMBOL = {
    "module": length("The narrowest bar, or the side of the smallest square."),
    "ec": one_of("The level of error correction. PDF417 also takes 0 to 8.", "L", "M", "Q", "H", *"012345678"),
    "width": length("The width to come nearest to, without the quiet zone. It chooses the module."),
    "version": whole("The version of a QR code, which fixes its number of modules.", 1, 40),
    "encoding": Word(_encoding, "The character set that the text goes in as.", ("latin-1", "shift_jis", "utf-8")),
    "decode": one_of("The data spells out bytes in this way, and the symbol holds those bytes.", *_DECODINGS),
}

FORMS: Mapping[str, Form] = {
    "image": Form(
        'image "logo.png"',
        "Prints a picture, an SVG or a PDF, shrunk to fit if it is too wide.",
        values={"source": Word(_unchanged, "A file, or a data URI.")},
        required=1,
        attributes={
            "width": length("The width to fit into. The proportions are kept."),
            "height": length("The height to fit into. The proportions are kept."),
            "dither": one_of("How grey becomes dots.", *DITHERS, none="threshold"),
            "gamma": Word(_gamma, "Over 1 makes the middle tones lighter, and under 1 darker."),
            "page": whole("The one page of a PDF to print. By default all are printed.", 1, 100_000),
            "trim": flag("Leaves out the blank margins."),
            "threshold": whole("Pixels that are darker than this are ink.", 1, 255),
            "colors": whole("2 splits the picture into black and red.", 1, 2),
        },
        inherits=(*look.PLACING, "color", "invert"),
    ),
    "barcode": Form(
        'barcode code128 "A-123"',
        "Prints a barcode or a 2D symbol, with its quiet zone.",
        values={"type": one_of("The symbology.", *KINDS), "data": _DATA},
        required=2,
        attributes={
            **_SYMBOL,
            "height": length("The height of a one-row barcode."),
            "hri": Word(_hri, "Where the data is printed as text.", _CAPTION_PLACES),
            "columns": whole("The columns of PDF417 and of stacked DataBar Expanded.", 1, 30),
            "shape": one_of("The shape of a DataMatrix, or its rows and columns.", *_SHAPES),
            "mode": whole("The mode of a MaxiCode. 2 and 3 hold an address.", 2, 5),
            "postcode": Word(_postcode, "The postcode in a MaxiCode's address."),
            "country": whole("The ISO 3166 number of the country in a MaxiCode's address.", 0, 999),
            "service": whole("The carrier's class of service in a MaxiCode's address.", 0, 999),
        },
        inherits=look.PLACING,
    ),
    "qr": Form(
        'qr "https://example.com"',
        "Prints a QR code, with its quiet zone.",
        values={"data": _DATA},
        required=1,
        attributes=_SYMBOL,
        inherits=look.PLACING,
    ),
}
