"""Keeps the lines of a drawing that shrinking has made thinner than a dot, as in a signature.

Such a line becomes pale, and a threshold drops it. But across the line there is still one dot that is darker than the
dots on both sides. These ridges are printed too, and so are the dots that join them where lines meet.
"""

from bisect import bisect
from itertools import accumulate

from PIL import Image, ImageChops

from receiptc.compiler.pictures.neighbours import (
    ACROSS,
    DOWN,
    count,
    highest,
    in_strips,
    lowest,
    mask_of,
    narrowed,
    widened,
)
from receiptc.core.limits import Clock

# Before it is shrunk, a line one pixel wide must stand out by this many levels. Fainter ones are noise.
_LEAST_CONTRAST = 80
_NOISE = 5
# The ridges that a logo may lose, as a share of the dots of its outline.
_LOSS_OF_A_LOGO = 0.08
# A stroke that runs between two dots gives each half of its strength, so that is enough to belong to it.
_STROKE_SHARE = 0.5


def with_thin_strokes(ink: Image.Image, original: Image.Image, clock: Clock, every: bool = False) -> Image.Image | None:
    """The mask `ink` of a shrunk picture, with the strokes of the grey `original` that it lacks, or else None.

    A few lost strokes are taken for the tips of a logo's shapes, unless `every` one is wanted.
    """
    shrinkage = max(original.width / ink.width, original.height / ink.height)
    if shrinkage <= 1:
        return None
    # The plain average of each dot's pixels. Sharper filters ring, which makes false ridges beside every edge.
    strength = original.resize(ink.size, Image.Resampling.BOX)
    is_light_on_dark = count(ink) * 2 > ink.width * ink.height
    kept = ImageChops.invert(ink) if is_light_on_dark else ink
    if not is_light_on_dark:
        strength = ImageChops.invert(strength)

    # Where every stroke is wanted, one must not break off at the places where it runs between two dots.
    least_contrast = _LEAST_CONTRAST * _STROKE_SHARE if every else _LEAST_CONTRAST
    contrast = max(_NOISE, round(least_contrast / shrinkage))
    ridges = in_strips(lambda strip: _ridges(strip, contrast), strength, clock)
    if not (count(ridges) if every else _has_lost_strokes(kept, ridges, clock)):
        return None
    whole = ImageChops.lighter(kept, _joined(ridges, strength, clock))
    return ImageChops.invert(whole) if is_light_on_dark else whole


def _has_lost_strokes(kept: Image.Image, ridges: Image.Image, clock: Clock) -> bool:
    """The tips of solid shapes are ridges too, so a logo may lose a few. A drawing of thin lines may lose none."""
    lost = count(ImageChops.subtract(ridges, kept))
    if count(ridges) * 2 > count(kept):
        return lost > 0
    outline = count(kept) - count(in_strips(narrowed, kept, clock))
    return lost > outline * _LOSS_OF_A_LOGO


def _ridges(strength: Image.Image, contrast: int) -> Image.Image:
    """A mask of the dots that are the crest of a narrow line, looking either across or down."""
    ridges = Image.new("L", strength.size)
    for step in (ACROSS, DOWN):
        # This levels whatever is under three dots wide, and leaves the ground on which it stands.
        ground = highest(lowest(strength, step), step)
        stands_out = mask_of(ImageChops.subtract(strength, ground), range(contrast, 256))
        is_crest = mask_of(ImageChops.subtract(highest(strength, step), strength), range(1))
        ridges = ImageChops.lighter(ridges, ImageChops.darker(stands_out, is_crest))
    return ridges


def _joined(ridges: Image.Image, strength: Image.Image, clock: Clock) -> Image.Image:
    """The ridges, with the dots beside them that a stroke passes through. Next to a crossing, those are no crests."""
    paper = _quantile(strength.histogram(), 0.25)
    pale_stroke = _quantile(strength.histogram(ridges), 0.25)
    least = paper + max(_NOISE, round((pale_stroke - paper) * _STROKE_SHARE))
    joints = ImageChops.darker(in_strips(widened, ridges, clock), mask_of(strength, range(least, 256)))
    return ImageChops.lighter(ridges, joints)


def _quantile(histogram: list[int], share: float) -> int:
    """The level below which this share of the pixels lie."""
    return bisect(list(accumulate(histogram)), sum(histogram) * share)
