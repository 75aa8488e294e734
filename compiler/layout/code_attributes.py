"""Checks a symbol's attributes against its symbology, and works out what it holds. Its size is chosen later."""

import binascii
import re

from receiptc.compiler.graphics import Barcode
from receiptc.compiler.symbols import checks, matrix, maxicode, shapes
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES, Symbology
from receiptc.core.errors import ReceiptError, brief

_PDF417_LEVELS = {"L": "1", "M": "2", "Q": "4", "H": "5"}
# PDF417 takes a higher level of error correction for data that is longer than each of these.
_PDF417_LENGTHS = (60, 240, 480)
_URL_SAFE_BASE64 = str.maketrans("-_", "+/")


def code_for(barcode: Barcode) -> Code:
    """The symbol, with a module of one dot and no height."""
    symbology = SYMBOLOGIES[barcode.type]
    _check_attributes(barcode, symbology)
    content = _content(barcode)
    text = content.decode("latin-1") if isinstance(content, bytes) else content
    data = checks.checked(symbology.name, text)
    code = Code(
        kind=symbology.name,
        data=data,
        module=1,
        hri=barcode.hri or ("below" if symbology.is_one_row else "none"),
        ec=_level(symbology, barcode.ec, data),
        columns=barcode.columns,
        # ASCII is the same as text and as bytes.
        is_binary=isinstance(content, bytes) and not content.isascii(),
        version=barcode.version,
    )
    if symbology.name == "maxicode":
        return _with_mode(code, barcode)
    return _with_shape(code, barcode.shape)


def _check_attributes(barcode: Barcode, symbology: Symbology) -> None:
    given = {
        "height": barcode.height is not None,
        "hri": barcode.hri not in (None, "none"),
        "columns": barcode.columns > 0,
        "version": barcode.version > 0,
        "shape": barcode.shape != "",
        "encoding": barcode.encoding != "",
        "mode": barcode.mode > 0,
        "postcode": barcode.postcode is not None,
        "country": barcode.country is not None,
        "service": barcode.service is not None,
    }
    for name, is_given in given.items():
        if is_given and name not in symbology.attributes:
            hint = "leave it out; module or width sets the size" if name in ("height", "columns") else "leave it out"
            raise ReceiptError(f"{symbology.name} has no {name}", hint=hint)
    if barcode.width and barcode.module:
        raise ReceiptError("width and module both set the symbol's size", hint="leave one out")
    if barcode.version > symbology.versions:
        hint = f"choose one from 1 to {symbology.versions}"
        raise ReceiptError(f"{symbology.name} has no version {barcode.version}", hint=hint)


def _content(barcode: Barcode) -> str | bytes:
    """Bytes if the template says which ones, and otherwise text."""
    data = barcode.data
    if barcode.encoding and (barcode.decode or isinstance(data, bytes)):
        raise ReceiptError("the data is bytes already, so no encoding applies", hint="leave encoding out")
    if barcode.decode:
        return _decoded(data.decode("latin-1") if isinstance(data, bytes) else data, barcode.decode)
    if isinstance(data, bytes) or not barcode.encoding:
        return data
    try:
        return data.encode(barcode.encoding)
    except UnicodeError as error:
        stray = data[error.start] if isinstance(error, UnicodeEncodeError) else data
        hint = "correct the data, or choose another encoding"
        raise ReceiptError(f"the encoding {barcode.encoding} has no {brief(stray)}", hint=hint) from None


def _decoded(text: str, spelling: str) -> bytes:
    compact = re.sub(r"\s", "", text)
    try:
        if spelling == "hex":
            return bytes.fromhex(compact)
        digits = compact.translate(_URL_SAFE_BASE64).rstrip("=")
        return binascii.a2b_base64(digits + "=" * (-len(digits) % 4), strict_mode=True)
    except ValueError:
        raise ReceiptError(f"{brief(text)} is not {spelling}", hint="correct the data, or leave decode out") from None


def _level(symbology: Symbology, asked: str, data: str) -> str:
    if not symbology.levels:
        if asked:
            raise ReceiptError(f"{symbology.name} has no choice of ec", hint="leave it out")
        return ""
    if symbology.family == "pdf417":
        by_length = 2 + sum(len(data) > length for length in _PDF417_LENGTHS)
        return _PDF417_LEVELS.get(asked, asked) or str(by_length)
    if asked and asked not in symbology.levels:
        hint = f"choose from: {', '.join(symbology.levels)}"
        raise ReceiptError(f"{symbology.name} has no level ec={asked}", hint=hint)
    return asked or symbology.levels[0]


def _with_shape(code: Code, shape: str) -> Code:
    if shape in ("", "square"):
        return code
    if shape == "rectangle":
        rows, columns = matrix.smallest_rectangle(shapes.content_of(code))
    else:
        rows, columns = map(int, shape.split("x"))
    return code._replace(rows=rows, columns=columns)


def _with_mode(code: Code, barcode: Barcode) -> Code:
    postcode, country, service = barcode.postcode, barcode.country, barcode.service
    has_address = (postcode, country, service) != (None, None, None)
    if not has_address and barcode.mode not in maxicode.ADDRESS_MODES:
        return code if barcode.mode == maxicode.PLAIN_MODE else code._replace(mode=barcode.mode)
    if barcode.mode not in (0, *maxicode.ADDRESS_MODES):
        raise ReceiptError(f"mode {barcode.mode} of maxicode holds no address", hint="leave mode out")
    if postcode is None or country is None or service is None:
        hint = 'write them as in postcode="152382802" country=840 service=1'
        raise ReceiptError("the address of a maxicode needs a postcode, a country and a service", hint=hint)
    if not code.is_binary and not code.data.isascii():
        hint = 'write encoding="latin-1", which is what its readers assume'
        raise ReceiptError("a maxicode with an address cannot mark its text as UTF-8", hint=hint)
    mode, primary = maxicode.address(postcode, country, service, barcode.mode)
    return code._replace(mode=mode, primary=primary)
