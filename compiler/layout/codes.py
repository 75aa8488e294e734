"""Sizes and places barcodes and 2D symbols: the printer's own where it can, else drawn."""

from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from receiptc.compiler.document import PLAIN, Element, restyled
from receiptc.compiler.layout.old_ir import CENTER, LEFT, Symbol
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.text import put_text
from receiptc.compiler.lengths import across, down
from receiptc.compiler.pictures.planes import in_positions
from receiptc.compiler.symbols import DATABAR, ONE_ROW, PDF417, SQUARE, TWO_WIDTHS, checks, linear, matrix, qr
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.target import Capabilities
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.units import Length

_QUIET = {"qr": 4, "microqr": 2, "upce": 9, "upca": 9, "ean13": 11, "ean8": 7}
_LEVELS = {"qr": "MLQH", "microqr": "LMQ", "pdf417": "2345678", "pdf417_truncated": "2345678"}
_PDF417_LEVELS = {"L": "1", "M": "2", "Q": "4", "H": "5"}
_SIDES = {"none": (), "above": ("above",), "below": ("below",), "both": ("above", "below")}
_CAPTION = restyled(PLAIN, (("align", CENTER),))


class _Size(NamedTuple):
    """In dots."""

    width: int
    height: int


def _quiet(code: Code) -> int:
    """The blank dots that a scanner needs on each side."""
    return code.module * _QUIET.get(code.kind, 10 if code.kind in ONE_ROW and code.kind not in DATABAR else 2)


def picture(code: Code, profile: Capabilities) -> Bitmap:
    """The drawn symbol, a pixel for each dot."""
    if code.kind in ONE_ROW:
        return Bitmap.from_bits([linear.bars(code.kind, code.data, code.module)]).scaled(1, code.bar_height)
    if code.kind == "maxicode":
        return matrix.maxicode(code.data, round(profile.positions(matrix.MAXICODE_MM) / profile.dot_width))
    if code.kind == "qr":
        return qr.modules(code.data.encode(), code.ec).scaled(code.module, code.module)
    return matrix.modules(code.kind, code.data, code.ec, code.columns).scaled(code.module, code.module)


def _size(sheet: Sheet, code: Code, native: bool) -> _Size:
    profile = sheet.profile
    if code.kind == "qr":
        side = qr.side(code.data.encode(), code.ec) * code.module
        return _Size(side, side)
    if code.kind in ONE_ROW:
        wide = profile.wide_bars[code.module - 1] if native and code.kind in TWO_WIDTHS else 0
        sets = "BA" if native and sheet.costs.picks_code_sets else "BCA"
        return _Size(len(linear.bars(code.kind, code.data, code.module, wide, sets)), code.bar_height)
    if code.kind == "maxicode":
        bitmap = picture(code, profile)
        return _Size(bitmap.width, bitmap.height)
    # Firmware may pack data less tightly than we do, so an area that we size has room for plain bytes.
    loose = native and not sheet.costs.aligns_symbols and code.kind not in DATABAR
    bitmap = matrix.modules(code.kind, b"\x80" * len(code.data) if loose else code.data, code.ec, code.columns)
    return _Size(bitmap.width * code.module, bitmap.height * code.module)


def _level(kind: str, asked: str, data: str) -> str:
    if kind not in _LEVELS:
        if asked:
            raise ReceiptError(f"{kind} has no choice of ec", hint="leave it out")
        return ""
    if kind in PDF417:
        return _PDF417_LEVELS.get(asked, asked) or str(2 + sum(len(data) > size for size in (60, 240, 480)))
    if asked and asked not in _LEVELS[kind]:
        raise ReceiptError(f"{kind} has no level ec={asked}", hint=f"choose from: {', '.join(_LEVELS[kind])}")
    return asked or _LEVELS[kind][0]


def _requested(sheet: Sheet, element: Element) -> Code:
    profile, options = sheet.profile, element.options
    kind = options.get("type", "qr")
    data = checks.checked(kind, options["data"])
    for name, kinds in (
        ("height", ONE_ROW),
        ("hri", (*ONE_ROW, *DATABAR)),
        ("columns", (*PDF417, "databar_expanded_stacked")),
    ):
        if options.get(name, "none") != "none" and kind not in kinds:
            raise ReceiptError(f"{kind} has no {name}", hint="leave it out; module sets the size")
    usual = (3 if profile.coarse else 4) if kind in SQUARE else 2
    module = across(profile, options["module"], profile.width) // profile.dot_width if "module" in options else usual
    height = down(
        profile, options.get("height", Length(4 if kind == "databar_truncated" else 10, "mm")), profile.line_spacing
    )
    if module < 1 or height < 1:
        raise ReceiptError("a symbol's module and height are at least one dot", hint="make them larger")
    sheet.expect(height)
    hri = options.get("hri", "below" if kind in ONE_ROW else "none")
    level = _level(kind, options.get("ec", ""), data)
    return Code(kind, data, min(module, 64), height if kind in ONE_ROW else 0, hri, level, options.get("columns", 0))


