"""The statements `row` and `cell`."""

from dataclasses import replace

from receiptc.compiler.document import Cell, CellStatement, Look, Node, Row, Span, Stack, restyled
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.step import Step, nodes_inside
from receiptc.compiler.script.strings import Paragraphs
from receiptc.core.errors import ReceiptError
from receiptc.grammar import syntax

# The blocks of a cell line up as the cell does, whatever alignment the table has as a whole.
_IN_CELL = (("align", None),)


def compile_row(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    location = statement.location
    if bool(arguments.free) == bool(statement.body):
        message = "a row has either its cells' strings or a block of 'cell' statements"
        raise ReceiptError(message, location, 'as in: row "Tea" "2.50"')
    texts = Paragraphs([[value] for value in arguments.free], arguments.expressions)
    has_align = "align" in arguments.given

    def row(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        if statement.body:
            cells = [_cell_of(node) for node in nodes_inside(body, scope, look, expansion)]
        else:
            cells = [Cell(spans, look) for spans in texts.fill(scope, look, expansion)]
        if has_align:
            cells = [replace(cell, align=cell.align or look.align) for cell in cells]
        if "span" in options:
            spans = options["span"]
            if len(spans) > len(cells):
                message = f"span has {len(spans)} entries for {len(cells)} cells"
                raise ReceiptError(message, location, "give one for each cell")
            cells[: len(spans)] = [replace(cell, span=span) for cell, span in zip(cells, spans, strict=False)]
        out.append(Row(cells, look, expansion.traced(location), options.get("valign", "top")))

    return row


def _cell_of(node: Node) -> Cell:
    if not isinstance(node, CellStatement):
        hint = 'write cell "text", or put it under "cell:"'
        raise ReceiptError("only 'cell' statements belong in a row's block", node.location, hint)
    return node.cell


def compile_cell(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    if arguments.free and statement.body:
        hint = 'move the text into the block, as text "..."'
        raise ReceiptError("a cell has either a string or a block", statement.location, hint)
    texts = Paragraphs([arguments.free], arguments.expressions)
    has_align = "align" in arguments.given

    def cell(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        location = expansion.traced(statement.location)
        content: list[Span] | Stack
        if statement.body:
            blocks: list[Node] = []
            body(scope, restyled(look, _IN_CELL), blocks, expansion)
            content = Stack(blocks, location)
        else:
            (content,) = texts.fill(scope, look, expansion)
        out.append(CellStatement(Cell(content, look, align=look.align if has_align else None, **options), location))

    return cell
