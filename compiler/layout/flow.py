"""Walks a document from top to bottom, and gives the IR."""

from functools import partial

from receiptc.compiler.costs import Costs
from receiptc.compiler.document import PLAIN, Document, Element, Node, Row, Text
from receiptc.compiler.ir.ops import OneWay, Program
from receiptc.compiler.layout import devices
from receiptc.compiler.layout.borders import border_characters, put_border, put_rule
from receiptc.compiler.layout.codes import put_code
from receiptc.compiler.layout.fixed_rows import put_fixed_row
from receiptc.compiler.layout.folding import put_folded
from receiptc.compiler.layout.images import put_image
from receiptc.compiler.layout.lines import put_line
from receiptc.compiler.layout.old_ir import Action, Feed, Line, Op, Raster, converted, rows_of
from receiptc.compiler.layout.pages import put_page
from receiptc.compiler.layout.sheet import Frame, Sheet
from receiptc.compiler.layout.tables import put_loose_row, put_table
from receiptc.compiler.layout.text import put_text
from receiptc.compiler.lengths import across, down
from receiptc.compiler.report import Report
from receiptc.compiler.target import Capabilities
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import LimitError
from receiptc.core.units import Length

_BELONGS_IN = {"at": "page", "line": "page", "rect": "page", "cell": "row"}


def lay_out(document: Document, costs: Costs, report: Report) -> Program:
    sheet, settings, profile = Sheet(costs, report, document), document.settings, costs.capabilities
    nodes = document.nodes
    if settings.get("upside_down"):
        nodes = (Element("turned", {}, PLAIN, document.location, nodes),)
    frame = Frame(0, profile.width)
    try:
        for node in nodes:
            put_node(sheet, node, frame)
    except RecursionError:
        raise ReceiptError("blocks are nested too deeply", document.location, "flatten the template") from None
    ops = sheet.ops
    if profile.lead_in:
        _lead_in(ops, profile)
    if settings.get("one_way") and costs.action(OneWay(document.location)) is not None:
        ops.insert(0, Action("one_way", (), document.location))
    glyphs = tuple(glyph for _, glyph in sheet.glyphs.values())
    return Program([converted(op) for op in ops], glyphs, settings.get("copies", 1))


def _lead_in(ops: list[Op], profile: Capabilities) -> None:
    """The feed gear has play, which a first line has to take up; else two passes of the head would not meet."""
    missing = profile.line_spacing
    for index, op in enumerate(ops):
        if isinstance(op, Action | Feed):
            missing -= rows_of(op)
            continue
        if missing > 0 and (isinstance(op, Raster) or (isinstance(op, Line) and op.height > profile.cell[1])):
            ops.insert(index, Feed(missing, op.origin))
        return


def put_node(sheet: Sheet, node: Node, frame: Frame) -> None:
    try:
        sheet.report.check_time()
        if isinstance(node, Text):
            inner = sheet.inset(frame, node.look)
            put_folded(sheet, (node, inner), partial(put_text, sheet, node.spans, node.look, inner, node.location))
        elif isinstance(node, Row):
            put_loose_row(sheet, node, sheet.inset(frame, node.look), put_node)
        elif node.keyword in devices.KEYWORDS:
            devices.put_device(sheet, node, frame)
        elif node.keyword == "turned":
            with sheet.turned(frame) as flipped:
                for child in node.children:
                    put_node(sheet, child, flipped)
        else:
            _put_element(sheet, node, sheet.inset(frame, node.look))
    except ReceiptError as error:
        raise error.at(node.location) from None


def _put_element(sheet: Sheet, element: Element, frame: Frame) -> None:
    match element.keyword:
        case "table":
            put_table(sheet, element, frame, put_node)
        case "rule":
            content = element.options.get("style"), element.look, element.location, frame
            put_folded(sheet, content, partial(put_rule, sheet, element, frame))
        case "feed":
            _put_feed(sheet, element, frame)
        case "image":
            put_image(sheet, element, frame)
        case "barcode" | "qr":
            put_code(sheet, element, frame)
        case "box":
            _put_box(sheet, element, frame)
        case "fixed_row":
            put_fixed_row(sheet, element, frame)
        case "border":
            put_border(
                sheet,
                border_characters(sheet.profile, "single"),
                frame=frame,
                origin=element.location,
                **element.options,
            )
        case "lenient":
            _put_leniently(sheet, element, frame)
        case "page":
            put_page(sheet, element, frame, put_node)
        case keyword:
            raise ReceiptError(
                f"'{keyword}' belongs directly in a {_BELONGS_IN[keyword]}",
                hint=f"put it under '{_BELONGS_IN[keyword]}:'",
            )


def _put_leniently(sheet: Sheet, element: Element, frame: Frame) -> None:
    """For a language in which a faulty line is left out, rather than an error."""
    mark = sheet.mark()
    try:
        put_node(sheet, element.children[0], frame)
    except LimitError:
        raise
    except ReceiptError as error:
        sheet.rewind(mark)
        sheet.report.warn(f"this line is left out: {error.message}", element.location, error.hint)


def _put_feed(sheet: Sheet, feed: Element, frame: Frame) -> None:
    length, spacing = feed.options.get("length", Length(1)), sheet.profile.line_spacing
    rows = down(sheet.profile, length, spacing, spacing)
    if frame.edges and not length.unit and length.amount == int(length.amount):
        sheet.expect(rows)
        for _ in range(int(length.amount)):
            put_line(sheet, [], PLAIN, frame, feed.location)
    else:
        sheet.feed(rows, frame, feed.location)


def _put_box(sheet: Sheet, box: Element, frame: Frame) -> None:
    cell, border = sheet.plain.advance, box.options.get("border", "single")
    width = (
        min(frame.width, across(sheet.profile, box.options.get("width", Length(100, "%")), frame.width, cell))
        // cell
        * cell
    )
    left = frame.left + (frame.x_for(width, box.look.align) - frame.left) // cell * cell
    span, inset = (left, left + width - cell), cell * ((border != "none") + box.options.get("padding", 1))
    if width <= 2 * inset:
        raise ReceiptError("the box has no room for content", hint="widen it, or lower its padding")
    characters = border_characters(sheet.profile, border) if border != "none" else ""
    edges = tuple((x, characters[1]) for x in span) if characters else ()
    if characters:
        put_border(sheet, characters, span, (), span, frame, box.location)
    for child in box.children:
        put_node(sheet, child, frame._replace(left=left + inset, width=width - 2 * inset, edges=frame.edges + edges))
    if characters:
        put_border(sheet, characters, span, span, (), frame, box.location)
