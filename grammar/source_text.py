"""A template's text, which turns offsets into locations."""

import re
from bisect import bisect_right

from receiptc.core.errors import Location, ReceiptError


class SourceText:
    """The text of one file, with LF line ends. Tokens and the parser count in offsets, and ask here for places."""

    def __init__(self, text: str, name: str) -> None:
        self.text = text
        self.name = name
        self._lines = text.split("\n")
        self._line_starts = [0, *(end.end() for end in re.finditer("\n", text))]

    def location(self, offset: int) -> Location:
        index = bisect_right(self._line_starts, offset) - 1
        column = offset - self._line_starts[index] + 1
        return Location(self.name, index + 1, column, self._lines[index])

    def offset(self, line: int, column: int) -> int:
        """The offset of a place, whose line and column count from 1. One outside the text gives the nearest inside."""
        if line > len(self._lines):
            return len(self.text)
        index = max(line, 1) - 1
        return self._line_starts[index] + min(max(column, 1) - 1, len(self._lines[index]))

    def error(self, offset: int, message: str, hint: str = "") -> ReceiptError:
        return ReceiptError(message, self.location(offset), hint)
