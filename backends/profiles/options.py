"""Checks a profile's options, so that a mistake in one is named instead of printed."""

import re
from collections.abc import Collection
from dataclasses import fields
from typing import Any

from receiptc.backends.dialects import DIALECTS
from receiptc.backends.profiles.needs import lifted, without_lacking
from receiptc.backends.profiles.profile import Profile
from receiptc.compiler.symbols import KINDS
from receiptc.compiler.target import FONT_NAMES
from receiptc.compiler.text.codepages import DOUBLE_BYTE_CODECS, NATIONAL_SETS, upper_half
from receiptc.core.errors import ReceiptError, brief, suggest

_EXAMPLE = Profile(name="", dialect="")
_DEFAULTS = {field.name: getattr(_EXAMPLE, field.name) for field in fields(Profile)}
_CHARSETS = {
    "ascii": "unknown",
    "ibm1": "sp300-ibm1",
    "ibm2": "sp300-ibm2",
    "europe": "sp300-europe",
    "japan": "katakana",
}
_AT_WIDTH = "at_width"
_NUMBER_LISTS = ("widths", "wide_bars", "fixed_pulses")
STATUS_KINDS = ("none", "escpos", "mobile", "i-series", "hs400", "t80", "dt380", "panel", "sp300", "star")
CHOICES: dict[str, Collection[str]] = {
    "dialect": DIALECTS,
    "size_order": ("width_high", "width_low"),
    "styles": (
        "bold",
        "underline",
        "thick_underline",
        "overline",
        "invert",
        "spacing",
        "rotate",
        "smooth",
        "upside_down",
        "inverse_underline",
    ),
    "moves": ("absolute", "margin", "start", "forward", "tabs", "align", "feed"),
    "charset": ("", *_CHARSETS),
    "double_byte": ("", *DOUBLE_BYTE_CODECS),
    "symbols": KINDS,
    "page_symbols": ("qr", "microqr", "pdf417", "pdf417_truncated", "maxicode"),
    "hri": ("above", "below", "both"),
    "cutter": ("none", "partial", "full", "both"),
    "logo_command": ("", "FS p", "GS ( L"),
    "buzzer_command": ("", "ESC p", "ESC ( A 97", "ESC ( A 48", "ESC B", "pulse"),
    "job_settings": ("density", "speed"),
    "stored_settings": ("density", "speed"),
    "status": STATUS_KINDS,
    "card_reader": ("none", "12", "23", "123", "secured"),
}
_RANGES = {
    "width": (96, 1016), "dpi": (50, 255), "dpi_vertical": (0, 600), "dot_width": (1, 2), "line_spacing": (4, 127),
    "feed_units": (1, 2), "descent": (0, 8), "max_size": (1, 8), "max_spacing": (0, 255),
    "tab_stops": (1, 32), "default_page": (-1, 255),
    "national_sets": (0, len(NATIONAL_SETS)), "default_national": (-1, 0), "double_byte_size": (8, 48),
    "band_rows": (2, 255), "min_bar_module": (1, 8), "max_square_module": (1, 16), "page_height": (0, 65535),
    "cut_distance_mm": (0, 100), "drawers": (0, 2), "logos": (0, 255), "baud": (50, 10_000_000),
    "speed_levels": (1, 20),
}  # fmt: skip


def parse_option(option: str) -> tuple[str, Any]:
    """`name=value` from a printer's name. The entries of a list are joined with +."""
    name, _, text = (part.strip() for part in option.partition("="))
    default = _DEFAULTS.get(name)
    if isinstance(default, tuple):
        return name, [
            int(part) if name in _NUMBER_LISTS and part.isdecimal() else part for part in text.split("+") if part
        ]
    if isinstance(default, bool):
        return name, {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}.get(
            text.lower(), text
        )
    if isinstance(default, int | float) and re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]{1,9})?", text):
        return name, float(text) if "." in text else int(text)
    return name, text


def _unfit(name: str, value: Any, hint: str) -> ReceiptError:
    return ReceiptError(f"{brief(value)} is not a valid value for the printer option '{name}'", hint=hint)


def _code_pages(value: Any) -> dict[int, str]:
    try:
        pages = {int(number): str(page) for number, page in value.items()}
        if all(0 <= number <= 255 and len(upper_half(page)) == 128 for number, page in pages.items()):
            return dict(sorted(pages.items()))
    except (AttributeError, ValueError, LookupError, TypeError):
        pass
    raise _unfit("code_pages", value, """write a table of numbers and codec names, as in { 0 = "cp437" }""")


