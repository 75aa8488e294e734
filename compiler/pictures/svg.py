"""Measures an SVG, and has resvg draw it."""

import re

from PIL import Image

from receiptc.compiler.pictures.isolation import run_apart
from receiptc.compiler.pictures.reading import Picture, inked_box
from receiptc.compiler.pictures.svg_fonts import MONOSPACE, SANS, font_files
from receiptc.compiler.pictures.svg_reading import Svg
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Clock, Limits

_PIXELS_PER_INCH = 96
_PIXELS_PER_MM = _PIXELS_PER_INCH / 25.4
_PHYSICAL_UNITS = {"mm": _PIXELS_PER_MM, "cm": 10 * _PIXELS_PER_MM, "in": 96, "pt": 96 / 72, "pc": 16}
_PIXELS_PER_UNIT = {"": 1, "px": 1, "em": 16, "ex": 8, **_PHYSICAL_UNITS}
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
_LENGTH = re.compile(rf"({_NUMBER})({'|'.join(_PIXELS_PER_UNIT)})")
_SIDES = (1e-6, 1e9)
# The margins are looked for in a picture with this many pixels along its longer side.
_PROBE_PIXELS = 1200


class Drawing:
    """`size` is in the SVG's pixels. `width_mm` is None unless the SVG gives its size in a physical unit."""

    is_vector = True
    text_height = 0.0
    lost_letters = ""

    def __init__(self, svg: Svg, trim: bool, limits: Limits, clock: Clock) -> None:
        self._limits = limits
        self._clock = clock
        self._rasters = svg.rasters
        self._font_files = font_files(svg.faces) if svg.faces else []
        attributes = {name: value.strip()[:200] for name, value in svg.attributes}
        self._text = svg.text()
        self.size: tuple[float, float] = _declared_size(attributes) or self._rendered().size
        if not all(_SIDES[0] < side < _SIDES[1] for side in self.size):
            raise ReceiptError("the SVG has no usable size", hint="give it a width and a height, or a viewBox")
        self._text = svg.text(width=f"{self.size[0]:f}", height=f"{self.size[1]:f}")
        if trim:
            self._trim()
        is_physical = any(attributes.get(side, "").endswith(tuple(_PHYSICAL_UNITS)) for side in ("width", "height"))
        self.width_mm = self.size[0] / _PIXELS_PER_MM if is_physical else None

    def draw(self, mode: str, width: int) -> Image.Image:
        """The drawing on white, in mode L or RGB and `width` pixels wide."""
        for content in self._rasters:
            # resvg would leave out a damaged picture, and decode one of any size.
            Picture(content, self._limits, self._clock).decode("L")
        return self._rendered(width).convert(mode)

    def _trim(self) -> None:
        """Puts the drawing inside another, which shows only its inked part."""
        width, height = self.size
        probe = self._rendered(max(1, round(_PROBE_PIXELS * width / max(width, height))))
        left, top, right, bottom = (edge * width / probe.width for edge in inked_box(probe))
        self.size = (right - left, bottom - top)
        view = f"{left:f} {top:f} {right - left:f} {bottom - top:f}"
        self._text = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}">{self._text}</svg>'

    def _rendered(self, width: int | None = None) -> Image.Image:
        _, png = run_apart(
            "draw_svg",
            "SVG",
            self._limits,
            self._clock,
            svg_string=self._text,
            width=width,
            dpi=_PIXELS_PER_INCH,
            background="white",
            font_files=self._font_files,
            monospace_family=MONOSPACE,
            **{f"{kind}_family": SANS for kind in ("font", "serif", "sans_serif", "cursive", "fantasy")},
        )
        return Picture(png, self._limits, self._clock).decode("RGB")


def _declared_size(attributes: dict[str, str]) -> tuple[float, float] | None:
    """The size in pixels, if the root element tells it."""
    width, height = (_pixels(attributes.get(side, "")) for side in ("width", "height"))
    if width is not None and height is not None:
        return width, height
    view = [float(number) for number in re.findall(_NUMBER, attributes.get("viewBox", ""))]
    if len(view) != 4 or min(view[2:]) <= 0:
        return None
    view_width, view_height = view[2:]
    if width is not None:
        return width, width * view_height / view_width
    if height is not None:
        return height * view_width / view_height, height
    return view_width, view_height


def _pixels(length: str) -> float | None:
    found = _LENGTH.fullmatch(length)
    return float(found[1]) * _PIXELS_PER_UNIT[found[2]] if found else None
