"""Places barcodes and 2D symbols, with their quiet zones and captions."""

from dataclasses import replace

from receiptc.compiler.document import PLAIN, Paragraph, restyled
from receiptc.compiler.graphics import Barcode
from receiptc.compiler.layout.code_fitting import Fit, best_fit, requested
from receiptc.compiler.layout.context import Context
from receiptc.compiler.layout.frame import Blank, CodeBox, Frame, Measure, Region, offset_for
from receiptc.compiler.symbols import checks
from receiptc.compiler.symbols.code import Code
from receiptc.compiler.symbols.kinds import SYMBOLOGIES
from receiptc.compiler.symbols.shapes import quiet_zone
from receiptc.core.errors import ReceiptError

_CAPTION = restyled(PLAIN, (("align", "center"), ("dir", "ltr")))
_CAPTION_LINES = {"none": 0, "above": 1, "below": 1, "both": 2}
# Bars need no quiet zone above and below. This much keeps two barcodes from reading as one.
_BAR_MARGIN_MM = 0.75
# The dots of a dot-matrix head are so large that a caption would touch the bars.
_COARSE_CAPTION_GAP = 2


def measure(context: Context, barcode: Barcode) -> Measure:
    """A symbol gives up some of its width only if it would take over two thirds of the paper, and has no `width`."""
    metrics = context.metrics
    if barcode.width and barcode.width.unit == "%":
        # A share of its column says nothing about how wide the column should be.
        barcode = replace(barcode, width=None)
    asked = requested(context, barcode, metrics.width)
    natural = least = best_fit(context, asked, Region(0, metrics.width, place="cell"))
    if not asked.holds_width:
        least = best_fit(context, asked, Region(0, metrics.width * 2 // 3, place="cell"))
    code = asked.code
    caption = 0 if code.hri == "none" else len(checks.readable(code.kind, code.data)) * context.cell
    own = Measure(
        least.width_with_quiet_zones * metrics.dot_width,
        max(natural.width_with_quiet_zones * metrics.dot_width, caption),
    )
    return context.with_margins(own, barcode.look)


def lay_out(context: Context, barcode: Barcode, region: Region) -> Frame:
    metrics, origin = context.metrics, barcode.location
    region = context.inset(region, barcode.look)
    fit = _fitted(context, barcode, region)
    code = fit.code
    side = context.side_in(region, barcode.look)
    width = fit.size.width * metrics.dot_width
    quiet = min(quiet_zone(code) * metrics.dot_width, (region.width - width) // 2)
    x = region.left + quiet + offset_for(side, region.width - 2 * quiet - width)
    x -= x % metrics.dot_width

    sent = code if _printer_sets_caption(context, fit, region) else code._replace(hri="none")
    height = fit.size.height + _CAPTION_LINES[sent.hri] * metrics.cell[1]
    centred = side == "center" and region.left + region.width // 2 == metrics.width // 2
    own_caption = code.hri if sent.hri == "none" else "none"
    margin = Blank(quiet_rows(context, code), origin, region.edges, is_quiet_zone=True)

    frame = Frame.of(margin)
    if own_caption in ("above", "both"):
        frame.extend(_caption(context, barcode, code, region, x, width))
    frame.add(CodeBox(x, width, height, sent, origin, region.edges, fit.native, centred))
    if own_caption in ("below", "both"):
        if metrics.coarse:
            frame.add(Blank(_COARSE_CAPTION_GAP, origin, region.edges))
        frame.extend(_caption(context, barcode, code, region, x, width))
    else:
        frame.add(margin)
    return frame


def quiet_rows(context: Context, code: Code) -> int:
    """The blank rows above and below a symbol."""
    if SYMBOLOGIES[code.kind].is_one_row:
        return max(2, round(context.metrics.rows(_BAR_MARGIN_MM)))
    return quiet_zone(code)


def _fitted(context: Context, barcode: Barcode, region: Region) -> Fit:
    metrics = context.metrics
    request = requested(context, barcode, region.width)
    asked, fit = request.code, best_fit(context, request, region)
    room = region.width // metrics.dot_width
    # The unprinted edge of the paper is quiet too.
    has_whole_paper = region.width == metrics.width and region.place != "page"
    if (fit.size.width if has_whole_paper else fit.width_with_quiet_zones) > room:
        raise ReceiptError(
            f"the {asked.kind} needs {fit.width_with_quiet_zones} dots at its narrowest, but there are {room}",
            hint="shorten the data, or choose a denser kind such as qr",
        )
    if barcode.module and fit.code.module < asked.module and asked.kind != "maxicode":
        message = f"the {asked.kind} was narrowed to module={fit.code.module} to fit the paper"
        context.report.warn(message, barcode.location, "shorten the data")
    is_narrowed = fit.code.module < asked.module or fit.code.width < asked.width
    if barcode.width and barcode.width.unit != "%" and is_narrowed:
        millimetres = fit.size.width * metrics.dot_width / metrics.positions(1)
        message = f"the {asked.kind} was narrowed to {millimetres:.1f} mm to fit with its quiet zones"
        context.report.warn(message, barcode.location, "ask for a smaller width, or give it more room")
    return fit


def _printer_sets_caption(context: Context, fit: Fit, region: Region) -> bool:
    if not fit.native or fit.code.hri == "none" or region.place == "cell":
        return False
    return context.symbols.prints_symbol(fit.code, in_page=region.place == "page")


def _caption(context: Context, barcode: Barcode, code: Code, region: Region, x: int, width: int) -> Frame:
    """The data as text, centred on the bars as far as the region allows."""
    text = checks.readable(code.kind, code.data)
    room = min(region.width, max(width, len(text) * context.cell))
    left = max(region.left, x - (room - width) // 2)
    left = min(left, region.left + region.width - room)
    caption = Paragraph([text], (_CAPTION,), _CAPTION, barcode.location)
    return context.lay_out(caption, region._replace(left=left, width=room))
