"""Compiles content, grouping and device statements into code that adds blocks to a document.

A block's fields are named as its statement's attributes are, so most statements need no code of their own.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from receiptc.compiler import document as blocks
from receiptc.compiler.devices import DEVICES, StoredLogo, Validate
from receiptc.compiler.document import Look, Node, Paragraph, UpsideDown, restyled
from receiptc.compiler.expressions.functions import Line, failure
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.expressions.values import describe
from receiptc.compiler.graphics import Barcode, Picture
from receiptc.compiler.script.arguments import Arguments
from receiptc.compiler.script.own_commands import compile_own_command
from receiptc.compiler.script.receipt import compile_receipt
from receiptc.compiler.script.rows import compile_cell, compile_row
from receiptc.compiler.script.step import LOOKS_OF_A_STATEMENT, Step, nodes_inside
from receiptc.compiler.script.strings import Paragraphs, printable
from receiptc.compiler.script.writer import Lines
from receiptc.core.errors import Location, ReceiptError
from receiptc.grammar import syntax

_CONTAINERS: Mapping[str, Callable[..., Node]] = {
    "table": blocks.Grid,
    "box": blocks.Box,
    "page": blocks.Canvas,
    "at": blocks.At,
}
_WITH_LOOK: Mapping[str, Callable[..., Node]] = {
    "barcode": Barcode,
    "qr": Barcode,
    "logo": StoredLogo,
    "rule": blocks.Rule,
}
_WITHOUT_LOOK: Mapping[str, Callable[..., Node]] = {
    "feed": blocks.Space,
    "line": blocks.Stroke,
    "rect": blocks.Rect,
    **DEVICES,
}


def compile_statement(statement: syntax.Statement, arguments: Arguments, body: Step) -> Lines:
    """Any statement that is not logic. `body` is the step of its block."""
    writer = arguments.writer
    if statement.keyword == "text":
        lines = _text(statement, arguments)
    elif statement.keyword == "row":
        lines = compile_row(statement, arguments, body)
    else:
        lines = writer.call_of(_STEPS.get(statement.keyword, _simple)(statement, arguments, body))
    if "upside_down" not in arguments.given or statement.keyword == "receipt":
        return lines
    step = writer.step(lines)

    def turnable(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        inner: list[Node] = []
        step(scope, look, inner, expansion)
        if arguments.is_upside_down(scope, expansion):
            out.append(UpsideDown(inner, expansion.traced(statement.location)))
        else:
            out += inner

    return writer.call_of(turnable)


def _simple(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    keyword = statement.keyword

    def simple(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        location = expansion.traced(statement.location)
        if keyword in _CONTAINERS:
            out.append(_CONTAINERS[keyword](nodes_inside(body, scope, look, expansion), look, location, **options))
        elif keyword in _WITH_LOOK:
            out.append(_WITH_LOOK[keyword](look=look, location=location, **options))
        else:
            out.append(_WITHOUT_LOOK[keyword](location, **options))

    if keyword in _CONTAINERS or arguments.has_data:
        return simple
    return _made_once(simple)


def _made_once(step: Step) -> Step:
    """For a block without data, which is the same whenever it has the same look and the same caller."""
    made: dict[tuple[Look, int], Node] = {}

    def made_once(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        # The block's location keeps the caller, and so its id, alive.
        key = look, id(expansion.caller)
        block = made.get(key)
        if block is not None:
            out.append(block)
            return
        step(scope, look, out, expansion)
        if len(made) >= LOOKS_OF_A_STATEMENT:
            made.clear()
        made[key] = out[-1]

    return made_once


def _text(statement: syntax.Statement, arguments: Arguments) -> Lines:
    writer = arguments.writer
    paragraphs = Paragraphs([arguments.free], writer.expressions)
    looks = arguments.settled(lambda look: (look, paragraphs.looks(look)[0]))
    paragraph = writer.name_for("Paragraph", Paragraph)
    return [
        Line(f"own_look, looks = {looks}"),
        *paragraphs.printing("own_look", writer),
        Line(f"out.append({paragraph}(texts, looks, own_look, {writer.traced(statement.location)}))"),
    ]


def _rule(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    writer = arguments.writer
    if "title" not in arguments.given:
        return _simple(statement, arguments, body)
    titles = Paragraphs([[arguments.printed["title"]]], writer.expressions)
    printed = titles.printer(writer)
    has_align = "align" in arguments.given

    def rule(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        location = expansion.traced(statement.location)
        block = blocks.Rule(look, location, **options)
        if any(texts := printed(scope, look, expansion)):
            title_look = look if has_align else restyled(look, (("align", "center"),))
            block.title = Paragraph(texts, titles.looks(title_look)[0], title_look, location)
        out.append(block)

    return rule


def _style(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def style(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, _ = arguments.resolve(scope, look, expansion)
        body(scope, look, out, expansion)

    return style


def _validate(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def validate(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        _, options = arguments.resolve(scope, look, expansion)
        location = expansion.traced(statement.location)
        out.append(Validate(location, printable(options["text"], expansion.report, location)))

    return validate


def _image(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    def find(name: str, beside: Path | None) -> Path:
        return arguments.folders.find(name, beside or arguments.folder, statement.location)

    def image(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        look, options = arguments.resolve(scope, look, expansion)
        picture = Picture(look=look, location=expansion.traced(statement.location), find=find, **options)
        picture.source = _source_of(picture.source, arguments, expansion, statement.values[0].location)
        out.append(picture)

    return image


def _source_of(source: Any, arguments: Arguments, expansion: Expansion, location: Location) -> Any:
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


_STEPS: Mapping[str, Callable[[syntax.Statement, Arguments, Step], Step]] = {
    "cell": compile_cell,
    "rule": _rule,
    "style": _style,
    "image": _image,
    "validate": _validate,
    "receipt": compile_receipt,
    "command": compile_own_command,
    "raw": compile_own_command,
}
