"""The statements `row` and `cell`."""

from typing import Any

from receiptc.compiler.document import Cell, CellStatement, Look, Node, Row, RowForm, Stack, VAlign, restyled, row_form
from receiptc.compiler.expressions.functions import Line
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.step import Step, nodes_inside
from receiptc.compiler.script.strings import Paragraphs
from receiptc.compiler.script.writer import Lines
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

# The blocks of a cell line up as the cell does, whatever alignment the table has as a whole. A leader belongs to the
# row around them.
_IN_CELL = (("align", None), ("leader", ""))


def compile_row(statement: syntax.Statement, arguments: Arguments, body: Step) -> Lines:
    if bool(arguments.free) == bool(statement.body):
        message = "a row has either its cells' strings or a block of 'cell' statements"
        raise ReceiptError(message, statement.location, 'as in: row "Tea" "2.50"')
    if statement.body:
        return arguments.writer.call_of(_row_of_statements(statement, arguments, body))
    return _row_of_strings(statement, arguments)


def _row_of_strings(statement: syntax.Statement, arguments: Arguments) -> Lines:
    writer = arguments.writer
    paragraphs = Paragraphs([[value] for value in arguments.free], writer.expressions)

    def form_for(look: Look, **options: Any) -> RowForm:
        cells = [Cell(looks, look) for looks in paragraphs.looks(look)]
        return _form(cells, look, arguments, statement.location, **options)

    return [
        Line(f"form = {arguments.settled(form_for)}"),
        *paragraphs.printing("form.look", writer),
        Line(f"out.append({writer.name_for('Row', Row)}(form, texts, {writer.traced(statement.location)}))"),
    ]


def _row_of_statements(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def row(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        cells: list[Cell] = []
        texts: list[str] = []
        stacks: list[Stack] = []
        for node in nodes_inside(body, scope, look, expansion):
            if not isinstance(node, CellStatement):
                hint = 'write cell "text", or put it under "cell:"'
                raise ReceiptError("only 'cell' statements belong in a row's block", node.location, hint)
            cells.append(node.cell)
            texts += node.texts
            if node.stack:
                stacks.append(node.stack)
        form = _form(cells, look, arguments, statement.location, **options)
        out.append(Row(form, texts, expansion.traced(statement.location), stacks))

    return row


def _form(
    cells: list[Cell],
    look: Look,
    arguments: Arguments,
    location: Location,
    span: tuple[int, ...] = (),
    valign: VAlign = "top",
) -> RowForm:
    """The form of some cells under the attributes of their row."""
    if len(span) > len(cells):
        raise ReceiptError(f"span has {len(span)} entries for {len(cells)} cells", location, "give one for each cell")
    for index, columns in enumerate(span):
        cells[index] = cells[index]._replace(span=columns)
    if "align" in arguments.given:
        cells = [cell._replace(align=cell.align or look.align) for cell in cells]
    return row_form(tuple(cells), look, valign)


def compile_cell(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    if arguments.free and statement.body:
        hint = 'move the text into the block, as text "..."'
        raise ReceiptError("a cell has either a string or a block", statement.location, hint)
    paragraphs = Paragraphs([arguments.free], arguments.writer.expressions)
    printed = paragraphs.printer(arguments.writer)

    def cell(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        location = expansion.traced(statement.location)
        align = look.align if "align" in arguments.given else None
        form = Cell(paragraphs.looks(look)[0], look, align=align, holds_blocks=bool(statement.body), **options)
        if statement.body:
            blocks: list[Node] = []
            body(scope, restyled(look, _IN_CELL), blocks, expansion)
            out.append(CellStatement(form, (), location, Stack(blocks, location)))
        else:
            out.append(CellStatement(form, printed(scope, look, expansion), location))

    return cell