def _checked(name: str, value: Any) -> Any:
    if name not in _DEFAULTS:
        raise ReceiptError(f"unknown printer option '{name[:80]}'", hint=suggest(name, _DEFAULTS))
    default = _DEFAULTS[name]
    if name == "code_pages":
        return _code_pages(value)
    if isinstance(default, tuple):
        kind = int if name in _NUMBER_LISTS else str
        if not isinstance(value, list) or not all(type(item) is kind for item in value):
            raise _unfit(name, value, f"write a list of {'numbers' if kind is int else 'strings'}")
        value = tuple(value)
    elif type(value) is not type(default) and not (type(default) is float and type(value) is int):
        raise _unfit(
            name, value, {bool: "write true or false", str: "write a string"}.get(type(default), "write a number")
        )
    for item in value if isinstance(value, tuple) else (value,):
        if name in CHOICES and item not in CHOICES[name]:
            raise _unfit(name, item, suggest(item, filter(None, CHOICES[name])))
        if name == "realtime" and not re.fullmatch(r"[0-9A-Fa-f]{2}( [0-9A-Fa-f]{2})*", item):
            raise _unfit(name, item, 'write bytes in hex, as in "10 04 01"')
    least, most = _RANGES.get(name, (0, 1 << 24))
    if type(value) in (int, float) and not least <= value <= most:
        raise _unfit(name, value, f"write a number from {least} to {most}")
    is_font = name.removeprefix("font_") in FONT_NAMES
    if (
        is_font
        and (value or name == "font_normal")
        and not re.fullmatch(r"([6-9]|[1-4][0-9])x([89]|[1-4][0-9])", value)
    ):
        raise _unfit(name, value, 'write width by height, as in "9x24"')
    return value


def overlay(values: dict[str, Any], layer: dict[str, Any]) -> dict[str, Any]:
    """The options so far, with those of the next file or of the printer's name laid over them. Nothing is checked.

    A width brings the options that `at_width` has for it. An option that is set here lifts an inherited `lacks`.
    """
    merged = values | layer
    widths, by_width = merged.get("widths"), merged.get(_AT_WIDTH)
    if isinstance(widths, list) and isinstance(by_width, dict) and layer.get("width") in widths:
        brought = by_width.get(str(layer["width"]))
        if isinstance(brought, dict):
            merged |= brought | layer
    if merged.get("dialect") != values.get("dialect") and "image_forms" not in layer:
        merged.pop("image_forms", None)
    dialect = DIALECTS.get(str(merged.get("dialect")))
    if dialect and "lacks" not in layer and isinstance(values.get("lacks"), list):
        merged["lacks"] = lifted(values["lacks"], layer, dialect.needs)
    return merged


def _check_by_width(by_width: Any) -> None:
    if not isinstance(by_width, dict) or not all(
        width.isdecimal() and isinstance(options, dict) for width, options in by_width.items()
    ):
        raise _unfit(_AT_WIDTH, by_width, 'write options for each width, as in { 546 = { font_normal = "13x24" } }')
    for options in by_width.values():
        for name, value in options.items():
            _checked(name, value)


def build_profile(options: dict[str, Any]) -> Profile:
    """A profile from the options of its files and its name. Raises ReceiptError for one that is wrong."""
    _check_by_width(options.get(_AT_WIDTH, {}))
    values = {name: _checked(name, value) for name, value in options.items() if name != _AT_WIDTH}
    if "dialect" not in values:
        raise ReceiptError(
            "the profile has neither 'extends' nor 'dialect'", hint='start it with extends = "generic-80"'
        )
    if values.get("charset"):
        values["code_pages"] = {0: _CHARSETS[values["charset"]]}
    dialect = DIALECTS[values["dialect"]]
    values = {**dialect.defaults, **values, **dialect.fixed}
    if values.get("double_byte"):
        values |= dialect.fixed_with_double_byte
    for name, possible in dialect.only.items():
        values[name] = tuple(item for item in values.get(name, ()) if item in possible)
    for name, most in dialect.most.items():
        values[name] = min(most, values.get(name, _DEFAULTS[name]))
    forms = dialect.image_forms
    values["image_forms"] = values.get("image_forms") or forms[:1]
    if not set(values["image_forms"]) <= set(forms) or values["image_forms"][0] == "doubled":
        raise _unfit("image_forms", list(values["image_forms"]), f"this dialect has {', '.join(forms)}")
    values = without_lacking(values, dialect.needs)
    if values["image_forms"][:1] in ((), ("doubled",)):
        others = without_lacking(values | {"image_forms": forms}, dialect.needs)["image_forms"]
        values["image_forms"] = others[:1] or forms[:1]
    if values.get("buzzer") and values.get("buzzer_command") == "pulse":
        # The buzzer takes the second drawer's pin.
        values["drawers"] = min(1, values.get("drawers", 0))
    if not values.get("national_sets"):
        # Without a command to select a national set, the printer can only be taken to have that of the USA.
        values["default_national"] = 0
    if values.get("extension_fonts"):
        if values["dialect"] != "escpos" or "ESC M =128" in values.get("lacks", ()):
            raise _unfit("extension_fonts", True, "of the built-in printers, only wincor-th180 has them")
        # The manual does not say whether these fonts have download characters.
        values["download_glyphs"] = 0
    if values["dialect"] != "escpos":
        values["stored_settings"] = ()
    if dialect.needs_pages and not values.get("page_height"):
        raise _unfit("page_height", 0, "this dialect places images and symbols in page mode")
    profile = Profile(**values)
    if profile.widths and profile.width not in profile.widths:
        raise _unfit("width", profile.width, f"{profile.name} comes with {', '.join(map(str, profile.widths))} dots")
    return profile
