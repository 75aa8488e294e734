"""Makes a profile from an entry of escpos-printer-db's capabilities.json. What an entry leaves out, a printer lacks."""

import json
from typing import Any

from receiptc.backends.profiles import load_profile
from receiptc.compiler.symbols import CLASSIC
from receiptc.core.errors import ReceiptError, suggest

_CELL = 12
_NARROWEST = 240
_NOT_CODE_PAGES = {"cp932": "katakana"}


def _whole(value: Any, least: int, most: int) -> int | None:
    return value if type(value) is int and least <= value <= most else None


def _code_pages(entry: Any, encodings: Any) -> dict[int, str]:
    pages = {}
    for number, name in entry.get("codePages", {}).items():
        if codec := encodings.get(name, {}).get("python_encode"):
            pages[int(number)] = _NOT_CODE_PAGES.get(codec, codec.replace("_", "-"))
    return dict(sorted(pages.items()))


def _options(entry: Any) -> dict[str, Any]:
    has, media = entry.get("features", {}).get, entry.get("media", {})
    columns = _whole(entry.get("fonts", {}).get("0", {}).get("columns"), _NARROWEST // _CELL, 84)
    pixels = _whole(media.get("width", {}).get("pixels"), _NARROWEST, 1016)
    # Where the two disagree, the narrower cannot overflow.
    widths = [width for width in (pixels, columns and columns * _CELL) if width]
    width = pixels if pixels and columns == pixels // _CELL else min(widths, default=384)
    cuts = bool(has("paperPartCut")), bool(has("paperFullCut"))
    symbols = [*CLASSIC] * bool(has("barcodeB")) + ["qr"] * bool(has("qrCode"))
    options: dict[str, Any] = {
        "extends": "star-tsp650ii" if has("starCommands") else "generic-80",
        "description": f"{entry.get('vendor', '')} {entry.get('name', '')}".strip(),
        "basis": "an entry of escpos-printer-db (CC BY 4.0); untested on hardware",
        "width": width,
        "dpi": _whole(media.get("dpi"), 100, 255) or 203,
        "cutter": {(True, True): "both", (True, False): "partial", (False, True): "full"}.get(cuts, "none"),
        "drawers": 2 if has("pulseBel" if has("starCommands") else "pulseStandard") else 0,
        "symbols": symbols + ["pdf417"] * bool(has("pdf417Code") and not has("starCommands")),
    }
    if "1" not in entry.get("fonts", {}):
        options["font_small"] = ""
    if not has("starCommands") and not has("bitImageRaster"):
        options["lacks"] = [*load_profile("generic-80").lacks, "GS v 0"]
    return options


def profile_text(capabilities: Any, name: str) -> str:
    """The entry `name` as the text of a profile file."""
    try:
        entries = capabilities["profiles"]
        if name not in entries:
            raise ReceiptError(f"the file has no printer '{name}'", hint=suggest(name, entries))
        options, pages = _options(entries[name]), _code_pages(entries[name], capabilities.get("encodings", {}))
    except (KeyError, TypeError, AttributeError, ValueError):
        raise ReceiptError(
            "this is not a capabilities file of escpos-printer-db", hint="python-escpos ships one as capabilities.json"
        ) from None
    lines = [f"{option} = {json.dumps(value, ensure_ascii=False)}" for option, value in options.items()]
    return "\n".join(
        [*lines, "", "[code_pages]", *(f"{number} = {json.dumps(page)}" for number, page in pages.items()), ""]
    )
