"""The disassembler and the assembler. docs/preview.md describes the listing's format."""

import re
from collections.abc import Iterator

from receiptc.backends import table_for
from receiptc.backends.commands.fields import Value
from receiptc.backends.commands.table import TEXT, UNKNOWN, CommandTable, Token, is_lacking
from receiptc.backends.preview.characters import decode_text
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.text.codepages import Table
from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import DEFAULT_LIMITS, Clock, Limits

HEADER = "# receiptc listing 1"
_SHOWN_BYTES = 8
_VALUE = r'"(?:[^"\\]|\\["\\]|\\x[0-9A-Fa-f]{2})*+"|<(?:[0-9A-Fa-f]{2} ?)*+>|0x[0-9A-Fa-f]{1,8}|[0-9]{1,10}'
_LINE = re.compile(r"(?:(?P<offset>[0-9A-Fa-f]*) *\|(?P<bytes>[^|]*)\|)?\s*(?P<rest>.*)")
_ARGUMENT = re.compile(rf"\s*(?:(\w+)=)?({_VALUE})(?=\s|;|$)")


def _shown(value: Value, quoted: bool = False) -> str:
    if isinstance(value, int):
        return str(value)
    if not (quoted or re.fullmatch(rb"[ -~]+", value)):
        return f"<{value.hex().upper()}>"
    escaped = re.sub(r'["\\]', r"\\\g<0>", value.decode("latin-1"))
    return '"' + re.sub("[^ -~]", lambda match: f"\\x{ord(match[0]):02X}", escaped) + '"'


def _describe(token: Token, stream: bytes, profile: Profile, table: Table, double_byte: bool) -> tuple[str, str]:
    """A token as `asm` reads it, and its meaning."""
    raw = stream[token.offset : token.end]
    if token.fault:
        return f"{UNKNOWN} <{raw.hex().upper()}>", f"{token.name}: {token.fault}" if token.command else token.fault
    if token.command is None:
        decoded = "".join(letter.character or "?" for letter in decode_text(profile, table, raw, double_byte))
        return f"{TEXT} {_shown(raw, True)}", decoded if decoded != raw.decode("latin-1") or not raw.isascii() else ""
    arguments = (
        f"{field.name}={_shown(value)}" for field, value in zip(token.command.parameters, token.arguments, strict=True)
    )
    lacking = f" (not on {profile.name})" * is_lacking(profile, token.name, token.arguments)
    return " ".join([token.name, *arguments]), token.command.meaning + lacking


def described_tokens(stream: bytes, profile: Profile) -> Iterator[tuple[Token, str, str]]:
    """Each token of a stream, with its line in a listing and its meaning."""
    table = first = Table(max(0, profile.default_page), 0)
    kanji = False
    for token in table_for(profile).decode(stream):
        number = token.arguments[0] if token.arguments and not token.fault else None
        if token.name == "ESC @":
            table, kanji = first, False
        elif token.name in ("FS &", "FS .", "FS C"):
            kanji = token.name == "FS &" or number in (1, 49)
        elif token.name in ("ESC t", "ESC GS t") and isinstance(number, int):
            table = table._replace(page=number)
        elif token.name == "ESC R" and isinstance(number, int) and number < profile.national_sets:
            table = table._replace(national=number)
        double_byte = bool(profile.double_byte) and (kanji or table.page == 255)
        yield token, *_describe(token, stream, profile, table, double_byte)


def disassemble(stream: bytes, profile: Profile, limits: Limits = DEFAULT_LIMITS) -> Iterator[str]:
    """The lines of a listing that `assemble` turns back into the same bytes."""
    clock = Clock(limits, "the stream takes too long to list")
    yield f"{HEADER} for {profile.name}"
    for token, command, meaning in described_tokens(stream, profile):
        clock.check()
        raw = stream[token.offset : min(token.end, token.offset + _SHOWN_BYTES)].hex(" ").upper()
        raw += " .." * (token.end - token.offset > _SHOWN_BYTES)
        meaning = "".join(character if character.isprintable() else " " for character in meaning)
        yield f"{token.offset:06X} | {raw:26} | {command:32}{' ; ' * bool(meaning)}{meaning}".rstrip()


