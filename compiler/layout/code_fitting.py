"""Chooses the size of a barcode or 2D symbol, and whether the printer draws it. Measures here are in dots."""

from collections.abc import Iterator
from typing import NamedTuple

from receiptc.compiler.graphics import Barcode
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Region
from receiptc.compiler.lengths import across, down
from receiptc.compiler.symbols import PDF417, checks, shapes
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES, Symbology
from receiptc.compiler.symbols.shapes import Size, quiet_zone
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

_PDF417_LEVELS = {"L": "1", "M": "2", "Q": "4", "H": "5"}
# PDF417 takes a higher level of error correction for data that is longer than each of these.
_PDF417_LENGTHS = (60, 240, 480)
_PDF417_COLUMN_MODULES = 17
_LARGEST_MODULE = 64


class Fit(NamedTuple):
    """A symbol in a certain size. `native` says that the printer can draw it."""

    code: Code
    size: Size
    native: bool

    @property
    def width_with_quiet_zones(self) -> int:
        return self.size.width + 2 * quiet_zone(self.code)


def requested(context: Context, barcode: Barcode) -> Code:
    """The symbol as the template asks for it, checked and with its defaults filled in."""
    metrics, symbology = context.metrics, SYMBOLOGIES[barcode.type]
    data = checks.checked(symbology.name, barcode.data)
    _check_attributes(barcode, symbology)
    if barcode.module:
        module = across(metrics, barcode.module, metrics.width) // metrics.dot_width
    elif symbology.is_square:
        module = 3 if metrics.coarse else 4
    else:
        module = 2
    height = down(metrics, barcode.height or Length(symbology.usual_height_mm, "mm"), metrics.line_spacing)
    if module < 1 or height < 1:
        raise ReceiptError("a symbol's module and height are at least one dot", hint="make them larger")
    context.check_length(height)
    return Code(
        kind=symbology.name,
        data=data,
        module=min(module, _LARGEST_MODULE),
        bar_height=height if symbology.is_one_row else 0,
        hri=barcode.hri or ("below" if symbology.is_one_row else "none"),
        ec=_level(symbology, barcode.ec, data),
        columns=barcode.columns,
    )


def _check_attributes(barcode: Barcode, symbology: Symbology) -> None:
    misplaced = {
        "height": barcode.height is not None and not symbology.is_one_row,
        "hri": barcode.hri not in (None, "none") and not symbology.has_caption,
        "columns": barcode.columns > 0 and not symbology.has_columns,
    }
    for name, is_misplaced in misplaced.items():
        if is_misplaced:
            raise ReceiptError(f"{symbology.name} has no {name}", hint="leave it out; module sets the size")


def _level(symbology: Symbology, asked: str, data: str) -> str:
    if not symbology.levels:
        if asked:
            raise ReceiptError(f"{symbology.name} has no choice of ec", hint="leave it out")
        return ""
    if symbology.name in PDF417:
        by_length = 2 + sum(len(data) > length for length in _PDF417_LENGTHS)
        return _PDF417_LEVELS.get(asked, asked) or str(by_length)
    if asked and asked not in symbology.levels:
        hint = f"choose from: {', '.join(symbology.levels)}"
        raise ReceiptError(f"{symbology.name} has no level ec={asked}", hint=hint)
    return asked or symbology.levels[0]


def best_fit(context: Context, asked: Code, region: Region) -> Fit:
    """The first variant that fits the region with its quiet zones, or else the narrowest one."""
    room = region.width // context.metrics.dot_width
    narrowest: Fit | None = None
    failure = ReceiptError(f"there is no room for the {asked.kind}")
    for code in _variants(asked, room):
        context.report.check_time()
        ways = (True, False) if _may_be_native(context, code, region) else (False,)
        for native in ways:
            try:
                fit = Fit(code, _size(context, code, native, region), native)
            except ReceiptError as error:
                failure = error
                continue
            if fit.width_with_quiet_zones <= room:
                return fit
            if narrowest is None or fit.size.width < narrowest.size.width:
                narrowest = fit
    if narrowest is None:
        raise failure
    return narrowest


def _variants(code: Code, room: int) -> Iterator[Code]:
    """The symbol as asked for, then ever narrower."""
    for module in range(code.module, 0, -1):
        if code.columns or not SYMBOLOGIES[code.kind].has_columns:
            yield code._replace(module=module)
            continue
        most = 4 if code.kind == "micropdf417" else min(30, room // module // _PDF417_COLUMN_MODULES)
        best = 2
        if code.kind in PDF417:
            # These columns make the symbol about twice as wide as high.
            best = max(1, min(most, round((len(code.data) / 3) ** 0.5)))
        for columns in (*range(best, 0, -1), *range(best + 1, most + 1)):
            yield code._replace(module=module, columns=columns)


def _may_be_native(context: Context, code: Code, region: Region) -> bool:
    if region.edges or region.draws_symbols:
        return False
    return context.symbols.prints_symbol(code._replace(hri="none"), in_page=region.place == "page")


def _size(context: Context, code: Code, native: bool, region: Region) -> Size:
    if not native:
        return shapes.drawn_size(code, context.metrics)
    size = shapes.native_size(code, context.metrics, context.symbols)
    if region.place != "cell":
        return size
    # What stands beside it may yet force lowering to draw it.
    drawn = shapes.drawn_size(code, context.metrics)
    return Size(max(size.width, drawn.width), max(size.height, drawn.height))
