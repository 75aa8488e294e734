"""A folder for each dialect, and one for what each family shares: `thermal` and `star`."""

from receiptc.backends.dialect import Dialect

_STAR_DEFAULTS = {"fixed_pulses": (2,)}

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect("escpos", image_forms=("rows", "doubled")),
        Dialect("woosim", image_forms=("page", "bands"), needs_pages=True),
        Dialect("sp300", defaults={**_STAR_DEFAULTS, "drawer_pause": 60}),
        Dialect("starline", image_forms=("raster", "stripes"), defaults=_STAR_DEFAULTS),
        Dialect("stargraphic", defaults=_STAR_DEFAULTS),
    )
}
