"""Compares each pixel of a grey image with those beside it. Pillow's own rank filters are far slower."""

from PIL import ImageChops
from PIL.Image import Image

ACROSS = (1, 0)
DOWN = (0, 1)


def _shifted(image: Image, x: int, y: int) -> Image:
    """The image moved by a step. The edge that this would uncover stays as it was."""
    moved = image.copy()
    moved.paste(image, (x, y))
    return moved


def lowest(image: Image, step: tuple[int, int]) -> Image:
    """The lowest level among each pixel and its two neighbours in one direction."""
    x, y = step
    return ImageChops.darker(ImageChops.darker(image, _shifted(image, x, y)), _shifted(image, -x, -y))


def highest(image: Image, step: tuple[int, int]) -> Image:
    """The highest level among each pixel and its two neighbours in one direction."""
    x, y = step
    return ImageChops.lighter(ImageChops.lighter(image, _shifted(image, x, y)), _shifted(image, -x, -y))


def mask_of(image: Image, levels: range) -> Image:
    """255 where a pixel has one of these levels, and 0 elsewhere."""
    return image.point([255 if level in levels else 0 for level in range(256)])


def count(mask: Image) -> int:
    """How many pixels of a mask are set."""
    return mask.histogram()[255]
