"""The ReceiptLine properties that last from line to line."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from receiptc.compiler.document import Length

LINE = -1
SHARED = -1
_BORDERS = {"line": LINE, "space": 1, "none": 0, "0": 0, "1": 1, "2": 2}
_ALIGNMENTS = {"left": 0, "center": 1, "right": 2}
_KINDS = ("upc", "ean", "jan", "code39", "itf", "codabar", "nw7", "code93", "code128", "qrcode")
_CONTENT = ("code", "image", "command", "comment")


def _words(value: str) -> list[str]:
    return re.split(r"[ \t]+|,", value.lower())


def _number(word: str) -> int:
    return int(word[:9]) if re.fullmatch("[0-9]+", word) else 0


@dataclass
class Settings:
    """`border` is the characters between columns, or LINE. A width is in characters, or SHARED."""

    wrap: bool = True
    border: int = 1
    widths: tuple[int, ...] = ()
    align: int = 1
    options: tuple[str, ...] = ()

    def update(self, properties: Mapping[str, str], warn: Callable[[str], None]) -> None:
        for key, value in properties.items():
            word, understood = value.lower(), True
            if key == "text":
                self.wrap, understood = word != "nowrap", word in ("wrap", "nowrap")
            elif key == "border":
                self.border, understood = _BORDERS.get(word, 1), word in _BORDERS
            elif key == "align":
                self.align, understood = _ALIGNMENTS.get(word, 1), word in _ALIGNMENTS
            elif key == "width":
                self.widths = (
                    () if "auto" in _words(word) else tuple(SHARED if w == "*" else _number(w) for w in _words(word))
                )
                understood = all(re.fullmatch(r"auto|\*|[0-9]+", w) for w in _words(word))
            elif key == "option":
                self.options = tuple(_words(word))
            elif key not in _CONTENT:
                warn(f"the property '{key[:40]}' is unknown, and is ignored")
            if not understood:
                warn(f"'{value[:40]}' is not a valid {key}")

    def _option(self, choices: Any, default: str) -> str:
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
                "ec": self._option(("l", "m", "q", "h"), "l").upper(),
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
