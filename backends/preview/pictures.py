"""A virtual printer's paper as an image."""

from PIL import Image, ImageChops, ImageDraw

from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap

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
    # A mark covers two half dots, so each pair of pixels depends on its own dot (1) and the one before (2).
    before = Bitmap(plane.width, tuple(row >> 1 for row in plane.rows))
    own, last = (part.to_image().convert("L").point([0] + [bit] * 255) for bit, part in ((1, plane), (2, before)))
    codes, width = ImageChops.add(own, last).tobytes(), _COARSE_SCALE * plane.width
    # The pin's rows lie side by side here, and so one under the other once the bytes are read at the true width.
    rows, pixels = Image.new("L", (len(_PIN) * width, plane.height)), bytearray(2 * len(codes))
    for y, levels in enumerate(_PIN):
        for x in (0, 1):
            pixels[x::2] = codes.translate(bytes([0, levels[x], levels[x + 2], max(levels[x::2])]).ljust(256))
        rows.paste(Image.frombytes("L", (width, plane.height), pixels), (y * width, 0))
    ink = Image.frombytes("L", (width, len(_PIN) * plane.height), rows.tobytes())
    return ink.resize((width, max(1, round(plane.height * scale_of(profile)[1]))), Image.Resampling.BILINEAR)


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
