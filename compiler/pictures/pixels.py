"""Reads image files of any common kind, and turns them into dots."""

import base64
import io
import warnings
from pathlib import Path
from typing import Any
from urllib.parse import unquote_to_bytes

from PIL import Image, ImageChops, ImageFilter, ImageOps, UnidentifiedImageError

from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import ReceiptError
from receiptc.core.limits import Limits

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_BAYER = [
    [sum((((x ^ y) >> b & 1) << 1 | y >> b & 1) << 4 - 2 * b for b in range(3)) for x in range(8)] for y in range(8)
]


def _content(source: Any) -> Any:
    if isinstance(source, Path):
        return source
    if isinstance(source, bytes):
        return io.BytesIO(source)
    header, _, payload = source.partition(",")
    content = unquote_to_bytes(payload)
    return io.BytesIO(base64.b64decode(content + b"==") if header.endswith(";base64") else content)


def load(source: Any, limits: Limits) -> Image.Image:
    """A path, data URI, file content or Pillow image, upright and on white, in mode L or RGB."""
    too_large = limits.refusal("image_pixels", "the image has too many pixels")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = source if isinstance(source, Image.Image) else Image.open(_content(source), formats=_FORMATS)
            try:
                if image.width * image.height > limits.image_pixels:
                    raise too_large
                if not image.width or not image.height:
                    raise ValueError("it is empty")
                return _flattened(ImageOps.exif_transpose(image))
            finally:
                if image is not source:
                    image.close()
    except Image.DecompressionBombError:
        raise too_large from None
    except ReceiptError:
        raise
    # Pillow's decoders raise errors of many kinds on damaged files.
    except Exception as error:
        cause = "it is of no known kind" if isinstance(error, UnidentifiedImageError) else error
        raise ReceiptError(
            f"cannot read the image: {cause}", hint="use a whole PNG, JPEG, GIF, BMP or WebP file"
        ) from None


def _flattened(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        clear = image.info.get("transparency")
        levels = [255 if level == clear else level >> 8 for level in range(65536)]
        return image.convert("I").point(levels, "L")
    if image.has_transparency_data:
        image = image.convert("RGBA")
        paper = Image.new("RGB", image.size, "white")
        paper.paste(image, mask=image)
        return paper
    return image.convert("L" if image.mode in ("1", "L", "F") else "RGB")


def _has_shades(gray: Image.Image) -> bool:
    """Whether there are areas of grey, rather than just the soft edges of a logo."""
    grey_areas = gray.point([255 * (56 < level < 232) for level in range(256)]).filter(ImageFilter.MinFilter(3))
    return grey_areas.histogram()[255] * 50 > sum(gray.histogram()[:232])


def dithered(gray: Image.Image, method: str, threshold: int | None) -> Bitmap:
    if method == "auto":
        method = "diffusion" if threshold is None and _has_shades(gray) else "threshold"
    if method == "threshold":
        return Bitmap.from_image(gray.point([255 * (level < (threshold or 128)) for level in range(256)], "1"))
    # Nearly white stays clean, and nearly black solid.
    ink = gray.point([min(255, max(0, (243 - level) * 255 // 231)) for level in range(256)])
    if method == "diffusion":
        return Bitmap.from_image(ink.convert("1", dither=Image.Dither.FLOYDSTEINBERG))
    rows = [(bytes(level * 4 + 2 for level in row) * (gray.width // 8 + 1))[: gray.width] for row in _BAYER]
    screen = Image.frombytes("L", gray.size, b"".join(rows[y % 8] for y in range(gray.height)))
    return Bitmap.from_image(ImageChops.subtract(ink, screen).point([0] + [255] * 255, "1"))


def resized(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    if size == image.size:
        return image
    whole_factor = size[0] % image.width == 0 and size[1] % image.height == 0
    return image.resize(size, Image.Resampling.NEAREST if whole_factor else Image.Resampling.LANCZOS, reducing_gap=3)


def separated(image: Image.Image) -> tuple[Image.Image, Image.Image]:
    """The black and the red of a picture, each as a grey image."""
    red, green, blue = image.convert("RGB").split()
    redness = ImageChops.subtract(red, ImageChops.lighter(green, blue)).point(
        [255 * (level > 64) for level in range(256)]
    )
    return ImageChops.lighter(image.convert("L"), redness), ImageChops.lighter(green, ImageOps.invert(redness))
