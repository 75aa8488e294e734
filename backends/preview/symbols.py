"""Draws the symbols that a stream asks a printer for."""

from receiptc.backends.preview import qr_model1
from receiptc.backends.preview.characters import glyph_for
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.symbols import DATABAR, ONE_ROW, TWO_WIDTHS, checks, linear, matrix, qr
from receiptc.compiler.symbols.maxicode import PLAIN_MODE
from receiptc.compiler.text import cells, lettering
from receiptc.compiler.text.style import plain_style
from receiptc.core.bitmap import Bitmap, compose
from receiptc.core.errors import ReceiptError

# Any mask is valid, and which one a printer picks is its own affair.
QUICK_QR_MASK = 2


def captioned(profile: Profile, symbol: Bitmap, text: str, place: str, font: str = "normal") -> Bitmap:
    """A symbol with its text above it, below it or both."""
    if place == "none" or not text:
        return symbol
    style = plain_style(profile).changed(font=font if font in profile.fonts else "normal")
    line = lettering.side_by_side(glyph_for(character, style, False) for character in text)
    if line.width > symbol.width >= 4 * len(text):
        # Printers differ on where the rest goes. Narrower letters keep the text whole, and the bars in their place.
        line = lettering.side_by_side(cells.glyph(letter, symbol.width // len(text), line.height) for letter in text)
    x = (symbol.width - line.width) // 2
    top = line.height if place in ("above", "both") else 0
    height = top + symbol.height
    parts = [(0, top, symbol)]
    if top:
        parts.append((x, 0, line))
    if place in ("below", "both"):
        parts.append((x, height, line))
        height += line.height
    return compose(symbol.width, height, parts)


def bars(row: str, height: int) -> Bitmap:
    """A barcode from one row of 0 and 1."""
    return Bitmap.from_bits([row]).scaled(1, height)


def barcode(
    profile: Profile, kind: str, data: bytes, module: int, height: int, code_sets: str = "BCA"
) -> tuple[Bitmap, str]:
    """The symbol, and the text that goes with it."""
    text = data.decode("latin-1")
    if kind == "code39":
        text = text.removeprefix("*").removesuffix("*")
    if kind != "code128":
        text = checks.checked(kind, text)
    elif not text.replace(checks.FNC1, "").isascii():
        raise ReceiptError("code128 cannot hold this data")
    if kind in DATABAR and kind not in ONE_ROW:
        return matrix.modules(kind, text, columns=height).scaled(module, module), checks.readable(kind, text)
    wide = 0
    if kind in TWO_WIDTHS and module <= len(profile.wide_bars):
        wide = profile.wide_bars[module - 1]
    row = linear.bars(kind, text, module, wide, code_sets)
    return bars(row, height), checks.readable(kind, text.replace(checks.FNC1, ""))


def label_of(kind: str, data: bytes) -> str:
    """What stands for a 2D symbol in the text."""
    return f"{kind} {data.decode(errors='replace')}"


def maxicode(profile: Profile, data: bytes, mode: int, primary: str = "") -> Bitmap:
    """A MaxiCode, which has one size in millimetres. `primary` is the address of modes 2 and 3."""
    return matrix.maxicode(data, round(profile.positions(matrix.MAXICODE_MM)), mode, primary)


def matrix_symbol(
    profile: Profile,
    kind: str,
    data: bytes,
    module: int,
    ec: str = "",
    columns: int = 0,
    row_height: int = 3,
    mask: int | None = QUICK_QR_MASK,
) -> tuple[Bitmap, str]:
    """A 2D symbol and its label. The kind "qr1" is a QR code of model 1.

    For a QR code, `columns` is its version, and a `mask` of None takes the best one.
    """
    label = label_of(kind, data)
    if not data:
        raise ReceiptError("no data is stored for it")
    if kind == "maxicode":
        return maxicode(profile, data, PLAIN_MODE), label
    if kind == "qr1":
        return qr_model1.modules(data, ec).scaled(module, module), label_of("qr", data)
    if kind == "qr":
        if columns and not qr.version_for(data, ec) <= columns <= 40:
            raise ReceiptError(f"the data does not fit version {columns}")
        return qr.modules(data, ec, mask, columns).scaled(module, module), label
    modules = matrix.modules(kind, data, ec, columns)
    if "pdf417" in kind:
        modules = Bitmap(modules.width, modules.rows[::3]).scaled(1, row_height)
    return modules.scaled(module, module), label