def _variants(code: Code, room: int) -> Iterator[Code]:
    """The symbol as asked for, then ever narrower."""
    for module in range(code.module, 0, -1):
        if code.columns or code.kind not in (*PDF417, "databar_expanded_stacked"):
            yield code._replace(module=module)
            continue
        # Start from the columns that make the symbol about twice as wide as high.
        most = 4 if code.kind == "micropdf417" else min(30, room // module // 17)
        best = 2 if code.kind not in PDF417 else max(1, min(most, round((len(code.data) / 3) ** 0.5)))
        for columns in (*range(best, 0, -1), *range(best + 1, most + 1)):
            yield code._replace(module=module, columns=columns)


def _may_be_native(sheet: Sheet, code: Code, frame: Frame) -> bool:
    profile = sheet.profile
    if code.kind not in profile.symbols or frame.edges or frame.flipped or frame.drawn or frame.turned:
        return False
    return sheet.costs.prints_symbol(_as_sent(sheet, code), frame.in_page)


def _as_sent(sheet: Sheet, code: Code) -> Code:
    """Without its caption if the printer cannot print that, which is then set as a line of text."""
    return code if code.hri in sheet.profile.hri and sheet.costs.prints_symbol(code) else code._replace(hri="none")


def _fit(sheet: Sheet, asked: Code, frame: Frame) -> tuple[Code, _Size, bool]:
    """The first variant that fits with its quiet zones, and whether the printer draws it."""
    room, failure, last = frame.width // sheet.profile.dot_width, None, None
    for code in _variants(asked, room):
        sheet.report.check_time()
        for native in (True, False) if _may_be_native(sheet, code, frame) else (False,):
            try:
                size = _size(sheet, code, native)
            except ReceiptError as error:
                failure = error
                continue
            if size.width + 2 * _quiet(code) <= room:
                return code, size, native
            if last is None or size.width < last[1].width:
                last = code, size, native
    if last is None:
        raise failure or ReceiptError(f"there is no room for the {asked.kind}")
    # The unprinted edge of the paper is quiet too.
    if last[1].width <= room and frame.width == sheet.profile.width and not frame.in_page:
        return last
    raise ReceiptError(
        f"the {asked.kind} needs {last[1].width + 2 * _quiet(last[0])} dots at its narrowest, but there are {room}",
        hint="shorten the data, or choose a denser kind such as qr",
    )


def put_code(sheet: Sheet, element: Element, frame: Frame) -> None:
    profile, origin, align = sheet.profile, element.location, element.look.align
    asked = _requested(sheet, element)
    code, size, native = _fit(sheet, asked, frame)
    if code.module < asked.module and "module" in element.options and code.kind != "maxicode":
        sheet.report.warn(
            f"the {code.kind} was narrowed to module={code.module} to fit the paper", origin, "shorten the data"
        )
    width = size.width * profile.dot_width
    quiet = min(_quiet(code) * profile.dot_width, (frame.width - width) // 2)
    x = frame._replace(left=frame.left + quiet, width=frame.width - 2 * quiet).x_for(width, align)
    x -= x % profile.dot_width
    # Blank rows keep neighbours out of the quiet zone, and two barcodes from reading as one.
    margin = max(2, round(profile.rows(0.75))) if code.kind in ONE_ROW else _quiet(code)
    sent = _as_sent(sheet, code) if native else code._replace(hri="none")
    sides = _SIDES[code.hri] if sent.hri == "none" else ()
    sheet.feed(0 if frame.in_page else margin, frame, origin)
    if "above" in sides:
        _caption(sheet, code, x, width, frame, origin)
    if native:
        centred = align == CENTER and sheet.costs.aligns_symbols and frame.x_for(0, CENTER) == profile.width // 2
        height = size.height + len(_SIDES[sent.hri]) * profile.cell[1]
        sheet.add(Symbol(x, height, sent, origin, CENTER if centred else LEFT))
    else:
        sheet.raster(x, in_positions(picture(code, profile), cast(Any, profile)), frame, origin)
    if "below" in sides:
        sheet.feed(2 * profile.coarse, frame, origin)
        _caption(sheet, code, x, width, frame, origin)
    elif not frame.in_page:
        sheet.feed(margin, frame, origin)


def _caption(sheet: Sheet, code: Code, x: int, width: int, frame: Frame, origin: Location) -> None:
    text = checks.readable(code.kind, code.data)
    room = min(frame.width, max(width, len(text) * sheet.plain.advance))
    left = min(max(frame.left, x - (room - width) // 2), frame.left + frame.width - room)
    put_text(sheet, ((text, _CAPTION),), _CAPTION, frame._replace(left=left, width=room), origin)
