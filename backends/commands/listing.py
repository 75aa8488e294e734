"""The disassembler and the assembler. docs/preview.md describes the listing's format."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from receiptc.backends import table_for
from receiptc.backends.commands.fields import Value
from receiptc.backends.commands.table import DOUBLE_BYTE_PAGE, TEXT, UNKNOWN, CommandTable, Token
from receiptc.backends.preview.characters import decode_text
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text.codepages import Table
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS, Clock, Limits

HEADER = "# receiptc listing 1"
_SHOWN_BYTES = 8
_MOST_NAME_WORDS = 5
_MOST_ARGUMENTS = 20

_STRING = r'"(?:[^"\\]|\\["\\]|\\x[0-9A-Fa-f]{2})*+"'
_HEX_BYTES = r"<(?:[0-9A-Fa-f]{2} ?)*+>"
_NUMBER = r"0x[0-9A-Fa-f]{1,8}|[0-9]{1,10}"
_ARGUMENT = re.compile(rf"\s*(?:(?P<label>\w+)=)?(?P<value>{_STRING}|{_HEX_BYTES}|{_NUMBER})(?=\s|;|$)")
_ESCAPE = re.compile(r"\\x(?P<code>..)|\\(?P<character>.)")
_LINE = re.compile(r"(?:(?P<offset>[0-9A-Fa-f]*) *\|(?P<bytes>[^|]*)\|)?\s*(?P<rest>.*)")


class Described(NamedTuple):
    """A token, the way that `assemble` reads it, and what it means."""

    token: Token
    command: str
    meaning: str


class _Argument(NamedTuple):
    label: str | None
    value: Value


class _TextReader:
    """Follows the commands that choose a code table, so that a listing can say what its text prints as."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._reset()

    def _reset(self) -> None:
        self._table = Table(max(0, self._profile.default_page), 0)
        self._in_double_byte_mode = False

    def follow(self, token: Token) -> None:
        if token.command is None or token.fault:
            return
        match token.command.selects, token.arguments:
            case "reset", _:
                self._reset()
            case "double_byte", _:
                self._in_double_byte_mode = True
            case "single_byte", _:
                self._in_double_byte_mode = False
            case "code_system", [int(number)]:
                self._in_double_byte_mode = number % 2 == 1
            case "page", [int(number)]:
                self._table = self._table._replace(page=number)
            case "national", [int(number)] if number < self._profile.national_sets:
                self._table = self._table._replace(national=number)

    def read(self, data: bytes) -> str:
        asks_for_pairs = self._in_double_byte_mode or self._table.page == DOUBLE_BYTE_PAGE
        reads_pairs = asks_for_pairs and bool(self._profile.double_byte)
        letters = decode_text(self._profile, self._table, data, reads_pairs)
        return "".join(letter.character or "?" for letter in letters)


def _quoted(data: bytes) -> str:
    escaped = re.sub(r'["\\]', r"\\\g<0>", data.decode("latin-1"))
    escaped = re.sub("[^ -~]", lambda match: f"\\x{ord(match[0]):02X}", escaped)
    return f'"{escaped}"'


def _in_hex(data: bytes) -> str:
    return f"<{data.hex().upper()}>"


def _written(value: Value) -> str:
    if isinstance(value, int):
        return str(value)
    if re.fullmatch(rb"[ -~]+", value):
        return _quoted(value)
    return _in_hex(value)


def _describe(token: Token, data: bytes, profile: Profile, reader: _TextReader) -> Described:
    if token.fault:
        meaning = f"{token.name}: {token.fault}" if token.command else token.fault
        return Described(token, f"{UNKNOWN} {_in_hex(data)}", meaning)

    if token.command is None:
        text = reader.read(data)
        speaks_for_itself = data.isascii() and text == data.decode()
        return Described(token, f"{TEXT} {_quoted(data)}", "" if speaks_for_itself else text)

    words = [token.name]
    for field, value in zip(token.command.parameters, token.arguments, strict=True):
        words.append(f"{field.name}={_written(value)}")
    meaning = token.command.meaning
    if token.is_lacking(profile):
        meaning += f" (not on {profile.name})"
    return Described(token, " ".join(words), meaning)


def described_tokens(stream: bytes, profile: Profile) -> Iterator[Described]:
    """Each token of a stream, with its line in a listing and its meaning."""
    reader = _TextReader(profile)
    for token in table_for(profile).decode(stream):
        reader.follow(token)
        yield _describe(token, stream[token.offset : token.end], profile, reader)


def _bytes_column(stream: bytes, token: Token) -> str:
    end = min(token.end, token.offset + _SHOWN_BYTES)
    column = stream[token.offset : end].hex(" ").upper()
    return column if end == token.end else f"{column} .."


