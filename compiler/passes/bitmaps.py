"""Crops bitmaps to their ink, feeds over blank rows, and picks the cheapest image command."""

from functools import lru_cache
from itertools import groupby

from receiptc.compiler.ir import Feed, Op, Program, Raster
from receiptc.compiler.ir.old_costs import CostModel
from receiptc.core.bitmap import Bitmap


def run(program: Program, costs: CostModel) -> Program:
    if Raster not in map(type, program.ops):
        return program
    ops: list[Op] = []
    for op in program.ops:
        ops += _cropped(op, costs) if type(op) is Raster and op.red is None else (op,)
    return program._replace(ops=tuple(ops))


def _cost(ops: list[Op], costs: CostModel) -> float:
    spacing = costs.profile.line_spacing
    spellings = [
        costs.raster(op) if isinstance(op, Raster) else costs.feed(op.rows, spacing, 0)
        for op in ops
        if isinstance(op, Raster | Feed)
    ]
    return sum(float("inf") if spelling is None else len(spelling) for spelling in spellings)


def _box(raster: Raster, top: int, bottom: int, costs: CostModel) -> Raster:
    """Some rows, cropped or not and in the form that costs least."""
    band = raster.bitmap.band(top, bottom)
    left, right = band.ink_columns()
    shapes = [raster._replace(x=raster.x + left, bitmap=band.slice(left, right))]
    if costs.raster(shapes[0]) is None:
        shapes = [raster._replace(bitmap=band)]
    return min(
        (shape._replace(form=form) for shape in shapes for form in costs.raster_forms()),
        key=lambda op: _cost([op], costs),
    )


def _ink_bytes(bitmap: Bitmap, top: int, bottom: int) -> int:
    left, right = bitmap.band(top, bottom).ink_columns()
    return (right - left + 7) // 8 * (bottom - top)


def _stretches(bitmap: Bitmap, overhead: int) -> list[tuple[int, int]]:
    """Runs of inked rows, joined where a command of their own would cost more than the blank rows between."""
    found: list[tuple[int, int]] = []
    top = 0
    for inked, rows in groupby(bitmap.rows, key=bool):
        bottom = top + len(list(rows))
        if inked and found and bottom - found[-1][0] < 2000:
            start, end = found[-1]
            if (
                _ink_bytes(bitmap, start, bottom)
                <= _ink_bytes(bitmap, start, end) + _ink_bytes(bitmap, top, bottom) + overhead
            ):
                top = found.pop()[0]
        if inked:
            found.append((top, bottom))
        top = bottom
    return found


@lru_cache(maxsize=64)
def _cropped(raster: Raster, costs: CostModel) -> tuple[Op, ...]:
    bitmap, origin = raster.bitmap, raster.origin

    def cut_into(stretches: list[tuple[int, int]]) -> list[Op]:
        ops: list[Op] = []
        position = 0
        for top, bottom in stretches:
            ops += [Feed(top - position, origin)] * (top > position) + [_box(raster, top, bottom, costs)]
            position = bottom
        return ops + [Feed(bitmap.height - position, origin)] * (position < bitmap.height)

    overhead = _cost([raster._replace(bitmap=Bitmap(1, (1,))), Feed(1, origin)], costs)
    stretches = _stretches(bitmap, int(min(overhead, 64)))
    options: list[list[Op]] = [[raster], cut_into(stretches)]
    if len(stretches) > 1:
        options.append(cut_into([(stretches[0][0], stretches[-1][1])]))
    return tuple(min(options, key=lambda ops: _cost(ops, costs)))
