"""A virtual printer's paper as an SVG file: the dots as strokes, under invisible text that can be found and copied."""

import base64
import html
import re
from collections.abc import Iterator

from receiptc.backends.preview.paper import Mark, Paper
from receiptc.backends.preview.pictures import CUT_GREY, DASH, RED, parting_rows, to_png
from receiptc.backends.profiles.profile import Profile
from receiptc.core.bitmap import Bitmap

# Paper with more strokes than this, such as a metre of photographs, would stall a viewer. It is embedded as a picture.
_MOST_STROKES = 500_000
# XML readers refuse very long attributes, so the rows are shared out among several paths.
_ROWS_A_PATH = 1024
# Where the baseline lies in a line of text, as a share of its height.
_BASELINE = 0.8


def _row_height(profile: Profile) -> float:
    """The drawing's unit is one position across the paper, and on a dot-matrix printer a row is taller than that."""
    return profile.aspect if profile.coarse else 1


def _stroke_count(plane: Bitmap) -> int:
    return sum((row & ~(row >> 1)).bit_count() for row in plane.rows)


def _runs(bits: str) -> str:
    """A line for each run of dots in a row."""
    steps = []
    x = 0
    for run in re.finditer("1+", bits):
        steps.append(f"m{run.start() - x} 0h{len(run[0])}")
        x = run.end()
    return "".join(steps)


def _pins(bits: str) -> str:
    """A line of no length for each dot in a row, which a round cap makes a disc."""
    steps = []
    x = 0
    for dot in re.finditer("1", bits):
        steps.append(f"m{dot.end() - x} 0h0")
        x = dot.end()
    return "".join(steps)


def _ink(plane: Bitmap, color: str, profile: Profile) -> Iterator[str]:
    if profile.coarse:
        draw = _pins
        yield f'<g stroke="{color}" stroke-width="2" stroke-linecap="round">'
    else:
        draw = _runs
        yield f'<g stroke="{color}">'
    row_height = _row_height(profile)
    for top in range(0, plane.height, _ROWS_A_PATH):
        rows = enumerate(plane.band(top, top + _ROWS_A_PATH).bits(), top)
        steps = "".join(f"M0 {(y + 0.5) * row_height:.7g}{draw(bits)}" for y, bits in rows if "1" in bits)
        if steps:
            yield f'<path d="{steps}"/>'
    yield "</g>"


def _drawing(paper: Paper) -> Iterator[str]:
    profile = paper.profile
    black, red = paper.planes()
    if sum(_stroke_count(plane) for plane in (black, red) if plane) > _MOST_STROKES:
        picture = base64.b64encode(to_png(paper)).decode()
        yield f'<image width="100%" height="100%" preserveAspectRatio="none" href="data:image/png;base64,{picture}"/>'
        return
    if red:
        yield from _ink(red, f"rgb{RED}", profile)
    yield from _ink(black, "black", profile)
    for row in parting_rows(paper, black):
        y = (row + 0.5) * _row_height(profile)
        yield f'<path d="M0 {y:.7g}h{black.width}" stroke="rgb{(CUT_GREY,) * 3}" stroke-dasharray="{DASH}"/>'


def _text(mark: Mark, row_height: float) -> str:
    height = mark.height * row_height
    baseline = mark.y * row_height + _BASELINE * height
    words = html.escape("".join(character if character.isprintable() else " " for character in mark.text))
    place = f'x="{mark.x}" y="{baseline:.7g}" font-size="{_BASELINE * height:.4g}" textLength="{mark.width}"'
    return f'<text {place} lengthAdjust="spacingAndGlyphs" xml:space="preserve">{words}</text>'


def to_svg(paper: Paper) -> str:
    """The paper at true size, sharp at any scale."""
    profile = paper.profile
    row_height = _row_height(profile)
    width = profile.width
    height = paper.height * row_height
    units_a_millimetre = profile.positions(1)
    size = f'width="{width / units_a_millimetre:.2f}mm" height="{height / units_a_millimetre:.2f}mm"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height:.7g}" fill="none">',
        f"<title>Receipt on {html.escape(profile.name)}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        *_drawing(paper),
        '<g font-family="monospace" fill="black" fill-opacity="0">',
        *(_text(mark, row_height) for mark in paper.marks if mark.is_text and mark.text.strip()),
        "</g>",
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
