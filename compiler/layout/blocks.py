"""The table of all kinds of block, and the layout of a whole document."""

from collections.abc import Mapping
from typing import NoReturn

from receiptc.compiler import document as blocks
from receiptc.compiler.devices import DEVICES
from receiptc.compiler.document import Document, Node, UpsideDown
from receiptc.compiler.graphics import Barcode, Picture
from receiptc.compiler.layout import box, grid, paragraph, rule, stack
from receiptc.compiler.layout.context import BlockKind, Context
from receiptc.compiler.layout.frame import Frame, Region
from receiptc.compiler.report import Report
from receiptc.compiler.target import Metrics, SymbolSupport
from receiptc.compiler.text.missing import MissingCharacters
from receiptc.core.errors import ReceiptError
from receiptc.core.units import Length


def _only_in(keyword: str, parent: str) -> BlockKind:
    """For a statement that only its parent lays out."""

    def refuse(context: Context, node: Node, region: Region) -> NoReturn:
        raise ReceiptError(f"'{keyword}' belongs directly in a {parent}", hint=f"put it under '{parent}:'")

    return BlockKind(stack.measure_nothing, refuse)


class _Kinds(dict[type, BlockKind]):
    """The kinds that a receipt of text does without are loaded when the first of them is met."""

    def __missing__(self, kind: type) -> BlockKind:
        from receiptc.compiler.layout import canvas, code, fixed_rows, picture

        others = {
            Picture: BlockKind(picture.measure, picture.lay_out),
            Barcode: BlockKind(code.measure, code.lay_out),
            blocks.Canvas: BlockKind(canvas.measure, canvas.lay_out),
            blocks.FixedRow: BlockKind(stack.measure_nothing, fixed_rows.lay_out_row),
            blocks.FixedBorder: BlockKind(stack.measure_nothing, fixed_rows.lay_out_border),
        }
        self.update(others)
        return others[kind]


_COMMON_KINDS: Mapping[type, BlockKind] = {
    blocks.Paragraph: BlockKind(paragraph.measure, paragraph.lay_out),
    blocks.Stack: BlockKind(stack.measure_stack, stack.lay_out_stack),
    blocks.UpsideDown: BlockKind(stack.measure_stack, stack.lay_out_upside_down),
    blocks.Row: BlockKind(grid.measure_loose_row, grid.lay_out_loose_row),
    blocks.Grid: BlockKind(grid.measure, grid.lay_out),
    blocks.Box: BlockKind(box.measure, box.lay_out),
    blocks.Rule: BlockKind(rule.measure, rule.lay_out),
    blocks.Space: BlockKind(stack.measure_nothing, stack.lay_out_space),
    blocks.Lenient: BlockKind(stack.measure_nothing, stack.lay_out_leniently),
    blocks.At: _only_in("at", "page"),
    blocks.Stroke: _only_in("line", "page"),
    blocks.Rect: _only_in("rect", "page"),
    blocks.CellStatement: _only_in("cell", "row"),
    **dict.fromkeys(DEVICES.values(), BlockKind(stack.measure_nothing, stack.lay_out_device)),
}
_KINDS = _Kinds(_COMMON_KINDS)


def lay_out(
    document: Document, metrics: Metrics, symbols: SymbolSupport, missing: MissingCharacters, report: Report
) -> Frame:
    """The frame of a whole receipt."""
    context = Context(_KINDS, document, metrics, symbols, missing, report)
    nodes, settings = document.nodes, document.settings
    if landscape := settings.get("landscape"):
        from receiptc.compiler.layout.landscape import lay_out_landscape

        line_length = landscape if isinstance(landscape, Length) else None
        return lay_out_landscape(context, nodes, line_length, settings.get("upside_down", False))
    if settings.get("upside_down"):
        nodes = (UpsideDown(nodes, document.location),)
    return context.stack(nodes, Region(0, metrics.width))
