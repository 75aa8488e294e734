"""What the page sends, and the way in which it and the server write places in a text."""

from typing import TypeVar

from receiptc.authoring.draft import Position, Range
from receiptc.core.errors import ReceiptError
from receiptc.live.workspace import Texts

MOST_PRINTERS = 6

T = TypeVar("T")


class Malformed(ReceiptError):
    """The page would not have sent this."""


def _checked(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise Malformed("the request is malformed")
    return value


def range_as_json(extent: Range) -> dict[str, dict[str, int]]:
    """A `start` and an `end`. As in a diagnostic, lines and columns count from 1, and a column counts code points."""
    start, end = ({"line": line + 1, "column": column + 1} for line, column in extent)
    return {"start": start, "end": end}


class Request:
    """The JSON of a request. Each method raises `Malformed` unless its field is there, and of the right type."""

    def __init__(self, body: object) -> None:
        self._fields = _checked(body, dict)

    def string(self, name: str, default: str | None = None) -> str:
        return _checked(self._fields.get(name, default), str)

    def texts(self) -> Texts:
        return {role: _checked(text, str) for role, text in _checked(self._fields.get("texts"), dict).items()}

    def printers(self) -> list[str]:
        return [_checked(printer, str) for printer in _checked(self._fields.get("printers"), list)[:MOST_PRINTERS]]

    def position(self) -> Position:
        line, column = (_checked(self._fields.get(name), int) for name in ("line", "column"))
        if min(line, column) < 1:
            raise Malformed("lines and columns count from 1")
        return Position(line - 1, column - 1)
