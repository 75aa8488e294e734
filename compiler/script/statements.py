"""Compiles content, grouping and device statements into steps that add nodes to a document."""

import re
from collections.abc import Callable
from typing import Any

from receiptc.compiler.document import Cell, Element, Look, Node, Row, Text, restyled
from receiptc.compiler.expressions.compiling import failure
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.expressions.values import describe
from receiptc.compiler.script.arguments import Arguments, constant
from receiptc.compiler.script.receipt import compile_receipt
from receiptc.compiler.script.step import Step
from receiptc.compiler.script.strings import compile_spans, compile_texts, has_tags, parts_of, printable
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

# A block that has taken its margin does not hand it down again.
_INSIDE = (("margin", None),)
_new = tuple.__new__


def compile_statement(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    step = _COMPILERS.get(statement.keyword, _element)(statement, arguments, body)
    if "upside_down" not in arguments.given or statement.keyword == "receipt":
        return step

    def turned(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        inner: list[Node] = []
        step(scope, look, inner, expansion)
        if arguments.resolve(scope, look, expansion)[1]["upside_down"]:
            inner = [Element("turned", {}, look, statement.location, tuple(inner))]
        out += inner

    return turned


def _text(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    fill, location = compile_spans(arguments.free, arguments.expressions), statement.location

    def text(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look = arguments.resolve(scope, look, expansion)[0]
        out.append(Text(fill(scope, look, expansion), look, location))

    return text


def _row(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    values, expressions, location = arguments.free, arguments.expressions, statement.location
    if bool(values) == bool(statement.body):
        raise ReceiptError(
            "a row has either its cells' strings or a block of 'cell' statements", location, 'as in: row "Tea" "2.50"'
        )
    if values and not arguments.given & {"span", "align"} and not any(map(has_tags, values)):
        texts = compile_texts([(parts_of(value), value.location) for value in values], expressions)
        styled = bool(arguments.given)

        def plain_row(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
            if styled:
                look = arguments.resolve(scope, look, expansion)[0]
            out.append(_new(Row, (texts(scope, expansion), look, location)))

        return plain_row
    fills = [compile_spans([value], expressions) for value in values]

    def row(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        cells = [Cell(fill(scope, look, expansion), overflow=look.overflow) for fill in fills]
        inner: list[Node] = []
        body(scope, look, inner, expansion)
        for node in inner:
            if not isinstance(node, Element) or node.keyword != "cell":
                raise ReceiptError("only 'cell' statements belong in a row's block", node.location, 'write cell "text"')
            cells.append(node.options["cell"])
        spans = options.get("span", ())
        if len(spans) > len(cells):
            raise ReceiptError(
                f"span has {len(spans)} entries for {len(cells)} cells", location, "give one for each cell"
            )
        cells[: len(spans)] = [cell._replace(span=span) for cell, span in zip(cells, spans, strict=False)]
        if "align" in arguments.given:
            cells = [cell._replace(align=look.align) if cell.align is None else cell for cell in cells]
        out.append(Row(tuple(cells), look, location))

    return row


def _cell(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    fill = compile_spans(arguments.free, arguments.expressions)

    def cell(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        align = look.align if "align" in arguments.given else None
        content = Cell(fill(scope, look, expansion), options.get("span", 1), align, look.overflow)
        out.append(Element("cell", {"cell": content}, look, statement.location))

    return cell


def _style(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    return lambda scope, look, out, expansion: body(scope, arguments.resolve(scope, look, expansion)[0], out, expansion)


def _element(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    keyword, location = statement.keyword, statement.location

    def element(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        children: list[Node] = []
        if statement.body:
            body(scope, restyled(look, _INSIDE), children, expansion)
        elif keyword == "image":
            options = {
                **options,
                "source": _picture(options["source"], arguments, expansion, statement.values[0].location),
            }
        elif keyword == "validate":
            options = {"text": printable(options["text"], expansion.report, location)}
        out.append(Element(keyword, options, look, location, tuple(children)))

    return element


def _picture(source: Any, arguments: Arguments, expansion: Expansion, location: Location) -> Any:
    """A file inside the allowed folders, or what carries the picture itself."""
    if isinstance(source, bytes) or (isinstance(source, str) and source.startswith("data:")):
        return source
    if isinstance(source, str) or hasattr(type(source), "__fspath__"):
        path = arguments.folders.find(str(source), arguments.folder, location)
        expansion.report.files[path] = None
        return path
    if hasattr(type(source), "getbands"):
        return source
    try:
        shown = describe(source)
    except Exception as error:
        raise failure(error, location) from None
    raise ReceiptError(f"{shown} is not an image", location, "give a file name, a data URI or a Pillow image")


def _own_bytes(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    keyword, values = statement.keyword, list(arguments.free)
    for value in values:
        if constant(value) is None:
            raise ReceiptError(
                f"'{keyword}' takes no data",
                value.location,
                "write its values out, and choose between statements with 'if'",
            )
    if not values:
        raise ReceiptError(
            f"'{keyword}' needs values", statement.location, 'as in: command "ESC G" 1, or raw "1B 47 01"'
        )
    name = str(constant(values.pop(0))) if keyword == "command" else ""
    if keyword == "command" and not name.strip():
        raise ReceiptError("'command' needs the name of a command", statement.location, 'as in: command "ESC G" 1')
    options = {"name": name, "arguments": tuple(_operand(value, hexadecimal=not name) for value in values)}
    return lambda scope, look, out, expansion: out.append(Element("raw", options, look, statement.location))


def _operand(value: syntax.Value, hexadecimal: bool) -> int | bytes:
    written = constant(value)
    try:
        if isinstance(value, syntax.ListValue):
            return bytes(int(word, 0) for word in written)
        if isinstance(value, syntax.Word):
            return bytes([int(written, 0)]) if hexadecimal else int(written, 0)
        return bytes.fromhex(re.sub(r"0x|\\x|,", " ", written)) if hexadecimal else written.encode("latin-1")
    except ValueError:
        hint = 'write numbers such as 27 or 0x1B, a [list] of bytes, or a string ("1B 40" for raw)'
        raise ReceiptError("this is not a byte value", value.location, hint) from None


_COMPILERS: dict[str, Callable[[syntax.Statement, Arguments, Step], Step]] = {
    "text": _text,
    "row": _row,
    "cell": _cell,
    "style": _style,
    "receipt": compile_receipt,
    "command": _own_bytes,
    "raw": _own_bytes,
}
