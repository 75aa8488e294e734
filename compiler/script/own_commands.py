"""The statements `command` and `raw`, which send what the language has no word for."""

import re

from receiptc.compiler.devices import OwnCommand
from receiptc.compiler.document import Look, Node
from receiptc.compiler.expressions.state import Expansion, Scope
from receiptc.compiler.script.arguments import Arguments, constant
from receiptc.compiler.script.step import Step
from receiptc.core.errors import ReceiptError
from receiptc.grammar import syntax

# What people write between hexadecimal bytes.
_SEPARATORS = r"0x|\\x|,"


def compile_own_command(statement: syntax.Statement, arguments: Arguments, body: Step) -> Step:
    keyword, values = statement.keyword, list(arguments.free)
    for value in values:
        if constant(value) is None:
            hint = "write its values out, and choose between statements with 'if'"
            raise ReceiptError(f"'{keyword}' takes no data", value.location, hint)
    if not values:
        hint = 'as in: command "ESC G" 1, or raw "1B 47 01"'
        raise ReceiptError(f"'{keyword}' needs values", statement.location, hint)
    name = ""
    if keyword == "command":
        name = str(constant(values.pop(0)))
        if not name.strip():
            raise ReceiptError("'command' needs the name of a command", statement.location, 'as in: command "ESC G" 1')
    operands = tuple(_operand(value, is_raw=not name) for value in values)

    def own_command(scope: Scope, look: Look, out: list[Node], expansion: Expansion) -> None:
        out.append(OwnCommand(expansion.traced(statement.location), name, operands))

    return own_command


def _operand(value: syntax.Value, is_raw: bool) -> int | bytes:
    written = constant(value)
    try:
        if isinstance(value, syntax.ListValue):
            return bytes(int(word, 0) for word in written)
        if isinstance(value, syntax.Word):
            number = int(written, 0)
            return bytes([number]) if is_raw else number
        if is_raw:
            return bytes.fromhex(re.sub(_SEPARATORS, " ", written))
        return str(written).encode("latin-1")
    except ValueError:
        hint = 'write numbers such as 27 or 0x1B, a [list] of bytes, or a string ("1B 40" for raw)'
        raise ReceiptError("this is not a byte value", value.location, hint) from None
