"""Sizes an image for a printer, and gives its planes of dots."""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from receiptc.compiler.lengths import across, down
from receiptc.compiler.profile import Profile
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Limits
from receiptc.core.units import Length


class Request(NamedTuple):
    """All that decides an image's dots, besides the picture."""

    profile: Profile
    limits: Limits
    room: int
    invert: bool = False
    width: Length | None = None
    height: Length | None = None
    dither: str = "auto"
    threshold: int | None = None
    colors: int = 1


def in_positions(bitmap: Bitmap, profile: Profile) -> Bitmap:
    """A picture of whole dots, on a head that places them by half dots."""
    if not profile.coarse:
        return bitmap
    return Bitmap.from_bits(["0".join(row) + "0" for row in bitmap.bits()])


def _size(request: Request, pixels: tuple[int, int]) -> tuple[int, int]:
    profile = request.profile
    rows_per_dot = pixels[1] / pixels[0] * profile.dot_width / profile.aspect
    wanted = [across(profile, request.width, request.room) / profile.dot_width] if request.width else []
    wanted += [down(profile, request.height, pixels[1]) / rows_per_dot] if request.height else []
    width = max(1, min(request.room // profile.dot_width, round(min(wanted, default=pixels[0]))))
    return width, max(1, round(width * rows_per_dot))


def planes_of(source: Any, request: Request) -> tuple[Bitmap, ...]:
    """The black plane, and for two colours the red one."""
    from PIL import ImageOps

    from receiptc.compiler.pictures import pixels as pictures

    image, limits = pictures.load(source, request.limits), request.limits
    size = _size(request, image.size)
    if size[1] > request.profile.rows(limits.paper_mm):
        raise limits.refusal("paper_mm", "the image is too long")
    if size[0] * size[1] > limits.image_pixels:
        raise limits.refusal("image_pixels", "the image is enlarged to too many pixels")
    image = pictures.resized(image if request.colors == 2 else image.convert("L"), size)
    grays = pictures.separated(image) if request.colors == 2 else (ImageOps.invert(image) if request.invert else image,)
    return tuple(
        in_positions(pictures.dithered(gray, request.dither, request.threshold), request.profile) for gray in grays
    )


@lru_cache(maxsize=16)
def planes_of_file(path: Path, version: tuple[int, int], request: Request) -> tuple[Bitmap, ...]:
    return planes_of(path, request)
