"""Chooses the size of a barcode or 2D symbol, and whether the printer draws it. Measures here are in dots."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from receiptc.compiler.graphics import Barcode
from receiptc.compiler.layout.code_attributes import code_for
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Region
from receiptc.compiler.lengths import across, down
from receiptc.compiler.symbols import qr, shapes
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.symbols.shapes import Size, quiet_zone
from receiptc.compiler.target import Metrics
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length

_PDF417_COLUMN_MODULES = 17
_LARGEST_MODULE = 64
# A MaxiCode has 30 hexagons in a row, and with fewer dots than this they run together.
_NARROWEST_MAXICODE = 75


class Asked(NamedTuple):
    """A symbol as the template asks for it. If it `holds_width`, the printer may not make it any smaller."""

    code: Code
    holds_width: bool


class Fit(NamedTuple):
    """A symbol in a certain size. `native` says that the printer can draw it."""

    code: Code
    size: Size
    native: bool

    @property
    def width_with_quiet_zones(self) -> int:
        return self.size.width + 2 * quiet_zone(self.code)


def requested(context: Context, barcode: Barcode, whole: int) -> Asked:
    """The symbol, checked and with its defaults filled in. A width of 100% is `whole` positions."""
    metrics, symbology = context.metrics, SYMBOLOGIES[barcode.type]
    code = code_for(barcode)
    if barcode.module:
        module = across(metrics, barcode.module, metrics.width) // metrics.dot_width
    elif symbology.family == "square":
        module = 3 if metrics.coarse else 4
    else:
        module = 2
    height = down(metrics, barcode.height or Length(symbology.usual_height_mm, "mm"), metrics.line_spacing)
    if module < 1 or height < 1:
        raise ReceiptError("a symbol's module and height are at least one dot", hint="make them larger")
    context.check_length(height)
    code = code._replace(module=min(module, _LARGEST_MODULE), bar_height=height if symbology.is_one_row else 0)
    if barcode.width:
        dots = across(metrics, barcode.width, whole) / metrics.dot_width
        code = _pinned(_nearest_to(dots, code, metrics), metrics)
    if code.kind == "qr" and code.version and qr.is_only_choice(code.payload, code.ec, code.version):
        # Even a printer that cannot be told the version makes this one.
        code = code._replace(version=0)
    return Asked(code, holds_width=barcode.width is not None)


def _nearest_to(dots: float, code: Code, metrics: Metrics) -> Code:
    """The symbol with the module that brings it nearest to a width, and then with the columns that do."""
    if dots < 1:
        raise ReceiptError("a symbol's width is at least one dot", hint="make it larger")
    if code.kind == "maxicode":
        return code._replace(width=max(_NARROWEST_MAXICODE, min(round(dots), metrics.width // metrics.dot_width)))
    has_free_columns = SYMBOLOGIES[code.kind].most_columns > 0 and not code.columns
    if has_free_columns:
        code = _encodable(_with_each_column_count(code, metrics.width), metrics)[0]
    # Wide bars are rounded to whole dots, so the width is only about in proportion to the module.
    estimate = int(dots * 2 / shapes.drawn_size(code._replace(module=2), metrics).width)
    estimate = max(2, min(estimate, _LARGEST_MODULE - 1))

    def miss(candidate: Code) -> float:
        return abs(shapes.drawn_size(candidate, metrics).width - dots)

    # Of two that are equally near, the larger scans better.
    code = min((code._replace(module=estimate + step) for step in (1, 0, -1)), key=miss)
    if has_free_columns:
        code = code._replace(module=max(code.module, 1 if metrics.coarse else 2))
        code = min(_encodable(_with_each_column_count(code, metrics.width), metrics), key=miss)
    return code


def _encodable(codes: Iterator[Code], metrics: Metrics) -> list[Code]:
    """Those of some symbols that hold their data. It is an error if none does."""
    candidates = list(codes)
    found = []
    for code in candidates:
        with suppress(ReceiptError):
            shapes.drawn_size(code, metrics)
            found.append(code)
    if not found:
        shapes.drawn_size(candidates[-1], metrics)
    return found


def _pinned(code: Code, metrics: Metrics) -> Code:
    """The symbol with its number of modules spelt out, since a printer's own packing might give another."""
    if code.kind == "qr":
        return code._replace(version=code.version or qr.version_for(code.payload, code.ec))
    if code.kind not in ("microqr", "datamatrix"):
        return code
    modules = shapes.drawn_size(code._replace(module=1), metrics)
    if code.kind == "microqr":
        return code._replace(version=(modules.width - 9) // 2)
    return code._replace(rows=modules.height, columns=modules.width)


def best_fit(context: Context, asked: Asked, region: Region) -> Fit:
    """The first variant that fits the region with its quiet zones, or else the narrowest one."""
    room = region.width // context.metrics.dot_width
    narrowest: Fit | None = None
    failure: ReceiptError | None = None
    for code in _variants(asked.code, room):
        context.report.check_time()
        ways = (True, False) if _may_be_native(context, code, region) else (False,)
        for native in ways:
            try:
                fit = Fit(code, _size(context, code, native, region), native)
            except ReceiptError as error:
                failure = error
                continue
            if native and asked.holds_width and not _printer_keeps_width(context, fit):
                continue
            if fit.width_with_quiet_zones <= room:
                return fit
            if narrowest is None or fit.size.width < narrowest.size.width:
                narrowest = fit
    if narrowest is None:
        raise failure or ReceiptError(f"there is no room for the {asked.code.kind}")
    return narrowest


def _printer_keeps_width(context: Context, fit: Fit) -> bool:
    # No command fixes the layers of an Aztec code.
    return fit.code.kind != "aztec" and fit.size.width == shapes.drawn_size(fit.code, context.metrics).width


def _variants(code: Code, room: int) -> Iterator[Code]:
    """The symbol as asked for, then ever narrower."""
    if code.width:
        yield code._replace(width=max(_NARROWEST_MAXICODE, min(code.width, room - 2 * quiet_zone(code))))
        return
    for module in range(code.module, 0, -1):
        variant = code if module == code.module else code._replace(module=module)
        if code.columns or not SYMBOLOGIES[code.kind].most_columns:
            yield variant
        else:
            yield from _with_each_column_count(variant, room)


def _with_each_column_count(code: Code, room: int) -> Iterator[Code]:
    """The symbol with its best number of columns, then with fewer, and then with more."""
    symbology = SYMBOLOGIES[code.kind]
    most = symbology.most_columns
    if code.kind != "micropdf417":
        most = min(most, room // code.module // _PDF417_COLUMN_MODULES)
    best = 2
    if symbology.family == "pdf417":
        # These columns make the symbol about twice as wide as high.
        best = max(1, min(most, round((len(code.data) / 3) ** 0.5)))
    for columns in (*range(best, 0, -1), *range(best + 1, most + 1)):
        yield code._replace(columns=columns)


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
