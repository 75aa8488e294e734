"""Compares each pixel of a grey image with those beside it. Pillow's own rank filters are far slower."""

from collections.abc import Callable

from PIL import ImageChops
from PIL.Image import Image, new

from receiptc.core.limits import Clock

ACROSS = (1, 0)
DOWN = (0, 1)
_STRIP_PIXELS = 250_000
# How many rows away a pixel's result may depend on.
_REACH = 2


def in_strips(function: Callable[[Image], Image], image: Image, clock: Clock) -> Image:
    """The grey image that `function` makes of `image`. Strip by strip, its copies stay small and it can be stopped."""
    result = new("L", image.size)
    rows = max(16, _STRIP_PIXELS // image.width)
    for top in range(0, image.height, rows):
        clock.check()
        above = min(top, _REACH)
        strip = function(image.crop((0, top - above, image.width, min(top + rows + _REACH, image.height))))
        result.paste(strip.crop((0, above, strip.width, strip.height)), (0, top))
    return result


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


def narrowed(mask: Image) -> Image:
    """A mask without the pixels on its outline."""
    return lowest(lowest(mask, ACROSS), DOWN)


def widened(mask: Image) -> Image:
    """A mask with the pixels that touch it."""
    return highest(highest(mask, ACROSS), DOWN)


def mask_of(image: Image, levels: range) -> Image:
    """255 where a pixel has one of these levels, and 0 elsewhere."""
    return image.point([255 if level in levels else 0 for level in range(256)])


def count(mask: Image) -> int:
    """How many pixels of a mask are set."""
    return mask.histogram()[255]
