"""A virtual printer's paper as an image."""

from PIL import Image, ImageChops, ImageDraw

from receiptc.backends.preview.paper import Paper
from receiptc.compiler.bitmap import Bitmap
from receiptc.compiler.profile import Profile

_RED = (208, 24, 32)
_CUT_GREY = 176
# Pixels for each half dot of a dot-matrix head, and the shape of one pin's mark.
_COARSE_SCALE = 2
_PIN = ((90, 235, 235, 90), (235, 255, 255, 235), (235, 255, 255, 235), (90, 235, 235, 90))


def scale_of(profile: Profile) -> tuple[float, float]:
    """Pixels for each position across and each row down."""
    return (_COARSE_SCALE, _COARSE_SCALE * profile.aspect) if profile.coarse else (1, 1)


def _ink(plane: Bitmap, profile: Profile) -> Image.Image:
    if not profile.coarse:
        return plane.to_image().convert("L")
    pins = len(_PIN)
    centres = Bitmap.from_bits(["0".join(row) + "0" for row in plane.bits()]).to_image().convert("L")
    ink = Image.new("L", (centres.width, plane.height * pins))
    for y, levels in enumerate(_PIN):
        line = Image.new("L", centres.size)
        for x, level in enumerate(levels):
            shifted = Image.new("L", centres.size)
            shifted.paste(level, (x, 0), centres)
            line = ImageChops.lighter(line, shifted)
        mask = Image.frombytes("L", (1, ink.height), bytes(255 * (row == y) for row in range(pins)) * plane.height)
        ink.paste(line.resize(ink.size, Image.Resampling.NEAREST), mask=mask.resize(ink.size))
    return ink.resize((ink.width, max(1, round(plane.height * scale_of(profile)[1]))), Image.Resampling.BILINEAR)


def picture_of(paper: Paper) -> Image.Image:
    """Mode L, or RGB if there is red. Cuts inside the paper are grey dashes."""
    black, red = paper.planes()
    image = ImageChops.invert(_ink(black, paper.profile))
    pencil, down = ImageDraw.Draw(image), scale_of(paper.profile)[1]
    for row in {event.row for event in paper.events if event.kind in ("cut", "mark") and event.row < black.height}:
        for x in range(0, image.width, 16):
            if not black.rows[row]:
                pencil.line((x, row * down, x + 7, row * down), _CUT_GREY)
    if red:
        tint = Image.new("RGB", image.size, "white")
        tint.paste(_RED, mask=_ink(red, paper.profile))
        image = ImageChops.darker(image.convert("RGB"), tint)
    return image
