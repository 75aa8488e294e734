"""Sizes an image for a printer, and gives its planes of dots.

A source is a path, a data URI, a file's bytes or a Pillow image.
"""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.lengths import across, down
from receiptc.compiler.target import Metrics
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Clock, Limits
from receiptc.core.source import unreadable
from receiptc.core.units import Length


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


def size_of(source: Any, request: Request) -> tuple[int, int]:
    """The width in positions and the height in rows that `planes_of` would give. No file is decoded for this."""
    if isinstance(source, Path):
        pixels = _FILES.pixels(source, version_of(source), request.limits)
    else:
        pixels = _pixels_of(source, request.limits)
    dots, rows = _fitted(pixels, request)
    return dots * request.profile.dot_width, rows


def planes_of(source: Any, request: Request) -> tuple[Bitmap, ...]:
    """The black plane, and for two colours the red one."""
    from PIL import ImageChops

    from receiptc.compiler.pictures.dithering import dithered, resized, separated
    from receiptc.compiler.pictures.reading import Picture

    clock = _clock(request.limits)
    picture = Picture(source, request.limits, clock)
    size = _fitted(picture.size, request)
    _check_printed_size(size, request)

    image = picture.decode("RGB" if request.colors == 2 else "L")
    originals, greys = [image], [resized(image, size)]
    if request.colors == 2:
        greys = separated(greys[0], clock)
        originals = greys if size == image.size else separated(image, clock)
    elif request.invert:
        originals, greys = [ImageChops.invert(image)], [ImageChops.invert(greys[0])]
    del image

    planes = []
    for grey, original in zip(greys, originals, strict=True):
        dots = dithered(grey, original, request.dither, request.threshold, clock)
        planes.append(in_positions(dots, request.profile))
    return tuple(planes)


def planes_of_file(path: Path, version: tuple[int, int], request: Request) -> tuple[Bitmap, ...]:
    """As `planes_of`, but remembered for as long as the file keeps this `version`."""
    return _FILES.planes(path, version, request)


def version_of(path: Path) -> tuple[int, int]:
    """What changes when a file is saved again: its time and its size."""
    try:
        status = path.stat()
    except OSError as error:
        raise unreadable(path, error) from None
    return status.st_mtime_ns, status.st_size


def in_positions(bitmap: Bitmap, profile: Metrics) -> Bitmap:
    """A picture of whole dots, on a head that places them by half dots."""
    if not profile.coarse:
        return bitmap
    return Bitmap.from_bits(["0".join(row) + "0" for row in bitmap.bits()])


class _FileCache:
    """What is known of the image files that were used last, since a shop prints its logo on every receipt.

    A file's version is part of each key, so a file that has changed is read again.
    """

    def __init__(self, size: int) -> None:
        self.pixels = lru_cache(size)(lambda path, version, limits: _pixels_of(path, limits))
        self.planes = lru_cache(size)(lambda path, version, request: planes_of(path, request))


_FILES = _FileCache(16)


def _clock(limits: Limits) -> Clock:
    return Clock(limits, "the image takes too long to read")


def _pixels_of(source: Any, limits: Limits) -> tuple[int, int]:
    from receiptc.compiler.pictures.reading import Picture

    return Picture(source, limits, _clock(limits)).size


def _fitted(pixels: tuple[int, int], request: Request) -> tuple[int, int]:
    """The dots across and the rows down of a picture that keeps its proportions and fits all that was asked."""
    profile = request.profile
    pixels_across, pixels_down = pixels
    rows_per_dot = pixels_down / pixels_across * profile.dot_width / profile.aspect
    widths = []
    if request.width:
        widths.append(across(profile, request.width, request.room) / profile.dot_width)
    if request.height:
        widths.append(down(profile, request.height, pixels_down) / rows_per_dot)
    wanted = round(min(widths, default=pixels_across))
    dots = max(1, min(wanted, request.room // profile.dot_width))
    return dots, max(1, round(dots * rows_per_dot))


def _check_printed_size(size: tuple[int, int], request: Request) -> None:
    dots, rows = size
    limits = request.limits
    if rows > request.profile.rows(limits.paper_mm):
        raise limits.refusal("paper_mm", "the image is too long")
    if dots * rows > limits.image_pixels:
        raise limits.refusal("image_pixels", "the image is enlarged to too many pixels")
