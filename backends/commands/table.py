"""A dialect as a table of commands, which drives encoding, range checks and decoding."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from receiptc.backends.commands.fields import Cursor, Field, Length, Number, Truncated, Value
from receiptc.core.errors import ReceiptError, suggest

if TYPE_CHECKING:
    from receiptc.backends.profiles.profile import Profile

# The names of the tokens that are no command.
TEXT = "text"
UNKNOWN = "bytes"
CUT_SHORT = "the stream ends inside this command"
# The number by which printers select their double-byte font as if it were a code page.
DOUBLE_BYTE_PAGE = 255

_CONTROL_NAMES = (
    "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI "
    "DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"
)
_CONTROLS = {name: code for code, name in enumerate(_CONTROL_NAMES.split())}
# After one of these control codes, the next byte belongs to the command even if the command is unknown.
_ESCAPES = (_CONTROLS["ESC"], _CONTROLS["FS"], _CONTROLS["GS"])
_LONGEST_TEXT = 4096

# How a command changes the reading of the text after it. "code_system" turns double bytes on if its value is odd.
Selection: TypeAlias = Literal["reset", "page", "national", "double_byte", "single_byte", "code_system"]


class Command:
    """One form of a command. Its `name` spells the opcode in control codes and characters, with spaces between."""

    def __init__(self, name: str, meaning: str, *fields: Field, selects: Selection | None = None) -> None:
        self.name = name
        self.meaning = meaning
        self.fields = fields
        self.selects = selects
        self.parameters = [field for field in fields if not isinstance(field, Length)]
        self.opcode = bytes([_CONTROLS[word] if len(word) > 1 else ord(word) for word in name.split()])

    def read(self, cursor: Cursor) -> bool:
        """Reads the parameters into the cursor. False if a key shows that this is another variant."""
        for field in self.fields:
            if isinstance(field, Length):
                field.read(cursor)
                continue
            cursor.values[field.name] = field.read(cursor)
            if cursor.fault and isinstance(field, Number) and field.key and not field.allows(cursor[field.name]):
                return False
        return True

    def write(self, arguments: Sequence[Value]) -> bytes | None:
        """The command's bytes, or None if the arguments are not of this variant's number and kinds."""
        if len(arguments) != len(self.parameters):
            return None
        waiting = list(arguments)
        tail = b""
        # A length counts what follows it, so the command is written from its end.
        for field in reversed(self.fields):
            part = field.write(len(tail)) if isinstance(field, Length) else field.write(waiting.pop())
            if part is None:
                return None
            tail = part + tail
        return self.opcode + tail

    def head(self, arguments: Sequence[Value], size: int) -> bytes | None:
        """What precedes `size` bytes of data as the last parameter. None unless any such bytes make a sound command."""
        with_data = [*arguments, bytes(size)]
        encoded = self.write(with_data)
        if encoded is None:
            return None
        cursor = Cursor(encoded, len(self.opcode), {})
        try:
            self.read(cursor)
        except Truncated:
            return None
        if cursor.fault or cursor.has_peeked or list(cursor.values.values()) != with_data:
            return None
        return encoded[: len(encoded) - size]

    def is_lacking(self, profile: "Profile", arguments: Sequence[Value]) -> bool:
        """Whether a model is without this command, or without the page or national set that it selects."""
        if self.selects == "page":
            is_double_byte = arguments[0] == DOUBLE_BYTE_PAGE and profile.double_byte
            if arguments[0] not in profile.code_pages and not is_double_byte:
                return True
        if self.selects == "national" and arguments[0] not in range(profile.national_sets):
            return True
        return is_lacking(profile, self.name, arguments)

    @property
    def usage(self) -> str:
        """The command with its parameters' names and ranges, for a hint."""
        return " ".join([self.name, *(field.usage for field in self.parameters)])


class Token(NamedTuple):
    """A command, a stretch of text, or bytes that are neither. A `fault` says why a printer would not obey."""

    offset: int
    end: int
    name: str
    arguments: tuple[Value, ...]
    command: Command | None = None
    fault: str = ""

    def is_lacking(self, profile: "Profile") -> bool:
        """Whether this is a sound command that the model is without."""
        if self.command is None or self.fault:
            return False
        return self.command.is_lacking(profile, self.arguments)


