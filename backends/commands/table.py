"""A dialect as a table of commands, which drives encoding, range checks and decoding."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from receiptc.backends.commands.fields import Cursor, Data, Ended, Field, Length, Number, Truncated, Value
from receiptc.core.errors import ReceiptError, suggest

if TYPE_CHECKING:
    from receiptc.backends.profiles.profile import Profile

_CONTROL_NAMES = (
    "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI "
    "DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"
)
_CONTROLS = {name: code for code, name in enumerate(_CONTROL_NAMES.split())}
TEXT, UNKNOWN = "text", "bytes"
CUT_SHORT = "the stream ends inside this command"


class Command:
    """`name` spells the opcode, as in "GS ( k"."""

    def __init__(self, name: str, meaning: str, *fields: Field) -> None:
        self.name = name
        self.meaning = meaning
        self.fields = fields
        self.parameters = [field for field in fields if not isinstance(field, Length)]
        self.opcode = bytes(_CONTROLS[word] if len(word) > 1 else ord(word) for word in name.split())

    def read(self, cursor: Cursor) -> bool:
        """Reads the parameters into the cursor. False if a key shows that this is another variant."""
        for field in self.fields:
            if isinstance(field, Length):
                count = int.from_bytes(cursor.take(field.size), field.order)
                cursor.peek(count, 0)
                cursor.end = cursor.position + count
                continue
            cursor.values[field.name] = value = field.read(cursor)
            if isinstance(field, Number) and isinstance(value, int) and field.key and not field.allows(value):
                return False
        return True

    def write(self, arguments: Sequence[Value]) -> bytes | None:
        """None if the arguments are not of this variant's number and kinds."""
        if len(arguments) != len(self.parameters):
            return None
        tail, waiting = b"", list(arguments)
        try:
            for field in reversed(self.fields):
                if isinstance(field, Length):
                    tail = len(tail).to_bytes(field.size, field.order) + tail
                    continue
                value = waiting.pop()
                if isinstance(field, Number) != isinstance(value, int):
                    return None
                if isinstance(value, int):
                    assert isinstance(field, Number)
                    value = value.to_bytes(field.size, "little")
                tail = value + (bytes([field.terminator]) if isinstance(field, Ended) else b"") + tail
        except OverflowError:
            return None
        return self.opcode + tail

    @property
    def usage(self) -> str:
        """The command with its parameters' names and ranges, for a hint."""

        def shown(field: Number | Data | Ended) -> str:
            if not isinstance(field, Number):
                return f"[{field.name}]"
            return f"{field.name}={field.ranges or f'0-{256**field.size - 1}'}"

        return " ".join([self.name, *map(shown, self.parameters)])


class Token(NamedTuple):
    """A command, a stretch of text, or bytes that are neither. A `fault` says why a printer would not obey."""

    offset: int
    end: int
    name: str
    arguments: tuple[Value, ...]
    command: Command | None = None
    fault: str = ""