def disassemble(stream: bytes, profile: Profile, limits: Limits = DEFAULT_LIMITS) -> Iterator[str]:
    """The lines of a listing that `assemble` turns back into the same bytes."""
    clock = Clock(limits, "the stream takes too long to list")
    yield f"{HEADER} for {profile.name}"
    for token, command, meaning in described_tokens(stream, profile):
        clock.check()
        line = f"{token.offset:06X} | {_bytes_column(stream, token):26} | {command:32}"
        if meaning:
            line += " ; " + "".join(character if character.isprintable() else " " for character in meaning)
        yield line.rstrip()


def _unescaped(escape: re.Match[str]) -> str:
    return escape["character"] or chr(int(escape["code"], 16))


def _value(text: str) -> Value:
    if text.startswith("<"):
        return bytes.fromhex(text[1:-1])
    if text.startswith("0x"):
        return int(text, 16)
    if not text.startswith('"'):
        return int(text)
    if not text.isascii():
        raise ReceiptError("a string in a listing holds only ASCII", hint=r"write other bytes as \x82")
    return _ESCAPE.sub(_unescaped, text[1:-1]).encode("latin-1")


def _split_name(line: str, table: CommandTable) -> tuple[str, str]:
    """The longest name that starts a line, and the rest of the line."""
    for count in range(_MOST_NAME_WORDS, 0, -1):
        words = line.split(None, count)
        name = " ".join(words[:count])
        if name in table.by_name or name in (TEXT, UNKNOWN):
            return name, "".join(words[count:])
    first_words = line.partition(" ;")[0].split()[:4]
    raise table.unknown(" ".join(word for word in first_words if "=" not in word))


def _arguments(text: str) -> list[_Argument]:
    arguments: list[_Argument] = []
    while len(arguments) < _MOST_ARGUMENTS and (match := _ARGUMENT.match(text)):
        arguments.append(_Argument(match["label"], _value(match["value"])))
        text = text[match.end() :]
    rest = text.strip()
    if rest and not rest.startswith(";"):
        raise ReceiptError(f"cannot read {rest[:20]!r}", hint='values are numbers, "strings" or <hex bytes>')
    return arguments


def _assemble_command(line: str, table: CommandTable, seen: dict[str, int], position: int) -> bytes:
    if not line or line.startswith(";"):
        raise ReceiptError("this line has no command", hint="remove it, or write its bytes as in: bytes <1B40>")
    name, rest = _split_name(line, table)
    arguments = _arguments(rest)
    values = [argument.value for argument in arguments]

    if name in (TEXT, UNKNOWN):
        if len(values) != 1 or not isinstance(values[0], bytes):
            raise ReceiptError(f"'{name}' takes one string", hint='as in: text "Hello", or bytes <1B40>')
        return values[0]

    encoded = table.encode(name, *values, seen=seen)
    variant = next(table.decode(encoded, seen=dict(seen))).command
    assert variant is not None
    for (label, _), field in zip(arguments, variant.parameters, strict=False):
        if label not in (None, field.name):
            raise ReceiptError(f"'{label}' is not the parameter that stands here", hint=f"it is {variant.usage}")
    seen[name] = position
    return encoded


def _check_bytes_column(column: str, encoded: bytes) -> None:
    shown = "".join(column.upper().split())
    actual = encoded.hex().upper()
    if shown.endswith(".."):
        actual = actual[: len(shown) - 2] + ".."
    if shown and shown != actual:
        hint = "after editing a command, empty its bytes column"
        raise ReceiptError("the bytes shown do not match the command", hint=hint)


def assemble(listing: str, profile: Profile, name: str = "<listing>", limits: Limits = DEFAULT_LIMITS) -> bytes:
    """The bytes of a listing. `name` is its file's, for errors."""
    header = re.match(r"# receiptc listing (?P<format>\d{1,9})", listing)
    if header and header["format"] != "1":
        raise ReceiptError(f"this listing is of format {header['format']}", Location(name, 1), "use a newer receiptc")

    clock = Clock(limits, "the listing takes too long to assemble")
    table = table_for(profile)
    stream = bytearray()
    seen: dict[str, int] = {}
    # The lines are taken one by one, since a list of them all could take much memory.
    lines = (match[0] for match in re.finditer("(?m)^.*", listing))
    for number, line in enumerate(lines, 1):
        clock.check()
        content = line.strip()
        columns = _LINE.fullmatch(content)
        if not content or content.startswith(("#", ";")) or not columns:
            continue
        try:
            encoded = _assemble_command(columns["rest"], table, seen, len(stream))
            _check_bytes_column(columns["bytes"] or "", encoded)
        except ReceiptError as error:
            indent = len(line) - len(line.lstrip())
            raise error.at(Location(name, number, indent + columns.start("rest") + 1, line)) from None
        stream += encoded
    return bytes(stream)
