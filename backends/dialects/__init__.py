"""A folder for each dialect, and one for what each family shares: `thermal` and `star`."""

from receiptc.backends.dialect import Dialect
from receiptc.backends.dialects.escpos.needs import NEEDS as ESCPOS_NEEDS
from receiptc.backends.dialects.woosim.needs import NEEDS as WOOSIM_NEEDS

_STAR_DEFAULTS = {"fixed_pulses": (2,)}
_NO_WIDE_FONTS = {"font_wide": "", "font_wider": ""}

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect("escpos", image_forms=("rows", "doubled"), fixed=_NO_WIDE_FONTS, needs=ESCPOS_NEEDS),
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
            fixed={"font_small": "", "font_tiny": "", "page_height": 0},
        ),
        Dialect(
            "starline",
            image_forms=("raster", "stripes"),
            needs={"image_forms=raster": ("ESC GS S",)},
            defaults=_STAR_DEFAULTS,
            fixed={**_NO_WIDE_FONTS, "font_tiny": "", "two_color": False, "page_height": 0},
        ),
        Dialect(
            "stargraphic",
            defaults=_STAR_DEFAULTS,
            fixed={"prints_text": False, "two_color": False, "page_height": 0},
        ),
    )
}
