"""A virtual printer's paper as an image."""

import io

from PIL import Image, ImageChops, ImageDraw

from receiptc.backends.preview.paper import Paper
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap

RED = (208, 24, 32)
CUT_GREY = 176
# The length of a dash in the line of a cut, and of the gap after it.
DASH = 8
# Pixels for each half dot of a dot-matrix head, and the shape of one pin's mark.
_COARSE_SCALE = 2
_PIN = ((90, 235, 235, 90), (235, 255, 255, 235), (235, 255, 255, 235), (90, 235, 235, 90))


def scale_of(profile: Profile) -> tuple[float, float]:
    """Pixels for each position across and each row down."""
    return (_COARSE_SCALE, _COARSE_SCALE * profile.aspect) if profile.coarse else (1, 1)


def resolution_of(profile: Profile) -> float:
    """The picture's pixels in an inch."""
    across, _ = scale_of(profile)
    return profile.positions(25.4) * across


def parting_rows(paper: Paper, black: Bitmap) -> list[int]:
    """The blank rows inside the paper at which it is cut, or fed to a mark."""
    rows = {event.row for event in paper.events if event.kind in ("cut", "mark")}
    return sorted(row for row in rows if row < black.height and not black.rows[row])


def _as_level(plane: Bitmap, level: int) -> Image.Image:
    return plane.to_image().convert("L").point([0] + [level] * 255)


def _pin_marks(plane: Bitmap, profile: Profile) -> Image.Image:
    """The ink of a dot-matrix head, whose every mark is round and covers two half dots."""
    # Each pair of pixels depends on its own dot, which counts 1, and on the dot before it, which counts 2.
    before = Bitmap(plane.width, tuple(row >> 1 for row in plane.rows))
    cases = ImageChops.add(_as_level(plane, 1), _as_level(before, 2)).tobytes()

    # The pin's rows lie side by side here, and so one under the other once the bytes are read at the true width.
    width = _COARSE_SCALE * plane.width
    side_by_side = Image.new("L", (len(_PIN) * width, plane.height))
    pixels = bytearray(2 * len(cases))
    for y, levels in enumerate(_PIN):
        for x in (0, 1):
            own, earlier = levels[x], levels[x + 2]
            level_of_case = bytes([0, own, earlier, max(own, earlier)]).ljust(256)
            pixels[x::2] = cases.translate(level_of_case)
        side_by_side.paste(Image.frombytes("L", (width, plane.height), pixels), (y * width, 0))
    ink = Image.frombytes("L", (width, len(_PIN) * plane.height), side_by_side.tobytes())

    _, down = scale_of(profile)
    return ink.resize((width, max(1, round(plane.height * down))), Image.Resampling.BILINEAR)


def _ink(plane: Bitmap, profile: Profile) -> Image.Image:
    return _pin_marks(plane, profile) if profile.coarse else plane.to_image().convert("L")


def picture_of(paper: Paper) -> Image.Image:
    """The paper in mode L, or RGB if there is red. Cuts inside it are grey dashes."""
    black, red = paper.planes()
    image = ImageChops.invert(_ink(black, paper.profile))

    pencil = ImageDraw.Draw(image)
    _, down = scale_of(paper.profile)
    for row in parting_rows(paper, black):
        for x in range(0, image.width, 2 * DASH):
            pencil.line((x, row * down, x + DASH - 1, row * down), CUT_GREY)

    if red:
        tint = Image.new("RGB", image.size, "white")
        tint.paste(RED, mask=_ink(red, paper.profile))
        image = ImageChops.darker(image.convert("RGB"), tint)
    return image


def to_png(paper: Paper) -> bytes:
    """The picture as a file, with its resolution."""
    file = io.BytesIO()
    dpi = resolution_of(paper.profile)
    picture_of(paper).save(file, "PNG", dpi=(dpi, dpi), compress_level=3)
    return file.getvalue()
