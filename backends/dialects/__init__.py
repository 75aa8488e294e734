"""A folder for each dialect, and one for what each family shares: `thermal` and `star`."""

from receiptc.backends.dialect import Dialect
from receiptc.backends.dialects.escpos.needs import NEEDS as ESCPOS_NEEDS
from receiptc.backends.dialects.woosim.needs import NEEDS as WOOSIM_NEEDS

_STAR_DEFAULTS = {"fixed_pulses": (2,)}
_STAR_IMPACT = {"font_small": "", "font_tiny": "", "page_height": 0, "double_byte": "", "symbols": ()}
_STAR_STYLES = ("bold", "underline", "overline", "invert", "upside_down")
_NO_WIDE_FONTS = {"font_wide": "", "font_wider": ""}
_IMPACT_FIXED = {
    **dict.fromkeys(("font_small", "font_tiny", "font_wider", "double_byte"), ""),
    **dict.fromkeys(("page_height", "download_glyphs", "logos", "macro_bytes"), 0),
    **dict.fromkeys(("set_motion_units", "black_mark", "pauses"), False),
    **dict.fromkeys(("color_per_line", "red_images"), True),
    "symbols": (),
    "job_settings": (),
    # A buzzer can only be one that is plugged into the drawer port.
    "buzzer_command": "pulse",
}

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect(
            "escpos",
            image_forms=("rows", "doubled", "stripes"),
            defaults={"scales_logos": True},
            fixed=_NO_WIDE_FONTS,
            needs=ESCPOS_NEEDS,
        ),
        Dialect(
            "impact",
            fixed=_IMPACT_FIXED,
            most={"max_size": 2},
            only={"moves": ("tabs", "align", "feed"), "styles": ("bold", "underline", "upside_down")},
            needs=ESCPOS_NEEDS,
        ),
        Dialect(
            "woosim",
            image_forms=("page", "bands"),
            fixed={**_NO_WIDE_FONTS, "two_color": False},
            needs_pages=True,
            needs=WOOSIM_NEEDS,
        ),
        Dialect(
            "sp300",
            defaults={**_STAR_DEFAULTS, "drawer_pause": 60},
            fixed={**_STAR_IMPACT, "red_images": False},
            most={"max_size": 2},
            only={"moves": ("tabs", "feed"), "styles": _STAR_STYLES},
        ),
        Dialect(
            "sp700",
            defaults={**_STAR_DEFAULTS, "drawer_pause": 60},
            fixed=_STAR_IMPACT,
            most={"max_size": 2},
            only={"moves": ("tabs", "align", "feed"), "styles": _STAR_STYLES},
        ),
        Dialect(
            "starline",
            image_forms=("raster", "stripes"),
            needs={
                "image_forms=raster": ("ESC GS S",),
                "font_small": ("ESC RS F",),
                "page_height": ("ESC GS P",),
                "buzzer": ("ESC GS BEL",),
                "symbols=qr": ("ESC GS y P",),
                "symbols=pdf417": ("ESC GS x P",),
            },
            defaults=_STAR_DEFAULTS,
            fixed={**_NO_WIDE_FONTS, "font_tiny": "", "two_color": False},
            only={
                "moves": ("absolute", "start", "tabs", "align", "feed"),
                "styles": (*_STAR_STYLES, "thick_underline", "inverse_underline", "spacing"),
            },
            most={"max_size": 6, "max_spacing": 15, "max_square_module": 8},
            # Such a model ignores ESC GS t. Page 1 stands for ASCII alone, and a Japanese one shows page 2.
            fixed_with_double_byte={"code_pages": {1: "unknown", 2: "star-katakana"}},
        ),
        Dialect(
            "stargraphic",
            defaults=_STAR_DEFAULTS,
            fixed={"prints_text": False, "two_color": False, "page_height": 0},
        ),
    )
}
