"""The content, grouping and device statements: the values and attributes that each takes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from receiptc.compiler.script import conversions as to
from receiptc.compiler.script.conversions import Conversion, Unfit, choice, flag, length, several, whole
from receiptc.compiler.script.settings import SETTINGS
from receiptc.compiler.symbols import KINDS
from receiptc.core.errors import ReceiptError


class Form(NamedTuple):
    """`values` are given in order, the first `required` of them always. `inherits` lists look attributes."""

    example: str
    values: Mapping[str, Conversion] = {}
    required: int = 0
    attributes: Mapping[str, Conversion] = {}
    inherits: tuple[str, ...] = ()
    block: bool = False


def _payload(value: Any) -> str:
    if isinstance(value, float):
        raise ReceiptError(f"the code {value} is a fraction, and may have lost digits", hint="give it as a string")
    return to.text(value)


def _pattern(value: Any) -> str:
    text = to.text(value)
    if not text.strip() or not text.isprintable() or len(text) > 100:
        raise Unfit('write single, double, dashed, dotted or a pattern such as "*"')
    return text


def _hri(value: Any) -> str:
    return (
        ("below" if value else "none")
        if isinstance(value, bool)
        else str(choice("none", "above", "below", "both")(value))
    )


def _unchanged(value: Any) -> Any:
    return value


LOOK: Mapping[str, Conversion] = {
    "align": choice(*to.ALIGNMENTS),
    "dir": choice("ltr", "rtl", "auto"),
    "bold": flag,
    "underline": to.underline,
    "overline": flag,
    "invert": flag,
    "color": choice("black", "red"),
    "font": to.text,
    "size": to.size,
    "spacing": length,
    "line_height": length,
    "margin": to.margin,
    "rotate": lambda value: (
        str(value) == "90" if isinstance(value, int | str) and str(value) in ("0", "90") else flag(value)
    ),
    "smooth": flag,
    "overflow": choice("wrap", "clip", "ellipsis"),
    "upside_down": flag,
}
FLAGS = frozenset({"bold", "underline", "overline", "invert", "rotate", "smooth", "upside_down", "one_way"})

_TEXT = tuple(LOOK)
_PLACE = ("align", "margin", "upside_down")
_BORDER = choice("none", "single", "double", "ascii")
_VALIGN = choice("top", "middle", "bottom")
_DIRECTION = choice(right=0, up=1, left=2, down=3)
_SYMBOL = {"module": length, "ec": choice("L", "M", "Q", "H", *"012345678")}
_STROKE = {"thickness": length}

FORMS: Mapping[str, Form] = {
    "receipt": Form(
        'receipt locale="de_DE" currency="EUR"',
        attributes=SETTINGS,
    ),
    "text": Form('text "Thank you"', inherits=_TEXT),
    "row": Form('row "Tea" "2.50"', attributes={"span": several(whole(1, 255)), "valign": _VALIGN}, inherits=_TEXT),
    "cell": Form('cell "Tea" span=2', attributes={"span": whole(1, 255), "valign": _VALIGN}, inherits=_TEXT[:-1]),
    "style": Form("style bold:", inherits=_TEXT, block=True),
    "box": Form(
        "box:", attributes={"border": _BORDER, "padding": whole(0, 20), "width": length}, inherits=_TEXT, block=True
    ),
    "table": Form(
        "table columns=[*, 10 right]:",
        attributes={"columns": several(to.column), "border": _BORDER, "gap": whole(0, 20)},
        inherits=_TEXT,
        block=True,
    ),
    "rule": Form("rule double", {"style": _pattern}, attributes={"style": _pattern}, inherits=_TEXT),
    "feed": Form("feed 2", {"length": length}),
    "image": Form(
        'image "logo.png"',
        {"source": _unchanged},
        1,
        {
            "width": length,
            "height": length,
            "dither": choice("auto", "threshold", "ordered", "diffusion", none="threshold"),
            "threshold": whole(1, 255),
            "colors": whole(1, 2),
        },
        (*_PLACE, "color", "invert"),
    ),
    "barcode": Form(
        'barcode code128 "A-123"',
        {"type": choice(*KINDS), "data": _payload},
        2,
        {**_SYMBOL, "height": length, "hri": _hri, "columns": whole(1, 30)},
        _PLACE,
    ),
    "qr": Form('qr "https://example.com"', {"data": _payload}, 1, _SYMBOL, _PLACE),
    "page": Form(
        "page height=40mm:",
        attributes={"width": length, "height": length, "direction": _DIRECTION},
        inherits=_TEXT,
        block=True,
    ),
    "at": Form(
        "at 10mm 5mm:", {"x": length, "y": length}, 2, {"width": length, "direction": _DIRECTION}, _TEXT[:-1], True
    ),
    "line": Form("line 0 0 100% 0", dict.fromkeys(("x1", "y1", "x2", "y2"), length), 4, _STROKE),
    "rect": Form(
        "rect 0 0 40mm 10mm", dict.fromkeys(("x", "y", "width", "height"), length), 4, {**_STROKE, "fill": flag}
    ),
    "cut": Form("cut", {"kind": choice("partial", "full")}, attributes={"feed": length}),
    "drawer": Form("drawer 2", {"number": whole(1, 2)}, attributes={"pulse": whole(10, 500)}),
    "beep": Form("beep 2", {"times": whole(1, 20)}, attributes={"times": whole(1, 20), "pattern": whole(1, 5)}),
    "logo": Form("logo 1", {"number": whole(1, 255)}, 1, inherits=("align",)),
    "mark": Form("mark distance=5mm", attributes={"distance": length}),
    "form": Form(
        "form lines=33 tabs=[5, 20] bottom=2",
        attributes={
            "lines": whole(1, 255),
            "inches": whole(1, 127),
            "tabs": several(whole(1, 255)),
            "bottom": whole(0, 255),
        },
    ),
    "vtab": Form("vtab"),
    "formfeed": Form("formfeed"),
    "validate": Form('validate "PAID 12.50"', {"text": to.text}, 1),
    "panel": Form("panel lock", {"locked": choice(lock=True, unlock=False)}, 1),
    "command": Form('command "ESC G" 1'),
    "raw": Form('raw "1B 47 01"'),
}