class CommandTable:
    """The commands of one dialect. Several with one name are variants.

    `foreign` gives the commands of related printers. They cannot be written, and are read only for their length, so
    that their parameters are not taken for text. It is called when a stream first holds something unknown.
    """

    def __init__(self, commands: Iterable[Command], foreign: Callable[[], Iterable[Command]] | None = None) -> None:
        self.by_name: dict[str, list[Command]] = {}
        for command in commands:
            self.by_name.setdefault(command.name, []).append(command)
        self._by_opcode = {variants[0].opcode: variants for variants in self.by_name.values()}
        self._prefixes = {opcode[:size] for opcode in self._by_opcode for size in range(1, len(opcode))}
        self.foreign = foreign

    @cached_property
    def _foreign_table(self) -> "CommandTable | None":
        return CommandTable(self.foreign()) if self.foreign else None

    @cached_property
    def _scanner(self) -> re.Pattern[bytes]:
        """Matches a stretch of text, or else the longest opcode."""
        opcodes = sorted(self._by_opcode, key=len, reverse=True)
        character = rb"[ -\xff]"
        if printable := [re.escape(opcode) for opcode in opcodes if opcode[0] >= _CONTROLS["SP"]]:
            character = rb"(?:(?!%s)%s)" % (b"|".join(printable), character)
        any_opcode = b"|".join(map(re.escape, opcodes))
        return re.compile(rb"(?P<text>%s{1,%d})|%s" % (character, _LONGEST_TEXT, any_opcode))

    def decode(self, stream: bytes, start: int = 0, seen: dict[str, int] | None = None) -> Iterator[Token]:
        """Tokens that cover every byte. `seen` remembers where each command last stood."""
        if seen is None:
            seen = {}
        while start < len(stream):
            token = self._token(stream, start, seen)
            if token.fault:
                token = self._foreign_token(stream, token) or token
            if token.command:
                seen[token.name] = start
            yield token
            start = token.end

    def _token(self, stream: bytes, start: int, seen: Mapping[str, int]) -> Token:
        match = self._scanner.match(stream, start)
        if match is None:
            return self._unknown(stream, start)
        if match.lastgroup:
            return Token(start, match.end(), TEXT, (match[0],))
        return _read_command(stream, start, self._by_opcode[match[0]], seen)

    def _foreign_token(self, stream: bytes, faulty: Token) -> Token | None:
        """The faulty token as a command of a related printer, if that explains it better."""
        if self._foreign_table is None or faulty.fault == CUT_SHORT:
            return None
        token = self._foreign_table._token(stream, faulty.offset, {})
        if token.fault == CUT_SHORT:
            return Token(token.offset, token.end, UNKNOWN, (), None, CUT_SHORT)
        if token.command is None or (faulty.command and token.end <= faulty.end):
            return None
        shown = _opening(stream, token)
        fault = f"{shown} is no command of this printer, and is skipped (elsewhere: {token.command.meaning})"
        return Token(token.offset, token.end, UNKNOWN, (), None, fault)

    def _unknown(self, stream: bytes, start: int) -> Token:
        end = start + 1
        while stream[start:end] in self._prefixes:
            if end == len(stream):
                return Token(start, end, UNKNOWN, (), None, CUT_SHORT)
            end += 1
        if stream[start] not in _ESCAPES:
            end = start + 1
        token = Token(start, end, UNKNOWN, ())
        return token._replace(fault=f"{_opening(stream, token)} is no command")

    def unknown(self, name: str) -> ReceiptError:
        """The error for a name that is not in the table."""
        return ReceiptError(f"this dialect has no command '{name[:40]}'", hint=suggest(name, self.by_name))

    def encode(self, name: str, *arguments: Value, seen: Mapping[str, int] | None = None) -> bytes:
        """The bytes of a command, checked by reading them back."""
        if name not in self.by_name:
            raise self.unknown(name)
        variants = self.by_name[name]
        fault = "these are not its parameters"
        for command in variants:
            encoded = command.write(arguments)
            if encoded is None:
                continue
            token = _read_command(encoded, 0, variants, seen or {})
            if token.fault not in ("", CUT_SHORT):
                fault = token.fault
            elif token.fault or token.end != len(encoded) or token.arguments != arguments:
                fault = "its data is not as long as its parameters say"
            else:
                return encoded
        usages = ", or ".join(command.usage for command in variants[:6])
        raise ReceiptError(f"{name}: {fault}", hint=f"it is {usages}")


def _opening(stream: bytes, token: Token) -> str:
    """The first bytes of a token, in hexadecimal."""
    end = min(token.end, token.offset + 4)
    return stream[token.offset : end].hex(" ").upper()


def _read_command(stream: bytes, start: int, variants: Sequence[Command], seen: Mapping[str, int]) -> Token:
    """Reads the variant whose keys match."""
    misfit = None
    for command in variants:
        parameters_start = start + len(command.opcode)
        if not command.fields:
            return Token(start, parameters_start, command.name, (), command)
        cursor = Cursor(stream, parameters_start, seen)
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
    key_name, value = cursor.values.popitem()
    fault = f"{key_name}={value} is out of range"
    return Token(start, cursor.end or cursor.position, command.name, (), command, fault)


def is_lacking(profile: "Profile", name: str, arguments: Sequence[Value]) -> bool:
    """Whether the profile's `lacks` names a command, alone or with its first one or two numbers, as in "NAME =1 =2"."""
    entry = name
    for argument in arguments[:2]:
        if entry in profile.lacks or not isinstance(argument, int):
            break
        entry = f"{entry} ={argument}"
    return entry in profile.lacks
