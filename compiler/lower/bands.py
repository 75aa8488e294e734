"""Cuts what stands side by side into bands across the paper, and takes the cheapest true form of each."""

from dataclasses import replace

from receiptc.compiler.ir.ops import Feed, Op, Page, Raster
from receiptc.compiler.layout.frame import Beside, Blank, Dots, Edges, Placed, TextLine, ink_height
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.lower.page_mode import Area, as_dots, as_page
from receiptc.compiler.lower.raster import lower_dots
from receiptc.core.errors import Location
from receiptc.core.lazy_dataclasses import dataclass

# A page that costs less than a bitmap of this share of its area is not worth comparing with the real one.
_SURELY_CHEAPER_SHARE = 0.2


@dataclass(slots=True)
class _Band:
    """Rows of paper that no part reaches into or out of."""

    top: int
    bottom: int
    parts: list[Placed]


def lower_beside(job: Job, beside: Beside, mode: Mode) -> list[Op]:
    if beside.edges:
        # The border runs through the blank rows too, so cutting there would save nothing.
        return _lower_mixed(job, _Band(0, beside.advance, beside.parts), beside.edges, beside.origin, mode)
    bands = _bands(beside.parts)
    tops = [band.top for band in bands] + [beside.advance]
    lowered: list[Op] = [Feed(tops[0], beside.origin)] if tops[0] else []
    for band, next_top in zip(bands, tops[1:], strict=True):
        if line := _as_one_line(band):
            line.form.advance = next_top - band.top
            lowered += job.lower([line], mode)
            continue
        if len(band.parts) == 1:
            lowered += job.lower([band.parts[0].item], mode)
        else:
            lowered += _lower_mixed(job, band, (), beside.origin, mode)
        if next_top > band.bottom:
            lowered.append(Feed(next_top - band.bottom, beside.origin))
    return lowered


def _bands(parts: list[Placed]) -> list[_Band]:
    bands: list[_Band] = []
    for part in sorted(parts, key=lambda part: part.y):
        bottom = part.y + ink_height(part.item)
        if bands and part.y < bands[-1].bottom:
            bands[-1].parts.append(part)
            bands[-1].bottom = max(bands[-1].bottom, bottom)
        elif bottom > part.y:
            bands.append(_Band(part.y, bottom, [part]))
    return bands


def _as_one_line(band: _Band) -> TextLine | None:
    """The band as one line, if it is only text on one baseline."""
    lines: list[TextLine] = []
    for y, item, _ in band.parts:
        if not isinstance(item, TextLine) or item.edges:
            return None
        if lines and y + item.ascent != band.top + lines[0].ascent:
            return None
        lines.append(item)
    pieces = sorted([piece for line in lines for piece in line.pieces], key=lambda piece: piece.x)
    return TextLine(replace(lines[0].form, pieces=pieces, height=band.bottom - band.top), lines[0].origin)


def _lower_mixed(job: Job, band: _Band, edges: Edges, origin: Location, mode: Mode) -> list[Op]:
    """A band as a page if that is possible and cheaper, and else as a bitmap."""
    capabilities = job.capabilities
    parts = [part._replace(y=part.y - band.top) for part in band.parts]
    area = Area(0, capabilities.width, band.bottom - band.top, origin)
    glyph_count = len(job.glyphs.bitmaps)
    page: Page | None = None
    if mode == Mode("roll") and area.height <= capabilities.page_height and not capabilities.two_color:
        page = as_page(job, [*parts, Placed(0, Blank(area.height, origin, edges))], area)
    price = job.costs.page(page) if page else None
    # Drawing a symbol takes longer than all the rest of a receipt.
    if page and price is not None and price < area.width * area.height / 8 * _SURELY_CHEAPER_SHARE:
        return [page]
    dots = as_dots(job, parts, area)
    dots.edges = edges
    if page and price is not None and price <= _cropped_price(job, dots):
        return [page]
    job.glyphs.keep_first(glyph_count)
    return lower_dots(job, dots, mode)


def _cropped_price(job: Job, dots: Dots) -> float:
    """What a picture costs once the optimizer has cropped it."""
    inked = [dots.black.ink_columns(), *((edge.x, edge.x + job.plain.advance) for edge in dots.edges)]
    left = min(start for start, _ in inked)
    right = max(end for _, end in inked)
    price = job.costs.raster(Raster(left, dots.black.slice(left, max(right, left + 1)), dots.origin))
    return float("inf") if price is None else price
