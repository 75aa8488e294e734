"""Makes a profile from an entry of escpos-printer-db's capabilities.json, or says why it cannot give a right one.

Most entries inherit from one called `default`, which claims nearly every feature and code page. So what an entry shares
with `default` is no evidence, and is replaced by what `generic-80` assumes.
"""

import json
from typing import Any

from receiptc.backends.profiles.models import find_model
from receiptc.compiler.symbols import CLASSIC
from receiptc.compiler.text.codepages import upper_half
from receiptc.core.errors import ReceiptError, brief, suggest

_CELL = 12
_NARROWEST, _WIDEST = 240, 1016
# Some entries give the paper's 80 mm in dots, though only 72 mm are printed on.
_PAPER_80, _PRINTED_80 = 640, 576
_SMALL_FONTS = {8: "8x16", 9: "9x17", 10: "10x24"}
_LEAST_THERMAL_DPI = 150
_NOT_CODE_PAGES = {"cp932": "katakana"}
_CUTTERS = {(True, True): "both", (True, False): "partial", (False, True): "full", (False, False): "none"}
_BY_HAND = "`receiptc printers` lists the built-in models; docs/adding-a-printer.md says how to write a profile"


def profile_text(capabilities: Any, name: str) -> str:
    """The entry `name` as the text of a profile file. Raises ReceiptError for one that would give a wrong profile."""
    try:
        entries = capabilities["profiles"]
        if name not in entries:
            raise ReceiptError(f"the file has no printer {brief(name)}", hint=suggest(name, entries))
        entry = entries[name]
        _refuse_star(name, entry)
        model = find_model(name) or find_model(f"{entry.get('vendor', '')} {name}")
        if model:
            return f'# The built-in profile has been checked against other sources too.\nextends = "{model.name}"\n'
        _refuse_other_machines(name, entry)
        inherited = entries.get("default", {})
        options = _options(name, entry, inherited)
        pages = _code_pages(entry, inherited, capabilities.get("encodings", {}))
    except (KeyError, TypeError, AttributeError, ValueError):
        raise ReceiptError(
            "this is not a capabilities file of escpos-printer-db", hint="python-escpos ships one as capabilities.json"
        ) from None
    lines = [f"{option} = {json.dumps(value, ensure_ascii=False)}" for option, value in options.items()]
    if pages is not None:
        lines += ["", "[code_pages]", *(f"{number} = {json.dumps(page)}" for number, page in pages.items())]
    return "\n".join([*lines, ""])


def _refuse_star(name: str, entry: Any) -> None:
    if not entry.get("features", {}).get("starCommands"):
        return
    model = find_model(name)
    raise ReceiptError(
        f"the entry {brief(name)} is a Star printer switched to ESC/POS, whose code pages take a command of its own",
        hint=f"in its own Star mode, it is the built-in {model.name}" if model else _BY_HAND,
    )


def _refuse_other_machines(name: str, entry: Any) -> None:
    features = entry.get("features", {})
    dpi = entry.get("media", {}).get("dpi")
    if "impact" in str(entry.get("notes", "")).lower() or (type(dpi) is int and dpi < _LEAST_THERMAL_DPI):
        raise ReceiptError(f"the entry {brief(name)} is an impact printer, and lacks its fonts' sizes", hint=_BY_HAND)
    if not features.get("bitImageRaster"):
        raise ReceiptError(
            f"the entry {brief(name)} cannot print raster images, so it is no thermal ESC/POS printer", hint=_BY_HAND
        )


def _whole(value: Any, least: int, most: int) -> int | None:
    return value if type(value) is int and least <= value <= most else None


def _columns(entry: Any, font: str) -> int | None:
    return _whole(entry.get("fonts", {}).get(font, {}).get("columns"), 1, _WIDEST)


def _width(name: str, entry: Any) -> int:
    dots = _whole(entry.get("media", {}).get("width", {}).get("pixels"), _NARROWEST, _WIDEST)
    if dots is None:
        raise ReceiptError(
            f"the entry {brief(name)} gives no print width",
            hint="use generic-80 or generic-58; the test page shows whether the width is right",
        )
    columns = _columns(entry, "0")
    if dots == _PAPER_80 and columns == _PRINTED_80 // _CELL:
        return _PRINTED_80
    if columns != dots // _CELL:
        raise ReceiptError(
            f"the entry {brief(name)} has {dots} dots and {columns or 'no'} columns, which no {_CELL}-dot font gives",
            hint=_BY_HAND,
        )
    return dots


def _options(name: str, entry: Any, inherited: Any) -> dict[str, Any]:
    features = entry["features"]
    width, small_columns = _width(name, entry), _columns(entry, "1")
    options: dict[str, Any] = {
        "extends": "generic-80",
        "description": "".join(filter(str.isprintable, f"{entry.get('vendor', '')} {entry.get('name', '')}")).strip(),
        "basis": "an entry of escpos-printer-db (CC BY 4.0); untested on hardware",
        "width": width,
        "dpi": _whole(entry["media"].get("dpi"), _LEAST_THERMAL_DPI, 255) or 203,
        "font_small": _SMALL_FONTS.get(width // small_columns, "") if small_columns else "",
    }
    if features != inherited.get("features"):
        options["cutter"] = _CUTTERS[bool(features.get("paperPartCut")), bool(features.get("paperFullCut"))]
        options["drawers"] = 2 if features.get("pulseStandard") else 0
        # The database has one flag for all barcodes, but many printers lack UPC-E.
        symbols = [kind for kind in CLASSIC if kind != "upce"] if features.get("barcodeB") else []
        options["symbols"] = [*symbols, "qr"] if features.get("qrCode") else symbols
    return options


def _code_pages(entry: Any, inherited: Any, encodings: Any) -> dict[int, str] | None:
    """None if the entry has no table of its own."""
    listed = entry.get("codePages", {})
    if not listed or listed == inherited.get("codePages"):
        return None
    pages: dict[int, str] = {}
    for number in sorted(listed, key=int):
        codec = encodings.get(listed[number], {}).get("python_encode", "")
        page = _NOT_CODE_PAGES.get(codec, codec.replace("_", "-"))
        # Where a page is listed twice, the higher number has been seen to fail.
        if page and page not in pages.values() and 0 <= int(number) <= 255 and _is_code_page(page):
            pages[int(number)] = page
    return pages


def _is_code_page(codec: str) -> bool:
    try:
        return len(upper_half(codec)) == 128
    except (LookupError, ValueError):
        return False
