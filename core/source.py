"""Reading text files as people save them. Every template, data file and profile comes through here."""

import codecs
from pathlib import Path

from receiptc.core.errors import Location, ReceiptError
from receiptc.core.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FIRST_READ = 65_536
CURLY_QUOTES = "“”„‘’«»"
CURLY_QUOTE_HINT = 'a word processor put in curly quotes; write straight ones (")'


def read_bytes(path: Path, limits: Limits, limit: str) -> bytes:
    """The content of a file that is no larger than the limit named `limit`."""
    most: int = getattr(limits, limit)
    try:
        with path.open("rb") as file:
            content = b""
            # The size is not asked first, since a pipe has none and a device may have no end.
            while len(content) <= most:
                more = file.read(max(len(content), _FIRST_READ))
                if not more:
                    break
                content += more
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if len(content) > most:
        raise limits.refusal(limit, "the file is too large", Location(str(path)))
    return content


def unreadable(path: Path, error: Exception) -> ReceiptError:
    """The error for a file that cannot be opened or read."""
    reason = getattr(error, "strerror", None) or error
    return ReceiptError(f"cannot read the file: {reason}", Location(str(path)), "check the path")


def read_text(path: Path, limits: Limits, limit: str = "source_bytes") -> str:
    """A file's text with LF line ends, in whichever Unicode encoding it was saved."""
    return decode(read_bytes(path, limits, limit), str(path))


def detect_encoding(start: bytes) -> str:
    """The Unicode encoding that a file's first bytes show."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Our formats start with ASCII, so a zero beside the first byte is UTF-16 without a mark.
    if len(start) >= 2 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def decode(content: bytes, name: str) -> str:
    """The text of the file `name`, or an error at its first byte that is not Unicode."""
    encoding = detect_encoding(content)
    try:
        return normalize(content.decode(encoding))
    except UnicodeDecodeError as error:
        before = normalize(error.object[: error.start].decode(encoding, "replace")).split("\n")
        raise not_unicode(error, Location(name, len(before), len(before[-1]) + 1)) from None


def not_unicode(error: UnicodeDecodeError, location: Location) -> ReceiptError:
    """The error for text in a legacy code page."""
    return ReceiptError(
        f"byte {error.object[error.start]:02X}h is not valid {error.encoding.upper()}: the file seems to be "
        "in a legacy code page such as Windows-1252, and which one cannot be told",
        location,
        "save the file as UTF-8",
    )


def normalize(text: str) -> str:
    """Text without a byte-order mark, and with LF line ends."""
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def locate(name: str, text: str, line: int, column: int) -> Location:
    """A place in a text, with its line."""
    lines = text.split("\n", line)
    return Location(name, line, column, lines[line - 1] if 0 < line <= len(lines) else "")
