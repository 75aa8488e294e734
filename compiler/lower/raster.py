"""Pictures, symbols and blank paper, with the sides of the borders that run past them."""

from itertools import cycle, islice

from receiptc.compiler.ir.ops import Feed, Op, Raster, Symbol
from receiptc.compiler.layout.frame import Blank, CodeBox, Dots, Edge
from receiptc.compiler.lower.job import Job, Mode
from receiptc.compiler.target import CENTER, LEFT
from receiptc.compiler.text import lettering
from receiptc.core.bitmap import Bitmap, compose

# This row of a border character is clear of its ends in every font.
_UPRIGHT_ROW = 2
_BROKEN_UPRIGHTS = "╎:"


def lower_blank(job: Job, blank: Blank, mode: Mode) -> list[Op]:
    if blank.advance <= 0:
        return []
    if not blank.edges:
        return [Feed(blank.advance, blank.origin)]
    nothing = Bitmap(1, (0,) * blank.advance)
    return lower_dots(job, Dots(blank.edges[0].x, nothing, blank.origin, blank.edges), mode)


def lower_code(job: Job, box: CodeBox, mode: Mode) -> list[Op]:
    if box.native and mode.into == "roll":
        centred = box.centred and job.costs.aligns_symbols
        return [Symbol(box.x, box.advance, box.code, box.origin, CENTER if centred else LEFT)]
    if box.native and mode.into == "page" and job.costs.prints_symbol(box.code, in_page=True):
        return [Symbol(box.x, box.advance, box.code, box.origin)]
    from receiptc.compiler.pictures.planes import in_positions
    from receiptc.compiler.symbols import shapes

    bitmap = in_positions(shapes.drawn(box.code, job.capabilities), job.capabilities)
    # Room that was kept for the printer's own symbol may be a little larger.
    bitmap = bitmap.padded(bottom=box.advance - bitmap.height)
    return lower_dots(job, Dots(_drawn_x(job, box, mode), bitmap, box.origin, box.edges), mode)


def _drawn_x(job: Job, box: CodeBox, mode: Mode) -> int:
    """A symbol of even modules takes half the bytes if the printer doubles it, and may move by one dot for that.

    Without a margin, the white on its left is doubled too, and so has to be even.
    """
    is_padded = "doubled" in job.costs.raster_forms and not job.capabilities.can_move("margin")
    if is_padded and box.code.module % 2 == 0 and mode.into == "roll" and not box.edges:
        return box.x - box.x % 2
    return box.x


def lower_dots(job: Job, dots: Dots, mode: Mode) -> list[Op]:
    job.report.check_time()
    if dots.edges:
        dots = _with_sides(job, dots, mode)
    x, black, red = dots.x, dots.black, dots.red
    if mode.flipped:
        x = job.capabilities.width - x - black.width
        black = black.turned(2)
        red = red and red.turned(2)
    raster = Raster(x, black, dots.origin, red)
    return [printable(job, raster) if mode.into == "roll" else raster]


def printable(job: Job, raster: Raster) -> Raster:
    """The raster as the head can strike it and the firmware can receive it."""
    capabilities = job.capabilities
    if capabilities.coarse:
        black, red = raster.bitmap, raster.red
        if red and not capabilities.red_images:
            message = f"{capabilities.name} prints only its own characters in red; this is printed black"
            job.report.warn(message, raster.origin)
            black = compose(black.width, black.height, [(0, 0, black), (0, 0, red)])
            red = None
        raster = Raster(raster.x, black.thinned(), raster.origin, red and red.thinned())
    return job.costs.defused(raster)


def side_of(job: Job, edge: Edge, height: int) -> Bitmap:
    """A border's upright line, one cell wide."""
    glyph = lettering.base_glyph(edge.character, job.plain)
    if edge.character in _BROKEN_UPRIGHTS:
        return Bitmap(glyph.width, tuple(islice(cycle(glyph.rows), height)))
    return Bitmap(glyph.width, (glyph.rows[_UPRIGHT_ROW],) * height)


def _with_sides(job: Job, dots: Dots, mode: Mode) -> Dots:
    left = min(dots.edges).x
    width = max(dots.edges).x + job.plain.advance - left
    height = dots.black.height
    if mode.into == "roll":
        # Some printers move the paper on by whole stripes, and the border has to last that long.
        height += -height % job.capabilities.band_step
    sides = [(edge.x - left, 0, side_of(job, edge, height)) for edge in dots.edges]
    black = compose(width, height, [(dots.x - left, 0, dots.black), *sides])
    red = dots.red and compose(width, height, [(dots.x - left, 0, dots.red)])
    return Dots(left, black, dots.origin, (), red)
