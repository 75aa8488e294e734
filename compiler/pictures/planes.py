"""Sizes an image for a printer, and gives its planes of dots.

A source is a path, a data URI, a file's bytes, a Pillow image, or an SVG that `with_links` has read.
"""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.graphics import Finder
from receiptc.compiler.lengths import across, down
from receiptc.compiler.target import Metrics
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import unreadable
from receiptc.core.units import Length

# An SVG or a PDF is drawn with so many pixels along a dot, as long as it stays under so many pixels in all.
_FINENESS = ((3, 6_000_000), (2, 20_000_000))
_LEGIBLE_ROWS = 7


class Request(NamedTuple):
    """All that decides an image's dots, besides the picture. `room` is the most positions that it may be wide."""

    profile: Metrics
    limits: Limits
    room: int
    invert: bool = False
    width: Length | None = None
    height: Length | None = None
    dither: str = "auto"
    threshold: int | None = None
    colors: int = 1
    gamma: float = 1
    page: int = 0
    trim: bool = False


class Printed(NamedTuple):
    """`planes` are the black one, and for two colours the red one."""

    planes: tuple[Bitmap, ...]
    # Whether most of a PDF's text has become too small to read.
    is_illegible: bool
    # The letters of a PDF for which there is no font.
    lost_letters: str


class _Extent(NamedTuple):
    """An original's proportions, which are also its dots unless it has a physical width."""

    across: float
    down: float
    width_mm: float | None


def with_links(source: Any, find: Finder | None, limits: Limits) -> Any:
    """An SVG together with the files that it links to, read anew since any may change. Others stay as they are."""
    if isinstance(source, Path):
        is_drawing = source.suffix.lower() in (".svg", ".svgz")
    elif isinstance(source, str | bytes):
        from receiptc.compiler.pictures.sources import content_of, is_svg

        source = content_of(source, limits)
        is_drawing = is_svg(source)
    else:
        is_drawing = False
    if not is_drawing:
        return source
    from receiptc.compiler.pictures.svg_reading import read_svg

    return read_svg(source, find, limits, _clock(limits))


def size_of(source: Any, request: Request) -> tuple[int, int]:
    """The width in positions and the height in rows that `planes_of` would give. Only `trim` has pixels decoded."""
    measure = _CACHE.extent if _is_kept(source) else _extent_of
    dots, rows = _fitted(measure(source, _version(source), request.page, request.trim, request.limits), request)
    return dots * request.profile.dot_width, rows


def planes_of(source: Any, request: Request) -> tuple[Bitmap, ...]:
    """The black plane, and for two colours the red one."""
    return printed(source, request).planes


def printed(source: Any, request: Request) -> Printed:
    """The dots of a picture, and how well it came out."""
    if _is_kept(source):
        return _CACHE.printed(source, _version(source), request)
    return _printed(source, request)


def _printed(source: Any, request: Request) -> Printed:
    from PIL import ImageChops

    from receiptc.compiler.pictures.dithering import dithered, resized, separated, with_gamma
    from receiptc.compiler.pictures.originals import opened

    clock = _clock(request.limits)
    picture = opened(source, request.page, request.trim, request.limits, clock)
    size = _fitted(_Extent(*picture.size, picture.width_mm), request)
    _check_printed_size(size, request)

    image = picture.draw("RGB" if request.colors == 2 else "L", _drawing_width(size, request.limits))
    is_illegible = 0 < picture.text_height * size[1] / picture.size[1] < _LEGIBLE_ROWS
    is_vector, lost_letters = picture.is_vector, picture.lost_letters
    del picture
    image = with_gamma(image, request.gamma)
    originals, greys = [image], [resized(image, size)]
    if request.colors == 2:
        greys = separated(greys[0], clock)
        originals = greys if size == image.size else separated(image, clock)
    elif request.invert:
        originals, greys = [ImageChops.invert(image)], [ImageChops.invert(greys[0])]
    del image

    planes = []
    for grey, original in zip(greys, originals, strict=True):
        dots = dithered(grey, original, request.dither, request.threshold, is_vector, clock)
        planes.append(in_positions(dots, request.profile))
    return Printed(tuple(planes), is_illegible, lost_letters)


def _drawing_width(size: tuple[int, int], limits: Limits) -> int:
    """The pixels across that an SVG or a PDF is drawn with. With several for each dot, hairlines can be found."""
    dots, rows = size
    for factor, most in _FINENESS:
        if dots * rows * factor**2 <= min(most, limits.image_pixels // 2):
            return dots * factor
    return dots


def _is_kept(source: Any) -> bool:
    """Files are, and SVGs that `with_links` has read, which are tuples."""
    return isinstance(source, Path | tuple)


def _version(source: Any) -> tuple[int, int] | None:
    """What changes when a file is saved again: its time and its size."""
    if not isinstance(source, Path):
        return None
    try:
        status = source.stat()
    except OSError as error:
        raise unreadable(source, error) from None
    return status.st_mtime_ns, status.st_size


def in_positions(bitmap: Bitmap, profile: Metrics) -> Bitmap:
    """A picture of whole dots, on a head that places them by half dots."""
    if not profile.coarse:
        return bitmap
    return Bitmap.from_bits(["0".join(row) + "0" for row in bitmap.bits()])


def _clock(limits: Limits) -> Clock:
    return Clock(limits, "the image takes too long to read")


def _extent_of(source: Any, version: object, page: int, trim: bool, limits: Limits) -> _Extent:
    from receiptc.compiler.pictures.originals import opened

    picture = opened(source, page, trim, limits, _clock(limits))
    return _Extent(*picture.size, picture.width_mm)


class _Cache:
    """What is known of the pictures that were used last, since a shop prints its logo on every receipt.

    A file's version is part of each key, so a file that has changed is read again.
    """

    def __init__(self, size: int) -> None:
        self.extent = lru_cache(size)(_extent_of)
        self.printed = lru_cache(size)(lambda source, version, request: _printed(source, request))


_CACHE = _Cache(16)


def _fitted(extent: _Extent, request: Request) -> tuple[int, int]:
    """The dots across and the rows down of a picture that keeps its proportions and fits all that was asked."""
    profile = request.profile
    rows_per_dot = extent.down / extent.across * profile.dot_width / profile.aspect
    own_dots, own_rows = extent.across, extent.down
    if extent.width_mm:
        own_dots = profile.positions(extent.width_mm) / profile.dot_width
        own_rows = own_dots * rows_per_dot
    widths = []
    if request.width:
        widths.append(across(profile, request.width, request.room) / profile.dot_width)
    if request.height:
        widths.append(down(profile, request.height, round(own_rows)) / rows_per_dot)
    wanted = round(min(widths, default=own_dots))
    dots = max(1, min(wanted, request.room // profile.dot_width))
    return dots, max(1, round(dots * rows_per_dot))


def _check_printed_size(size: tuple[int, int], request: Request) -> None:
    dots, rows = size
    limits = request.limits
    if rows > request.profile.rows(limits.paper_mm):
        raise limits.refusal("paper_mm", "the image is too long")
    if dots * rows > limits.image_pixels:
        raise limits.refusal("image_pixels", "the image is enlarged to too many pixels")
