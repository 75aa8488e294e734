"""Decides which dots of a picture are ink."""

from PIL import Image, ImageChops

from receiptc.compiler.pictures.neighbours import count, in_strips, mask_of, narrowed, widened
from receiptc.compiler.pictures.strokes import with_thin_strokes
from receiptc.core.bitmap import Bitmap
from receiptc.core.limits import Clock

_MIDDLE = 128
_GREYS = range(57, 232)
# A picture is shaded if more than this share of what is not white lies in areas of grey.
_SHADED = 0.02
# Shrinking blurs the crowded parts of a drawing into grey, up to about this share.
_CROWDED = 0.4
# Shades are spread between these levels, so that nearly white stays clean and nearly black solid.
_WHITE, _BLACK = 243, 12
_SHADES = range(_BLACK + 1, _WHITE)
_BAYER = (
    (0, 32, 8, 40, 2, 34, 10, 42),
    (48, 16, 56, 24, 50, 18, 58, 26),
    (12, 44, 4, 36, 14, 46, 6, 38),
    (60, 28, 52, 20, 62, 30, 54, 22),
    (3, 35, 11, 43, 1, 33, 9, 41),
    (51, 19, 59, 27, 49, 17, 57, 25),
    (15, 47, 7, 39, 13, 45, 5, 37),
    (63, 31, 55, 23, 61, 29, 53, 21),
)


def resized(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """An image at another size. Enlarging by a whole factor keeps its edges hard."""
    if size == image.size:
        return image
    by_whole_factor = size[0] % image.width == 0 and size[1] % image.height == 0
    method = Image.Resampling.NEAREST if by_whole_factor else Image.Resampling.LANCZOS
    return image.resize(size, method, reducing_gap=3)


def with_gamma(image: Image.Image, gamma: float) -> Image.Image:
    """An image with lighter middle tones for a gamma over 1, and darker ones under 1. Black and white stay."""
    if gamma == 1:
        return image
    levels = [round(255 * (level / 255) ** (1 / gamma)) for level in range(256)]
    return image.point(levels * len(image.getbands()))


def separated(image: Image.Image, clock: Clock) -> list[Image.Image]:
    """The black and the red of an RGB picture, each as a grey image."""
    return [in_strips(_black_of, image, clock), in_strips(_red_of, image, clock)]


def _is_red(image: Image.Image) -> Image.Image:
    red, green, blue = image.split()
    redness = ImageChops.subtract(red, ImageChops.lighter(green, blue))
    return mask_of(redness, range(65, 256))


def _black_of(image: Image.Image) -> Image.Image:
    return ImageChops.lighter(image.convert("L"), _is_red(image))


def _red_of(image: Image.Image) -> Image.Image:
    return ImageChops.lighter(image.getchannel("G"), ImageChops.invert(_is_red(image)))


def dithered(
    grey: Image.Image, original: Image.Image, method: str, threshold: int | None, is_vector: bool, clock: Clock
) -> Bitmap:
    """The dots of a grey image, which was resized from the grey image `original`."""
    if method == "auto" and threshold is None:
        ink = (_chosen_by_area if is_vector else _chosen_by_content)(grey, original, clock)
    elif method == "diffusion":
        ink = _diffused(grey)
    elif method == "atkinson":
        ink = _atkinson(grey, clock)
    elif method == "ordered":
        ink = _ordered(grey)
    else:
        ink = mask_of(grey, range(threshold or _MIDDLE))
    return Bitmap.from_image(ink.convert("1", dither=Image.Dither.NONE))


def _chosen_by_content(grey: Image.Image, original: Image.Image, clock: Clock) -> Image.Image:
    """Diffusion for a photo, a threshold for a logo, and for a drawing its thin strokes as well."""
    shading = _shading(grey, clock)
    ink = mask_of(grey, range(_MIDDLE))
    if shading <= _CROWDED:
        drawing = with_thin_strokes(ink, original, clock)
        if drawing is not None and (shading <= _SHADED or _shading(original, clock) <= _SHADED):
            return drawing
    return _diffused(grey) if shading > _SHADED else ink


def _chosen_by_area(grey: Image.Image, original: Image.Image, clock: Clock) -> Image.Image:
    """An SVG or a PDF mixes text and lines, which stay sharp and whole, with areas of grey, which are diffused."""
    ink = mask_of(grey, range(_MIDDLE))
    ink = with_thin_strokes(ink, original, clock, every=True) or ink
    # Small text shrinks to grey too, so an area has to be grey before it is shrunk.
    cores = in_strips(lambda strip: narrowed(narrowed(mask_of(strip, _SHADES))), original, clock)
    if not cores.getbbox():
        return ink
    cores = mask_of(cores.resize(grey.size, Image.Resampling.BOX), range(_MIDDLE, 256))
    areas = ImageChops.darker(in_strips(widened, cores, clock), mask_of(grey, _SHADES))
    return Image.composite(_diffused(grey).convert("L"), ink, areas)


def _shading(grey: Image.Image, clock: Clock) -> float:
    """The share of what is not white that lies in areas of grey. The soft edges of a logo are too narrow to count."""
    areas = in_strips(lambda strip: narrowed(mask_of(strip, _GREYS)), grey, clock)
    not_white = sum(grey.histogram()[: _GREYS.stop])
    return count(areas) / max(1, not_white)


def _darkness(grey: Image.Image) -> Image.Image:
    levels = [(_WHITE - level) * 255 // (_WHITE - _BLACK) for level in range(256)]
    return grey.point([min(255, max(0, level)) for level in levels])


def _diffused(grey: Image.Image) -> Image.Image:
    return _darkness(grey).convert("1", dither=Image.Dither.FLOYDSTEINBERG)


def _atkinson(grey: Image.Image, clock: Clock) -> Image.Image:
    """Each dot hands an eighth of its error to six neighbours. The rest is dropped, which raises the contrast."""
    width, darkness = grey.width, _darkness(grey).tobytes()
    ink = bytearray()
    # The errors of the last two rows.
    above = two_above = [0] * width
    for start in range(0, len(darkness), width):
        clock.check()
        errors = []
        left = two_left = 0
        rows = zip(darkness[start : start + width], [0, *above], above, [*above[1:], 0], two_above, strict=False)
        for level, up_left, up, up_right, two_up in rows:
            level += (left + two_left + up_left + up + up_right + two_up + 4) >> 3
            dot = 255 if level >= _MIDDLE else 0
            two_left, left = left, level - dot
            ink.append(dot)
            errors.append(left)
        two_above, above = above, errors
    return Image.frombytes("L", grey.size, bytes(ink))


def _ordered(grey: Image.Image) -> Image.Image:
    tiles_across = grey.width // 8 + 1
    rows = [(bytes(rank * 4 + 2 for rank in ranks) * tiles_across)[: grey.width] for ranks in _BAYER]
    screen = Image.frombytes("L", grey.size, b"".join(rows[y % 8] for y in range(grey.height)))
    return mask_of(ImageChops.subtract(_darkness(grey), screen), range(1, 256))