class CommandTable:
    """The commands of one dialect. Several with one name are variants."""

    def __init__(self, commands: Iterable[Command]) -> None:
        self.by_name: dict[str, list[Command]] = {}
        for command in commands:
            self.by_name.setdefault(command.name, []).append(command)
        self._by_opcode = {variants[0].opcode: variants for variants in self.by_name.values()}
        self._prefixes = {opcode[:size] for opcode in self._by_opcode for size in range(1, len(opcode))}

    @cached_property
    def _scanner(self) -> re.Pattern[bytes]:
        opcodes = sorted(self._by_opcode, key=len, reverse=True)
        printable = b"|".join(re.escape(opcode) for opcode in opcodes if opcode[0] >= 32)
        text = rb"(?:(?!%s)[ -\xff]){1,4096}" % printable if printable else rb"[ -\xff]{1,4096}"
        return re.compile(rb"(%s)|(%s)" % (text, b"|".join(map(re.escape, opcodes))))

    def decode(self, stream: bytes, start: int = 0, seen: dict[str, int] | None = None) -> Iterator[Token]:
        """Tokens that cover every byte. `seen` remembers where each command last stood."""
        seen = {} if seen is None else seen
        while start < len(stream):
            match = self._scanner.match(stream, start)
            if match and match[1]:
                token = Token(start, match.end(), TEXT, (match[1],))
            elif match:
                token = self._command(stream, start, self._by_opcode[match[2]], seen)
                seen[token.name] = start
            else:
                token = self._unknown(stream, start)
            yield token
            start = token.end

    def _command(self, stream: bytes, start: int, variants: list[Command], seen: Mapping[str, int]) -> Token:
        misfit = None
        for command in variants:
            if not command.fields:
                return Token(start, start + len(command.opcode), command.name, (), command)
            cursor = Cursor(stream, start + len(command.opcode), seen)
            try:
                if not command.read(cursor):
                    continue
                if cursor.end not in (None, cursor.position):
                    cursor.fault = "it is longer than its parameters"
            except Truncated:
                if cursor.end is None:
                    return Token(start, len(stream), command.name, (), command, CUT_SHORT)
                cursor.fault = "it is shorter than its parameters"
            arguments = tuple(cursor.values.values())
            token = Token(start, cursor.end or cursor.position, command.name, arguments, command, cursor.fault)
            if not token.fault or cursor.end is None:
                return token
            # Some variants differ only in the length that they state.
            misfit = misfit or token
        if misfit:
            return misfit
        name, value = list(cursor.values.items())[-1]
        fault = f"{name}={value} is out of range"
        return Token(start, cursor.end or cursor.position, command.name, (), command, fault)

    def _unknown(self, stream: bytes, start: int) -> Token:
        end = start + 1
        while stream[start:end] in self._prefixes:
            if end == len(stream):
                return Token(start, end, UNKNOWN, (), None, CUT_SHORT)
            end += 1
        if stream[start] not in b"\x1b\x1c\x1d":
            end = start + 1
        elif end - start == 3 and stream[start + 1] == ord("(") and end + 2 <= len(stream):
            # All commands of this family state their length.
            end = min(len(stream), end + 2 + int.from_bytes(stream[end : end + 2], "little"))
        shown = stream[start : min(end, start + 4)].hex(" ").upper()
        return Token(start, end, UNKNOWN, (), None, f"{shown} is no command")

    def unknown(self, name: str) -> ReceiptError:
        """The error for a name that is not in the table."""
        return ReceiptError(f"this dialect has no command '{name[:40]}'", hint=suggest(name, self.by_name))

    def encode(self, name: str, *arguments: Value, seen: Mapping[str, int] | None = None) -> bytes:
        """The bytes of a command, checked by reading them back."""
        if name not in self.by_name:
            raise self.unknown(name)
        variants, fault = self.by_name[name], "these are not its parameters"
        for encoded in filter(None, (command.write(arguments) for command in variants)):
            token = self._command(encoded, 0, variants, seen or {})
            if not token.fault and token.end == len(encoded) and token.arguments == arguments:
                return encoded
            fault = "its data is not as long as its parameters say" if token.fault in ("", CUT_SHORT) else token.fault
        raise ReceiptError(f"{name}: {fault}", hint="it is " + ", or ".join(command.usage for command in variants[:6]))


def is_lacking(profile: "Profile", name: str, arguments: Sequence[Value]) -> bool:
    """Whether the model is without a command of its dialect, or without this variant of it."""
    first = arguments[0] if arguments else None
    if name in ("ESC t", "ESC GS t"):
        if first not in profile.code_pages and not (first == 255 and profile.double_byte):
            return True
    elif name == "ESC R" and isinstance(first, int) and first >= profile.national_sets:
        return True
    words = [name]
    for argument in arguments[:2]:
        words.append(f"{words[-1]} ={argument if isinstance(argument, int) else ''}")
    return not set(words).isdisjoint(profile.lacks)