def _value(text: str) -> Value:
    if text[0] == "<":
        return bytes.fromhex(text[1:-1])
    if text[0] != '"':
        return int(text, 16 if "x" in text else 10)
    if not text.isascii():
        raise ReceiptError("a string in a listing holds only ASCII", hint=r"write other bytes as \x82")
    return re.sub(r"\\x(..)|\\(.)", lambda m: m[2] or chr(int(m[1], 16)), text[1:-1]).encode("latin-1")


def _name_of(line: str, table: CommandTable) -> str:
    words = line.split(None, 5)[:5]
    names = (" ".join(words[:count]) for count in range(len(words), 0, -1))
    if name := next((name for name in names if name in table.by_name or name in (TEXT, UNKNOWN)), None):
        return name
    raise table.unknown(" ".join(word for word in line.partition(" ;")[0].split()[:4] if "=" not in word))


def _arguments(text: str) -> tuple[list[str | None], list[Value]]:
    """Their labels, where they have one, and their values."""
    labels: list[str | None] = []
    values: list[Value] = []
    while len(values) < 20 and (match := _ARGUMENT.match(text)):
        labels.append(match[1])
        values.append(_value(match[2]))
        text = text[match.end() :]
    if text.strip() and not text.strip().startswith(";"):
        raise ReceiptError(f"cannot read {text.strip()[:20]!r}", hint='values are numbers, "strings" or <hex bytes>')
    return labels, values


def _assemble_line(line: str, table: CommandTable, seen: dict[str, int], position: int) -> bytes:
    if not line or line.startswith(";"):
        raise ReceiptError("this line has no command", hint="remove it, or write its bytes as in: bytes <1B40>")
    name = _name_of(line, table)
    words = name.count(" ") + 1
    labels, values = _arguments("".join(line.split(None, words)[words:]))
    if name in (TEXT, UNKNOWN):
        if len(values) != 1 or not isinstance(values[0], bytes):
            raise ReceiptError(f"'{name}' takes one string", hint='as in: text "Hello", or bytes <1B40>')
        return values[0]
    encoded = table.encode(name, *values, seen=seen)
    command = next(table.decode(encoded, seen=dict(seen))).command
    assert command is not None
    for label, field in zip(labels, command.parameters, strict=False):
        if label not in (None, field.name):
            raise ReceiptError(f"'{label}' is not the parameter that stands here", hint=f"it is {command.usage}")
    seen[name] = position
    return encoded


def _check_shown(column: str, encoded: bytes) -> None:
    shown, actual = "".join(column.upper().split()), encoded.hex().upper()
    if shown and not (actual.startswith(shown[:-2]) if shown.endswith("..") else actual == shown):
        hint = "after editing a command, empty its bytes column"
        raise ReceiptError("the bytes shown do not match the command", hint=hint)


def assemble(listing: str, profile: Profile, name: str = "<listing>", limits: Limits = DEFAULT_LIMITS) -> bytes:
    """The bytes of a listing. `name` is its file's, for errors."""
    clock = Clock(limits, "the listing takes too long to assemble")
    table, stream, seen = table_for(profile), bytearray(), dict[str, int]()
    version = re.match(r"# receiptc listing (\d{1,9})", listing)
    if version and version[1] != "1":
        raise ReceiptError(f"this listing is of format {version[1]}", Location(name, 1), "use a newer receiptc")
    for number, line in enumerate((match[0] for match in re.finditer("(?m)^.*", listing)), 1):
        clock.check()
        match = _LINE.fullmatch(line.strip())
        if not match or not line.strip() or line.lstrip().startswith(("#", ";")):
            continue
        try:
            encoded = _assemble_line(match["rest"], table, seen, len(stream))
            _check_shown(match["bytes"] or "", encoded)
        except ReceiptError as error:
            column = len(line) - len(line.lstrip()) + match.start("rest") + 1
            raise error.at(Location(name, number, column, line)) from None
        stream += encoded
    return bytes(stream)
