"""Crops bitmaps to their ink, feeds over blank rows, and picks the cheapest way to send each."""

from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from receiptc.compiler.costs import Costs
from receiptc.compiler.ir.ops import Feed, Op, Program, Raster
from receiptc.compiler.passes.planning import price
from receiptc.core.bitmap import Bitmap
from receiptc.core.errors import Location

# Joining looks at all the rows joined so far, so a stretch ends here to keep the time in proportion.
_TALLEST_JOINED = 2000
_MOST_OVERHEAD = 64


class _Stretch(NamedTuple):
    top: int
    bottom: int


def run(program: Program, costs: Costs) -> None:
    """Replaces each raster of one colour by smaller ones and feeds."""
    if Raster not in map(type, program.ops):
        return
    ops: list[Op] = []
    for op in program.ops:
        if type(op) is Raster and op.red is None:
            # The parts are kept for later jobs, so this one gets copies.
            ops += [replace(part) for part in _cheapest_parts(op.x, op.bitmap, op.origin, costs)]
        else:
            ops.append(op)
    program.ops = ops


@lru_cache(maxsize=64)
def _cheapest_parts(x: int, bitmap: Bitmap, origin: Location, costs: Costs) -> list[Raster | Feed]:
    whole = Raster(x, bitmap, origin)
    overhead = _cost([Raster(x, Bitmap(1, (1,)), origin), Feed(1, origin)], costs)
    stretches = _inked_stretches(bitmap, min(overhead, _MOST_OVERHEAD))
    options: list[list[Raster | Feed]] = [[whole], _cut(whole, stretches, costs)]
    if len(stretches) > 1:
        options.append(_cut(whole, [_Stretch(stretches[0].top, stretches[-1].bottom)], costs))
    return min(options, key=lambda parts: _cost(parts, costs))


def _cost(parts: list[Raster | Feed], costs: Costs) -> int:
    total = 0
    for part in parts:
        if isinstance(part, Raster):
            total += price(costs.raster(part))
        else:
            total += costs.feed(part.rows, costs.capabilities.line_spacing, 0)
    return total


def _cut(raster: Raster, stretches: list[_Stretch], costs: Costs) -> list[Raster | Feed]:
    """The stretches as rasters of their own, with feeds for the rows around them."""
    parts: list[Raster | Feed] = []
    reached = 0
    for top, bottom in stretches:
        if top > reached:
            parts.append(Feed(top - reached, raster.origin))
        parts.append(_cropped(raster.x, raster.bitmap.band(top, bottom), raster.origin, costs))
        reached = bottom
    if reached < raster.bitmap.height:
        parts.append(Feed(raster.bitmap.height - reached, raster.origin))
    return parts


def _cropped(x: int, band: Bitmap, origin: Location, costs: Costs) -> Raster:
    """A band without its white sides, if it can be sent so, and in the form that costs least."""
    left, right = band.ink_columns()
    raster = Raster(x + left, band.slice(left, right), origin)
    if costs.raster(raster) is None:
        raster = Raster(x, band, origin)
    in_each_form = (Raster(raster.x, raster.bitmap, origin, form=form) for form in costs.raster_forms)
    return min(in_each_form, key=lambda option: price(costs.raster(option)))


def _inked_stretches(bitmap: Bitmap, overhead: int) -> list[_Stretch]:
    """Stretches of inked rows, joined where a command of their own would cost more than the blank rows between."""
    found: list[_Stretch] = []
    bottom = 0
    for is_inked, rows in groupby(bitmap.rows, key=bool):
        stretch = _Stretch(bottom, bottom + len(list(rows)))
        bottom = stretch.bottom
        if not is_inked:
            continue
        if found and bottom - found[-1].top < _TALLEST_JOINED:
            joined = _Stretch(found[-1].top, bottom)
            apart = _ink_bytes(bitmap, found[-1]) + _ink_bytes(bitmap, stretch) + overhead
            if _ink_bytes(bitmap, joined) <= apart:
                found[-1] = joined
                continue
        found.append(stretch)
    return found


def _ink_bytes(bitmap: Bitmap, stretch: _Stretch) -> int:
    left, right = bitmap.band(*stretch).ink_columns()
    return (right - left + 7) // 8 * (stretch.bottom - stretch.top)
