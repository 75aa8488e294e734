"""The ReceiptLine properties that last from line to line."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from receiptc.core.errors import suggest
from receiptc.core.units import Length

LINE = -1
SHARED = -1
_BORDERS = {"line": LINE, "space": 1, "none": 0, "0": 0, "1": 1, "2": 2}
_ALIGNMENTS = {"left": 0, "center": 1, "right": 2}
_KINDS = ("upc", "ean", "jan", "code39", "itf", "codabar", "nw7", "code93", "code128", "qrcode")
_LEVELS = ("l", "m", "q", "h")
_CONTENT = ("code", "image", "command", "comment")
_HINTS = {
    "text": "write wrap or nowrap",
    "border": "write line, space, none, 0, 1 or 2",
    "align": "write left, center or right",
    "width": "write auto, or numbers and * with a comma or blanks between them, but not both",
    "option": f"write one of {', '.join(_KINDS)}; sizes from 2 to 8 and 24 to 240; hri or nohri; l, m, q or h",
}


def _words(value: str) -> list[str]:
    return re.split(r"[ \t]+|,", value.lower())


def _number(word: str) -> int:
    return int(word[:9]) if re.fullmatch("[0-9]+", word) else 0


def _is_option(word: str) -> bool:
    return word in (*_KINDS, *_LEVELS, "hri", "nohri") or 2 <= _number(word) <= 8 or 24 <= _number(word) <= 240


@dataclass
class Settings:
    """`border` is the characters between columns, or LINE. A width is in characters, or SHARED."""

    wrap: bool = True
    border: int = 1
    widths: tuple[int, ...] = ()
    align: int = 1
    options: tuple[str, ...] = ()

    def update(self, properties: Mapping[str, str], warn: Callable[[str, str], None]) -> None:
        for key, value in properties.items():
            word, understood = value.lower(), True
            if key == "text":
                self.wrap, understood = word != "nowrap", word in ("wrap", "nowrap")
            elif key == "border":
                word = re.sub("^0+(?=[0-9])", "", word)
                self.border, understood = _BORDERS.get(word, 1), word in _BORDERS
            elif key == "align":
                self.align, understood = _ALIGNMENTS.get(word, 1), word in _ALIGNMENTS
            elif key == "width":
                widths = _words(word)
                self.widths = () if "auto" in widths else tuple(SHARED if w == "*" else _number(w) for w in widths)
                understood = all(re.fullmatch(r"auto|\*|[0-9]+", width) for width in widths)
            elif key == "option":
                self.options = tuple(_words(word))
                understood = all(map(_is_option, filter(None, self.options)))
            elif key not in _CONTENT:
                warn(f"the property '{key[:40]}' is unknown, and is ignored", suggest(key, (*_HINTS, *_CONTENT)))
            if not understood:
                warn(f"'{value[:40]}' is not a valid {key}", _HINTS[key])

    def _option(self, choices: tuple[str, ...], default: str) -> str:
        return next((word for word in self.options if word in choices), default)

    def _size(self, least: int, most: int, default: int) -> Length:
        return Length(next((_number(word) for word in self.options if least <= _number(word) <= most), default), "dots")

    def symbol(self, data: str) -> dict[str, Any]:
        """The options of the `barcode` statement for some data."""
        kind = self._option(_KINDS, "code128")
        if kind == "qrcode":
            return {
                "type": "qr",
                "data": data,
                "module": self._size(3, 8, 3),
                "ec": self._option(_LEVELS, "l").upper(),
            }
        short = len(data) < 9
        names = {"upc": "upce" if short else "upca", "ean": "ean8" if short else "ean13", "nw7": "codabar"}
        kind = names.get("ean" if kind == "jan" else kind, kind)
        return {
            "type": kind,
            "data": data.removeprefix("*").removesuffix("*") if kind == "code39" else data,
            "module": self._size(2, 4, 2),
            "height": self._size(24, 240, 72),
            "hri": "below" if "hri" in self.options else "none",
        }
